#include "flight/flow/anchor_solver.hpp"

#include <fmt/format.h>

#include "flight/flow/hybrid_fitter.hpp"
#include "flight/flow/shock_fitter.hpp"

namespace aeroheat {

void SolvedAnchor::broadcast(const Communicator& communicator, int from) {
  const auto share = [&](auto&... values) { (communicator.broadcast(values, from), ...); };
  auto& [condition, cells, convergence, lacks_stagnation_point, trace] = report;
  share(flow.nodes, flow.stagnation, flow.profiles, flow.doubts, condition, cells, convergence, lacks_stagnation_point,
        trace, work);
}

AnchorSolver::AnchorSolver(Teams teams, const Case& setup, const Vehicle& vehicle, Progress& progress,
                           Checkpoint* checkpoint)
    : teams_(std::move(teams)), setup_(setup), vehicle_(vehicle), progress_(progress), checkpoint_(checkpoint) {
  if (vehicle.walls) walls_ = teams_.for_leaders(*vehicle.walls);
  if (!vehicle.has_own_mesh()) return;
  const bool is_alone = teams_.size() == 1;
  const SpreadMesh copy = is_alone ? SpreadMesh() : copy_to_teams(teams_.all(), teams_.mine(), vehicle.imported);
  teams_.all().together([&] { imported_.emplace(teams_.mine(), is_alone ? vehicle.imported : copy); });
}

template <class Use>
void AnchorSolver::with_fitter(const FreeStream& stream, Use use) {
  const SolveRound solve = rounds_in(stream);
  if (vehicle_.plan) use(ShockFitter(teams_.mine(), *vehicle_.plan, setup_.air, stream, solve));
  if (walls_) use(HybridFitter(teams_.mine(), *walls_, setup_.air, stream, solve));
}

SteadyControl AnchorSolver::control_of(bool is_cold, bool is_rough) const {
  constexpr double rough_tolerance = 1e-2;
  constexpr int most_rough_iterations = 1500;
  const auto show = [this, is_rough](const Convergence& state) {
    progress_.status(fmt::format("  {}: iteration {}, residual {:.1e}, wall pressure moves {:.2f}%",
                                 is_rough ? "finding the shock" : "solving", state.iterations, state.unsteadiness.rms,
                                 100 * state.wall_change));
  };
  return {is_cold,
          is_rough ? rough_tolerance : setup_.flow.tolerance,
          is_rough ? most_rough_iterations : setup_.flow.max_iterations,
          show,
          setup_.flow.scheme,
          {},
          is_rough};
}

std::optional<FlowField> AnchorSolver::solve_from_last(FlowDomain& domain, const FreeStream& stream) {
  std::optional<WarmStart> last = std::exchange(last_, std::nullopt);
  if (!last || last->connectivity != domain.connectivity() || !last->is_near(stream)) return std::nullopt;
  SteadyControl control = control_of(false, false);
  control.most_iterations = std::min(control.most_iterations, 100 + 3 * last->iterations);
  std::vector<Primitive> guess =
      domain.mesh().to_part(rescaled(std::move(last->states), setup_.air, last->stream, stream));
  try {
    FlowField field = domain.solve(setup_.air, stream, std::move(guess), control, checkpoint_);
    work_ += field.work;
    if (field.convergence.converged && !field.convergence.is_damped) return field;
  } catch (const RunError&) {  // A cold start follows.
  }
  return std::nullopt;
}

FlowField AnchorSolver::solve_on(FlowDomain& domain, const FreeStream& stream, FittingRound round) {
  if (!round.is_rough) {
    if (std::optional<FlowField> field = solve_from_last(domain, stream)) return std::move(*field);
  }
  std::vector<Primitive> guess;
  if (!round.is_cold) guess = domain.mesh().to_part(std::exchange(round.first_guess, {}));
  FlowField field =
      domain.solve(setup_.air, stream, std::move(guess), control_of(round.is_cold, round.is_rough), checkpoint_);
  work_ += field.work;
  return field;
}

FittedFlow AnchorSolver::solve_round(const FreeStream& stream, FittingRound round) {
  const Communicator& team = teams_.mine();
  FittedFlow flow{std::make_unique<FlowDomain>(team, round.mesh)};
  flow.mesh = deal_out(team, flatten(std::exchange(round.mesh, {})));
  round.first_guess = deal_out(team, std::move(round.first_guess));
  flow.field = solve_on(*flow.domain, stream, std::move(round));
  return flow;
}

SolvedAnchor AnchorSolver::read_anchor(const FlowDomain& domain, const FlowField& field,
                                       const FlightState& condition) const {
  const SampledFlow sampled{field, setup_.air, condition.stream};
  if (const auto place = domain.sampler().shock_on_inflow(sampled)) {
    throw RunError(
        fmt::format("the bow shock touches the outer boundary at {}; move the boundary further from the body",
                    describe_position(*place)));
  }
  const Convergence& state = field.convergence;
  if (!state.converged) {
    throw RunError(fmt::format(
        "the flow did not settle in {} iterations: wall pressures still move by {:.2g}%, and the residual is largest "
        "at {}; look at the mesh there, or raise 'flow.max_iterations' or 'flow.tolerance'",
        state.iterations, 100 * state.wall_change, describe_position(state.unsteadiness.where)));
  }
  SurfaceFlow flow = domain.sampler().surface_flow(sampled, vehicle_.surface, vehicle_.stencil);
  const bool lacks_stagnation_point = !flow.stagnation && vehicle_.surface.is_blunt();
  return {std::move(flow), {condition, domain.mesh().cells(), state, lacks_stagnation_point, field.trace}, work_};
}

bool AnchorSolver::solve_on_shared_mesh(const FreeStream& fitted_to, const FreeStream& stream) try {
  const auto key_of = [](const FreeStream& one) {
    return Digest().add(one.velocity(), one.gas.pressure, one.gas.temperature).text();
  };
  if (shared_ && key_of(shared_->fitted_to) == key_of(fitted_to)) {
    shared_->flow.field = solve_on(*shared_->flow.domain, stream, {.is_cold = true});
  } else {
    shared_.reset();
    FittingRound round =
        HybridFitter(teams_.mine(), walls_.value(), setup_.air, fitted_to, rounds_in(fitted_to)).fitted_round();
    round.first_guess = rescaled(std::move(round.first_guess), setup_.air, fitted_to, stream);
    shared_ = {fitted_to, solve_round(stream, std::move(round))};
  }
  const FittedFlow& flow = shared_->flow;
  return flow.field.convergence.converged && !flow.domain->sampler().shock_on_inflow({flow.field, setup_.air, stream});
} catch (const RunError&) {
  return false;
}

SolvedAnchor AnchorSolver::solve(const FlightState& condition, bool with_volume,
                                 const std::vector<FreeStream>& others) {
  work_ = {};
  const std::optional<FreeStream> fitted_to = walls_ ? stream_to_fit(others, condition.stream) : std::nullopt;
  if (!fitted_to || !solve_on_shared_mesh(*fitted_to, condition.stream)) shared_.reset();
  FittedFlow own;
  if (imported_) {
    own.mesh = deal_out(teams_.mine(), flatten({}));
    own.field = solve_on(*imported_, condition.stream, {.is_cold = true});
  }
  if (!shared_) with_fitter(condition.stream, [&](auto&& fitter) { own = fitter.solve(); });
  FittedFlow& flow = shared_ ? shared_->flow : own;
  const FlowDomain& domain = imported_ ? *imported_ : *flow.domain;
  SolvedAnchor anchor = read_anchor(domain, flow.field, condition);
  std::vector<Primitive> states = domain.mesh().to_run(std::exchange(flow.field.cells, {}));
  if (with_volume) anchor.volume = {shared_ ? flow.mesh : std::move(own.mesh), states};
  // A small mesh is quick from cold, and then gives the same flow on any number of ranks.
  if (useful_ranks(domain.mesh().cells()) > 1)
    last_ = {domain.connectivity(), condition.stream, std::move(states), anchor.report.convergence.iterations};
  return anchor;
}

Mesh AnchorSolver::fitted_mesh(const FreeStream& stream) {
  Mesh mesh;
  with_fitter(stream, [&](const auto& fitter) { teams_.mine().on_root([&] { mesh = fitter.fitted_mesh(); }); });
  return mesh;
}

}  // namespace aeroheat
