#pragma once

#include "flight/anchors/viscous_solution.hpp"
#include "flight/correction/expected_wall.hpp"
#include "flight/flow/anchor_solver.hpp"

namespace aeroheat {

/// A condition to solve, with its wall at each solved node.
struct ViscousTask {
  FlightState condition;
  std::vector<ExpectedNode> expected;
  std::vector<WallCondition> conditions;
};

/// One team's Navier-Stokes solutions round a vehicle. Each is made on a coarse level and then on a fine one, and for a
/// built-in shape on finer ones while they differ. The constructor is collective over all teams, and the rest over this
/// one.
class ViscousSolver {
 public:
  ViscousSolver(const Teams& teams, const Case& setup, const Vehicle& vehicle, Progress& progress,
                Checkpoint* checkpoint);

  /// The result is on the team's rank 0, but for its volume. Throws RunError if the flow diverges.
  ViscousSolution solve(const ViscousTask& task, bool with_volume);

 private:
  AnchorSolver euler_;
  Mesh imported_;  ///< On the team's rank 0.
  const Case& setup_;
  const Vehicle& vehicle_;
  Progress& progress_;
  Checkpoint* checkpoint_;
};

}  // namespace aeroheat
