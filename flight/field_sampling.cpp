#include "flight/field_sampling.hpp"

#include <limits>

#include "gas/shock.hpp"

namespace aeroheat {

FieldSampler::FieldSampler(const Mesh& mesh, const FlowField& field, const Air& air, const FreeStream& stream)
    : mesh_(mesh),
      field_(field),
      air_(air),
      stream_(stream),
      cells_(cell_geometry(mesh)),
      neighbours_(cell_neighbours(mesh)),
      wall_faces_(mesh.faces_with(Role::wall)) {}

std::vector<std::pair<int, double>> FieldSampler::walk_out(int face, int most_cells) const {
  const FaceGeometry wall = face_geometry(mesh_.nodes, mesh_.face_nodes[face]);
  const Vec3 outward = -unit(wall.area);
  const auto height = [&](int cell) { return dot(cells_[cell].centre - wall.centre, outward); };
  std::vector<std::pair<int, double>> path;
  for (int cell = mesh_.faces[face].left; cell >= 0 && count(path) < most_cells;) {
    path.emplace_back(cell, height(cell));
    const int here = std::exchange(cell, -1);
    double best = -std::numeric_limits<double>::infinity();
    for (const int other : neighbours_[here]) {
      const Vec3 step = cells_[other].centre - cells_[here].centre;
      const double score = dot(step, outward) - norm(tangential(cells_[other].centre - wall.centre, outward));
      if (dot(unit(step), outward) < 0.1 || score <= best) continue;
      best = score;
      cell = other;
    }
  }
  return path;
}

std::vector<WallSample> FieldSampler::wall_samples() const {
  constexpr int cells_out = 6;
  std::vector<WallSample> samples;
  for (int i = 0; i < count(wall_faces_); ++i) {
    const WallState& wall = field_.wall[i];
    // The scheme only adds entropy, so the least is the truest, among cells that are still behind the shock.
    const double pressure_band = 0.3 * std::abs(std::log(wall.pressure / stream_.gas.pressure)) + 0.01;
    double entropy = std::numeric_limits<double>::infinity();
    for (const auto& [cell, height] : walk_out(wall_faces_[i], cells_out)) {
      const Primitive& state = field_.cells[cell];
      if (std::isfinite(entropy) && std::abs(std::log(state.pressure / wall.pressure)) > pressure_band) break;
      entropy = std::min(entropy, air_.entropy(air_.at_density(state.pressure, state.density)));
    }
    samples.push_back({wall.pressure, wall.velocity, std::max(entropy, stream_.entropy)});
  }
  return samples;
}

std::optional<double> FieldSampler::standoff(const Vec3& point) const {
  const int face = std::ranges::min(
      wall_faces_, {}, [&](int wall) { return norm(mean_position(mesh_.nodes, mesh_.face_nodes[wall]) - point); });
  const double middle = 0.5 * (stream_.gas.pressure + normal_shock(air_, stream_.gas, stream_.speed).state.pressure);
  const auto path = walk_out(face, mesh_.cells());
  for (int i = 1; i < count(path); ++i) {
    const double inner = field_.cells[path[i - 1].first].pressure;
    const double outer = field_.cells[path[i].first].pressure;
    if (inner >= middle && outer < middle)
      return mix(path[i - 1].second, path[i].second, (inner - middle) / (inner - outer));
  }
  return std::nullopt;
}

std::optional<Vec3> FieldSampler::shock_on_inflow() const {
  constexpr double disturbed_ratio = 1.2;
  // A wall that starts on the inflow boundary rightly has its shock there.
  std::vector<bool> is_by_wall(mesh_.cells(), false);
  for (const int face : wall_faces_) {
    is_by_wall[mesh_.faces[face].left] = true;
    for (const int other : neighbours_[mesh_.faces[face].left]) is_by_wall[other] = true;
  }
  std::optional<Vec3> worst;
  double highest = disturbed_ratio * stream_.gas.pressure;
  for (const int face : mesh_.faces_with(Role::farfield)) {
    const int cell = mesh_.faces[face].left;
    const auto [area, centre] = face_geometry(mesh_.nodes, mesh_.face_nodes[face]);
    if (is_by_wall[cell] || dot(stream_.velocity(), unit(area)) > -stream_.gas.sound_speed ||
        field_.cells[cell].pressure < highest)
      continue;
    highest = field_.cells[cell].pressure;
    worst = centre;
  }
  return worst;
}

}  // namespace aeroheat
