#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <span>
#include <unordered_map>

#include "core/numerics.hpp"
#include "core/text.hpp"
#include "io/export/deck_readers.hpp"

namespace aeroheat {
namespace {

/// A keyword with its lines of data.
struct KeywordBlock {
  DeckLine line;
  std::string keyword;                            ///< In lower case, without blanks.
  std::map<std::string, std::string> parameters;  ///< Their names likewise.
  std::vector<DeckLine> data;

  bool has(const std::string& name) const { return parameters.contains(name); }
  const std::string& require(const std::string& name) const {
    if (!has(name)) line.fail(fmt::format("this keyword needs '{}=...'; add it", name));
    return parameters.at(name);
  }
};

std::string squeezed(std::string_view word) {
  std::string text = lower_case(word);
  std::erase_if(text, [](char letter) { return letter == ' ' || letter == '\t'; });
  return text;
}

std::string unquoted(std::string_view word) {
  std::string text(trimmed(word));
  std::erase(text, '"');
  return text;
}

std::vector<std::string_view> fields_of(const DeckLine& line) {
  std::vector<std::string_view> fields = split(line.text, ',');
  while (!fields.empty() && trimmed(fields.back()).empty()) fields.pop_back();
  return fields;
}

void add_parameters(std::span<const std::string_view> fields, KeywordBlock& block) {
  for (const std::string_view field : fields) {
    const auto equals = field.find('=');
    block.parameters[squeezed(field.substr(0, equals))] =
        equals == std::string_view::npos ? "" : unquoted(field.substr(equals + 1));
  }
}

void add_blocks(DeckFiles& files, const std::vector<DeckLine>& lines, int depth, std::vector<KeywordBlock>& blocks) {
  for (int k = 0; k < count(lines); ++k) {
    const std::string_view text = trimmed(lines[k].text);
    if (text.empty() || text.starts_with("**")) continue;
    if (!text.starts_with('*')) {
      if (!blocks.empty()) blocks.back().data.push_back(lines[k]);
      continue;
    }
    const std::vector<std::string_view> fields = fields_of(lines[k]);
    KeywordBlock block{lines[k], squeezed(fields[0]).substr(1)};
    add_parameters(std::span(fields).subspan(1), block);
    // Some programs end a keyword's line with a comma though its data follows.
    while (trimmed(lines[k].text).ends_with(',') && k + 1 < count(lines) &&
           !trimmed(lines[k + 1].text).starts_with('*') &&
           (lines[k + 1].text.find('=') != std::string_view::npos || squeezed(lines[k + 1].text) == "generate"))
      add_parameters(fields_of(lines[++k]), block);
    const bool is_mesh = block.keyword == "node" || block.keyword == "element";
    if (block.keyword != "include") blocks.push_back(block);
    if (block.keyword == "include" || (is_mesh && block.has("input")))
      add_blocks(files, files.include(block.require("input"), block.line, depth), depth + 1, blocks);
  }
}

struct AbaqusType {
  ElementShape shape = ElementShape::shell;
  int corners = 0;
  int nodes = 0;
};

std::optional<AbaqusType> abaqus_type_of(const std::string& name) {
  const auto nodes_after = [&](std::initializer_list<std::string_view> families) {
    for (const std::string_view family : families) {
      if (name.starts_with(family) && name.size() > family.size() && std::isdigit(name[family.size()]) != 0)
        return std::atoi(name.substr(family.size(), 2).c_str());
    }
    return 0;
  };
  const int solid = nodes_after({"c3d", "dc3d", "dcc3d", "sc", "css"});
  if (solid == 4 || solid == 10) return AbaqusType{ElementShape::tetrahedron, 4, solid};
  if (solid == 6 || solid == 15) return AbaqusType{ElementShape::wedge, 6, solid};
  if (solid == 8 || solid == 20) return AbaqusType{ElementShape::hexahedron, 8, solid};
  const auto flat = [](ElementShape shape, int nodes) {
    return nodes == 3 || nodes == 4 || nodes == 6 || nodes == 8
               ? std::optional(AbaqusType{shape, nodes % 3 == 0 ? 3 : 4, nodes})
               : std::nullopt;
  };
  if (name.starts_with("stri")) return flat(ElementShape::shell, name == "stri3" ? 3 : 6);
  if (const auto shell = flat(ElementShape::shell, nodes_after({"s", "ds"}))) return shell;
  if (const auto ring = flat(ElementShape::ring, nodes_after({"cax", "dcax", "cgax", "dccax"}))) return ring;
  return flat(ElementShape::plane, nodes_after({"cps", "cpe", "cpeg", "dc2d", "dcc2d"}));
}

/// Where an instance puts its part: it is moved, and then turned about a line.
struct Placement {
  Vec3 shift, point, axis{1, 0, 0};
  double angle = 0;

