#include "heating/edge/surface_flow.hpp"

#include "heating/edge/edge_entropy.hpp"

namespace aeroheat {
namespace {

/// Where the pressure is above what the assumed entropy allows, the flow model's own speed is the better guide.
constexpr double least_share_of_sampled_speed = 0.5;
/// Of a node's pressure over its faces', which a fit beside a near vacuum would pass by far.
constexpr double most_overshoot = 1.3;
constexpr double least_doubtful_share = 0.1;  // of a blend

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
    nodes[node].velocity = nodes[node].speed * surface.downstream;
  }
}

}  // namespace

Vec3 edge_velocity(const NodeFlow& flow, const FreeStream& stream) {
  const double moving = smoothstep(flow.speed * stream.speed / stream.pitot.sound_speed, 0.3, 0.7);
  const double fastest = 0.9995 * std::sqrt(2 * stream.pitot.enthalpy);
  return std::min(stream.speed * mix(norm(flow.velocity), flow.speed, moving), fastest) * unit(flow.velocity);
}

double profile_mass(int level) { return std::pow(3.0, level - 7); }

double entropy_drop_at(const EntropyProfile& profile, double mass) {
  if (mass < profile_mass(0)) return profile[0] * mass / profile_mass(0);
  const double position = std::min(std::log(mass / profile_mass(0)) / std::log(3.0), count(profile) - 1.001);
  const int level = static_cast<int>(position);
  // Catmull and Rom's cubic: a kink here would show in the heating.
  const double low = profile[level];
  const double high = profile[level + 1];
  const double low_slope = 0.5 * (high - (level > 0 ? profile[level - 1] : low / 3));
  const double high_slope = 0.5 * (profile[std::min(level + 2, count(profile) - 1)] - low);
  const double t = position - level;
  return std::clamp(mix(low, high, smoothstep(t, 0, 1)) + t * (1 - t) * ((1 - t) * low_slope - t * high_slope),
                    std::min(low, high), std::max(low, high));
}

double profile_mass_scale(const FreeStream& stream, const StagnationPoint& stagnation) {
  return stream.gas.density * stream.speed / stagnation.velocity_gradient;
}

double effective_nose_radius(const FreeStream& stream, const StagnationPoint& stagnation) {
  return std::sqrt(2 * (stream.pitot.pressure - stream.gas.pressure) / stream.pitot.density) /
         (stagnation.velocity_gradient * stream.speed);
}

std::vector<EntropyProfile> faces_to_nodes(const Surface& surface, const SurfaceStencil& stencil,
                                           std::span<const EntropyProfile> faces) {
  std::vector<EntropyProfile> nodes(surface.solved_nodes);
  for (int node = 0; node < surface.solved_nodes; ++node) {
    for (int level = 0; level < count(nodes[node]); ++level) {
      double drop = 0;
      for (const auto& [face, share] : stencil.face_weights[node])
        drop += share * faces[surface.face_images[face].origin][level];
      nodes[node][level] = static_cast<float>(std::max(drop, 0.0));
    }
  }
  return nodes;
}

std::vector<WallSample> faces_to_nodes(const Surface& surface, const SurfaceStencil& stencil,
                                       std::span<const WallSample> faces) {
  std::vector<WallSample> nodes(surface.solved_nodes);
  for (int node = 0; node < surface.solved_nodes; ++node) {
    double log_pressure = 0;
    double highest = 0;
    for (const auto& [face, share] : stencil.face_weights[node]) {
      const Image& image = surface.face_images[face];
      const WallSample& sample = faces[image.origin];
      highest = std::max(highest, sample.pressure);
      log_pressure += share * std::log(sample.pressure);
      nodes[node].velocity += share * turned(image.reflection * sample.velocity, unit(surface.geometry_of(face).area),
                                             surface.shapes[node].normal);
      nodes[node].entropy += share * sample.entropy;
    }
    nodes[node].pressure = std::min(std::exp(log_pressure), most_overshoot * highest);
  }
  return nodes;
}

