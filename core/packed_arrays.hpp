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

  /// Gives each of the `parents` but the first a copy of the empty node that the first has, and readies all for `fill`.
  void repeat_node(const std::vector<std::string>& parents, const std::string& name);
  void fill(const std::string& parent, const std::string& name, const std::vector<float>& values);
  /// Reports what the destructor would have to hide.
  void close();

 private:
  struct Stored {
    std::string path;
    std::vector<float> values;
  };
  class Deflater;

  std::uintmax_t size() const;
  void make_room(std::uintmax_t more_bytes);

  std::filesystem::path path_;
  std::uintmax_t room_ = 0;
  std::unique_ptr<Hdf5Handle> file_;
  std::unique_ptr<Deflater> deflater_;
  std::map<std::string, Stored> last_;
};

}  // namespace aeroheat