  Vec3 operator()(const Vec3& place) const {
    if (angle == 0) return place + shift;
    const Vec3 arm = place + shift - point;
    return point + dot(arm, axis) * axis + std::cos(angle) * tangential(arm, axis) + std::sin(angle) * cross(axis, arm);
  }
};

Vec3 vector_in(const DeckLine& line, const std::vector<std::string_view>& fields, int first) {
  const auto part = [&](int k) { return first + k < count(fields) ? line.real(fields[first + k]) : 0.0; };
  return {part(0), part(1), part(2)};
}

Placement placement_of(const KeywordBlock& instance) {
  Placement placement;
  for (const DeckLine& line : instance.data) {
    const std::vector<std::string_view> fields = fields_of(line);
    if (fields.size() < 7) placement.shift = vector_in(line, fields, 0);
    if (fields.size() < 7) continue;
    placement.point = vector_in(line, fields, 0);
    placement.axis = unit(vector_in(line, fields, 3) - placement.point, {1, 0, 0});
    placement.angle = radians(line.real(fields[6]));
  }
  return placement;
}

class AbaqusReader {
 public:
  StructuralMesh read(const std::filesystem::path& path, DeckFiles& files);

 private:
  using Blocks = std::vector<const KeywordBlock*>;
  /// The places of one instance's nodes and elements, by their numbers.
  struct Numbering {
    std::unordered_map<long, int> nodes, elements;
  };

  void add_instance(const Blocks& blocks, int instance, const Placement& placement);
  void add_nodes(const KeywordBlock& block, int instance, const Placement& placement);
  void add_elements(const KeywordBlock& block, int instance);
  void add_set(const KeywordBlock& block, int instance);
  void add_surface(const KeywordBlock& block, int instance);
  /// The nodes or elements that a number or the name of a set stands for; none if it is unknown.
  std::set<int> members_of(std::string_view word, int instance, bool are_nodes) const;
  MeshGroup& group(const std::string& name, int instance) {
    return mesh_.groups[lower_case(mesh_.instances[instance] + name)];
  }

