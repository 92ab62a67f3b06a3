#pragma once

#include <optional>
#include <vector>

#include "core/communicator.hpp"
#include "core/jagged.hpp"

namespace aeroheat {

/// A part for each vertex of this rank's run of a graph, by PT-Scotch: equal weights, with few edges between them.
/// Empty if PETSc was built without it. Collective.
std::optional<std::vector<int>> partition_spread_graph(const Communicator& communicator, const Jagged<int>& neighbours,
                                                       const std::vector<int>& weights, int parts);

}  // namespace aeroheat
