#include "flight/correction/viscous_wall.hpp"

namespace aeroheat {

SurfacePoint nearest_on_side(const WallFinder& finder, const Vec3& place, const Vec3& outward) {
  const auto found = finder.nearest_turned(place, std::numeric_limits<double>::infinity(), -outward, 0.2);
  return found ? found->point : finder.nearest(place);
}

std::vector<ViscousNode> read_viscous_wall(const Surface& wall, std::span<const WallHeat> faces, const Surface& vehicle,
                                           std::span<const WallCondition> conditions) {
  const SurfaceStencil stencil(wall);
  const auto at_node = [&](int node, double WallHeat::*value) {
    double sum = 0;
    double least = 1e300;
    for (const auto& [face, share] : stencil.face_weights[node]) {
      sum += share * (faces[wall.face_images[face].origin].*value);
      least = std::min(least, faces[wall.face_images[face].origin].*value);
    }
    return std::max(sum, least - 0.3 * std::abs(least));  // At an end of the wall the weights extrapolate.
  };
  const WallFinder finder(wall);
  std::vector<ViscousNode> nodes(vehicle.solved_nodes);
  for (int node = 0; node < count(nodes); ++node) {
    const SurfacePoint point = nearest_on_side(finder, vehicle.nodes[node], vehicle.shapes[node].normal);
    const auto read = [&](double WallHeat::*value) {
      return point.interpolate([&](int near) { return at_node(near, value); });
    };
    const WallCondition& given = conditions[node];
    nodes[node] = {.heat_flux = read(&WallHeat::heat_flux),
                   .temperature = given.radiation > 0 ? read(&WallHeat::temperature) : given.temperature,
                   .intermittency = given.intermittency,
                   .swing = read(&WallHeat::swing),
                   .first_share = read(&WallHeat::first_share),
                   .y_plus = read(&WallHeat::y_plus),
                   .outer_share = read(&WallHeat::outer_share)};
  }
  return nodes;
}

}  // namespace aeroheat
