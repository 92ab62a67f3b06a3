#include "flight/march/receded_heating.hpp"

#include <fmt/format.h>

namespace aeroheat {
namespace {

Case with_body(Case setup, const Body& body) {
  setup.vehicle.geometry = body;
  setup.probes.clear();
  return setup;
}

Reference shifted(Reference reference, double shift) {
  reference.moment_centre.x -= shift;
  return reference;
}

}  // namespace

RecededHeating::RecededHeating(const Communicator& communicator, const Case& setup, const Vehicle& first,
                               const RecedingOutline& outline, std::span<const ColumnSpec> columns)
    : communicator_(communicator),
      shift_(outline.shift()),
      setup_(with_body(setup, outline.body())),
      vehicle_(prepare_vehicle(communicator, setup_)),
      flow_(communicator, setup_, vehicle_, silent_),
      heating_(communicator, vehicle_.surface, vehicle_.stencil, setup.air, setup.heating),
      forces_(vehicle_.surface, shifted(first.reference, shift_), heating_.own_nodes()) {
  const Surface moved = outline.moved_surface();
  const WallFinder first_finder(moved);
  for (int i = 0; i < heating_.own_nodes().size; ++i) {
    on_first_.push_back(first_finder.nearest(vehicle_.surface.nodes[heating_.own_nodes().first + i]));
    if (const int zone = columns[heaviest(on_first_.back().weights)].zone; zone > 0)
      heating_.set_finish(i, setup.zone(zone).finish);
  }
  const WallFinder finder(vehicle_.surface);
  const Slice own = communicator.share_of(moved.solved_nodes);
  for (int i = 0; i < own.size; ++i) on_receded_.push_back(finder.nearest(moved.nodes[own.first + i]));
}

std::optional<StagnationPoint> RecededHeating::set_flow(const FlightState& state) try {
  SurfaceFlow flow = flow_.at(state);
  heating_.set_flow(state.section, flow, state.spanwise_speed);
  if (flow.stagnation) flow.stagnation->position.x += shift_;
  return flow.stagnation;
} catch (const RunError& error) {
  throw RunError(
      fmt::format("round the shape whose nose has receded by {:.3g} mm, {}; or leave out 'wall.shape_change'",
                  1e3 * shift_, error.what()));
}

void RecededHeating::evaluate(std::span<const double> wall_temperatures) {
  const std::vector<double> all_temperatures =
      communicator_.gather_to_all(std::vector(wall_temperatures.begin(), wall_temperatures.end()));
  std::vector<double> temperatures(on_first_.size());
  for (int i = 0; i < count(on_first_); ++i)
    temperatures[i] = on_first_[i].interpolate([&](int node) { return all_temperatures[node]; });
  heating_.evaluate(temperatures);

  std::vector<Band> own_bands(on_first_.size());
  for (int i = 0; i < count(own_bands); ++i) own_bands[i] = heating_.band(i);
  const std::vector<Band> bands = communicator_.gather_to_all(own_bands);
  const NodeHeatings all = communicator_.gather_to_all(heating_.nodes());
  nodes_.clear();
  bands_.clear();
  for (const SurfacePoint& point : on_receded_) {
    const double temperature = wall_temperatures[nodes_.size()];
    bands_.push_back(bands[heaviest(point.weights)]);
    // What the wall feels is interpolated; the rest is only reported.
    NodeHeating& node = nodes_.emplace_back(all[heaviest(point.weights)]);
    for (const auto part : {&Film::coefficient, &Film::recovery_enthalpy}) {
      node.response.*part = point.interpolate([&](int other) { return all[other].response.*part; });
      node.layer.film.*part = point.interpolate([&](int other) { return all[other].layer.film.*part; });
    }
    node.radiative_flux = point.interpolate([&](int other) { return all[other].radiative_flux; });
    node.edge.gas.pressure = point.interpolate([&](int other) { return all[other].edge.gas.pressure; });
    node.wall = setup_.air.at_temperature(node.edge.gas.pressure, temperature);
  }
}

}  // namespace aeroheat
