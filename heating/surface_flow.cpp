#include "heating/surface_flow.hpp"

#include "heating/stagnation.hpp"

namespace aeroheat {
namespace {

/// Where the pressure is above what the assumed entropy allows, the flow model's own speed is the better guide.
constexpr double least_share_of_sampled_speed = 0.5;

void set_sharp_nodes(const Surface& surface, const SurfaceStencil& stencil, std::vector<NodeFlow>& nodes) {
  for (int node = 0; node < surface.solved_nodes; ++node) {
    if (!surface.shapes[node].is_sharp) continue;
    double speeds = 0;
    int smooth_neighbours = 0;
    for (const Neighbour& neighbour : stencil.neighbours[node]) {
      if (surface.shapes[neighbour.node].is_sharp) continue;
      speeds += nodes[neighbour.node].speed;
      ++smooth_neighbours;
    }
    if (smooth_neighbours > 0) nodes[node].speed = speeds / smooth_neighbours;
    nodes[node].velocity = {nodes[node].speed, 0, 0};
  }
}

}  // namespace

std::vector<WallSample> faces_to_nodes(const Surface& surface, const SurfaceStencil& stencil,
                                       std::span<const WallSample> faces) {
  std::vector<WallSample> nodes(surface.solved_nodes);
  for (int node = 0; node < surface.solved_nodes; ++node) {
    double log_pressure = 0;
    for (const auto& [face, share] : stencil.face_weights[node]) {
      const Image& image = surface.face_images[face];
      const WallSample& sample = faces[image.origin];
      log_pressure += share * std::log(sample.pressure);
      nodes[node].velocity += share * turned(image.reflection * sample.velocity, unit(surface.geometry_of(face).area),
                                             surface.shapes[node].normal);
      nodes[node].entropy += share * sample.entropy;
    }
    nodes[node].pressure = std::exp(log_pressure);
  }
  return nodes;
}

SurfaceFlow make_surface_flow(const Surface& surface, const SurfaceStencil& stencil, const Air& air,
                              const FreeStream& stream, std::span<const WallSample> nodes) {
  const std::vector<StagnationPatch> patches = fit_stagnation_patches(surface, stencil, air, stream, nodes);
  SurfaceFlow flow;
  std::optional<double> blunt_entropy;
  if (!patches.empty()) {
    // The normal shock's entropy, but from the fitted pressure, so that the speed is zero exactly at the peak.
    flow.stagnation = patches.front().point;
    blunt_entropy =
        air.entropy(air.at_temperature(flow.stagnation->pressure * stream.pitot.pressure, stream.pitot.temperature));
  }

  for (int node = 0; node < surface.solved_nodes; ++node) {
    const WallSample& sample = nodes[node];
    const Vec3 along_wall = tangential(sample.velocity, surface.shapes[node].normal);
    const GasState edge = air.at_entropy(sample.pressure, blunt_entropy.value_or(sample.entropy));
    const double speed = std::max(std::sqrt(2 * std::max(0.0, stream.pitot.enthalpy - edge.enthalpy)),
                                  least_share_of_sampled_speed * norm(along_wall)) /
                         stream.speed;
    flow.nodes.push_back({std::log(sample.pressure / stream.pitot.pressure), speed * unit(along_wall), speed});
  }
  for (const StagnationPatch& patch : patches) {
    for (const auto& [node, velocity, share] : patch.nodes) {
      flow.nodes[node].velocity = mix(flow.nodes[node].velocity, velocity / stream.speed, share);
      flow.nodes[node].speed = norm(flow.nodes[node].velocity);
    }
  }
  set_sharp_nodes(surface, stencil, flow.nodes);
  return flow;
}

SurfaceFlow blend(std::span<const WeightedFlow> flows) {
  SurfaceFlow result{std::vector<NodeFlow>(flows.front().flow->nodes.size()), StagnationPoint{.standoff = 0}};
  for (const auto& [flow, share] : flows) {
    for (int node = 0; node < count(result.nodes); ++node) {
      result.nodes[node].log_pressure += share * flow->nodes[node].log_pressure;
      result.nodes[node].velocity += share * flow->nodes[node].velocity;
      result.nodes[node].speed += share * flow->nodes[node].speed;
    }
    if (!flow->stagnation) result.stagnation.reset();
    if (!result.stagnation) continue;
    StagnationPoint& sum = *result.stagnation;
    const StagnationPoint& point = *flow->stagnation;
    sum = {sum.position + share * point.position, sum.pressure + share * point.pressure,
           sum.velocity_gradient + share * point.velocity_gradient,
           sum.standoff && point.standoff ? std::optional(*sum.standoff + share * *point.standoff) : std::nullopt};
  }
  return result;
}

}  // namespace aeroheat
