#include "flight/setup/zoning.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "flight/setup/thin_parts.hpp"
#include "gas/mixture.hpp"
#include "heating/layer/shoulders.hpp"
#include "mesh/triangles/box_tree.hpp"
#include "structure/ablation/ablator.hpp"
#include "structure/taper.hpp"

namespace aeroheat {
namespace {

constexpr double furthest_map_point = 0.03;  // of the vehicle's size

/// For each solved node: 0 on a sharp leading edge or a square corner ahead, and infinite where the wall is not convex.
std::vector<double> curvature_radii(const Surface& surface) {
  std::vector<double> radii;
  for (int node = 0; node < surface.solved_nodes; ++node) {
    const NodeShape& shape = surface.shapes[node];
    const double most = std::max(shape.curvature.first, shape.curvature.second);
    radii.push_back(shape.is_sharp ? 0 : most > 0 ? 1 / most : std::numeric_limits<double>::infinity());
  }
  for (const Shoulder& shoulder : sharp_shoulders(surface, {0, surface.solved_nodes})) {
    if (shoulder.is_struck_by(surface.downstream)) radii[shoulder.node] = 0;
  }
  for (const RoundEdge& edge : surface.round_edges) radii[edge.node] = edge.radius;
  return radii;
}

/// Decides which zone a place lies in.
class ZoneFinder {
 public:
  ZoneFinder(const Case& setup, const Surface& surface)
      : setup_(setup), surface_(surface), slack_(1e-9 * bounding_box(surface.nodes).diagonal()) {
    for (int zone = 0; zone < setup.zone_count(); ++zone) eligible_.push_back(eligible_nodes(setup.zone(zone)));
  }

  bool holds(int zone, int solved_node, const Vec3& position, const Vec3& normal) const {
    const Region& region = setup_.zone(zone).region;
    return eligible_[zone][solved_node] && spans(region.radius, std::hypot(position.y, position.z)) &&
           spans(region.x, position.x) && spans(region.y, position.y) && spans(region.z, position.z) &&
           spans_angle(region, position, normal);
  }

  bool holds(int zone, int node) const {
    return holds(zone, surface_.node_images[node].origin, surface_.nodes[node], surface_.shapes[node].normal);
  }

  int zone_of(int node) const {
    int zone = setup_.zone_count() - 1;
    while (zone > 0 && !holds(zone, node)) --zone;
    return zone;
  }

 private:
  bool spans(const std::optional<Interval>& range, double value) const {
    return !range || (value >= range->from - slack_ && value <= range->to + slack_);
  }

  /// On the axis the normal tells the side, as on a flat plate; a nose lies at every angle.
  bool spans_angle(const Region& region, const Vec3& position, const Vec3& normal) const {
    if (!region.phi) return true;
    const bool is_on_axis = std::hypot(position.y, position.z) <= slack_;
    if (is_on_axis && std::hypot(normal.y, normal.z) < 1e-6) return true;
    const Vec3& outward = is_on_axis ? normal : position;
    const auto [from, to] = *region.phi;
    return std::abs(std::remainder(std::atan2(outward.y, outward.z) - 0.5 * (from + to), 2 * pi)) <=
           0.5 * (to - from) + 1e-9;
  }

  bool is_called(int patch, const std::string& pattern) const {
    const auto matches = [&](const std::string& name) { return matches_pattern(pattern, name); };
    return matches(surface_.patch_names[patch]) ||
           (!surface_.patch_aliases.empty() && std::ranges::any_of(surface_.patch_aliases[patch], matches));
  }

