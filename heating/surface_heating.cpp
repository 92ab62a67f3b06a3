#include "heating/surface_heating.hpp"

#include "heating/validity.hpp"

namespace aeroheat {
namespace {

constexpr double separating_falkner_skan = -0.33;  // similar solutions on a cold wall (Cohen and Reshotko)
constexpr double rarefied_knudsen_number = 0.4;    // on the momentum thickness; about 0.05 on the whole layer
constexpr double transition_reynolds_over_mach = 400;
constexpr double impinging_share_of_pitot = 1.1;
constexpr double base_angle = radians(30);  // into the lee

/// Near a stagnation point, which moves between anchors, only the blended vector is right; elsewhere the blended speed.
Vec3 edge_velocity(const NodeFlow& flow, const FreeStream& stream) {
  const double moving = smoothstep(flow.speed * stream.speed / stream.pitot.sound_speed, 0.3, 0.7);
  const double fastest = 0.9995 * std::sqrt(2 * stream.pitot.enthalpy);
  return std::min(stream.speed * mix(norm(flow.velocity), flow.speed, moving), fastest) * unit(flow.velocity);
}

unsigned layer_doubts(const EdgeState& edge, const LaminarLayer& layer, const Growth& growth) {
  const double kinematic_viscosity = viscosity(edge.gas) / edge.gas.density;
  const double free_path = kinematic_viscosity * std::sqrt(0.5 * pi * edge.gas.density / edge.gas.pressure);
  const double reynolds = edge.speed * layer.momentum_thickness / kinematic_viscosity;
  return (layer.falkner_skan < separating_falkner_skan ? doubt::separation : 0U) |
         (growth.is_held_back ? doubt::converging : 0U) |
         (free_path > rarefied_knudsen_number * layer.momentum_thickness ? doubt::rarefied : 0U) |
         (reynolds > transition_reynolds_over_mach * std::max(edge.mach(), 1.0) ? doubt::transition : 0U);
}

}  // namespace

SurfaceHeating::SurfaceHeating(const Communicator& communicator, const Surface& surface, const SurfaceStencil& stencil,
                               const Air& air)
    : communicator_(communicator),
      surface_(surface),
      stencil_(stencil),
      air_(air),
      own_(communicator.share_of(surface.solved_nodes)),
      nodes_(own_.size),
      flow_doubts_(own_.size) {}

void SurfaceHeating::set_flow(const FreeStream& stream, const SurfaceFlow& flow) {
  std::vector<Vec3> velocities(own_.size);
  for (int i = 0; i < own_.size; ++i) velocities[i] = edge_velocity(flow.nodes[own_.first + i], stream);
  velocities = communicator_.gather_to_all(velocities);

  std::vector<Kinematics> kinematics(own_.size);
  for (int i = 0; i < own_.size; ++i) {
    const int node = own_.first + i;
    const Kinematics& motion = kinematics[i] = kinematics_at(surface_, stencil_, velocities, node);
    const double share_of_pitot = std::exp(flow.nodes[node].log_pressure);
    const GasState gas =
        air_.at_enthalpy(share_of_pitot * stream.pitot.pressure, stream.pitot.enthalpy - 0.5 * square(motion.speed));
    nodes_[i].edge = {gas, motion.speed, motion.acceleration, motion.stretching};
    nodes_[i].velocity = velocities[node];
    flow_doubts_[i] = (motion.starts_layer ? doubt::sharp_edge : 0U) |
                      (share_of_pitot > impinging_share_of_pitot ? doubt::shock_impingement : 0U) |
                      (dot(surface_.shapes[node].normal, stream.direction) > std::sin(base_angle) ? doubt::base : 0U);
  }
  sweep_ = GrowthSweep(communicator_.gather_to_all(kinematics));
}

void SurfaceHeating::evaluate(std::span<const double> wall_temperatures) {
  std::vector<double> sources(own_.size);
  for (int i = 0; i < own_.size; ++i) {
    NodeHeating& node = nodes_[i];
    node.wall = air_.at_temperature(node.edge.gas.pressure, wall_temperatures[i]);
    sources[i] = reference_density_viscosity(air_, node.edge, node.wall);
  }
  const std::vector<Growth> growth = sweep_.solve(stencil_, communicator_.gather_to_all(sources));
  for (int i = 0; i < own_.size; ++i) {
    NodeHeating& node = nodes_[i];
    node.layer = laminar_layer(node.edge, node.wall, air_.prandtl(), sources[i], growth[own_.first + i].value);
    node.doubts = flow_doubts_[i] | layer_doubts(node.edge, node.layer, growth[own_.first + i]);
  }
}

}  // namespace aeroheat
