#pragma once

#include <functional>
#include <span>
#include <vector>

#include "structure/column.hpp"

namespace aeroheat {

/// The loads at a time, given an estimate of the surface temperatures then. It may be collective.
using LoadSource = std::function<std::vector<SurfaceLoad>(double time, std::span<const double> surface_temperatures)>;

/// Marches a rank's columns with TR-BDF2 (Hosea and Shampine, 1996): second order, L-stable, and with an error
/// estimate. All ranks take the same steps, because the heating couples their columns. Calls are collective.
class TransientWall {
 public:
  TransientWall(const Communicator& communicator, const WallSpec& wall, const WallGrid& grid,
                std::span<const Curvature> curvatures, LoadSource loads, double start_time);

  double time() const { return time_; }
  const std::vector<ColumnState>& states() const { return states_; }
  /// The heat through each column's faces since the start.
  const std::vector<FaceHeat>& totals() const { return totals_; }
  /// The energy that a column has gained, from its temperatures.
  double energy_gain(int column) const;
  /// The time integral of the size of a column's heating, whichever way it flows [J/m^2].
  double heat_exchanged(int column) const { return exchanged_[column]; }

  /// Takes one step that meets the tolerance, ending at `limit` at the latest. Throws RunError if none does.
  void advance(double limit);

 private:
  /// Returns the error over its tolerance, on this rank.
  double attempt(double step, double end_time);
  void accept(double step);

  Communicator communicator_;
  LoadSource loads_;
  double start_temperature_;
  double tolerance_;
  double time_;
  double next_step_ = 0;
  double last_step_ = 0;
  std::vector<Column> columns_;
  std::vector<ColumnState> states_, middle_, end_;  ///< Between steps, `end_` holds the state before the last.
  std::vector<FaceHeat> totals_;
  std::vector<double> exchanged_;
};

}  // namespace aeroheat
