#pragma once

#include <vector>

#include "core/communicator.hpp"
#include "core/jagged.hpp"

// Each gives the rank of each cell: equal shares, with few faces between them.
namespace aeroheat {

/// By METIS. The weights may be empty.
std::vector<int> metis_ranks(const Jagged<int>& neighbours, int ranks, const std::vector<int>& cell_weights = {},
                             const std::vector<int>& link_weights = {});

/// For this rank's run of the cells. Each rank clusters its run; METIS shares out the clusters on rank 0, or PT-Scotch
/// on all ranks if there are more than `most_on_root`. Collective.
std::vector<int> spread_ranks(const Communicator& communicator, const Jagged<int>& neighbours, int ranks,
                              int most_on_root = 50000);

}  // namespace aeroheat
