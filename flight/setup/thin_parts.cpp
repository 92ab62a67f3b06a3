#include "flight/setup/thin_parts.hpp"

#include "flight/setup/zoning.hpp"
#include "mesh/wall/meetings.hpp"

namespace aeroheat {
namespace {

constexpr double touching_share = 0.02;  // of the thickness: faces that are meant to touch may miss by this
constexpr double vestige_share = 1e-4;   // of a layer that there is no room for, so that every column has its points

/// A wall that is sized is laid on as thick as it must be, and one with a back condition has something behind it.
bool can_join(const Zone& zone) { return !zone.layers.empty() && !zone.sizing && zone.back.is_adiabatic(); }

void cut_at(double depth, const Zone& zone, ColumnSpec& column) {
  for (int k = 0; k < count(zone.layers); ++k) {
    const double whole = column.thicknesses[k];
    if (depth > touching_share * whole || k == 0) column.middle_layer = k;
    column.thicknesses[k] = std::clamp(depth, vestige_share * whole, whole);
    depth -= whole + (zone.layers[k].behind ? zone.layers[k].behind->width : 0);
  }
}

/// The curvature that leaves a column as much volume as if it ended at `depth`.
double curvature_for(double depth, double thickness) {
  return 2 * depth < thickness ? 0.5 / depth : 2 * (thickness - depth) / square(thickness);
}

void narrow(double by, Curvature& curvature) {
  double& larger = curvature.first >= curvature.second ? curvature.first : curvature.second;
  larger = std::max(larger, by);
}

/// An edge between nodes that have no room for a layer has none either.
void empty_edges(const Surface& surface, const std::vector<double>& creases, std::vector<ColumnSpec>& columns) {
  const auto is_edge = [&](int node) { return creases[node] > 0 || surface.shapes[node].is_sharp; };
  std::vector<int> deepest(columns.size(), -1);
  for (int face = 0; face < surface.solved_faces; ++face) {
    for (const int node : surface.faces[face]) {
      for (const int other : surface.faces[face]) {
        if (is_edge(node) && !is_edge(other) && columns[other].zone == columns[node].zone)
          deepest[node] =
              std::max(deepest[node], columns[other].middle_layer.value_or(count(columns[other].thicknesses)));
      }
    }
  }
  for (int node = 0; node < count(columns); ++node) {
    std::vector<double>& thicknesses = columns[node].thicknesses;
    if (deepest[node] < 0 || deepest[node] + 1 >= count(thicknesses)) continue;
    columns[node].middle_layer = deepest[node];
    for (int k = deepest[node] + 1; k < count(thicknesses); ++k) thicknesses[k] *= vestige_share;
  }
}

}  // namespace

void share_overlaps(const Case& setup, const Surface& surface, std::vector<ColumnSpec>& columns) {
  std::vector<double> thicknesses(columns.size());
  for (int node = 0; node < count(columns); ++node)
    thicknesses[node] = thickness_of(setup.zone(columns[node].zone), columns[node]);
  const double thickest = std::ranges::max(thicknesses);
  if (thickest == 0) return;
  const std::vector<double> creases = crease_curvatures(surface);
  const WallFinder finder(surface);
  for (int node = 0; node < count(columns); ++node) {
    ColumnSpec& column = columns[node];
    const Zone& zone = setup.zone(column.zone);
    if (zone.layers.empty()) continue;
    if (creases[node] > 0) {
      if (!zone.sizing) narrow(creases[node], column.curvature);
      continue;
    }
    const double own = thicknesses[node];
    const auto meeting = find_meeting(surface, finder, node, (1 + touching_share) * 0.5 * (own + thickest));
    if (!meeting) continue;
    const int other = heaviest(meeting->other.weights);
    const Zone& other_zone = setup.zone(columns[other].zone);
    if ((1 + touching_share) * (own + thicknesses[other]) < 2 * meeting->depth) continue;
    // A thinner wall on the other side leaves more room for this one.
    const double room = std::max(meeting->depth, 2 * meeting->depth - thicknesses[other]);
    if (!meeting->is_opposite) {
      if (room < own && !zone.sizing) narrow(curvature_for(room, own), column.curvature);
    } else if (can_join(zone) && can_join(other_zone)) {
      cut_at(room, zone, column);
      // Its own mirror image is heated as it is.
      if (other != node && zone.conducts() && other_zone.conducts() && zone.model == other_zone.model)
        column.opposite = meeting->other.weights;
    } else {
      column.overlaps = room < (1 - touching_share) * own;
    }
  }
  empty_edges(surface, creases, columns);
}

}  // namespace aeroheat
