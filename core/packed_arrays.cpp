#include "core/packed_arrays.hpp"

#include "core/archive.hpp"
#include "core/hdf5_handle.hpp"

namespace aeroheat {

PackedArrays::PackedArrays(const std::filesystem::path& path) {
  prepare_hdf5();
  file_ = std::make_unique<Hdf5Handle>(open_hdf5(path, H5F_ACC_RDWR));
}

PackedArrays::~PackedArrays() = default;

// A node is a group with its type as an attribute and its data under a name that starts with a blank (the CGNS
// standard's mapping to HDF5).
void PackedArrays::fill(const std::string& parent, const std::string& name, const std::vector<float>& values) {
  const std::string path = parent + "/" + name;
  const Hdf5Handle node(H5Gopen2(*file_, path.c_str(), H5P_DEFAULT));
  const Hdf5Handle type(H5Aopen(node, "type", H5P_DEFAULT));
  hdf5_checked(H5Awrite(type, Hdf5Handle(H5Aget_type(type)), "R4"));
  Stored& last = last_[name];
  if (values == last.values) {
    hdf5_checked(H5Lcreate_hard(*file_, last.path.c_str(), node, " data", H5P_DEFAULT, H5P_DEFAULT));
    return;
  }
  const hsize_t length = values.size();
  const Hdf5Handle layout(H5Pcreate(H5P_DATASET_CREATE));
  if (H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0) {
    hdf5_checked(H5Pset_chunk(layout, 1, &length));
    hdf5_checked(H5Pset_shuffle(layout));
    hdf5_checked(H5Pset_deflate(layout, 1));
  }
  const Hdf5Handle space(H5Screate_simple(1, &length, nullptr));
  Hdf5Handle data(H5Dcreate2(node, " data", H5T_NATIVE_FLOAT, space, H5P_DEFAULT, layout, H5P_DEFAULT));
  hdf5_checked(H5Dwrite(data, H5T_NATIVE_FLOAT, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  hdf5_checked(H5Dclose(data.release()));
  last = {path + "/ data", values};
}

void PackedArrays::close() { hdf5_checked(H5Fclose(file_->release())); }

}  // namespace aeroheat
