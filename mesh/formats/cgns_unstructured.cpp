#include <cgnslib.h>
#include <fmt/format.h>

#include <array>
#include <map>

#include "core/text.hpp"
#include "mesh/cell_layout.hpp"
#include "mesh/formats/cgns_zone.hpp"

namespace aeroheat {
namespace {

/// By the start of the name of the element's type.
constexpr std::array<std::pair<std::string_view, ElementKind>, 8> cgns_elements{{{"NODE", point_kind},
                                                                                 {"BAR_", line_kind},
                                                                                 {"TRI_", triangle_kind},
                                                                                 {"QUAD_", quadrilateral_kind},
                                                                                 {"TETRA_", tetrahedron_kind},
                                                                                 {"PYRA_", pyramid_kind},
                                                                                 {"PENTA_", prism_kind},
                                                                                 {"HEXA_", hexahedron_kind}}};

struct CgnsSection {
  const CgnsNode* node = nullptr;
  long type = 0;
  long first = 0;  ///< The number of its first element.
  int size = 0;
  Jagged<int> faces;  ///< A row for each element; empty for one that is no face.
  int first_polygon = -1;
};

class UnstructuredReader {
 public:
  UnstructuredReader(const CgnsZone& zone, RawMesh& mesh) : zone_(zone), mesh_(mesh) {
    for (const CgnsNode* node : zone.node.labelled("Elements_t")) sections_.push_back(describe_section(*node));
    std::ranges::sort(sections_, {}, &CgnsSection::first);
  }

  void add_cells() {
    const int before = mesh_.cells();
    for (CgnsSection& section : sections_) {
      if (section.type == CGNS_ENUMV(NGON_n)) read_polygons(section);
      if (section.type != CGNS_ENUMV(NGON_n) && section.type != CGNS_ENUMV(NFACE_n)) read_plain_elements(section);
    }
    for (const CgnsSection& section : sections_) {
      if (section.type == CGNS_ENUMV(NFACE_n)) read_polyhedra(section);
    }
    if (mesh_.cells() == before) add_polyhedra_from_parents();
    const long stated = zone_.node.integers.size() > 1 ? zone_.node.integers[1] : 0;
    if (mesh_.cells() == before) refuse_cgns_node(zone_.node, fmt::format("has no {}D cells", mesh_.dimension));
    if (mesh_.cells() - before < stated && stated != elements())
      refuse_cgns_node(zone_.node, fmt::format("counts {} cells but holds {}", stated, mesh_.cells() - before));
  }

  std::vector<FaceClaim> claims(const std::vector<CgnsPatch>& patches) const {
    std::vector<FaceClaim> claims(patches.size());
    std::ranges::transform(patches, claims.begin(), [&](const CgnsPatch& patch) { return claim_of(patch); });
    const std::vector<FaceClaim> sections = section_claims(claims);
    claims.insert(claims.end(), sections.begin(), sections.end());
    return claims;
  }

 private:
  long elements() const {
    long total = 0;
    for (const CgnsSection& section : sections_) total += section.size;
    return total;
  }

  /// Version 3.0 alone had PYRA_13 in the middle of the list of types.
  long modern_type(long type) const {
    if (zone_.version < 2.999 || zone_.version > 3.099 || type <= CGNS_ENUMV(PYRA_5) || type >= CGNS_ENUMV(NGON_n))
      return type;
    return type == CGNS_ENUMV(PYRA_14) ? long{CGNS_ENUMV(PYRA_13)} : type - 1;
  }

  CgnsSection describe_section(const CgnsNode& node) const {
    const CgnsNode* range = node.find("ElementRange");
    if (node.integers.empty() || range == nullptr || range->integers.size() != 2 || range->integers[0] < 1 ||
        range->integers[0] > 1L << 60 || range->integers[1] < range->integers[0] - 1)
      refuse_cgns_node(node, "has no type or no range of elements");
    const long size = range->integers[1] - range->integers[0] + 1;
    if (size > count(connectivity_of(node))) refuse_cgns_node(node, "counts more elements than it holds");
    return {&node, modern_type(node.integers[0]), range->integers[0], static_cast<int>(size)};
  }

  static std::span<const long> connectivity_of(const CgnsNode& section) {
    const CgnsNode* connectivity = section.find("ElementConnectivity");
    return connectivity == nullptr ? std::span<const long>() : connectivity->integers;
  }

  static std::span<const long> take(std::span<const long>& numbers, long size, const CgnsSection& section) {
    if (size < 1 || size > std::ssize(numbers)) refuse_cgns_node(*section.node, "holds fewer numbers than it needs");
    const auto taken = numbers.first(size);
    numbers = numbers.subspan(size);
    return taken;
  }

