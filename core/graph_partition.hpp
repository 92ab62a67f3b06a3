#pragma once

#include <optional>
#include <vector>

#include "core/communicator.hpp"
#include "core/jagged.hpp"

namespace aeroheat {

/// Some vertices of a graph. The weights may be empty, for ones that are all alike.
struct WeightedGraph {
  Jagged<int> neighbours;
  std::vector<int> vertex_weights;
  std::vector<int> edge_weights;  ///< For each item of `neighbours`.
};

/// A part for each vertex of this rank's run of a graph with weights, by PT-Scotch: equal shares, with few edges
/// between them. Empty if PETSc was built without it. Collective.
std::optional<std::vector<int>> partition_spread_graph(const Communicator& communicator, const WeightedGraph& graph,
                                                       int parts);

}  // namespace aeroheat
