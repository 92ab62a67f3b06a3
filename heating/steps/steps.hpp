#pragma once

#include "heating/layer/exact_layer.hpp"
#include "heating/steps/heated_wall.hpp"

// The steps of the heating, in their order.
namespace aeroheat {

/// The edge state at the true free stream. On a swept planar body, `stream` is the part across the span.
OuterFlow find_outer_flow(const HeatedWall& wall, const FreeStream& stream, const SurfaceFlow& flow,
                          double spanwise_speed);

/// Moves each edge to the streamline whose entropy it has swallowed.
void set_edges(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes);
/// The laminar and turbulent thicknesses, and the intermittency between them.
void grow_layers(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes);
/// By the mass in each layer. Returns whether any edge has moved much.
bool swallow_entropy(const HeatedWall& wall, const OuterFlow& outer, int round, NodeHeatings& nodes);

/// The laminar film, with what the layer remembers of the wall and the flow upstream, and with its displacement.
void heat_laminar(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes);
void heat_turbulent(const HeatedWall& wall, NodeHeatings& nodes);
/// Compression corners, the roots of fins, and impinging shocks.
void heat_interactions(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes);
void solve_exactly(const HeatedWall& wall, const OuterFlow& outer, ExactLayer& exact, NodeHeatings& nodes);

void heat_round_edges(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes);
void heat_bases(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes);
/// Catalysis, thin air, radiation and the user's factor.
void add_corrections(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes);
void flag_spikes(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes);

/// The own nodes' part of the growth for the own nodes' sources, on the edges as they are.
std::vector<Growth> sweep_growth(const HeatedWall& wall, const OuterFlow& outer, const NodeHeatings& nodes,
                                 const std::vector<double>& sources, double spreading);

}  // namespace aeroheat
