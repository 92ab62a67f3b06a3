#pragma once

#include "solver/flow_solver.hpp"

namespace aeroheat {

struct FirstGuess {
  std::vector<Primitive> states;  ///< For each owned cell.
  SolverWork work;                ///< Its residuals are counted by their share of the cells.
};

/// A first guess for any mesh, from rough solutions on ever finer agglomerations of it. A captured shock moves about
/// a cell in a step, so it finds its place far sooner there. Empty if the mesh is too small to coarsen. Collective.
std::optional<FirstGuess> sequenced_start(const Communicator& communicator, const MeshPart& part, const Air& air,
                                          const Primitive& free_stream);

}  // namespace aeroheat
