#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace aeroheat {

class Hdf5Handle;

/// Fills the empty nodes of a closed CGNS file, in its HDF5 form, with arrays that are deflated without loss. One that
/// repeats the last of its name is stored once. Readers see plain arrays. Calls throw RunError.
class PackedArrays {
 public:
  explicit PackedArrays(const std::filesystem::path& path);
  PackedArrays(const PackedArrays&) = delete;
  PackedArrays& operator=(const PackedArrays&) = delete;
  ~PackedArrays();

  void fill(const std::string& parent, const std::string& name, const std::vector<float>& values);
  /// Reports what the destructor would have to hide.
  void close();

 private:
  struct Stored {
    std::string path;
    std::vector<float> values;
  };

  std::unique_ptr<Hdf5Handle> file_;
  std::map<std::string, Stored> last_;
};

}  // namespace aeroheat
