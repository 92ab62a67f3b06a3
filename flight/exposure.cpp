#include "flight/exposure.hpp"

namespace aeroheat {

Exposure::Exposure(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, FlightFlow& flight_flow)
    : setup_(setup),
      vehicle_(vehicle),
      flight_flow_(flight_flow),
      heating_(communicator, vehicle.surface, vehicle.stencil, setup.air, setup.heating),
      loads_(heating_.own_nodes().size) {}

SurfaceLoad Exposure::load_on(int own_node) const {
  SurfaceLoad load{.environment_temperature = setup_.wall.environment_temperature.value_or(state_.sky_temperature)};
  if (setup_.prescribed) {
    const Vec3& normal = vehicle_.surface.shapes[own_nodes().first + own_node].normal;
    const double angle = std::acos(std::clamp(-dot(normal, state_.stream.direction), 0.0, 1.0));
    load.imposed_flux =
        setup_.prescribed->heat_flux *
        (setup_.prescribed->has_lees_distribution ? lees_distribution(angle, std::max(state_.stream.mach(), 1.0)) : 1);
    return load;
  }
  const NodeHeating& node = heating()[own_node];
  const double specific_heat = node.wall.specific_heat;
  load.imposed_flux = node.radiative_flux;
  load.heat_transfer_coefficient = node.response.coefficient * specific_heat;
  load.driving_temperature =
      node.wall.temperature + (node.response.recovery_enthalpy - node.wall.enthalpy) / specific_heat;
  return load;
}

const std::vector<SurfaceLoad>& Exposure::update(double time, std::span<const double> wall_temperatures) {
  if (!has_flow_ || (time != state_.time && !setup_.trajectory.is_steady())) {
    state_ = setup_.trajectory.at(time);
    flow_ = flight_flow_.at(state_);
    heating_.set_flow(state_.section, flow_, state_.spanwise_speed);
    has_flow_ = true;
  }
  state_.time = time;
  heating_.evaluate(wall_temperatures);
  for (int i = 0; i < count(loads_); ++i) loads_[i] = load_on(i);
  return loads_;
}

}  // namespace aeroheat
