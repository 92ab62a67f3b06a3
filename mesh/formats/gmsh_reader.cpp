#include "mesh/formats/gmsh_reader.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <unordered_map>

#include "core/text.hpp"
#include "mesh/cell_layout.hpp"
#include "mesh/formats/scanner.hpp"

namespace aeroheat {
namespace {

constexpr std::string_view gmsh_export_remedy = "save it as Gmsh 4.1 or 2.2: gmsh -save -format msh41 -o new.msh FILE";

struct GmshElement {
  long type = 0;
  ElementKind kind;
  int nodes = 0;
};

/// Of the first, second and third order, with and without the nodes inside faces and cells.
constexpr std::array<GmshElement, 32> gmsh_elements{{
    {15, point_kind, 1},          {1, line_kind, 2},           {8, line_kind, 3},
    {26, line_kind, 4},           {2, triangle_kind, 3},       {9, triangle_kind, 6},
    {20, triangle_kind, 9},       {21, triangle_kind, 10},     {3, quadrilateral_kind, 4},
    {16, quadrilateral_kind, 8},  {10, quadrilateral_kind, 9}, {39, quadrilateral_kind, 12},
    {36, quadrilateral_kind, 16}, {4, tetrahedron_kind, 4},    {11, tetrahedron_kind, 10},
    {137, tetrahedron_kind, 16},  {29, tetrahedron_kind, 20},  {5, hexahedron_kind, 8},
    {17, hexahedron_kind, 20},    {12, hexahedron_kind, 27},   {99, hexahedron_kind, 32},
    {92, hexahedron_kind, 64},    {6, prism_kind, 6},          {18, prism_kind, 15},
    {13, prism_kind, 18},         {111, prism_kind, 24},       {90, prism_kind, 40},
    {7, pyramid_kind, 5},         {19, pyramid_kind, 13},      {14, pyramid_kind, 14},
    {125, pyramid_kind, 21},      {118, pyramid_kind, 30},
}};

class GmshParser {
 public:
  GmshParser(std::string_view contents, const std::string& source, std::optional<Share> share = {})
      : scanner_(contents, source), ends_with_whole_line_(contents.ends_with('\n')), share_(share) {
    if (share) mesh_.dimension = 3;
  }

  RawMesh parse() && {
    read_header();
    while (!scanner_.at_end()) {
      const std::string_view heading = scanner_.next_line();
      if (!heading.starts_with('$'))
        scanner_.fail("expected a section such as $Nodes; the file is damaged, so export it again");
      read_section(heading.substr(1));
    }
    if (mesh_.dimension < 2) scanner_.fail("the file has no cells; mesh the fluid and put it in a physical group");
    if (share_ && (nodes_.passed != nodes_.stated || elements_met_.passed != elements_met_.stated))
      scanner_.fail("a section's count is wrong");
    sort_elements();
    return std::move(mesh_);
  }

 private:
  /// A dimension, and the tag of an entity or a physical group.
  using Key = std::pair<long, long>;

  /// The nodes or the elements, of which only a share may be kept.
  struct Records {
    int stated = 0;
    int passed = 0;
    Slice kept{0, std::numeric_limits<int>::max()};
  };

  void expect(Records& records, long total) {
    if (!share_) return;
    if (records.passed > 0) scanner_.fail("the section is repeated");
    records.stated = scanner_.checked_count(total, 1);
    records.kept = share_->of(records.stated);
  }
  /// A line can be passed over, but binary values cannot.
  bool must_read(const Records& records, int index) const { return is_binary_ || records.kept.contains(index); }

  /// In text, each record has a line.
  void start_record() {
    if (!is_binary_) scanner_.next_line();
  }
  long small_integer() { return is_binary_ ? scanner_.binary<std::int32_t>() : scanner_.integer(); }
  long large_integer() { return is_binary_ && is_version_4_ ? scanner_.binary<std::int64_t>() : small_integer(); }
  int entries() { return scanner_.checked_count(large_integer(), 1); }
  int entries_on_next_line() {
    scanner_.next_line();
    return scanner_.checked_count(scanner_.integer(), 4);
  }
  double real() {
    const double value = is_binary_ ? scanner_.binary<double>() : scanner_.real();
    if (!std::isfinite(value)) scanner_.fail("a coordinate is not a number; export the file again");
    return value;
  }

  void read_header() {
    if (scanner_.at_end() || scanner_.next_line() != "$MeshFormat")
      scanner_.fail("this is not a Gmsh mesh; export one from another program, such as Fluent, as CGNS");
    scanner_.next_line();
    const double version = scanner_.real();
    is_version_4_ = version == 4.1;
    if (!is_version_4_ && (version < 2 || version >= 3))
      scanner_.fail(fmt::format("Gmsh format {} is not read; {}", version, gmsh_export_remedy));
    is_binary_ = scanner_.integer() != 0;
    if (is_binary_ && (scanner_.integer() != 8 || small_integer() != 1))
      scanner_.fail(fmt::format("this binary file is from another kind of machine; {}", gmsh_export_remedy));
    expect_end("MeshFormat");
  }

