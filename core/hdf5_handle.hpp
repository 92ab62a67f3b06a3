#pragma once

#include <hdf5.h>

#include <filesystem>
#include <utility>

#include "core/errors.hpp"

// For the sources of this folder alone.
namespace aeroheat {

template <class Status>
Status hdf5_checked(Status status) {
  if (status < 0) throw RunError("HDF5 reports a fault");
  return status;
}

class Hdf5Handle {
 public:
  explicit Hdf5Handle(hid_t id) : id_(hdf5_checked(id)) {}
  Hdf5Handle(const Hdf5Handle&) = delete;
  Hdf5Handle& operator=(const Hdf5Handle&) = delete;
  ~Hdf5Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }
  operator hid_t() const { return id_; }
  hid_t release() { return std::exchange(id_, -1); }

 private:
  hid_t id_;
};

/// HDF5 does not recover from a full disk, so a file is given its room first. Throws RunError.
void reserve_room(const std::filesystem::path& path, std::uintmax_t bytes);

/// No file is changed while it has its name, so HDF5's own locks, which some cluster file systems lack, are not needed.
inline hid_t hdf5_access() {
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
#if H5_VERSION_GE(1, 10, 7)
  H5Pset_file_locking(access, false, true);
#endif
  return access;
}

inline hid_t open_hdf5(const std::filesystem::path& path, unsigned mode) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  return H5Fopen(path.c_str(), mode, Hdf5Handle(hdf5_access()));
}

}  // namespace aeroheat