  std::vector<int> nodes_numbered(std::span<const long> numbers, const CgnsNode& owner) const {
    std::vector<int> nodes(numbers.size());
    std::ranges::transform(numbers, nodes.begin(), [&](long number) {
      if (number < 1 || number > zone_.nodes)
        refuse_cgns_node(owner, fmt::format("names node {}, which is not there", number));
      return zone_.first_node + static_cast<int>(number) - 1;
    });
    return nodes;
  }

  /// With the number of nodes.
  static std::pair<ElementKind, int> kind_of(long type, const CgnsSection& section) {
    if (const auto element = plain_cgns_element(type)) return *element;
    refuse_cgns_node(*section.node, fmt::format("has elements of the unknown type {}", type));
  }

  /// A MIXED section gives the type before each element, in every version.
  void read_plain_elements(CgnsSection& section) {
    auto numbers = connectivity_of(*section.node);
    std::optional<long> last_type;
    ElementKind kind;
    int nodes = 0;
    for (int element = 0; element < section.size; ++element) {
      const long type = section.type == CGNS_ENUMV(MIXED) ? modern_type(take(numbers, 1, section)[0]) : section.type;
      if (std::exchange(last_type, type) != type) std::tie(kind, nodes) = kind_of(type, section);
      const std::vector<int> corners = nodes_numbered(take(numbers, nodes, section).first(kind.corners), *section.node);
      if (kind.dimension > mesh_.dimension) refuse_cgns_node(*section.node, "has 3D cells in a 2D base");
      if (kind.dimension == mesh_.dimension) mesh_.add_cell(kind.shape, corners);
      section.faces.push_back(kind.dimension == mesh_.dimension - 1 ? corners : std::span<const int>());
      mesh_.has_curved_cells |= nodes > kind.corners;
    }
  }

  /// Older files give each row's size before it, and newer ones have offsets.
  template <class Visit>
  static void for_each_row(const CgnsSection& section, Visit visit) {
    auto numbers = connectivity_of(*section.node);
    const CgnsNode* offsets = section.node->find("ElementStartOffset");
    const auto is_offset = [&](long offset) { return offset >= 0 && offset <= std::ssize(numbers) + 1; };
    if (offsets != nullptr &&
        (count(offsets->integers) <= section.size || !std::ranges::all_of(offsets->integers, is_offset)))
      refuse_cgns_node(*section.node, "has offsets that do not fit its elements");
    for (int row = 0; row < section.size; ++row) {
      const long size =
          offsets != nullptr ? offsets->integers[row + 1] - offsets->integers[row] : take(numbers, 1, section)[0];
      visit(take(numbers, size, section));
    }
  }

  /// Faces in 3D, and cells in 2D.
  void read_polygons(CgnsSection& section) {
    section.first_polygon = mesh_.polygons.size();
    for_each_row(section, [&](std::span<const long> row) {
      const std::vector<int> corners = nodes_numbered(row, *section.node);
      const bool is_face = mesh_.dimension == 3 || corners.size() <= 2;
      section.faces.push_back(is_face ? corners : std::span<const int>());
      if (is_face) return mesh_.polygons.push_back(corners);
      section.first_polygon = -1;
      std::vector<int> edges;
      for (int i = 0; i < count(corners); ++i) {
        edges.push_back(mesh_.polygons.size());
        mesh_.polygons.push_back(std::array{corners[i], corners[(i + 1) % count(corners)]});
      }
      mesh_.add_cell(CellShape::polyhedron, edges);
    });
  }

  /// With the element's place in it.
  std::pair<const CgnsSection*, int> section_of(long element, const CgnsNode& owner) const {
    auto after = std::ranges::upper_bound(sections_, element, {}, &CgnsSection::first);
    while (after != sections_.begin()) {
      const CgnsSection& section = *--after;
      if (element - section.first < section.size) return {&section, static_cast<int>(element - section.first)};
    }
    refuse_cgns_node(owner, fmt::format("names element {}, which is not there", element));
  }

  /// A sign only says which way a face is wound, and is not relied on.
  void read_polyhedra(const CgnsSection& section) {
    for_each_row(section, [&](std::span<const long> row) {
      std::vector<int> polygons;
      for (const long face : row) {
        const auto [holder, place] = section_of(std::abs(std::max(face, -(1L << 62))), *section.node);
        if (holder->first_polygon < 0) refuse_cgns_node(*section.node, "names a face that is no NGON_n");
        polygons.push_back(holder->first_polygon + place);
      }
      mesh_.add_cell(CellShape::polyhedron, polygons);
    });
  }

  void add_polyhedra_from_parents() {
    std::map<long, std::vector<int>> cells;
    for (const CgnsSection& section : sections_) {
      const CgnsNode* parents = section.node->find("ParentElements");
      if (section.first_polygon < 0 || parents == nullptr || count(parents->integers) != 2L * section.size) continue;
      for (int i = 0; i < count(parents->integers); ++i) {
        if (parents->integers[i] > 0) cells[parents->integers[i]].push_back(section.first_polygon + i % section.size);
      }
    }
    for (const auto& cell : cells) mesh_.add_cell(CellShape::polyhedron, cell.second);
  }

