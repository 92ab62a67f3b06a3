#include "flight/correction/expected_wall.hpp"

#include "heating/surface_heating.hpp"
#include "heating/validity.hpp"
#include "structure/columns.hpp"

namespace aeroheat {

ExpectedWall::ExpectedWall(const Communicator& communicator, const Case& setup, const Vehicle& vehicle,
                           FlightFlow& flow, const std::vector<ColumnSpec>& columns)
    : communicator_(communicator), setup_(setup), vehicle_(vehicle), flow_(flow), columns_(columns) {}

const Zone& ExpectedWall::zone_of(int node) const { return setup_.zone(columns_[node].zone); }

std::vector<ExpectedNode> ExpectedWall::at(const FlightState& state, std::span<const double> temperatures,
                                           bool is_plain) const {
  constexpr int evaluations = 3;  // Each starts from the layer that the last has left.
  SurfaceHeating heating(communicator_, vehicle_.surface, vehicle_.stencil, setup_.air, setup_.heating);
  const Slice own = heating.own_nodes();
  for (int i = 0; i < own.size; ++i) {
    Finish finish = is_plain ? Finish{} : zone_of(own.first + i).finish;
    finish.factor = 1;
    heating.set_finish(i, finish);
  }
  heating.set_flow(state.section, flow_.at(state), state.spanwise_speed);
  for (int turn = 0; turn < evaluations; ++turn) heating.evaluate(temperatures.subspan(own.first, own.size));
  std::vector<ExpectedNode> nodes;
  for (const NodeHeating& node : heating.nodes()) {
    const auto& [film, recovery] = node.layer.film;
    nodes.push_back({temperatures[own.first + count(nodes)], film * (recovery - node.wall.enthalpy), film,
                     1 - node.wall.enthalpy / recovery, node.wall.viscosity / setup_.air.prandtl_at(node.wall),
                     node.intermittency, (node.doubts & doubt::base) != 0,
                     (node.doubts & (doubt::shock_impingement | doubt::corner)) != 0});
  }
  nodes = communicator_.gather_to_all(nodes);
  for (const RoundEdge& edge : vehicle_.surface.round_edges) nodes[edge.node].is_base = true;
  return nodes;
}

std::vector<ExpectedNode> ExpectedWall::cool_enough(const FlightState& state, std::vector<double> temperatures) const {
  constexpr double highest_share = 0.65;  // of the total enthalpy
  const GasState& pitot = state.section.pitot;
  // At a low pressure the gas at the wall comes apart soonest.
  const double hottest = setup_.air.at_enthalpy(state.section.gas.pressure, highest_share * pitot.enthalpy).temperature;
  for (double& temperature : temperatures) temperature = std::min(temperature, hottest);
  return at(state, temperatures, true);
}

}  // namespace aeroheat