  void read_section(std::string_view name) {
    if (name == "PhysicalNames") {
      read_names();
    } else if (is_version_4_ && (name == "Entities" || name == "PartitionedEntities")) {
      read_entities(name != "Entities");
    } else if (name == "Nodes" || name == "ParametricNodes") {
      is_version_4_ ? read_blocks(&GmshParser::read_node_block, nodes_) : read_old_nodes(name != "Nodes");
    } else if (name == "Elements") {
      is_version_4_ ? read_blocks(&GmshParser::read_element_block, elements_met_) : read_old_elements();
    } else {
      for (const std::string end = fmt::format("$End{}", name); scanner_.next_line() != end;) {
      }
      return;
    }
    expect_end(name);
  }

  void expect_end(std::string_view name) {
    // Gmsh itself does not mind if this line is misspelt, or is missing after a whole last line.
    if (name == "Elements" && ends_with_whole_line_ && scanner_.at_end()) return;
    if (const auto line = scanner_.next_line(); line.starts_with("$End") && line.size() >= name.size() + 4) return;
    scanner_.fail(fmt::format("expected $End{}; the section's count is wrong, so export the file again", name));
  }

  void read_names() {
    for (int left = entries_on_next_line(); left > 0; --left) {
      scanner_.next_line();
      const Key group{scanner_.integer(), scanner_.integer()};
      names_[group] = decode_text(std::string(scanner_.rest()));
      std::erase(names_[group], '"');
    }
  }

  std::vector<long> read_tags() {
    std::vector<long> tags;
    for (int left = entries(); left > 0; --left) tags.push_back(small_integer());
    return tags;
  }

  void read_entities(bool is_partitioned) {
    if (is_partitioned) {
      start_record();
      entries();
      start_record();
      for (int ghosts = entries(); ghosts > 0; --ghosts) {
        start_record();
        small_integer();
        small_integer();
      }
    }
    start_record();
    const std::array counts{entries(), entries(), entries(), entries()};
    for (int dimension = 0; dimension < 4; ++dimension) {
      for (int left = counts.at(dimension); left > 0; --left) read_entity(dimension, is_partitioned);
    }
  }

  void read_entity(int dimension, bool is_partitioned) {
    start_record();
    const long tag = small_integer();
    bool is_cut = false;  // A cut between partitions carries the groups of the volume that it cuts.
    if (is_partitioned) {
      is_cut = small_integer() != dimension;
      small_integer();
      read_tags();
    }
    for (int corner = 0; corner < (dimension == 0 ? 3 : 6); ++corner) {
      is_binary_ ? static_cast<void>(scanner_.binary<double>()) : static_cast<void>(scanner_.word());
    }
    const std::vector<long> groups = read_tags();
    if (!is_cut) entity_groups_[{dimension, tag}] = groups;
    if (dimension > 0) read_tags();
  }

  void read_blocks(void (GmshParser::*read_block)(), Records& records) {
    start_record();
    const int blocks = entries();
    expect(records, large_integer());
    for (int i = 0; i < 2; ++i) large_integer();
    for (int block = 0; block < blocks; ++block) (this->*read_block)();
  }

  /// Most files count their nodes from 1, and need no map.
  void name_node(int index) {
    const long tag = large_integer();
    if (tag == index + 1L && odd_nodes_.empty()) {
      nodes_in_order_ = index + 1;
    } else if (share_ || (tag >= 1 && tag <= nodes_in_order_) || !odd_nodes_.emplace(tag, index).second) {
      scanner_.fail(fmt::format("node {} is given twice; export the file again", tag));
    }
  }

  int node_named(long tag) const {
    if (tag >= 1 && tag <= (share_ ? nodes_.passed : nodes_in_order_)) return static_cast<int>(tag - 1);
    const auto found = odd_nodes_.find(tag);
    if (found == odd_nodes_.end()) scanner_.fail(fmt::format("node {} is not in $Nodes; export the file again", tag));
    return found->second;
  }

  void read_position(int index) {
    const Vec3 position{real(), real(), real()};
    if (nodes_.kept.contains(index)) mesh_.nodes.push_back(position);
  }

  void read_old_nodes(bool is_parametric) {
    const int nodes = entries_on_next_line();
    expect(nodes_, nodes);
    for (int left = nodes; left > 0; --left) {
      start_record();
      const int index = nodes_.passed++;
      if (!must_read(nodes_, index)) continue;
      name_node(index);
      read_position(index);
      if (!is_parametric) continue;
      const long dimension = small_integer();
      small_integer();
      skip_parameters(dimension < 3 ? dimension : 0);
    }
  }

  /// A node's place on its curve or surface. In text they end the line.
  void skip_parameters(long parameters) {
    for (long parameter = 0; is_binary_ && parameter < parameters; ++parameter) scanner_.binary<double>();
  }

