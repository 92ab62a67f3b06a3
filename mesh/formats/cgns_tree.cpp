#include "mesh/formats/cgns_tree.hpp"

#include <cgns_io.h>
#include <cgnslib.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "core/numerics.hpp"
#include "core/system/child_process.hpp"
#include "core/text.hpp"
#include "mesh/formats/file_bytes.hpp"
#include "mesh/formats/scanner.hpp"

namespace aeroheat {
namespace {

constexpr int deepest_cgns_node = 7;
constexpr long most_compression = 200;  // HDF5 may compress its arrays.
constexpr const char* solution_label = "FlowSolution_t";
constexpr std::array mesh_labels{"CGNSLibraryVersion_t",
                                 "CGNSBase_t",
                                 "Zone_t",
                                 "ZoneType_t",
                                 "GridCoordinates_t",
                                 "DataArray_t",
                                 "DimensionalUnits_t",
                                 "DataClass_t",
                                 "DataConversion_t",
                                 "Elements_t",
                                 "IndexRange_t",
                                 "IndexArray_t",
                                 "ZoneBC_t",
                                 "BC_t",
                                 "GridLocation_t",
                                 "FamilyName_t",
                                 "ZoneGridConnectivity_t",
                                 "GridConnectivity_t",
                                 "GridConnectivity1to1_t"};

template <class Value>
void pack_value(std::string& bytes, const Value& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

void pack_items(std::string& bytes, const std::string& items) {
  pack_value(bytes, long{std::ssize(items)});
  bytes += items;
}

std::string_view unpack_bytes(Scanner& scanner) {
  return scanner.take_bytes(scanner.checked_count(scanner.binary<long>(), 1));
}

enum class CgnsContents { outline, mesh, solution };

/// Packs the nodes, depth first: name, label, type and data; then a 1 before each child, and a 0 after the last.
/// It runs in a process of its own, which leaves the file open when it ends.
class CgnsPacker {
 public:
  CgnsPacker(const std::filesystem::path& path, CgnsContents contents)
      : folder_(path.parent_path()), contents_(contents) {
    check(cgio_open_file(path.c_str(), CGIO_MODE_READ, CGIO_FILE_NONE, &file_));
    allow_for(path);
  }

  std::string pack() && {
    double root = 0;
    check(cgio_get_root_id(file_, &root));
    pack_node(root, "", 0);
    return std::move(bytes_);
  }

  /// As the children of a blank node.
  std::string pack(const std::vector<CgnsSlice>& slices) && {
    double root = 0;
    check(cgio_get_root_id(file_, &root));
    for (int part = 0; part < 4; ++part) pack_items(bytes_, std::string());
    for (const CgnsSlice& slice : slices) {
      double id = 0;
      check(cgio_get_node_id(file_, root, slice.node.c_str(), &id));
      const std::string type = word_of(cgio_get_data_type, id);
      bytes_.push_back(1);
      for (const std::string& part : {std::string(), std::string(), type}) pack_items(bytes_, part);
      pack_items(bytes_, data_in(slice, id, type));
      bytes_.push_back(0);
    }
    bytes_.push_back(0);
    return std::move(bytes_);
  }

 private:
  using Word = std::array<char, CGIO_MAX_ERROR_LENGTH + 1>;

  static void check(int status) {
    if (status == CGIO_ERR_NONE) return;
    Word message{};
    cgio_error_message(message.data());
    throw std::runtime_error(message.data());
  }

  std::string word_of(int (*get)(int, double, char*), double id) const {
    Word word{};
    check(get(file_, id, word.data()));
    return word.data();
  }

  void allow_for(const std::filesystem::path& path) {
    int type = 0;
    check(cgio_get_file_type(file_, &type));
    room_ += static_cast<long>(checked_file_size(path, {})) * (type == CGIO_FILE_HDF5 ? most_compression : 2);
  }

  void allow_for_link(double id) {
    int length = 0;
    check(cgio_is_link(file_, id, &length));
    if (length == 0) return;
    std::vector<char> file(CGIO_MAX_FILE_LENGTH + length + 1);
    std::vector<char> node(CGIO_MAX_LINK_LENGTH + length + 1);
    check(cgio_get_link(file_, id, file.data(), node.data()));
    if (file[0] != '\0' && std::filesystem::is_regular_file(folder_ / file.data())) allow_for(folder_ / file.data());
  }

  std::string data_of(double id, const std::string& type) {
    if (type.size() != 2 || type[1] < '1' || type[1] > '8') return {};
    int rank = 0;
    std::array<cgsize_t, CGIO_MAX_DIMENSIONS> extents{};
    check(cgio_get_dimensions(file_, id, &rank, extents.data()));
    double size = rank > 0 ? type[1] - '0' : 0;
    for (int i = 0; i < rank; ++i) size *= static_cast<double>(extents.at(i));
    if (size < 0 || size > static_cast<double>(room_)) throw std::runtime_error("an array is larger than the file");
    std::string data(static_cast<std::size_t>(size), '\0');
    room_ -= std::ssize(data);
#if CGNS_VERSION >= 4100
    if (size > 0) check(cgio_read_all_data_type(file_, id, type.c_str(), data.data()));
#else
    if (size > 0) check(cgio_read_all_data(file_, id, data.data()));
#endif
    return data;
  }

  std::string data_in(const CgnsSlice& slice, double id, const std::string& type) const {
    int rank = 0;
    std::array<cgsize_t, CGIO_MAX_DIMENSIONS> extents{};
    check(cgio_get_dimensions(file_, id, &rank, extents.data()));
    if (rank != 1 || extents[0] != slice.length || slice.length > room_ ||
        !(type.ends_with('4') || type.ends_with('8')))
      throw std::runtime_error("an array has another size than its zone says");
    std::string data(static_cast<std::size_t>(type.back() - '0') * slice.values.size, '\0');
    if (data.empty()) return data;
    const cgsize_t one = 1;
    const cgsize_t first = slice.values.first + 1;
    const cgsize_t last = slice.values.end();
    const cgsize_t size = slice.values.size;
#if CGNS_VERSION >= 4100
    check(cgio_read_data_type(file_, id, &first, &last, &one, type.c_str(), 1, &size, &one, &size, &one, data.data()));
#else
    check(cgio_read_data(file_, id, &first, &last, &one, 1, &size, &one, &size, &one, data.data()));
#endif
    return data;
  }

  void pack_node(double id, const std::string& label, int depth) {
    const std::string type = word_of(cgio_get_data_type, id);
    for (const std::string& part : {word_of(cgio_get_name, id), label, type}) pack_items(bytes_, part);
    pack_items(bytes_, contents_ == CgnsContents::outline && label == "DataArray_t" ? "" : data_of(id, type));
    int children = 0;
    if (depth < deepest_cgns_node) check(cgio_number_children(file_, id, &children));
    room_ -= 32L * children;
    if (children < 0 || room_ < 0) throw std::runtime_error("it counts more nodes than it can hold");
    std::vector<double> ids(children);
    if (children > 0) check(cgio_children_ids(file_, id, 1, children, &children, ids.data()));
    std::optional<double> solution;
    for (const double child : ids) {
      allow_for_link(child);
      Word child_label{};
      // A link to a solution in a file that is not here does no harm.
      if (cgio_get_label(file_, child, child_label.data()) != CGIO_ERR_NONE && is_link(child)) continue;
      if (contents_ == CgnsContents::solution && std::string_view(child_label.data()) == solution_label)
        solution = child;
      if (std::ranges::count(mesh_labels, std::string_view(word_of(cgio_get_label, child))) == 0) continue;
      bytes_.push_back(1);
      pack_node(child, child_label.data(), depth + 1);
    }
    if (solution) {
      bytes_.push_back(1);
      pack_node(*solution, solution_label, depth + 1);
    }
    bytes_.push_back(0);
  }

  bool is_link(double id) const {
    int length = 0;
    return cgio_is_link(file_, id, &length) == CGIO_ERR_NONE && length > 0;
  }

  std::filesystem::path folder_;
  CgnsContents contents_;
  int file_ = 0;
  long room_ = 0;  ///< The bytes that may yet be read.
  std::string bytes_;
};

template <class Stored, class Wide>
void widen(std::string_view data, std::vector<Wide>& values) {
  values.resize(data.size() / sizeof(Stored));
  for (std::size_t i = 0; i < values.size(); ++i) {
    Stored value{};
    std::memcpy(&value, &data[i * sizeof value], sizeof value);
    values[i] = value;
  }
}

CgnsNode unpack_cgns_node(Scanner& scanner, int depth) {
  if (depth > deepest_cgns_node) scanner.fail("the nodes are nested too deep; export the mesh again");
  CgnsNode node{decode_text(std::string(unpack_bytes(scanner))), std::string(unpack_bytes(scanner))};
  const std::string_view type = unpack_bytes(scanner);
  const std::string_view data = unpack_bytes(scanner);
  if (type == "I4" || type == "U4") widen<std::int32_t>(data, node.integers);
  if (type == "I8" || type == "U8") widen<std::int64_t>(data, node.integers);
  if (type == "R4") widen<float>(data, node.reals);
  if (type == "R8") widen<double>(data, node.reals);
  if (type == "C1") node.text = data;
  while (scanner.binary<char>() != 0) node.children.push_back(unpack_cgns_node(scanner, depth + 1));
  return node;
}

template <CgnsContents Contents>
std::string pack_cgns_contents(const std::string& path) {
  return CgnsPacker(path, Contents).pack();
}

/// The request is the file's path, a null, and the slices.
std::string pack_cgns_slices(const std::string& request) {
  const std::string path = request.substr(0, request.find('\0'));
  Scanner scanner(std::string_view(request).substr(path.size() + 1), path);
  std::vector<CgnsSlice> slices(scanner.binary<int>());
  for (CgnsSlice& slice : slices)
    slice = {std::string(unpack_bytes(scanner)), scanner.binary<int>(), scanner.binary<Slice>()};
  return CgnsPacker(path, CgnsContents::mesh).pack(slices);
}

CgnsNode read_in_child(ChildWork pack, const std::filesystem::path& path, const std::string& details = "") {
  // The CGNS and HDF5 libraries crash or spin on some damaged files, which must not take this process with them.
  const int most_seconds = 5 + static_cast<int>(checked_file_size(path, {}) / 1'000'000);
  std::string packed;
  try {
    packed = compute_in_child(pack, std::filesystem::absolute(path).string() + details, most_seconds);
  } catch (const ChildFailure& failure) {
    throw InputError({path.string()},
                     fmt::format("this cannot be read as CGNS ({}); the file is damaged or cut off, so "
                                 "copy or export it again",
                                 decode_text(failure.what())));
  }
  return unpack_cgns_tree(packed, path.string());
}

}  // namespace

const CgnsNode* CgnsNode::find(std::string_view child_name) const {
  const auto found = std::ranges::find(children, child_name, &CgnsNode::name);
  return found == children.end() ? nullptr : &*found;
}

std::vector<const CgnsNode*> CgnsNode::labelled(std::string_view child_label) const {
  std::vector<const CgnsNode*> found;
  for (const CgnsNode& child : children) {
    if (child.label == child_label) found.push_back(&child);
  }
  return found;
}

std::string CgnsNode::text_of(std::string_view child_name) const {
  const CgnsNode* child = find(child_name);
  return child == nullptr ? "" : decode_text(std::string(trimmed(child->text.c_str())));
}

std::string pack_cgns_file(const std::string& path) { return pack_cgns_contents<CgnsContents::mesh>(path); }

CgnsNode unpack_cgns_tree(std::string_view packed, const std::string& source) {
  Scanner scanner(packed, source);
  return unpack_cgns_node(scanner, 0);
}

CgnsNode read_cgns_tree(const std::filesystem::path& path) { return read_in_child(pack_cgns_file, path); }

CgnsNode read_cgns_solution(const std::filesystem::path& path) {
  return read_in_child(pack_cgns_contents<CgnsContents::solution>, path);
}

CgnsNode read_cgns_outline(const std::filesystem::path& path) {
  return read_in_child(pack_cgns_contents<CgnsContents::outline>, path);
}

std::vector<CgnsNode> read_cgns_slices(const std::filesystem::path& path, const std::vector<CgnsSlice>& slices) {
  std::string details(1, '\0');
  pack_value(details, count(slices));
  for (const CgnsSlice& slice : slices) {
    pack_items(details, slice.node);
    pack_value(details, slice.length);
    pack_value(details, slice.values);
  }
  return read_in_child(pack_cgns_slices, path, details).children;
}

}  // namespace aeroheat
