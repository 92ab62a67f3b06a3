#include "mesh/generators/ray_mesh.hpp"

#include <array>
#include <map>

#include "mesh/mesh_builder.hpp"

namespace aeroheat {
namespace {

enum PatchIndex { wall_patch, sting_patch, inflow_patch, outflow_patch, symmetry_patch };

/// Cells from the middle of the cap to its edge; a ring has eight times as many.
int cap_cells(double refinement) { return std::max(2, nearest_int(8 * refinement)); }
/// Rings over which the cap's rounded square becomes a circle.
int blend_rings(int cap) { return std::max(2, 3 * cap / 4); }

Vec3 revolve(double x, double r, double azimuth) {
  const double side = std::sin(azimuth);
  return {x, std::abs(side) < 1e-12 ? 0 : r * side, r * std::cos(azimuth)};
}

/// Adds the cell between two copies of a panel, as a triangle or pyramid where it narrows to a point.
void add_column_cell(MeshBuilder& builder, const std::vector<int>& low, const std::vector<int>& high) {
  if (low.size() == 2) {
    std::vector<int> corners{low[0], low[1], high[1], high[0]};
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    if (corners.front() == corners.back()) corners.pop_back();
    builder.add_cell(corners.size() == 3 ? CellShape::triangle : CellShape::quadrilateral, corners);
  } else if (low[0] == low[2]) {
    builder.add_cell(CellShape::pyramid, std::array{high[0], high[1], high[2], high[3], low[0]});
  } else if (low[0] == high[0] && low[1] == high[1]) {
    builder.add_cell(CellShape::pyramid, std::array{low[2], low[3], high[3], high[2], low[0]});
  } else {
    builder.add_cell(CellShape::hexahedron,
                     std::array{low[0], low[1], low[2], low[3], high[0], high[1], high[2], high[3]});
  }
}

}  // namespace

RayMesh::RayMesh(RayMeshPlan plan) : plan_(std::move(plan)) {
  const Meridian& meridian = plan_.body.meridian;
  if (plan_.is_3d()) {
    const int cap = cap_cells(plan_.stations.refinement);
    plan_.stations.nose_intervals = cap + blend_rings(cap);
  }
  stations_ = place_stations(meridian, plan_.stations);
  const double size = std::max(meridian.largest_radius(), plan_.stations.fan ? 0.2 * meridian.length() : 0);
  smallest_near_scale_ = plan_.stations.fan ? 0.1 * size : 1 / std::max(meridian.nose().curvature, 1 / size);
  if (plan_.is_3d()) {
    lay_out_revolved();
  } else {
    lay_out_section();
  }
  find_rims();
}

int RayMesh::add_ray(double station_index, double azimuth) {
  const Station station = stations_.at(station_index);
  if (station.arc_length == 0 && first_tip_ray_ < 0) first_tip_ray_ = count(rays_);
  rays_.push_back({station, station_index, azimuth, stations_.outline.at(station.arc_length)});
  return count(rays_) - 1;
}

void RayMesh::lay_out_section() {
  const int nose = add_ray(0, 0);
  for (int side = 0; side < (plan_.coverage == Coverage::both_sides ? 2 : 1); ++side) {
    for (int station = 1, previous = nose; station < count(stations_.list); ++station) {
      const int ray = add_ray(station, side * pi);
      panels_.push_back(std::array{previous, ray});
      previous = ray;
    }
  }
}

std::vector<int> RayMesh::lay_out_cap(int cells) {
  const int first_column = plan_.coverage == Coverage::half ? 0 : -cells;
  const auto ray_at = [&](int column, int row) { return (column - first_column) * (2 * cells + 1) + row + cells; };
  // Part of the way from a square to a disc, so that the block's corner cells and the rings share the distortion.
  const auto rounded = [&](int along, int across) {
    return along * mix(1.0, std::sqrt(1 - 0.5 * square(1.0 * across / cells)), 0.6);
  };
  for (int column = first_column; column <= cells; ++column) {
    for (int row = -cells; row <= cells; ++row) {
      const double y = rounded(column, row);
      const double z = rounded(row, column);
      add_ray(std::hypot(y, z), std::atan2(y, z) + (column < 0 ? 2 * pi : 0));
      if (column > first_column && row > -cells) {
        panels_.push_back(std::array{ray_at(column - 1, row - 1), ray_at(column, row - 1), ray_at(column, row),
                                     ray_at(column - 1, row)});
      }
    }
  }
  std::vector<int> edge;
  edge.reserve(8 * cells);
  for (int column = 0; column < cells; ++column) edge.push_back(ray_at(column, cells));
  for (int row = cells; row > -cells; --row) edge.push_back(ray_at(cells, row));
  for (int column = cells; column >= first_column; --column) edge.push_back(ray_at(column, -cells));
  if (plan_.coverage == Coverage::half) return edge;
  for (int row = 1 - cells; row < cells; ++row) edge.push_back(ray_at(-cells, row));
  for (int column = -cells; column < 0; ++column) edge.push_back(ray_at(column, cells));
  return edge;
}

void RayMesh::lay_out_revolved() {
  const int cap = cap_cells(plan_.stations.refinement);
  const int sectors = (plan_.coverage == Coverage::half ? 4 : 8) * cap;
  const auto even_azimuth = [&](int spoke) { return spoke * pi / (4 * cap); };

  std::vector<int> ring;
  if (plan_.is_conical()) {
    for (int spoke = 0; spoke < sectors + (plan_.coverage == Coverage::half ? 1 : 0); ++spoke)
      ring.push_back(add_ray(0, even_azimuth(spoke)));
  } else {
    ring = lay_out_cap(cap);
  }
  const std::vector<int> cap_edge = ring;
  const int first = plan_.is_conical() ? 0 : cap;
  for (int station = first + 1; station < count(stations_.list); ++station) {
    const double memory = plan_.is_conical() ? 0 : std::max(0.0, 1 - 1.0 * (station - first) / blend_rings(cap));
    std::vector<int> next;
    for (int spoke = 0; spoke < count(ring); ++spoke) {
      const Ray edge = rays_[cap_edge[spoke]];
      const double bulge = memory > 0 ? edge.station_index - first : 0;
      next.push_back(add_ray(station + memory * bulge, mix(even_azimuth(spoke), edge.azimuth, memory)));
    }
    for (int spoke = 0; spoke < sectors; ++spoke) {
      const int after = (spoke + 1) % count(ring);
      panels_.push_back(std::array{ring[spoke], ring[after], next[after], next[spoke]});
    }
    ring = next;
  }
}

void RayMesh::find_rims() {
  std::map<std::vector<int>, int> uses;
  for (int panel = 0; panel < panels_.size(); ++panel) {
    const auto corners = panels_[panel];
    for (int i = 0; i < count(corners); ++i) {
      const auto [low, high] = std::minmax(corners[i], corners[(i + 1) % count(corners)]);
      ++uses[corners.size() == 2 ? std::vector{corners[i]} : std::vector{low, high}];
    }
  }
  const auto is_last = [&](int ray) { return rays_[ray].station.arc_length == stations_.outline.length(); };
  for (const auto& [rays, panels] : uses) {
    if (panels == 1) rims_.push_back({rays, std::ranges::all_of(rays, is_last)});
  }
}

Vec2 RayMesh::place_of(int panel) const {
  double coordinate = 0;
  Vec2 side;
  for (const int corner : panels_[panel]) {
    const Ray& ray = rays_[corner];
    coordinate += ray.station.coordinate / count(panels_[panel]);
    side += ray.station.coordinate * Vec2{std::cos(ray.azimuth), std::sin(ray.azimuth)};
  }
  return coordinate / norm(side) * side;
}

double RayMesh::panel_mean(int panel, const std::vector<double>& ray_values) const {
  double sum = 0;
  for (const int ray : panels_[panel]) sum += ray_values[ray];
  return sum / count(panels_[panel]);
}

bool RayMesh::is_last_row(int panel) const {
  return rays_[panels_[panel].back()].station.arc_length == stations_.outline.length();
}

bool RayMesh::is_on_body(int panel) const {
  return rays_[panels_[panel].back()].station.arc_length <= plan_.body.meridian.length();
}

double RayMesh::distance_along(int ray, double height, double share) const {
  // Layers are even in a shock layer that is thin beside the body, and crowd towards the wall in a thick one.
  const OutlinePoint& foot = rays_[ray].foot;
  const double near_scale = plan_.is_conical() ? (plan_.body.revolved ? foot.r : rays_[ray].station.arc_length)
                                               : std::hypot(0.7 * foot.r, smallest_near_scale_);
  return height > 0 ? near_scale * std::expm1(share * std::log1p(height / near_scale)) : 0;
}

Vec3 RayMesh::point_on(int ray, double distance) const {
  const Ray& line = rays_[ray];
  Vec3 point = revolve(line.foot.x - distance * std::cos(line.station.ray_angle),
                       line.foot.r + distance * std::sin(line.station.ray_angle), line.azimuth);
  point.y *= plan_.body.aspect_ratio;
  return point;
}

Mesh RayMesh::extrude(std::span<const double> heights, int layers) const {
  return extrude(layers, [&](int ray, int layer) { return distance_along(ray, heights[ray], 1.0 * layer / layers); });
}

Mesh RayMesh::extrude(int layers, const std::function<double(int, int)>& distance) const {
  std::vector<Vec3> nodes;
  std::vector<int> node_at(rays_.size() * (layers + 1));
  for (int layer = 0; layer <= layers; ++layer) {
    for (int i = 0; i < count(rays_); ++i) {
      const Ray& ray = rays_[i];
      const bool is_collapsed = ray.station.arc_length == 0 && (layer == 0 ? i != first_tip_ray_ : plan_.is_conical());
      node_at[layer * count(rays_) + i] = is_collapsed ? node_at[first_tip_ray_] : count(nodes);
      if (!is_collapsed) nodes.push_back(point_on(i, distance(i, layer)));
    }
  }
  const auto at_layer = [&](std::span<const int> rays, int layer) {
    std::vector<int> found;
    found.reserve(4);
    for (const int ray : rays) found.push_back(node_at[layer * count(rays_) + ray]);
    return found;
  };

  const Space flat = plan_.body.revolved ? Space::axisymmetric : Space::planar;
  MeshBuilder builder(plan_.is_3d() ? Space::three_dimensional : flat, std::move(nodes),
                      {{"wall", Role::wall},
                       {"sting", Role::sting},
                       {"inflow", Role::farfield},
                       {"outflow", Role::farfield},
                       {"symmetry", Role::symmetry}});
  for (int panel = 0; panel < panels_.size(); ++panel) {
    for (int layer = 0; layer < layers; ++layer)
      add_column_cell(builder, at_layer(panels_[panel], layer), at_layer(panels_[panel], layer + 1));
    builder.add_boundary_face(at_layer(panels_[panel], 0), is_on_body(panel) ? wall_patch : sting_patch);
    builder.add_boundary_face(at_layer(panels_[panel], layers), inflow_patch);
  }
  for (const Rim& rim : rims_) {
    for (int layer = 0; layer < layers; ++layer) {
      std::vector<int> face = at_layer(rim.rays, layer);
      const std::vector<int> above = at_layer(rim.rays, layer + 1);
      face.insert(face.end(), above.rbegin(), above.rend());
      builder.add_boundary_face(face, rim.is_outflow ? outflow_patch : symmetry_patch);
    }
  }
  return std::move(builder).build();
}

Surface RayMesh::surface() const {
  std::vector<double> heights;
  std::vector<NodeShape> shapes;  // By mesh node: the feet are numbered first.
  std::vector<Vec3> feet;
  std::vector<int> foot_nodes;
  int tip_node = -1;
  for (int i = 0; i < count(rays_); ++i) {
    const Ray& ray = rays_[i];
    const OutlinePoint foot = plan_.body.meridian.at(ray.station.arc_length);
    heights.push_back(0.1 * (plan_.is_conical() ? ray.station.arc_length : foot.r + smallest_near_scale_));
    if (i == first_tip_ray_) tip_node = count(shapes);
    const bool is_tip = ray.station.arc_length == 0;
    foot_nodes.push_back(is_tip ? tip_node : count(shapes));
    if (foot_nodes.back() < count(shapes)) continue;
    feet.push_back(revolve(foot.x, foot.r, ray.azimuth));
    const double girth = !plan_.body.revolved ? 0 : (is_tip ? foot.curvature : std::cos(foot.slope) / foot.r);
    shapes.push_back({is_tip ? Vec3{-1, 0, 0} : revolve(-std::sin(foot.slope), std::cos(foot.slope), ray.azimuth),
                      {foot.curvature, girth},
                      is_tip && plan_.body.meridian.is_sharp()});
  }

  std::vector<Mirror> mirrors;
  if (plan_.coverage == Coverage::one_side || plan_.coverage == Coverage::half) {
    mirrors.push_back({{}, plan_.coverage == Coverage::half ? Vec3{0, 1, 0} : Vec3{0, 0, 1}});
    for (const Rim& rim : rims_) {
      if (rim.is_outflow) continue;
      for (const int ray : rim.rays) mirrors[0].nodes.insert(foot_nodes[ray]);
    }
  }
  Mesh mesh = extrude(heights, 1);
  if (plan_.body.aspect_ratio != 1) return make_surface(mesh, mirrors);
  std::ranges::copy(feet, mesh.nodes.begin());  // From the wake back onto the body.
  return make_surface(mesh, mirrors, shapes);
}

}  // namespace aeroheat