  void read_node_block() {
    start_record();
    const long dimension = small_integer();
    small_integer();
    const long parameters = small_integer() != 0 ? dimension : 0;
    const int nodes = entries();
    for (int i = 0; i < nodes; ++i) {
      start_record();
      if (must_read(nodes_, nodes_.passed + i)) name_node(nodes_.passed + i);
    }
    for (int i = 0; i < nodes; ++i) {
      start_record();
      if (must_read(nodes_, nodes_.passed + i)) read_position(nodes_.passed + i);
      skip_parameters(parameters);
    }
    nodes_.passed += nodes;
  }

  const GmshElement& read_element_type() {
    const long type = small_integer();
    const auto* found = std::ranges::find(gmsh_elements, type, &GmshElement::type);
    if (found == gmsh_elements.end())
      scanner_.fail(fmt::format("element type {} is not read; mesh with Mesh.ElementOrder = 1", type));
    return *found;
  }

  /// Reads the nodes of an element in the entity or, in the old format, the physical group `owner`.
  void read_element(const GmshElement& element, long owner) {
    std::array<int, 8> corners{};
    for (int i = 0; i < element.nodes; ++i) {
      const int node = node_named(large_integer());
      if (i < element.kind.corners) corners.at(i) = node;
    }
    if (!elements_met_.kept.contains(elements_met_.passed++)) return;
    element_nodes_.push_back(std::span(corners).first(element.kind.corners));
    elements_.emplace_back(&element.kind, owner);
    mesh_.dimension = std::max(mesh_.dimension, element.kind.dimension);
    mesh_.has_curved_cells |= element.nodes > element.kind.corners;
  }

  /// A binary file gives the type and the number of tags once for a run of elements.
  void read_old_elements() {
    int left = entries_on_next_line();
    expect(elements_met_, left);
    while (left > 0) {
      start_record();
      if (!must_read(elements_met_, elements_met_.passed)) {
        ++elements_met_.passed;
        --left;
        continue;
      }
      if (!is_binary_) small_integer();
      const GmshElement& element = read_element_type();
      const int run = is_binary_ ? entries() : 1;
      const long tags = small_integer();
      for (int i = 0; i < run; ++i, --left) {
        if (is_binary_) small_integer();
        const long group = tags > 0 ? small_integer() : 0;
        for (long tag = 1; tag < tags; ++tag) small_integer();
        read_element(element, group);
        if (group != 0) entity_groups_.try_emplace({element.kind.dimension, group}, 1, group);
      }
    }
  }

  void read_element_block() {
    start_record();
    small_integer();
    const long entity = small_integer();
    const GmshElement& element = read_element_type();
    for (int left = entries(); left > 0; --left) {
      start_record();
      if (must_read(elements_met_, elements_met_.passed)) {
        large_integer();
        read_element(element, entity);
      } else {
        ++elements_met_.passed;
      }
    }
  }

  /// A negative tag only says that the group holds the entity turned over.
  int boundary_of(long dimension, long group) {
    const long tag = std::abs(std::max(group, -std::numeric_limits<long>::max()));
    const auto [entry, is_new] = boundaries_.emplace(tag, 0);
    if (is_new)
      entry->second = mesh_.boundary_named(names_.try_emplace({dimension, tag}, std::to_string(tag)).first->second);
    return entry->second;
  }

  void sort_elements() {
    mesh_.cell_nodes.reserve(elements_.size(), element_nodes_.items().size());
    for (int element = 0; element < count(elements_); ++element) {
      const auto& [kind, owner] = elements_[element];
      if (kind->dimension == mesh_.dimension) mesh_.add_cell(kind->shape, element_nodes_[element]);
      if (kind->dimension != mesh_.dimension - 1) continue;
      const std::vector<long>& groups = entity_groups_[{kind->dimension, owner}];
      if (groups.size() > 100) scanner_.fail("a surface is in more than 100 physical groups; keep it in one");
      for (const long group : groups)
        mesh_.add_boundary_face(element_nodes_[element], boundary_of(kind->dimension, group));
    }
  }

  Scanner scanner_;
  bool ends_with_whole_line_;
  std::optional<Share> share_;
  bool is_version_4_ = false;
  bool is_binary_ = false;
  RawMesh mesh_;
  std::map<Key, std::string> names_;
  std::map<Key, std::vector<long>> entity_groups_;
  std::map<long, int> boundaries_;  ///< By physical group.
  Records nodes_, elements_met_;
  int nodes_in_order_ = 0;
  std::unordered_map<long, int> odd_nodes_;                    ///< Those after them, by tag.
  std::vector<std::pair<const ElementKind*, long>> elements_;  ///< With the entity.
  Jagged<int> element_nodes_;
};

}  // namespace

RawMesh read_gmsh(std::string_view contents, const std::string& source) {
  if (contents.starts_with("$MeshFormat")) return GmshParser(contents, source).parse();
  return GmshParser(decode_text(std::string(contents)), source).parse();
}

RawMesh read_gmsh_share(std::string_view contents, Share share) { return GmshParser(contents, "", share).parse(); }

}  // namespace aeroheat
