#pragma once

#include <deque>

#include "solver/flow_solver.hpp"

namespace aeroheat {

/// Relative changes of the wall pressure from one window of iterations to the next.
struct WallChange {
  double anywhere = 0;  ///< The largest on any face.
  /// The same, but with the faces in a wake judged together, by their mean beside the highest pressure.
  double outside_wake = 0;
  /// The mean on the faces that bear the wind, by their load; or if it is more, 0.3 of that near the highest pressure.
  double windward = 0;
};

/// Averages the wall's state over windows of iterations, and compares each window with the last.
class WallWatch {
 public:
  WallWatch(const Communicator& communicator, const FlowSolver& solver);

  /// Adds the solver's present state to the window.
  void sample();
  /// Collective.
  WallChange close_window();
  /// For each of the grid's wall faces, over so many of the last windows.
  std::vector<WallState> mean(int windows) const;

  static constexpr int kept_windows = 4;

 private:
  bool is_in_wake(int face) const;

  Communicator communicator_;
  const FlowSolver& solver_;
  std::deque<std::vector<WallState>> means_;  ///< The latest first.
  std::vector<WallState> sum_;
  double vacuum_ = 0;  ///< The pressure under which changes count for less.
  int samples_ = 0;
};

}  // namespace aeroheat