  /// `noun` is the key that gave the patterns.
  std::vector<bool> nodes_on(const std::vector<std::string>& patterns, const Zone& zone, std::string_view noun) const {
    std::vector<bool> is_on(surface_.solved_nodes, patterns.empty());
    const bool has_parts = !surface_.patch_aliases.empty();
    std::set<int> patches(surface_.face_patches.begin(), surface_.face_patches.end());
    // A part may be inside the skin, or in the half that is not solved.
    for (int patch = 0; has_parts && patch < count(surface_.patch_names); ++patch) patches.insert(patch);
    for (const std::string& pattern : patterns) {
      std::vector<std::string> names;
      std::set<int> matches;
      for (const int patch : patches) {
        names.push_back(surface_.patch_names[patch]);
        if (is_called(patch, pattern)) matches.insert(patch);
      }
      // As a boundary, all the solids of a CAD file are the "body".
      if (matches.empty() && has_parts && noun == "boundary" && matches_pattern(pattern, "body")) matches = patches;
      if (matches.empty()) {
        throw InputError(zone.where, fmt::format("zone '{}' matches no node, because the wall has no {} '{}'; {}",
                                                 zone.name, noun, pattern, suggest(pattern, names)));
      }
      for (int face = 0; face < surface_.solved_faces; ++face) {
        if (!matches.contains(surface_.face_patches[face])) continue;
        for (const int node : surface_.faces[face]) is_on[node] = true;
      }
    }
    return is_on;
  }

  /// By the conditions that do not depend on the place.
  std::vector<bool> eligible_nodes(const Zone& zone) const {
    std::vector<bool> is_eligible = nodes_on(zone.region.boundaries, zone, "boundary");
    const std::vector<bool> is_on_part = nodes_on(zone.region.parts, zone, "part");
    const std::vector<double> radii = zone.region.curvature_radius ? curvature_radii(surface_) : std::vector<double>();
    for (int node = 0; node < surface_.solved_nodes; ++node)
      is_eligible[node] =
          is_eligible[node] && is_on_part[node] && (radii.empty() || spans(zone.region.curvature_radius, radii[node]));
    return is_eligible;
  }

