#pragma once

#include <functional>

#include "solver/flow_solver.hpp"
#include "solver/scheme.hpp"

namespace aeroheat {

struct Convergence {
  bool converged = false;
  bool is_damped = false;    ///< It took the dissipative flux on every face.
  bool is_implicit = false;  ///< The last steps were.
  int iterations = 0;
  Unsteadiness unsteadiness;
  double wall_change = 0;  ///< The largest relative change of a wall pressure over the last window of iterations.
};

struct SteadyControl {
  bool is_cold_start = true;  ///< From a uniform stream, which takes a first-order start.
  double tolerance = 1e-3;    ///< On `Convergence::wall_change`.
  int most_iterations = 20000;
  std::function<void(const Convergence&)> on_progress;
  Scheme scheme = Scheme::automatic;
  std::function<bool()> should_pause;  ///< If it says so on any rank, the march ends early, unconverged.
  bool is_rough = false;               ///< Only the place of the shocks is wanted.
  /// In cells, about 400,000 in all. On a wider 3D mesh plain sweeps would leave the bow shock to creep, at a pace that
  /// the partition sets.
  double large_mesh_width = 74;
};

struct SteadyResult {
  Convergence convergence;
  std::vector<WallState> wall;     ///< For each of the grid's wall faces, averaged over the last window, or several.
  std::vector<Convergence> trace;  ///< After each window.
};

/// Marches in pseudo-time until the residual is small and the wall pressures have settled. In 3D a lee, a
/// wake or a corner may go on moving, if the windward wall as a whole is still.
SteadyResult march_to_steady(const Communicator& communicator, FlowSolver& solver, int dimensions,
                             const SteadyControl& control);

}  // namespace aeroheat
