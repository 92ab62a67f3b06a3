#include "solver/steady.hpp"

namespace aeroheat {
namespace {

constexpr double full_courant_number = 1.6;  // AUSM+ is stable to about 1.8 in thin cells
constexpr double round_off_residual = 3e-7;

struct Remedy {
  double courant_number;
  double limiter_release;
  bool damps_everywhere = false;
};

/// What is tried, in turn, each time that the residual stops falling.
constexpr std::array<Remedy, 5> remedies{
    {{full_courant_number, 1}, {full_courant_number, 1e-2}, {1.3, 1e-3}, {1.3, 0}, {1.0, 0, true}}};
constexpr int patience = 4;          // windows
constexpr double stall_share = 0.7;  // of the lowest residual so far
constexpr double transient_wall_change = 0.05;

/// First order, with a rising Courant number, until the shock has left the wall.
int start_up(EulerSolver& solver, int steps) {
  for (int step = 0; step < steps; ++step) {
    solver.step({.courant_number = full_courant_number * std::min(1.0, 0.2 + step / 25.0), .first_order = true});
    if (step == 0 && solver.unsteadiness().largest < round_off_residual) return 1;
  }
  return steps;
}

std::vector<WallState> march_window(EulerSolver& solver, int steps, double courant_number) {
  std::vector<WallState> mean(solver.grid().walls.size());
  for (int step = 0; step < steps; ++step) {
    solver.step({.courant_number = courant_number});
    const std::vector<WallState> wall = solver.wall_states();
    for (int face = 0; face < count(wall); ++face) {
      mean[face].pressure += wall[face].pressure / steps;
      mean[face].velocity += wall[face].velocity / steps;
    }
  }
  return mean;
}

/// A near vacuum, which carries no load and next to no heat, is judged against a small share of the highest pressure.
double wall_change(const Communicator& communicator, const std::vector<WallState>& before,
                   const std::vector<WallState>& after) {
  const double floor =
      2e-3 * communicator.max(after.empty() ? 0 : std::ranges::max(after, {}, &WallState::pressure).pressure);
  double change = 0;
  for (int face = 0; face < count(after); ++face) {
    change = std::max(change,
                      std::abs(after[face].pressure - before[face].pressure) / std::max(after[face].pressure, floor));
  }
  return communicator.max(change);
}

}  // namespace

SteadyResult march_to_steady(const Communicator& communicator, EulerSolver& solver, int dimensions,
                             const SteadyControl& control) {
  // About the number of steps in which a wave crosses the mesh.
  const int window = std::max(30, nearest_int(1.5 * std::pow(communicator.sum(solver.grid().owned), 1.0 / dimensions)));
  SteadyResult result;
  Convergence& state = result.convergence;
  if (control.is_cold_start) state.iterations = start_up(solver, std::min(2 * window, control.most_iterations - 1));
  result.wall = solver.wall_states();

  int calm_windows = 0;
  int stalled_windows = 0;
  int remedy = 0;
  double lowest_residual = 1e30;
  while (!state.converged && state.iterations < control.most_iterations) {
    const int steps = std::min(window, control.most_iterations - state.iterations);
    const std::vector<WallState> before =
        std::exchange(result.wall, march_window(solver, steps, remedies.at(remedy).courant_number));
    state.iterations += steps;
    state.unsteadiness = solver.unsteadiness();
    state.wall_change = wall_change(communicator, before, result.wall);
    calm_windows =
        steps == window && state.wall_change < control.tolerance && state.unsteadiness.rms < control.tolerance
            ? calm_windows + 1
            : 0;
    state.converged = calm_windows >= 2;
    const bool has_fallen = state.unsteadiness.rms < stall_share * lowest_residual;
    if (has_fallen) lowest_residual = state.unsteadiness.rms;
    stalled_windows = has_fallen ? 0 : stalled_windows + 1;
    // A shock that is still on its way keeps the residual up too, and needs its limiters.
    if (stalled_windows >= (state.wall_change < transient_wall_change ? 1 : 4) * patience &&
        remedy + 1 < count(remedies)) {
      solver.hold_limiters(remedies.at(++remedy).limiter_release);
      state.is_damped = remedies.at(remedy).damps_everywhere;
      if (state.is_damped) solver.damp_everywhere();
      stalled_windows = 0;
    }
    if (control.on_progress) control.on_progress(state);
  }
  return result;
}

}  // namespace aeroheat