  /// The numbers in a list or a range, and whether they are elements rather than nodes.
  std::pair<std::vector<long>, bool> members_of(const CgnsNode& patch) const {
    const std::string location = patch.text_of("GridLocation");
    for (const std::string_view name : {"ElementList", "ElementRange", "PointList", "PointRange"}) {
      const CgnsNode* set = patch.find(name);
      if (set == nullptr) continue;
      std::vector<long> members = set->integers;
      bool are_elements = name.starts_with("Element") || (!location.empty() && location != "Vertex");
      if (name.ends_with("Range")) {
        if (members.size() != 2 || members[0] < 1 || members[0] > 1L << 60 || members[1] < members[0] - 1 ||
            members[1] - members[0] > elements() + zone_.nodes)
          refuse_cgns_node(patch, "has a range that does not fit the zone");
        const long first = members[0];
        members.resize(members[1] - first + 1);
        std::iota(members.begin(), members.end(), first);
        // Some writers mean a section's faces and leave the location out.
        are_elements |=
            location.empty() && std::ranges::any_of(sections_, [&](const CgnsSection& section) {
              return section.first == first && section.size == count(members) && !section.faces.items().empty();
            });
      }
      are_elements |= std::ranges::any_of(members, [&](long member) { return member > zone_.nodes; });
      return {members, are_elements};
    }
    return {};
  }

  FaceClaim claim_of(const CgnsPatch& patch) const {
    using Kind = FaceClaim::Kind;
    const auto [members, are_elements] = members_of(patch.node);
    FaceClaim claim{patch.is_join  ? Kind::join
                    : are_elements ? Kind::listed_condition
                                   : Kind::condition_on_nodes,
                    patch.name};
    if (!are_elements) {
      claim.nodes = nodes_numbered(members, patch.node);
      return claim;
    }
    for (const long element : members) {
      const auto [section, place] = section_of(element, patch.node);
      if (place < section->faces.size() && !section->faces[place].empty()) claim.faces.push_back(section->faces[place]);
    }
    return claim;
  }

  /// A section of faces goes to the smallest condition that holds all its nodes, and failing that by its own name.
  std::vector<FaceClaim> section_claims(std::vector<FaceClaim> conditions) const {
    std::erase_if(conditions, [](const FaceClaim& claim) { return claim.kind != FaceClaim::Kind::condition_on_nodes; });
    std::ranges::stable_sort(conditions, {}, [](const FaceClaim& claim) { return claim.nodes.size(); });
    for (FaceClaim& condition : conditions) std::ranges::sort(condition.nodes);
    std::vector<FaceClaim> claims;
    for (const CgnsSection& section : sections_) {
      if (section.type == CGNS_ENUMV(NGON_n) || section.faces.items().empty()) continue;
      std::vector<int> nodes = section.faces.items();
      std::ranges::sort(nodes);
      nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
      const auto holds_all = [&](const FaceClaim& claim) { return std::ranges::includes(claim.nodes, nodes); };
      const auto holder = std::ranges::find_if(conditions, holds_all);
      // One section for all the faces is no guide, even if a condition holds all their nodes.
      const bool holds_another = std::ranges::any_of(conditions, [&](const FaceClaim& claim) {
        return claim.nodes.size() < nodes.size() && std::ranges::includes(nodes, claim.nodes);
      });
      claims.push_back(
          holder != conditions.end() && !holds_another
              ? FaceClaim{FaceClaim::Kind::section_in_condition, holder->name, section.faces}
              : FaceClaim{FaceClaim::Kind::section, std::string(trimmed(section.node->name)), section.faces});
    }
    return claims;
  }

  const CgnsZone& zone_;
  RawMesh& mesh_;
  std::vector<CgnsSection> sections_;
};

}  // namespace

std::optional<std::pair<ElementKind, int>> plain_cgns_element(long type) {
  for (const auto& [start, kind] : cgns_elements) {
    int nodes = 0;
    if (type > 0 && type < NofValidElementTypes && std::string_view(ElementTypeName[type]).starts_with(start) &&
        cg_npe(static_cast<CGNS_ENUMT(ElementType_t)>(type), &nodes) == CG_OK)
      return std::pair{kind, nodes};
  }
  return std::nullopt;
}

std::vector<FaceClaim> read_unstructured_zone(const CgnsZone& zone, const std::vector<CgnsPatch>& patches,
                                              RawMesh& mesh) {
  UnstructuredReader reader(zone, mesh);
  reader.add_cells();
  return reader.claims(patches);
}

}  // namespace aeroheat
