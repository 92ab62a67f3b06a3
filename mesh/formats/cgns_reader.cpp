#include "mesh/formats/cgns_reader.hpp"

#include <fmt/format.h>

#include <array>

#include "core/text.hpp"
#include "mesh/formats/cgns_zone.hpp"

namespace aeroheat {
namespace {

const CgnsNode& choose_cgns_base(const CgnsNode& root) {
  const CgnsNode* best = nullptr;
  for (const CgnsNode* base : root.labelled("CGNSBase_t")) {
    if (base->integers.empty() || base->labelled("Zone_t").empty()) continue;
    if (best == nullptr || base->integers[0] > best->integers[0]) best = base;
  }
  if (best == nullptr) throw InputError("the file has no zone; export the mesh as CGNS again");
  if (best->integers[0] < 2 || best->integers[0] > 3) refuse_cgns_node(*best, "has cells that are neither 2D nor 3D");
  return *best;
}

/// The length is the second of the units, which have 32 letters each.
std::optional<double> length_unit_at(const CgnsNode& node) {
  const auto units = node.labelled("DimensionalUnits_t");
  if (units.empty() || units[0]->text.size() < 64) return std::nullopt;
  for (const auto& [name, metres] :
       {std::pair{"Meter", 1.0}, {"Centimeter", 0.01}, {"Millimeter", 0.001}, {"Foot", 0.3048}, {"Inch", 0.0254}}) {
    if (std::string_view(units[0]->text).substr(32).starts_with(name)) return metres;
  }
  return std::nullopt;
}

/// How a coordinate's numbers become metres: scale * number + offset.
struct LengthConversion {
  std::optional<double> scale;  ///< Empty if the file does not say.
  double offset = 0;
};

/// `lineage` runs from the array up to the base; the nearest declaration holds (SIDS, section 5.2).
LengthConversion conversion_of(const std::array<const CgnsNode*, 4>& lineage) {
  std::optional<double> unit;
  std::string data_class;
  for (const CgnsNode* node : lineage) {
    if (!unit) unit = length_unit_at(*node);
    if (data_class.empty()) data_class = node->text_of("DataClass");
  }
  const auto conversions = lineage[0]->labelled("DataConversion_t");
  if (conversions.empty() || data_class == "Dimensional") return {unit};
  const std::vector<double>& numbers = conversions[0]->reals;
  if (numbers.size() != 2 || !(numbers[0] > 1e-12 && numbers[0] < 1e12 && std::abs(numbers[1]) < 1e12))
    refuse_cgns_node(*lineage[0], "has a DataConversion that is no positive scale and offset");
  return {unit.value_or(1) * numbers[0], unit.value_or(1) * numbers[1]};
}

/// The first scale that the file declares becomes the mesh's unit, and any other is converted to it.
void read_cgns_nodes(const CgnsNode& base, const CgnsNode& zone, RawMesh& mesh) {
  const auto grids = zone.labelled("GridCoordinates_t");
  if (grids.empty()) refuse_cgns_node(zone, "has no coordinates, or links to a file that is not here");
  const CgnsNode* usual = zone.find("GridCoordinates");
  const CgnsNode& grid = usual != nullptr ? *usual : *grids[0];
  const CgnsNode* x = grid.find("CoordinateX");
  const CgnsNode* y = grid.find("CoordinateY");
  const CgnsNode* z = grid.find("CoordinateZ");
  if (x == nullptr || x->reals.empty() || (y == nullptr ? 0 : 1) + (z == nullptr ? 0 : 1) < mesh.dimension - 1)
    refuse_cgns_node(zone, "has no Cartesian coordinates");
  const std::size_t first = mesh.nodes.size();
  mesh.nodes.resize(first + x->reals.size());
  const std::optional<double> x_scale = conversion_of({x, &grid, &zone, &base}).scale;
  if (!mesh.unit) mesh.unit = x_scale;
  const double unit = mesh.unit.value_or(1);
  for (const auto& [values, axis] : {std::pair{x, &Vec3::x}, {y, &Vec3::y}, {z, &Vec3::z}}) {
    if (values == nullptr) continue;
    if (values->reals.size() != x->reals.size()) refuse_cgns_node(*values, "differs in size from CoordinateX");
    const auto [scale, offset] = conversion_of({values, &grid, &zone, &base});
    const double factor = scale.value_or(x_scale.value_or(unit)) / unit;
    for (std::size_t i = 0; i < values->reals.size(); ++i) {
      double& coordinate = mesh.nodes[first + i].*axis = factor * values->reals[i];
      if (offset != 0) coordinate += offset / unit;
      if (!(std::abs(coordinate) < 1e100)) refuse_cgns_node(*values, "holds a value that is not a number");
    }
  }
}

std::vector<CgnsPatch> patches_of_zone(const CgnsNode& zone) {
  std::vector<CgnsPatch> patches;
  for (const CgnsNode* group : zone.labelled("ZoneBC_t")) {
    for (const CgnsNode* condition : group->labelled("BC_t")) {
      std::string family = condition->text_of("FamilyName");
      family.erase(0, family.rfind('/') + 1);  // From version 4 it may be a path.
      const bool has_family = !family.empty() && family != "Unspecified";
      patches.push_back({*condition, has_family ? family : std::string(trimmed(condition->name))});
    }
  }
  for (const CgnsNode* group : zone.labelled("ZoneGridConnectivity_t")) {
    for (const CgnsNode& join : group->children) patches.push_back({join, join.name, true});
  }
  return patches;
}

RawMesh read_cgns_base(const CgnsNode& base, double version) {
  RawMesh mesh{.dimension = static_cast<int>(base.integers[0])};
  std::vector<FaceClaim> claims;
  const auto zones = base.labelled("Zone_t");
  bool has_seams = zones.size() > 1;
  for (const CgnsNode* node : zones) {
    try {
      const int first_node = count(mesh.nodes);
      read_cgns_nodes(base, *node, mesh);
      const CgnsZone zone{*node, first_node, count(mesh.nodes) - first_node, version};
      const bool is_structured = node->text_of("ZoneType") != "Unstructured";
      has_seams |= is_structured;
      auto own = (is_structured ? read_structured_zone : read_unstructured_zone)(zone, patches_of_zone(*node), mesh);
      std::ranges::move(own, std::back_inserter(claims));
    } catch (const InputError& error) {
      throw InputError(fmt::format("in zone '{}', {}", node->name, error.what()));
    }
  }
  const std::vector<int> kept = has_seams ? join_zones(mesh) : std::vector<int>();
  settle_claims(
      std::move(claims), mesh.outer_faces(), [&](int node) { return has_seams ? kept[node] : node; }, mesh);
  return mesh;
}

double version_of_cgns(const CgnsNode& root) {
  const auto versions = root.labelled("CGNSLibraryVersion_t");
  return versions.empty() || versions[0]->reals.empty() ? 0 : versions[0]->reals[0];
}

}  // namespace

void refuse_cgns_node(const CgnsNode& node, const std::string& fault) {
  throw InputError(fmt::format("'{}' {}; export the mesh again", node.name, fault));
}

RawMesh read_cgns(const CgnsNode& root, const std::string& source) {
  try {
    return read_cgns_base(choose_cgns_base(root), version_of_cgns(root));
  } catch (const InputError& error) {
    throw InputError({source}, error.what());
  }
}

ClaimedMesh read_cgns_share(const std::filesystem::path& path, Share share) {
  const CgnsNode root = read_cgns_outline(path);
  const CgnsNode& base = choose_cgns_base(root);
  const double version = version_of_cgns(root);
  const CgnsNode zone = fill_cgns_zone(path, base, version, share);
  ClaimedMesh result{{.dimension = 3}};
  read_cgns_nodes(base, zone, result.mesh);
  result.claims =
      read_unstructured_zone({zone, 0, static_cast<int>(zone.integers[0]), version},
                             share.index == 0 ? patches_of_zone(zone) : std::vector<CgnsPatch>(), result.mesh);
  return result;
}

}  // namespace aeroheat
