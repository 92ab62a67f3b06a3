#include "flight/entry/aerodynamics.hpp"

#include "heating/edge/base_flow.hpp"
#include "heating/laws/extremes.hpp"
#include "heating/laws/free_molecular.hpp"

namespace aeroheat {
namespace {

constexpr double usual_hot_wall = 1000;  // K; friction hardly depends on it

HeatingSpec spec_for_friction(HeatingSpec spec) {
  spec.method = HeatingMethod::reference_enthalpy;
  spec.shock_radiation = false;
  return spec;
}

double largest_size(const Surface& surface) {
  const auto [low, high] = bounding_box(surface.nodes);
  return std::max({high.x - low.x, high.y - low.y, surface.space == Space::axisymmetric ? 2 * high.z : high.z - low.z});
}

Reference about_centre_of_mass(const Case& setup, Reference reference) {
  reference.moment_centre = setup.vehicle.centre_of_mass.value_or(reference.moment_centre);
  return reference;
}

}  // namespace

Aerodynamics::Aerodynamics(const Communicator& communicator, const Case& setup, const Vehicle& vehicle)
    : communicator_(communicator),
      setup_(setup),
      vehicle_(vehicle),
      heating_(communicator, vehicle.surface, vehicle.stencil, setup.air, spec_for_friction(setup.heating)),
      own_(heating_.own_nodes()),
      integrator_(vehicle.surface, about_centre_of_mass(setup, vehicle.reference), own_) {}

Aerodynamics::Coefficients Aerodynamics::sum(const FreeStream& stream, const NodeHeatings& nodes) const {
  const Forces forces = integrator_(communicator_, stream, nodes);
  FreeStream upwards = stream;
  upwards.direction = unit(cross(stream.direction, {0, 1, 0}), {0, 0, 1});
  return {forces.total_drag_coefficient(),
          forces.lift_coefficient + integrator_(communicator_, upwards, nodes).friction_drag_coefficient,
          forces.side_force_coefficient};
}

void Aerodynamics::add_base_suction(const FreeStream& stream, NodeHeatings& nodes) const {
  // A uniform pressure has no effect on a closed body, so on an open one it stands for its opposite on the opening.
  // Below Mach 1 the law for the base fails, and its pressure coefficient there is held.
  const double mach = std::max(stream.mach(), 1.2);
  const double suction = stream.gas.pressure * (1 - base_pressure_ratio(mach)) * square(stream.mach() / mach);
  for (NodeHeating& node : nodes) node.edge.gas.pressure += suction;
}

Aerodynamics::Coefficients Aerodynamics::free_molecular(const FreeStream& stream) {
  const Surface& surface = vehicle_.surface;
  if (!shade_) shade_.emplace(surface);
  if (norm(stream.direction - shade_wind_) > radians(0.25))
    shaded_shares_ = shade_->shares(shade_wind_ = stream.direction);
  NodeHeatings nodes(own_.size);
  for (int i = 0; i < own_.size; ++i) {
    const Vec3& normal = surface.shapes[own_.first + i].normal;
    const double lit = shaded_shares_.empty() ? 1 : 1 - shaded_shares_[own_.first + i];
    const WallStress stress = free_molecular_stress(stream, -dot(normal, stream.direction), setup_.wall.temperature);
    nodes[i].edge.gas.pressure = lit * stress.pressure + stream.gas.pressure;  // Nothing strikes an open base.
    nodes[i].layer.shear_stress = lit * stress.shear;
    nodes[i].velocity = tangential(stream.direction, normal);
  }
  return sum(stream, nodes);
}

Aerodynamics::Coefficients Aerodynamics::forces(const FreeStream& stream, const SurfaceFlow& flow) {
  const double share = rarefied_share(knudsen_number(stream.gas, largest_size(vehicle_.surface)));
  const Coefficients thin = share > 0 ? free_molecular(stream) : Coefficients{};
  if (share > 1 - 1e-12) return thin;
  const double wall_temperature =
      setup_.wall.model == WallModel::isothermal
          ? setup_.wall.temperature
          : std::min(usual_hot_wall, 0.5 * (stream.gas.temperature + stream.pitot.temperature));
  heating_.set_flow(stream, flow);
  heating_.evaluate(std::vector(own_.size, wall_temperature));
  NodeHeatings nodes = heating_.nodes();
  for (int i = 0; i < own_.size && share > 0; ++i) {
    // No layer drags more than the molecules that strike the wall would.
    const double facing = -dot(vehicle_.surface.shapes[own_.first + i].normal, stream.direction);
    double& shear = nodes[i].layer.shear_stress;
    shear = std::min(shear, free_molecular_stress(stream, facing, wall_temperature).shear);
  }
  add_base_suction(stream, nodes);
  const Coefficients dense = sum(stream, nodes);
  return {mix(dense.drag, thin.drag, share), mix(dense.lift, thin.lift, share),
          mix(dense.side_force, thin.side_force, share)};
}

double Aerodynamics::pitching_moment(const FreeStream& stream, const SurfaceFlow& flow) const {
  NodeHeatings nodes(own_.size);
  for (int i = 0; i < own_.size; ++i)
    nodes[i].edge.gas.pressure = stream.pitot.pressure * std::exp(flow.nodes[own_.first + i].log_pressure);
  add_base_suction(stream, nodes);
  return integrator_(communicator_, stream, nodes).moment_coefficient;
}

}  // namespace aeroheat