  const Case& setup_;
  const Surface& surface_;
  double slack_;
  std::vector<std::vector<bool>> eligible_;
};

[[noreturn]] void refuse_empty_zone(const Case& setup, const Surface& surface, const ZoneFinder& finder, int zone) {
  const Zone& spec = setup.zone(zone);
  for (int node = 0; node < surface.solved_nodes; ++node) {
    if (!finder.holds(zone, node)) continue;
    throw InputError(spec.where, fmt::format("zone '{}' is left with no node, because later zones such as '{}' cover "
                                             "it; list the smaller zone last",
                                             spec.name, setup.zone(finder.zone_of(node)).name));
  }
  const Box box = bounding_box(std::span(surface.nodes).first(surface.solved_nodes));
  throw InputError(spec.where,
                   fmt::format("zone '{}' matches no node; those that are solved run from {} to {}; correct or widen "
                               "'where', or refine the mesh",
                               spec.name, describe_position(box.low), describe_position(box.high)));
}

void apply_map(const ThicknessMap& map, int zone, const Surface& surface, std::vector<ColumnSpec>& columns) {
  const PointFinder finder(map.points);
  const std::vector<Vec3> places = map_places(surface);
  const double reach = furthest_map_point * bounding_box(surface.nodes).diagonal();
  for (int node = 0; node < count(columns); ++node) {
    if (columns[node].zone != zone) continue;
    const int nearest = finder.nearest(places[node]);
    if (norm(map.points[nearest] - places[node]) > reach) {
      throw InputError(map.where, fmt::format("the thickness map has no point within {:.3g} m of the wall at {}; it is "
                                              "for another shape or symmetry, so size the wall again",
                                              reach, describe_position(surface.nodes[node])));
    }
    columns[node].thicknesses[map.layer] = map.thicknesses[nearest];
  }
}

}  // namespace

std::vector<Vec3> map_places(const Surface& surface) {
  const double lift = 1e-6 * bounding_box(surface.nodes).diagonal();
  std::vector<Vec3> places = surface.nodes;
  for (int node = 0; node < count(places); ++node) places[node] += lift * surface.shapes[node].normal;
  return places;
}

std::vector<ColumnSpec> plan_columns(const Case& setup, const Surface& surface) {
  for (const Zone& zone : setup.zones) {
    if (surface.space == Space::axisymmetric && zone.region.varies_round_axis())
      throw InputError(zone.where, "an axisymmetric mesh has no zones by 'phi', 'y' or 'z'; use 'x', or a 3D mesh");
  }
  const ZoneFinder finder(setup, surface);
  std::vector<ColumnSpec> columns;
  for (int node = 0; node < surface.solved_nodes; ++node) {
    ColumnSpec& column =
        columns.emplace_back(ColumnSpec{finder.zone_of(node), surface.shapes[node].curvature, surface.areas[node]});
    const Zone& zone = setup.zone(column.zone);
    for (const Layer& layer : zone.layers) column.thicknesses.push_back(layer.thickness);
    if (zone.model == WallModel::transient && zone.layers.empty()) {
      throw InputError(zone.where, fmt::format("the wall at {} lies in no zone, and a transient wall needs 'layers'; "
                                               "add them here, or widen a zone",
                                               describe_position(surface.nodes[node])));
    }
  }
  for (int zone = 0; zone < setup.zone_count(); ++zone) {
    if (zone > 0 && std::ranges::find(columns, zone, &ColumnSpec::zone) == columns.end())
      refuse_empty_zone(setup, surface, finder, zone);
    for (const ThicknessMap& map : setup.zone(zone).maps) apply_map(map, zone, surface, columns);
  }
  share_overlaps(setup, surface, columns);
  return columns;
}

std::optional<int> first_unmirrored_node(const Case& setup, const Surface& surface) {
  const ZoneFinder finder(setup, surface);
  for (int node = surface.solved_nodes; node < count(surface.nodes); ++node) {
    if (finder.zone_of(node) != finder.zone_of(surface.node_images[node].origin)) return node;
  }
  return std::nullopt;
}

SurfacePoint within_zone(const Case& setup, const Surface& surface, std::span<const ColumnSpec> columns,
                         SurfacePoint point) {
  std::erase_if(point.weights, [](const Weight& weight) { return !(weight.share > 0); });
  const int nearest = heaviest(point.weights);
  const ZoneFinder finder(setup, surface);
  int zone = -1;
  for (const Weight& weight : point.weights) {
    const int candidate = columns[weight.index].zone;
    if (finder.holds(candidate, nearest, point.position, surface.shapes[nearest].normal))
      zone = std::max(zone, candidate);
  }
  if (zone < 0) zone = columns[nearest].zone;
  std::erase_if(point.weights, [&](const Weight& weight) { return columns[weight.index].zone != zone; });
  const double total = point.interpolate([](int) { return 1.0; });
  for (Weight& weight : point.weights) weight.share /= total;
  return point;
}

WallLayout lay_out_wall(const Case& setup, std::vector<ColumnSpec> columns, double soak) {
  WallLayout layout{{}, std::move(columns)};
  const double duration = setup.trajectory.duration();
  for (int zone = 0; zone < setup.zone_count(); ++zone) {
    WallSpec wall = static_cast<const WallSpec&>(setup.zone(zone));
    for (Layer& layer : wall.layers) {
      layer.thickness = 0;
      if (!layer.material.ablation || setup.air.is_air()) continue;
      Ablator ablator = *layer.material.ablation;
      ablator.edge_gas = setup.air.mixture().elements();
      layer.material.ablation = std::make_shared<const Ablator>(std::move(ablator));
    }
    bool is_used = false;
    for (const ColumnSpec& column : layout.columns) {
      if (column.zone != zone) continue;
      is_used = true;
      for (int k = 0; k < count(wall.layers); ++k)
        wall.layers[k].thickness = std::max(wall.layers[k].thickness, column.thicknesses[k]);
    }
    if (!is_used) wall = {.model = WallModel::isothermal};
    layout.grids.push_back(choose_grid(
        wall, std::min({setup.output_interval, duration / 100, setup.heating_times.pulse / 5}), duration + soak));
  }
  return layout;
}

double areal_mass(const WallSpec& wall, const ColumnSpec& column) {
  double mass = 0;
  double depth = 0;
  for (int k = 0; k < count(wall.layers); ++k) {
    const auto& [material, nominal_thickness, behind] = wall.layers[k];
    mass += material.density(wall.temperature) * volume_between(column.curvature, depth, depth + column.thicknesses[k]);
    depth += column.thicknesses[k] + (behind ? behind->width : 0);
  }
  return mass;
}

double thickness_of(const WallSpec& wall, const ColumnSpec& column) {
  double thickness = wall.thickness();
  for (int k = 0; k < count(wall.layers); ++k) thickness += column.thicknesses[k] - wall.layers[k].thickness;
  return thickness;
}

}  // namespace aeroheat
