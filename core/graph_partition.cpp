#include "core/graph_partition.hpp"

#include <petscmat.h>

#include "core/errors.hpp"

namespace aeroheat {

#ifdef PETSC_HAVE_PTSCOTCH
namespace {

void require_partitioned(PetscErrorCode code) {
  if (code != 0) throw RunError("PT-Scotch could not partition the mesh");
}

/// PETSc takes such an array over.
PetscInt* given_to_petsc(const std::vector<int>& values) {
  PetscInt* copy = nullptr;
  require_partitioned(PetscMalloc1(values.size() + 1, &copy));
  std::ranges::copy(values, copy);
  return copy;
}

struct PartitioningHandles {
  PartitioningHandles() = default;
  PartitioningHandles(const PartitioningHandles&) = delete;
  PartitioningHandles& operator=(const PartitioningHandles&) = delete;
  ~PartitioningHandles() {
    ISDestroy(&result);
    MatPartitioningDestroy(&method);
    MatDestroy(&graph);
  }

  Mat graph = nullptr;
  MatPartitioning method = nullptr;
  IS result = nullptr;
};

}  // namespace

std::optional<std::vector<int>> partition_spread_graph(const Communicator& communicator, const WeightedGraph& graph,
                                                       int parts) {
  const Jagged<int>& neighbours = graph.neighbours;
  PartitioningHandles petsc;
  const int vertices = nearest_int(communicator.sum(neighbours.size()));
  require_partitioned(MatCreateMPIAdj(communicator.handle(), neighbours.size(), vertices,
                                      given_to_petsc(neighbours.starts()), given_to_petsc(neighbours.items()),
                                      given_to_petsc(graph.edge_weights), &petsc.graph));
  require_partitioned(MatPartitioningCreate(communicator.handle(), &petsc.method));
  require_partitioned(MatPartitioningSetType(petsc.method, MATPARTITIONINGPTSCOTCH));
  require_partitioned(MatPartitioningSetAdjacency(petsc.method, petsc.graph));
  require_partitioned(MatPartitioningSetNParts(petsc.method, parts));
  require_partitioned(MatPartitioningSetVertexWeights(petsc.method, given_to_petsc(graph.vertex_weights)));
  require_partitioned(MatPartitioningSetUseEdgeWeights(petsc.method, PETSC_TRUE));
  require_partitioned(MatPartitioningApply(petsc.method, &petsc.result));
  const PetscInt* found = nullptr;
  require_partitioned(ISGetIndices(petsc.result, &found));
  std::vector<int> result(found, found + neighbours.size());
  require_partitioned(ISRestoreIndices(petsc.result, &found));
  return result;
}
#else
std::optional<std::vector<int>> partition_spread_graph(const Communicator&, const WeightedGraph&, int) {
  return std::nullopt;
}
#endif

}  // namespace aeroheat
