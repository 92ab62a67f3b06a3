#include "mesh/gmsh_reader.hpp"

#include <fmt/core.h>

#include <charconv>
#include <map>
#include <unordered_map>

#include "core/errors.hpp"
#include "core/text.hpp"

namespace aeroheat {
namespace {

constexpr std::string_view export_remedy = "export it as Gmsh 2.2 text: gmsh -save -format msh22 -o new.msh FILE";

/// Walks through lines of text, and the numbers on each.
class LineReader {
 public:
  LineReader(std::string_view text, std::string source) : text_(text), source_(std::move(source)) {}

  bool at_end() const { return trimmed(text_).empty(); }

  /// The next line that is not blank.
  std::string_view next_line() {
    do {
      if (text_.empty()) fail("the file ends too early; it is cut off, so copy or export it again");
      const auto end = std::min(text_.find('\n'), text_.size() - 1);
      line_ = rest_ = trimmed(text_.substr(0, end + 1));
      text_.remove_prefix(end + 1);
      ++line_number_;
    } while (line_.empty());
    return line_;
  }

  std::string_view rest() const { return trimmed(rest_); }

  double real() {
    const auto value = take_number(rest_);
    if (!value) fail("expected another number on this line; the file is damaged or cut off, so export it again");
    return *value;
  }

  long integer() {
    rest_ = rest();
    long value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc())
      fail("expected another whole number on this line; the file is damaged or cut off, so export it again");
    rest_.remove_prefix(end - rest_.data());
    return value;
  }

  /// The number of lines in a section, checked against what is left of the file.
  int section_size() {
    next_line();
    const long size = integer();
    if (size < 0 || size > std::min(std::ssize(text_) / 4, 2'000'000'000L)) {
      fail(fmt::format("the rest of the file cannot hold {} entries; it is cut off, so copy or export it again", size));
    }
    return static_cast<int>(size);
  }

  [[noreturn]] void fail(const std::string& message) const {
    throw InputError({source_, line_number_, 0, std::string(line_.substr(0, 200))}, message);
  }

 private:
  std::string_view text_;
  std::string source_;
  std::string_view line_;
  std::string_view rest_;
  int line_number_ = 0;
};

struct ElementKind {
  int dimension = 0;
  int nodes = 0;
  CellShape shape = CellShape::polyhedron;  ///< Not used below two dimensions.
};

ElementKind element_kind(long type, const LineReader& reader) {
  switch (type) {
    case 15:
      return {0, 1};
    case 1:
      return {1, 2};
    case 2:
      return {2, 3, CellShape::triangle};
    case 3:
      return {2, 4, CellShape::quadrilateral};
    case 4:
      return {3, 4, CellShape::tetrahedron};
    case 5:
      return {3, 8, CellShape::hexahedron};
    case 6:
      return {3, 6, CellShape::prism};
    case 7:
      return {3, 5, CellShape::pyramid};
    default:
      reader.fail(fmt::format("element type {} is not a first-order element; mesh with Mesh.ElementOrder = 1", type));
  }
}

class GmshParser {
 public:
  GmshParser(std::string_view text, const std::string& source) : reader_(text, source) {}

  RawMesh parse() && {
    if (reader_.at_end() || reader_.next_line() != "$MeshFormat")
      reader_.fail(fmt::format("this is not a Gmsh mesh; {}", export_remedy));
    reader_.next_line();
    const double version = reader_.real();
    if (version < 2 || version >= 3)
      reader_.fail(fmt::format("Gmsh format {} is not read; {}", version, export_remedy));
    if (reader_.integer() != 0) reader_.fail(fmt::format("binary Gmsh files are not read; {}", export_remedy));
    expect_end("MeshFormat");

    while (!reader_.at_end()) {
      const std::string_view heading = reader_.next_line();
      if (!heading.starts_with('$'))
        reader_.fail("expected a section such as $Nodes; the file is damaged, so export it again");
      read_section(heading.substr(1));
    }
    if (mesh_.dimension < 2) reader_.fail("the file has no cells; mesh the fluid and put it in a physical group");
    sort_elements();
    return std::move(mesh_);
  }

 private:
  void read_section(std::string_view name) {
    const auto read_entry = name == "PhysicalNames" ? &GmshParser::read_name
                            : name == "Nodes"       ? &GmshParser::read_node
                            : name == "Elements"    ? &GmshParser::read_element
                                                    : nullptr;
    if (read_entry == nullptr) {
      while (reader_.next_line() != fmt::format("$End{}", name)) {
      }
      return;
    }
    for (int left = reader_.section_size(); left > 0; --left) {
      reader_.next_line();
      (this->*read_entry)();
    }
    expect_end(name);
  }

  void expect_end(std::string_view name) {
    if (reader_.next_line() == fmt::format("$End{}", name)) return;
    reader_.fail(fmt::format("expected $End{}; the section's count is wrong, so export the file again", name));
  }

  void read_name() {
    const long dimension = reader_.integer();
    const long group = reader_.integer();
    std::string name(reader_.rest());
    std::erase(name, '"');
    names_[{dimension, group}] = name;
  }

  void read_node() {
    const long tag = reader_.integer();
    if (!node_indices_.emplace(tag, count(mesh_.nodes)).second)
      reader_.fail(fmt::format("node {} is given twice; export the file again", tag));
    mesh_.nodes.push_back({reader_.real(), reader_.real(), reader_.real()});
  }

  void read_element() {
    reader_.integer();
    const ElementKind kind = element_kind(reader_.integer(), reader_);
    const long tags = reader_.integer();
    const long group = tags > 0 ? reader_.integer() : 0;
    for (long tag = 1; tag < tags; ++tag) reader_.integer();
    std::array<int, 8> nodes{};
    for (int corner = 0; corner < kind.nodes; ++corner) {
      const long tag = reader_.integer();
      const auto found = node_indices_.find(tag);
      if (found == node_indices_.end())
        reader_.fail(fmt::format("node {} is not in $Nodes; export the file again", tag));
      nodes.at(corner) = found->second;
    }
    element_nodes_.push_back(std::span(nodes).first(kind.nodes));
    elements_.emplace_back(kind, group);
    mesh_.dimension = std::max(mesh_.dimension, kind.dimension);
  }

  void sort_elements() {
    std::map<long, int> boundary_of_group;
    for (int element = 0; element < count(elements_); ++element) {
      const auto& [kind, group] = elements_[element];
      if (kind.dimension == mesh_.dimension) {
        mesh_.cell_shapes.push_back(kind.shape);
        mesh_.cell_nodes.push_back(element_nodes_[element]);
      } else if (kind.dimension == mesh_.dimension - 1 && group != 0) {
        const auto [entry, is_new] = boundary_of_group.emplace(group, count(mesh_.boundary_names));
        if (is_new)
          mesh_.boundary_names.push_back(
              names_.try_emplace({kind.dimension, group}, std::to_string(group)).first->second);
        mesh_.boundary_faces.push_back(element_nodes_[element]);
        mesh_.face_boundaries.push_back(entry->second);
      }
    }
  }

  LineReader reader_;
  RawMesh mesh_;
  std::map<std::pair<long, long>, std::string> names_;  ///< By dimension and group.
  std::unordered_map<long, int> node_indices_;
  std::vector<std::pair<ElementKind, long>> elements_;  ///< With the physical group.
  Jagged<int> element_nodes_;
};

}  // namespace

RawMesh read_gmsh(std::string_view text, const std::string& source) { return GmshParser(text, source).parse(); }

}  // namespace aeroheat
