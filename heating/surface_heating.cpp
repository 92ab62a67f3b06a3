#include "heating/surface_heating.hpp"

#include "heating/layer/crossflow.hpp"
#include "heating/steps/steps.hpp"

namespace aeroheat {
namespace {

constexpr int most_swallowing_rounds = 30;

void set_walls(const HeatedWall& wall, const OuterFlow& outer, std::span<const double> temperatures,
               NodeHeatings& nodes) {
  const std::vector<GasState> gases =
      states_at(wall, outer, Given::temperature, [&](int i) { return temperatures[i]; });
  for (int i = 0; i < wall.own.size; ++i) {
    NodeHeating& node = nodes[i];
    node.wall = gases[i];
    if (!outer.has_crossflow) continue;
    node.crossflow = crossflow_on_wall(outer.nodes[i].crossflow, node.wall.enthalpy / outer.stream.pitot.enthalpy);
    node.crossflow_gain = std::exp(node.crossflow.log_growth);
  }
}

}  // namespace

SurfaceHeating::SurfaceHeating(const Communicator& communicator, const Surface& surface, const SurfaceStencil& stencil,
                               const Air& air, const HeatingSpec& spec)
    : wall_{communicator,
            surface,
            stencil,
            air,
            spec,
            communicator.share_of(surface.solved_nodes),
            bounding_box(surface.nodes).diagonal()},
      nodes_(wall_.own.size) {
  wall_.shoulders = sharp_shoulders(surface, wall_.own);
  wall_.finishes.assign(wall_.own.size, spec.finish);
  if (is_exact(spec.method))
    exact_.emplace(air, spec.method == HeatingMethod::boundary_layer, spec.regime != Regime::laminar);
}

void SurfaceHeating::set_flow(const FreeStream& stream, const SurfaceFlow& flow, double spanwise_speed) {
  outer_ = find_outer_flow(wall_, stream, flow, spanwise_speed);
  set_edges(wall_, outer_, nodes_);
}

void SurfaceHeating::evaluate(std::span<const double> wall_temperatures) {
  set_walls(wall_, outer_, wall_temperatures, nodes_);
  for (int round = 1;; ++round) {
    grow_layers(wall_, outer_, nodes_);
    if (round == most_swallowing_rounds || !swallow_entropy(wall_, outer_, round, nodes_)) break;
  }
  heat_laminar(wall_, outer_, nodes_);
  if (wall_.spec.regime != Regime::laminar) heat_turbulent(wall_, nodes_);
  heat_interactions(wall_, outer_, nodes_);
  if (exact_) solve_exactly(wall_, outer_, *exact_, nodes_);
  heat_round_edges(wall_, outer_, nodes_);
  heat_bases(wall_, outer_, nodes_);
  add_corrections(wall_, outer_, nodes_);
  flag_spikes(wall_, outer_, nodes_);
}

}  // namespace aeroheat