  StructuralMesh mesh_;
  std::vector<Numbering> numberings_ = std::vector<Numbering>(1);
  std::map<std::string, MeshGroup> surfaces_;
  bool keeps_flat_ = true;  ///< Gmsh writes the faces of a solid as 2D elements.
};

void AbaqusReader::add_nodes(const KeywordBlock& block, int instance, const Placement& placement) {
  if (block.has("system") && squeezed(block.require("system")) != "r")
    block.line.fail("only rectangular coordinates are read; export the mesh with those");
  MeshGroup* set = block.has("nset") ? &group(block.require("nset"), instance) : nullptr;
  for (const DeckLine& line : block.data) {
    const std::vector<std::string_view> fields = fields_of(line);
    if (fields.size() < 2) line.fail("expected a node's number and its coordinates, with commas between them");
    const long id = line.integer(fields[0]);
    const auto [place, is_new] = numberings_[instance].nodes.try_emplace(id, count(mesh_.nodes));
    if (is_new) mesh_.nodes.emplace_back();
    mesh_.nodes[place->second] = {id, instance, placement(vector_in(line, fields, 1))};
    if (set != nullptr) set->nodes.insert(place->second);
  }
}

void AbaqusReader::add_elements(const KeywordBlock& block, int instance) {
  const auto type = abaqus_type_of(squeezed(block.require("type")));
  if (!type || (type->shape >= ElementShape::plane && !keeps_flat_)) {
    mesh_.left_out[block.require("type")] += count(block.data);
    return;
  }
  MeshGroup* set = block.has("elset") ? &group(block.require("elset"), instance) : nullptr;
  Numbering& numbering = numberings_[instance];
  std::vector<long> numbers;
  for (const DeckLine& line : block.data) {
    for (const std::string_view field : fields_of(line)) numbers.push_back(line.integer(field));
    const bool goes_on = &line != &block.data.back() && (trimmed(line.text).ends_with(',') || type->nodes > 8);
    if (count(numbers) <= type->nodes && goes_on) continue;
    if (count(numbers) != type->nodes + 1) {
      line.fail(fmt::format("a {} has its number and {} nodes, not {}; check this line and the one before",
                            block.require("type"), type->nodes, count(numbers) - 1));
    }
    Element element{numbers[0], instance, type->shape, type->corners};
    for (const long id : std::span(numbers).subspan(1)) {
      const auto node = numbering.nodes.find(id);
      if (node == numbering.nodes.end() && (id != 0 || count(element.nodes) < element.corners))
        line.fail(fmt::format("there is no node {}; give the file that has the nodes too", id));
      element.nodes.push_back(node != numbering.nodes.end() ? node->second : -1);
    }
    if (!numbering.elements.emplace(element.id, count(mesh_.elements)).second)
      line.fail(fmt::format("element {} is given twice; renumber the mesh", element.id));
    if (set != nullptr) set->elements.insert(count(mesh_.elements));
    mesh_.elements.push_back(std::move(element));
    numbers.clear();
  }
}

std::set<int> AbaqusReader::members_of(std::string_view word, int instance, bool are_nodes) const {
  std::string name = lower_case(mesh_.instances[instance] + unquoted(word));
  if (const auto found = mesh_.groups.find(name); found != mesh_.groups.end())
    return are_nodes ? found->second.nodes : found->second.elements;
  for (int each = count(mesh_.instances) - 1; each >= 0; --each) {
    if (!name.starts_with(lower_case(mesh_.instances[each]))) continue;
    const auto& places = are_nodes ? numberings_[each].nodes : numberings_[each].elements;
    const auto found = places.find(std::atol(name.substr(mesh_.instances[each].size()).c_str()));
    if (found != places.end()) return {found->second};
  }
  return {};
}

void AbaqusReader::add_set(const KeywordBlock& block, int instance) {
  const bool are_nodes = block.keyword == "nset";
  int source = instance;
  for (int each = 1; each < count(mesh_.instances) && block.has("instance"); ++each) {
    if (lower_case(mesh_.instances[each]) == lower_case(block.require("instance") + '.')) source = each;
  }
  std::set<int> members;
  for (const DeckLine& line : block.data) {
    const std::vector<std::string_view> fields = fields_of(line);
    if (!block.has("generate")) {
      for (const std::string_view field : fields) members.merge(members_of(field, source, are_nodes));
      continue;
    }
    const long step = fields.size() > 2 ? line.integer(fields[2]) : 1;
    if (fields.size() < 2 || step <= 0) line.fail("expected the first number, the last and a positive step");
    const long first = line.integer(fields[0]);
    const long last = line.integer(fields[1]);
    for (const auto& [id, place] : are_nodes ? numberings_[source].nodes : numberings_[source].elements) {
      if (id >= first && id <= last && (id - first) % step == 0) members.insert(place);
    }
  }
  if (are_nodes && block.has("elset")) {
    for (const int element : members_of(block.require("elset"), source, false))
      members.insert(mesh_.elements[element].nodes.begin(), mesh_.elements[element].nodes.end());
  }
  MeshGroup& set = group(block.require(block.keyword), instance);
  (are_nodes ? set.nodes : set.elements).merge(members);
}

void AbaqusReader::add_surface(const KeywordBlock& block, int instance) {
  const bool are_nodes = block.has("type") && squeezed(block.require("type")) == "node";
  MeshGroup surface;
  for (const DeckLine& line : block.data) {
    const std::vector<std::string_view> fields = fields_of(line);
    const std::string label = fields.size() > 1 && !are_nodes ? squeezed(fields[1]) : "";
    const int side = label == "sneg" ? 1 : label == "spos" ? 2 : label.starts_with('s') ? std::atoi(&label[1]) : 0;
    for (const int member : fields.empty() ? std::set<int>() : members_of(fields[0], instance, are_nodes)) {
      if (label.empty()) (are_nodes ? surface.nodes : surface.elements).insert(member);
      if (side > 0) surface.sides.emplace(member, side);
    }
  }
  surfaces_[lower_case(mesh_.instances[instance] + block.require("name"))] = std::move(surface);
}

void AbaqusReader::add_instance(const Blocks& blocks, int instance, const Placement& placement) {
  for (const KeywordBlock* block : blocks) {
    for (const char* keyword : {"ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy", "system"}) {
      if (block->keyword == keyword && !block->data.empty())
        block->line.fail("this keyword is not read; export the mesh with every node and element written out");
    }
    if (block->keyword == "node") add_nodes(*block, instance, placement);
  }
  for (const KeywordBlock* block : blocks) {
    if (block->keyword == "element") add_elements(*block, instance);
  }
  for (const KeywordBlock* block : blocks) {
    if (block->keyword == "nset" || block->keyword == "elset") add_set(*block, instance);
    if (block->keyword == "surface") add_surface(*block, instance);
    if (block->keyword != "physicalconstants") continue;
    if (block->has("absolutezero")) mesh_.absolute_zero = block->line.real(block->require("absolutezero"));
    mesh_.has_stefan_boltzmann = mesh_.has_stefan_boltzmann || block->has("stefanboltzmann");
  }
}

StructuralMesh AbaqusReader::read(const std::filesystem::path& path, DeckFiles& files) {
  std::vector<KeywordBlock> blocks;
  add_blocks(files, files.open(path), 1, blocks);
  keeps_flat_ = std::ranges::none_of(blocks, [](const KeywordBlock& block) {
    const auto type = block.keyword == "element" ? abaqus_type_of(squeezed(block.require("type"))) : std::nullopt;
    return type && type->shape < ElementShape::plane;
  });
  std::map<std::string, Blocks> parts;
  Blocks top, instance;
  Blocks* open = &top;
  for (const KeywordBlock& block : blocks) {
    if (block.keyword == "part") open = &parts[lower_case(block.require("name"))];
    if (block.keyword == "instance") *(open = &instance) = {};
    open->push_back(&block);
    if (block.keyword == "endinstance" && open == &instance) {
      const KeywordBlock& head = *instance.front();
      const auto part = parts.find(lower_case(head.require("part")));
      if (part == parts.end()) head.line.fail("there is no such part before this line; give the whole model");
      mesh_.instances.push_back(head.require("name") + '.');
      numberings_.emplace_back();
      instance.insert(instance.begin(), part->second.begin(), part->second.end());
      add_instance(instance, count(mesh_.instances) - 1, placement_of(head));
    }
    if (block.keyword == "endpart" || block.keyword == "endinstance") open = &top;
  }
  add_instance(top, 0, {});
  // A set may have a surface's name, and the surface is then the one that is meant.
  for (auto& [name, surface] : surfaces_) mesh_.groups[name] = std::move(surface);
  return std::move(mesh_);
}

}  // namespace

StructuralMesh read_abaqus(const std::filesystem::path& path, DeckFiles& files) {
  StructuralMesh mesh = AbaqusReader().read(path, files);
  for (const Element& element : mesh.elements) {
    const auto rise = [&](int corner) {
      return mesh.nodes[element.nodes[corner]].position - mesh.nodes[element.nodes[0]].position;
    };
    if (element.shape < ElementShape::plane || std::abs(rise(1).z) + std::abs(rise(2).z) <= 1e-6 * norm(rise(1)))
      continue;
    throw InputError({path.string()}, fmt::format("element {} is of a 2D type, but does not lie in the x-y plane; make "
                                                  "it a shell, such as S3 for CPS3, or export the solids too",
                                                  element.id));
  }
  return mesh;
}

}  // namespace aeroheat
