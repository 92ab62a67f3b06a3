#include "solver/steady.hpp"

#include "solver/wall_watch.hpp"

namespace aeroheat {
namespace {

constexpr double full_courant_number = 1.6;  // AUSM+ is stable to about 1.8 in thin cells
constexpr double round_off_residual = 3e-7;
constexpr double negligible_share = 1e-3;  // of the tolerance

/// A way of stepping.
struct Gear {
  bool is_implicit;
  double courant_number;
  double limiter_release;
  bool damps_everywhere = false;
};

/// What is tried, in turn, each time that the residual stops falling.
std::vector<Gear> gears_of(Scheme scheme) {
  std::vector<Gear> gears;
  if (scheme != Scheme::rk4) gears = {{true, 100, 1}, {true, 30, 0.03}, {true, 30, 0}, {true, 8, 0}};
  if (scheme == Scheme::implicit) {
    gears.push_back({true, 5, 0, true});
  } else {
    gears.insert(gears.end(), {{false, full_courant_number, 1},
                               {false, full_courant_number, 1e-2},
                               {false, 1.3, 1e-3},
                               {false, 1.3, 0},
                               {false, 1.0, 0, true}});
  }
  return gears;
}

/// Says when the residual has stopped falling.
class StallWatch {
 public:
  bool has_stalled(const Convergence& state) {
    constexpr int patience = 4;          // windows
    constexpr double stall_share = 0.7;  // of the lowest residual so far
    constexpr double transient_wall_change = 0.05;
    const bool has_fallen = state.unsteadiness.rms < stall_share * lowest_residual_;
    if (has_fallen) lowest_residual_ = state.unsteadiness.rms;
    windows_ = has_fallen ? 0 : windows_ + 1;
    // A shock that is still on its way keeps the residual up too, and needs its limiters.
    if (windows_ < (state.wall_change < transient_wall_change ? 1 : 4) * patience) return false;
    windows_ = 0;
    return true;
  }

 private:
  double lowest_residual_ = 1e30;
  int windows_ = 0;
};

/// Says when a flow is as steady as it will get: somewhere it goes on moving, but the windward wall is still.
class RestlessWatch {
 public:
  bool has_settled(const WallChange& change, double tolerance, bool is_rough) {
    const int patience = is_rough ? 0 : 4;  // windows
    const bool has_fallen = stalled_windows_ < patience && change.outside_wake < 0.5 * lowest_change_;
    if (has_fallen) lowest_change_ = change.outside_wake;
    stalled_windows_ = has_fallen ? 0 : stalled_windows_ + 1;
    // What swings in the lee shakes the windward wall a little, which waiting does not cure.
    const double allowed = tolerance * (is_rough ? 0.5 : std::clamp(stalled_windows_ / 5.0, 1.0, 10.0));
    calm_windows_ = change.windward < allowed ? calm_windows_ + 1 : 0;
    return stalled_windows_ >= patience && calm_windows_ >= (is_rough ? 2 : WallWatch::kept_windows);
  }

 private:
  double lowest_change_ = 1e30;
  int stalled_windows_ = 0;
  int calm_windows_ = 0;
};

class SteadyMarch {
 public:
  SteadyMarch(const Communicator& communicator, FlowSolver& solver, int dimensions, const SteadyControl& control)
      : communicator_(communicator),
        solver_(solver),
        control_(control),
        may_stay_restless_(dimensions == 3),
        gears_(gears_of(control.scheme)),
        cells_across_(std::pow(communicator.sum(solver.grid().owned), 1.0 / dimensions)),
        is_large_(dimensions == 3 && cells_across_ > control.large_mesh_width) {}

