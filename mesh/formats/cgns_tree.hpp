#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>
#include "core/slice.hpp"

namespace aeroheat {

/// A node of a CGNS file. Its data is in one of `integers`, `reals` and `text`, whatever its width in the file.
struct CgnsNode {
  std::string name;
  std::string label;
  std::vector<long> integers;
  std::vector<double> reals;
  std::string text;
  std::vector<CgnsNode> children;

  const CgnsNode* find(std::string_view child_name) const;
  std::vector<const CgnsNode*> labelled(std::string_view child_label) const;
  /// The text of a child, without padding; empty if there is none.
  std::string text_of(std::string_view child_name) const;
};

/// The nodes of an ADF or HDF5 file that describe its mesh. They are read with the low-level calls, which take files
/// of any version and integer width. Throws InputError.
CgnsNode read_cgns_tree(const std::filesystem::path& path);
/// The same with the last solution of each zone.
CgnsNode read_cgns_solution(const std::filesystem::path& path);

/// The same with the arrays of coordinates and elements left empty.
CgnsNode read_cgns_outline(const std::filesystem::path& path);

/// Some of the values of an array that has so many, in one dimension.
struct CgnsSlice {
  std::string node;  ///< Its path.
  int length = 0;
  Slice values;
};
/// A node for each. Throws InputError, also for an array of another length.
std::vector<CgnsNode> read_cgns_slices(const std::filesystem::path& path, const std::vector<CgnsSlice>& slices);

/// The two halves of `read_cgns_tree`. The first calls the library, which a damaged file can crash.
std::string pack_cgns_file(const std::string& path);
CgnsNode unpack_cgns_tree(std::string_view packed, const std::string& source);

}  // namespace aeroheat
