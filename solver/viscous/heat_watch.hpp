#pragma once

#include <deque>

#include "solver/flow_solver.hpp"

namespace aeroheat {

/// Shares of the wall's faces.
struct HeatMotion {
  double moving = 1;
  double drifting = 1;  ///< Those of them that move one way.
};

/// Keeps the wall's heat flux over the last quarter of a march, since it may drift long after all else is still. Calls
/// are collective.
class HeatWatch {
 public:
  HeatWatch(const Communicator& communicator, const FlowSolver& solver, double tolerance)
      : communicator_(communicator), solver_(solver), tolerance_(tolerance) {}

  /// At even intervals.
  HeatMotion sample();
  /// The last sample with its swing, or the mean where it swings to and fro.
  std::vector<WallHeat> wall() const;

 private:
  bool drifts(int face) const;

  Communicator communicator_;
  const FlowSolver& solver_;
  double tolerance_;
  int samples_ = 0;
  std::deque<std::vector<WallHeat>> kept_;
};

}  // namespace aeroheat