  SteadyResult run() {
    if (control_.is_cold_start) start_up();
    WallWatch wall(communicator_, solver_);
    StallWatch stall;
    RestlessWatch restless;
    int averaged_windows = 1;
    std::vector<Convergence> trace;
    while (!state_.converged && state_.iterations < control_.most_iterations) {
      const int steps = std::min(window(), control_.most_iterations - state_.iterations);
      for (int step = 0; step < steps; ++step) {
        advance(false);
        wall.sample();
      }
      const WallChange change = wall.close_window();
      judge(change, steps == window());
      if (!state_.converged && may_stay_restless_ && steps == window() &&
          restless.has_settled(change, control_.tolerance, control_.is_rough)) {
        state_.converged = true;
        averaged_windows = WallWatch::kept_windows;
      }
      if (!state_.converged && stall.has_stalled(state_) && gear_ + 1 < count(gears_)) {
        const bool was_implicit = gear().is_implicit;
        change_gear();
        if (was_implicit != gear().is_implicit) stall = {};
      }
      trace.push_back(state_);
      if (control_.on_progress) control_.on_progress(state_);
      if (control_.should_pause && communicator_.any(control_.should_pause())) break;
    }
    return {state_, wall.mean(averaged_windows), std::move(trace)};
  }

 private:
  const Gear& gear() const { return gears_[gear_]; }

  /// About the number of steps in which a wave crosses the mesh.
  int window() const {
    if (!gear().is_implicit) return std::max(30, nearest_int(1.5 * cells_across_));
    return std::max(10, nearest_int(2.4 * cells_across_ / gear().courant_number));
  }

  void advance(bool first_order) {
    const int step = state_.iterations++;
    state_.is_implicit = gear().is_implicit;
    if (gear().is_implicit) {
      solver_.relax({std::min(gear().courant_number, ramped_courant_number(step)), first_order,
                     negligible_share * control_.tolerance, is_large_});
    } else {
      const double share = first_order ? std::min(1.0, 0.2 + step / 25.0) : 1;
      solver_.step({.courant_number = share * gear().courant_number, .first_order = first_order});
    }
  }

  /// First order, with a rising Courant number, until the shock has left the wall.
  void start_up() {
    const int steps = std::min(2 * window(), control_.most_iterations - 1);
    while (state_.iterations < steps) {
      advance(true);
      if (state_.iterations == 1 && solver_.unsteadiness().largest < round_off_residual) return;
    }
  }

  void judge(const WallChange& change, bool is_whole_window) {
    const double last_change = std::exchange(state_.wall_change, change.outside_wake);
    state_.unsteadiness = solver_.unsteadiness();
    const bool is_quiet = is_whole_window && state_.unsteadiness.rms < control_.tolerance;
    calm_windows_ = is_quiet && change.anywhere < control_.tolerance ? calm_windows_ + 1 : 0;
    calm_outside_wake_ = is_quiet && change.outside_wake < control_.tolerance ? calm_outside_wake_ + 1 : 0;
    // Implicit windows are short, so a slow drift must be small even when summed as a geometric series.
    const double ratio = std::min(0.8, state_.wall_change / (last_change + 1e-30));
    const bool drifts = gear().is_implicit && state_.wall_change * ratio / (1 - ratio) > control_.tolerance;
    // A wake may never come to rest, and gets only a little longer than the rest of the wall.
    state_.converged = (calm_windows_ >= 2 || calm_outside_wake_ >= 4) && !drifts;
  }

  void change_gear() {
    solver_.hold_limiters(gears_[++gear_].limiter_release);
    state_.is_damped = gear().damps_everywhere;
    if (state_.is_damped) solver_.damp_everywhere();
  }

  Communicator communicator_;
  FlowSolver& solver_;
  const SteadyControl& control_;
  bool may_stay_restless_;
  std::vector<Gear> gears_;
  double cells_across_;
  bool is_large_;
  int gear_ = 0;
  int calm_windows_ = 0;
  int calm_outside_wake_ = 0;
  Convergence state_;
};

}  // namespace

SteadyResult march_to_steady(const Communicator& communicator, FlowSolver& solver, int dimensions,
                             const SteadyControl& control) {
  return SteadyMarch(communicator, solver, dimensions, control).run();
}

}  // namespace aeroheat
