#include "solver/viscous/viscous_field.hpp"

#include "core/errors.hpp"
#include "solver/viscous/first_layer.hpp"
#include "solver/viscous/heat_watch.hpp"

namespace aeroheat {
namespace {

constexpr int heat_window = 10;       // steps
constexpr double small_share = 0.15;  // of the wall

struct ViscousGear {
  double courant_number;
  double limiter_release;
};

/// What is tried, in turn, while the heat flux swings to and fro.
constexpr std::array<ViscousGear, 3> viscous_gears{{{100, 1}, {50, 0.02}, {20, 0}}};

/// Says when a gear will bring the wall no nearer to rest.
class HeatStall {
 public:
  bool has_stalled(const HeatMotion& motion, double residual, int steps) {
    constexpr double wild_residual = 3e-3;
    const bool runs_away =
        residual > std::max(wild_residual, 2 * least_residual_) && steps - start_ >= 20 && steps > 30;
    least_residual_ = std::min(least_residual_, residual);
    if (motion.moving < 0.7 * least_moving_) std::tie(least_moving_, last_gain_) = std::pair{motion.moving, steps};
    const bool swings = steps - start_ >= std::max(60, steps / 3) && motion.drifting < 0.4 * motion.moving;
    // A slow swing looks like a drift. A bubble that still grows moves much of the wall, though.
    const bool lingers = motion.moving < small_share && steps - std::max(start_, last_gain_) >= std::max(30, steps / 4);
    const bool has_stalled = swings || lingers || runs_away;
    if (has_stalled) start_ = steps;
    return has_stalled;
  }

 private:
  double least_residual_ = 1;
  double least_moving_ = 1;
  int last_gain_ = 0;
  int start_ = 0;
};

void refuse_stuck_flow(const Communicator& communicator, const FlowSolver& solver) {
  constexpr double most_stuck_share = 2e-3;  // A vacuum in a wake may hold a few.
  const std::vector<int>& stuck = solver.stuck_cells();
  if (communicator.sum(count(stuck)) <= most_stuck_share * communicator.sum(solver.grid().owned)) return;
  communicator.together([&] {
    if (!stuck.empty())
      throw RunError("the flow diverged at " + describe_position(solver.grid().centres[stuck.front()]));
  });
}

}  // namespace

ViscousField march_to_steady_heat(const Communicator& communicator, FlowSolver& solver, const ViscousControl& control) {
  const bool is_3d = dimension(solver.grid().space) == 3;
  const double settled_share = is_3d ? 0.02 : 0.005;
  const int most_steps = std::min(control.most_iterations, is_3d ? 600 : 4000);
  HeatWatch watch(communicator, solver, control.tolerance);
  HeatStall stall;
  HeatConvergence state{control.steps_before};
  for (int gear = 0, steps = 0; !state.has_ended;) {
    for (int step = 0; step < heat_window; ++step, ++state.iterations)
      solver.relax({std::min(viscous_gears.at(gear).courant_number, std::pow(1.25, std::min(steps++, 100)))});
    const HeatMotion motion = watch.sample();
    state.moving_share = motion.moving;
    const bool has_stalled = stall.has_stalled(motion, solver.unsteadiness().rms, steps);
    // In 3D a few corners never come to rest, whatever the gear.
    const bool is_last_gear = gear + 1 == count(viscous_gears) || (is_3d && motion.moving < small_share);
    state.has_ended = motion.moving <= settled_share || state.iterations >= most_steps || (has_stalled && is_last_gear);
    if (has_stalled && !state.has_ended) solver.hold_limiters(viscous_gears.at(++gear).limiter_release);
    if (control.on_progress) control.on_progress(state);
    if (control.should_pause && communicator.any(control.should_pause())) break;
  }
  if (state.has_ended) refuse_stuck_flow(communicator, solver);
  solver.release_workspace();
  return {solver.states(), watch.wall(), state, solver.work()};
}

ViscousField solve_viscous_flow(const SplitMesh& mesh, const Air& air, const FreeStream& stream,
                                const ViscousSetup& setup, std::vector<Primitive> first_guess,
                                const ViscousControl& control) {
  ViscousField field;
  MeshPart part = mesh.part();
  mesh.all().together([&] {
    if (!mesh.has_part()) return;
    Grid grid(std::exchange(part, {}));
    if (!control.has_boundary_layers) add_boundary_layers(grid, air, setup, first_guess);
    FlowSolver solver(mesh.solvers(), std::move(grid), air,
                      {stream.gas.density, stream.velocity(), stream.gas.pressure});
    solver.set_states(std::exchange(first_guess, {}));
    solver.make_viscous(setup);
    field = march_to_steady_heat(mesh.solvers(), solver, control);
  });
  mesh.all().broadcast(field.convergence);
  mesh.all().broadcast(field.work);
  return field;
}

}  // namespace aeroheat
