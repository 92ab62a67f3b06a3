#pragma once

#include <functional>
#include <span>
#include <vector>

#include "structure/conduction.hpp"

namespace aeroheat {

/// The loads at a time, given an estimate of the surface temperatures then. It may be collective, and what it returns
/// lasts until its next call.
using LoadSource =
    std::function<std::span<const SurfaceLoad>(double time, std::span<const double> surface_temperatures)>;

/// What a column has exchanged since the start [J/m^2].
struct HeatAccount {
  FaceHeat faces;
  double turnover = 0;  ///< The size of its heating, whichever way it flowed.
};

/// All that is needed to carry on from a time.
struct WallHistory {
  struct Clock {
    double time = 0;
    double next_step = 0;
    std::array<double, 2> last_steps{};  ///< The latest first; 0 before the start.
    int steps = 0;
  };

  Clock clock;
  ThermalState state;
  std::array<PointField, 2> earlier_temperatures;  ///< Before each of the last steps.
  std::vector<HeatAccount> accounts;
  std::vector<MassLoss> losses;  ///< Since the start, if any zone ablates.
};

/// Marches a rank's columns with TR-BDF2 (Hosea and Shampine, 1996): second order, L-stable, and with an error
/// estimate. All ranks take the same steps, because the heating couples their columns. Calls are collective.
class TransientWall {
 public:
  /// The state in `history` has its powers set.
  TransientWall(Conduction& conduction, LoadSource loads, WallHistory& history)
      : conduction_(conduction), loads_(std::move(loads)), history_(history), start_time_(history.clock.time) {}

  /// Takes one step that meets the tolerance, ending at `limit` at the latest. Throws RunError if none does.
  void advance(double limit);
  /// For when the loads jump, or the history was changed from outside.
  void forget_loads() {
    start_loads_.clear();
    was_gentle_ = has_last_middle_ = false;
  }

 private:
  /// Returns the error over its tolerance, on this rank.
  double attempt(double step, double end_time, double limit);
  /// Returns whether the loads at the middle of the step could be taken between those at its ends, which saves
  /// evaluating them.
  bool interpolate_loads(double step, double end_time);
  void evaluate_loads(double time, const PointField& temperatures, std::vector<SurfaceLoad>& loads);
  bool is_gentle_step() const;
  double error_over_tolerance(double end_time, double limit) const;
  void accept(double step);
  /// Keeps the next step from passing the end of a layer.
  void limit_recession();
  /// Lets the next layer take over where one has burnt through.
  void shed_layers();

  Conduction& conduction_;
  LoadSource loads_;
  WallHistory& history_;
  double start_time_;
  ThermalState middle_, end_;
  PointField work_, errors_;
  std::vector<SurfaceLoad> start_loads_, middle_loads_, end_loads_;
  bool was_gentle_ = false;
  bool has_last_middle_ = false;  ///< Whether `middle_` is that of the step that led here.
};

}  // namespace aeroheat