SurfaceFlow make_surface_flow(const Surface& surface, const SurfaceStencil& stencil, const Air& air,
                              const FreeStream& stream, std::span<const WallSample> nodes,
                              const ProfileSource& measure_profiles) {
  std::vector<StagnationPatch> patches = fit_stagnation_patches(surface, stencil, air, stream, nodes);
  if (patches.empty() && measure_profiles) {
    if (auto plateau = fit_plateau_patch(surface, stencil, air, stream, nodes)) patches.push_back(std::move(*plateau));
  }
  SurfaceFlow flow;
  const std::vector<double> entropies = wall_entropies(surface, stencil, air, stream, nodes, patches);
  if (!patches.empty()) flow.stagnation = patches.front().point;
  if (flow.stagnation && measure_profiles) {
    flow.profiles = measure_profiles(*flow.stagnation);
    const double nose = stagnation_entropy(air, stream, *flow.stagnation);
    for (int node = 0; node < surface.solved_nodes; ++node) {
      for (float& drop : flow.profiles[node])
        drop = std::max(0.0F, drop - static_cast<float>((nose - entropies[node]) / gas_constant));
    }
  }

  std::vector<double> pressures(nodes.size());
  std::ranges::transform(nodes, pressures.begin(), &WallSample::pressure);
  std::vector<GasState> edges(nodes.size());
  air.at_each({Given::entropy, pressures, entropies}, edges);
  for (int node = 0; node < surface.solved_nodes; ++node) {
    const WallSample& sample = nodes[node];
    const Vec3 along_wall = tangential(sample.velocity, surface.shapes[node].normal);
    const GasState& edge = edges[node];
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
  SurfaceFlow result{std::vector<NodeFlow>(flows.front().flow->nodes.size()), StagnationPoint{.standoff = 0},
                     std::vector<EntropyProfile>(flows.front().flow->profiles.size())};
  for (const auto& [flow, share] : flows) {
    for (int node = 0; node < count(result.nodes); ++node) {
      result.nodes[node].log_pressure += share * flow->nodes[node].log_pressure;
      result.nodes[node].velocity += share * flow->nodes[node].velocity;
      result.nodes[node].speed += share * flow->nodes[node].speed;
    }
    if (!flow->doubts.empty() && share > least_doubtful_share) {
      result.doubts.resize(flow->doubts.size());
      std::ranges::transform(result.doubts, flow->doubts, result.doubts.begin(), std::bit_or());
    }
    result.crossflow.resize(flow->crossflow.size());
    for (int node = 0; node < count(result.crossflow); ++node) {
      for (const int wall : {0, 1})
        result.crossflow[node][wall].add(static_cast<float>(share), flow->crossflow[node][wall]);
    }
    if (flow->profiles.empty()) result.profiles.clear();
    for (int node = 0; node < count(result.profiles); ++node) {
      for (int level = 0; level < count(result.profiles[node]); ++level)
        result.profiles[node][level] += static_cast<float>(share) * flow->profiles[node][level];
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

SurfaceFlow slowed(SurfaceFlow flow, const FreeStream& solved, const FreeStream& actual) {
  const double scale = (actual.pitot.pressure - actual.gas.pressure) / (solved.pitot.pressure - solved.gas.pressure);
  const auto rescaled = [&](double share) {
    return (actual.gas.pressure + scale * (share * solved.pitot.pressure - solved.gas.pressure)) /
           actual.pitot.pressure;
  };
  for (NodeFlow& node : flow.nodes) node.log_pressure = std::log(rescaled(std::exp(node.log_pressure)));
  const auto shock_strength = static_cast<float>(std::max(0.0, actual.shock_entropy_rise / solved.shock_entropy_rise));
  for (EntropyProfile& profile : flow.profiles) {
    for (float& drop : profile) drop *= shock_strength;
  }
  if (flow.stagnation)
    flow.stagnation = {flow.stagnation->position, rescaled(flow.stagnation->pressure),
                       flow.stagnation->velocity_gradient};
  return flow;
}

}  // namespace aeroheat
