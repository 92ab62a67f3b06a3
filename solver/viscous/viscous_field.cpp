#include "solver/viscous/viscous_field.hpp"

#include <fmt/format.h>
#include <deque>

#include "solver/viscous/first_layer.hpp"
#include "solver/viscous/viscous_terms.hpp"

namespace aeroheat {
namespace {

constexpr int heat_window = 10;  // steps
double knob(const char* name, double usual) {
  const char* v = std::getenv(name);
  return v ? std::atof(v) : usual;
}

/// Keeps the wall's heat flux over the last quarter of a march, since it may drift long after all else is still.
class HeatWatch {
 public:
  HeatWatch(const Communicator& communicator, const FlowSolver& solver)
      : communicator_(communicator), terms_(*solver.viscous_terms()), faces_(count(solver.grid().walls)) {}

  void sample() {
    constexpr int fewest_kept = 3;
    kept_.emplace_back(terms_.walls().begin(), terms_.walls().begin() + faces_);
    if (count(kept_) > std::max(fewest_kept, ++samples_ / 4 + 1)) kept_.pop_front();
  }

  /// The last state, or the mean where it moves by more than `tolerance` and not one way.
  std::vector<WallHeat> wall(double tolerance) const {
    constexpr double floor_share = 0.2;  // of the typical heat flux, below which changes count against that instead
    double logarithms = 0;
    for (const WallHeat& face : kept_.back()) logarithms += std::log(std::abs(face.heat_flux) + 1e-30);
    const double floor = floor_share * std::exp(communicator_.sum(logarithms) / communicator_.sum(faces_));
    std::vector<WallHeat> wall = kept_.back();
    for (int face = 0; face < faces_; ++face) {
      const auto flux = [face](const std::vector<WallHeat>& sample) { return sample[face].heat_flux; };
      const auto [least, most] = std::ranges::minmax_element(kept_, {}, flux);
      const double range = flux(*most) - flux(*least);
      wall[face].swing = range / std::max(std::abs(wall[face].heat_flux), floor);
      if (wall[face].swing < tolerance || std::abs(flux(kept_.back()) - flux(kept_.front())) > 0.8 * range) continue;
      wall[face].heat_flux = 0;
      for (const auto& sample : kept_) wall[face].heat_flux += flux(sample) / count(kept_);
    }
    return wall;
  }

  double moving_share(double tolerance) const {
    const std::vector<WallHeat> faces = wall(tolerance);
    double moving = 0;
    double watched = 0;
    for (int face = 0; face < faces_; ++face) {
      if (!terms_.conditions()[face].must_settle) continue;
      moving += faces[face].swing < tolerance ? 0 : 1;
      ++watched;
    }
    return samples_ < 3 ? 1 : communicator_.sum(moving) / std::max(communicator_.sum(watched), 1.0);
  }

 private:
  Communicator communicator_;
  const ViscousTerms& terms_;
  int faces_;
  int samples_ = 0;
  std::deque<std::vector<WallHeat>> kept_;
};

}  // namespace

ViscousField march_to_steady_heat(const Communicator& communicator, FlowSolver& solver, const ViscousControl& control) {
  const bool is_3d = dimension(solver.grid().space) == 3;
  const double settled_share = is_3d ? 0.02 : 0.005;
  const double highest_courant_number = knob("CFL", 100);
  const int hold = knob("HOLD", 1e9);
  HeatWatch watch(communicator, solver);
  HeatConvergence state{control.steps_before};
  while (!state.has_ended) {
    for (int step = 0; step < heat_window; ++step)
      solver.relax({std::min(highest_courant_number,
                             knob("CFL0", 1) * std::pow(knob("RAMP", 1.25), std::min(state.iterations++, 100)))});
    if (state.iterations == hold) solver.hold_limiters(knob("REL", 0.03));
    watch.sample();
    state.moving_share = watch.moving_share(control.tolerance);
    state.has_ended = state.moving_share <= settled_share ||
                      state.iterations >= std::min<int>(knob("MAXIT", 1e9), control.most_iterations);
    if (knob("TRACE", 0) > 0) {
      const auto u = solver.unsteadiness();
      const double m2 = watch.moving_share(0.03);
      if (communicator.is_root() && state.iterations % int(knob("TRACE", 0)) == 0)
        fmt::print("it {} moving {:.3f} {:.3f} rms {:.1e} max {:.1e} at {:.4f} {:.4f} {:.4f} fb {} t {:.2f}\n",
                   state.iterations, state.moving_share, m2, u.rms, u.largest, u.where.x, u.where.y, u.where.z, 0,
                   solver.work().seconds);
    }
    if (control.on_progress) control.on_progress(state);
    if (control.should_pause && communicator.any(control.should_pause())) break;
  }
  solver.release_workspace();
  return {solver.states(), watch.wall(control.tolerance), state, solver.work()};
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
