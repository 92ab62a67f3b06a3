#include "heating/steps/steps.hpp"

namespace aeroheat {

namespace {

// The mass that sets the edge's entropy, over that in the momentum thickness. For a turbulent layer it is all of the
// layer's. For a laminar one, whose outer half hardly touches the wall, it is fitted (docs/accuracy.md).
constexpr double laminar_mass_ratio = 2.3;
constexpr double turbulent_mass_ratio = 9;

/// Round a stagnation point the shear of the shock layer speeds a laminar layer's edge by one factor throughout, which
/// the gain from vorticity holds. What swallowing adds to it grows from nothing, as the square of the distance.
double limited_on_nose(const HeatedWall& wall, const OuterFlow& outer, int own_node, double drop) {
  const OuterFlow::Node& node = outer.nodes[own_node];
  const Vec3 offset =
      wall.surface.nodes[wall.own.first + own_node] - outer.stagnation.value_or(StagnationPoint{}).position;
  const double most = dot(offset, offset) / square(outer.nose_radius) * dot(node.velocity, node.velocity) *
                      node.edge.gas.density / node.edge.gas.pressure;
  return drop * most / std::sqrt(square(drop) + square(most));
}

}  // namespace

void set_edges(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes) {
  std::vector<GasState> swallowed;
  if (outer.swallows)
    swallowed = states_at(wall, outer, Given::entropy,
                          [&](int i) { return outer.nodes[i].entropy - gas_constant * nodes[i].swallowed; });
  for (int i = 0; i < wall.own.size; ++i) {
    NodeHeating& node = nodes[i];
    const EdgeState& on_wall = outer.nodes[i].edge;
    const Vec3& velocity = outer.nodes[i].velocity;
    EdgeState& edge = node.edge = on_wall;
    node.speed_gain = 1;
    if (!outer.swallows) node.swallowed = 0;
    if (const double speed = norm(velocity); node.swallowed > 0 && speed > 0) {
      edge.gas = swallowed[i];
      node.speed_gain = std::sqrt(1 + 2 * std::max(0.0, on_wall.gas.enthalpy - edge.gas.enthalpy) / square(speed));
      edge.speed = std::sqrt(square(node.speed_gain * speed) + square(outer.spanwise_speed));
      edge.spanwise_speed = mix(outer.spanwise_speed, edge.spanwise_speed, node.speed_gain);
      edge.acceleration *= on_wall.gas.density / (edge.gas.density * node.speed_gain);  // The same pressure gradient.
    }
    node.velocity = node.speed_gain * velocity + Vec3{0, outer.spanwise_speed, 0};
  }
}

bool swallow_entropy(const HeatedWall& wall, const OuterFlow& outer, int round, NodeHeatings& nodes) {
  if (!outer.swallows || !outer.stagnation) return false;
  const double mass_scale = profile_mass_scale(outer.stream, *outer.stagnation);
  // In slow flow a trace of entropy from the scheme would change the speed out of all proportion. The laminar limits
  // were chosen on 70 degree cones at entry speed, whose whole flank is near Mach 0.35 (docs/accuracy.md).
  const auto share_at = [&](int i) {
    const double mach = norm(outer.nodes[i].velocity) / outer.nodes[i].edge.gas.sound_speed;
    return mix(smoothstep(mach, 0.15, 0.4), smoothstep(mach, 0.25, 0.6), nodes[i].intermittency);
  };
  const auto drop_at = [&](int i) {
    const NodeHeating& node = nodes[i];
    const double mass = mix(laminar_mass_ratio, turbulent_mass_ratio, node.intermittency) * node.edge.gas.density *
                        norm(node.velocity) * node.layer.momentum_thickness;
    const double drop = share_at(i) > 0 ? entropy_drop_at(outer.nodes[i].profile, mass / mass_scale) : 0;
    return drop > 0 ? mix(limited_on_nose(wall, outer, i, drop), drop, node.intermittency) : 0;
  };
  // Gas that has entered the layer stays in it, though a mesh that widens downstream smears the entropy back over it.
  std::vector<double> targets = wall.own_part(outer.sweep.highest_upstream(wall.from_all(drop_at)));
  for (int i = 0; i < wall.own.size; ++i) targets[i] *= share_at(i);
  double largest_move = 0;
  for (int i = 0; i < wall.own.size; ++i)
    largest_move = std::max(largest_move, std::abs(targets[i] - nodes[i].swallowed));
  if (wall.communicator.max(largest_move) < 1e-3) return false;
  // Swallowing speeds the edge and so delays transition, which lessens swallowing: whole steps may swing for ever.
  const double step = round < 10 ? 1 : round < 18 ? 0.5 : 0.25;
  for (int i = 0; i < wall.own.size; ++i) nodes[i].swallowed = std::lerp(nodes[i].swallowed, targets[i], step);
  set_edges(wall, outer, nodes);
  return true;
}

}  // namespace aeroheat
