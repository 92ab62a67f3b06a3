#include "flight/anchors/flight_flow.hpp"

#include <fmt/format.h>

#include "core/stopwatch.hpp"
#include "flight/anchors/flow_store.hpp"
#include "heating/edge/base_flow.hpp"
#include "heating/edge/simple_flows.hpp"
#include "heating/layer/crossflow.hpp"

namespace aeroheat {
namespace {

// What each adds to the width of the heating's band, as a share.
constexpr double newtonian_uncertainty = 0.3;
constexpr double simplex_uncertainty = 0.2;
constexpr double hybrid_uncertainty = 0.05;
constexpr double held_flow_uncertainty = 0.3;

}  // namespace

std::string describe_condition(const FlightState& condition) {
  std::string text = fmt::format("Mach {:.3g}, {:.6g} Pa, {:.3g} deg", condition.stream.mach(),
                                 condition.stream.gas.pressure, degrees(condition.angle_of_attack));
  return condition.sideslip == 0 ? text : fmt::format("{}, sideslip {:.3g} deg", text, degrees(condition.sideslip));
}

FlightFlow::FlightFlow(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, Progress& progress,
                       const FlowStore* store)
    : communicator_(communicator),
      setup_(setup),
      vehicle_(vehicle),
      progress_(progress),
      store_(store),
      plan_(setup.air, setup.trajectory, store != nullptr ? store->offered() : std::vector<FlightState>()),
      kept_key_(
          std::ranges::max(plan_.shares(setup.trajectory.at(setup.trajectory.end())), {}, &AnchorShare::share).key) {}

void FlightFlow::keep(const AnchorKey& key, SurfaceFlow flow) {
  if (is_full(setup_.heating.method) && !setup_.prescribed)
    flow.crossflow = find_crossflow(vehicle_.surface, vehicle_.stencil, setup_.air, plan_.condition(key).stream, flow);
  anchors_[key] = std::move(flow);
}

void FlightFlow::solve_round(AnchorSolver& solver, const std::vector<AnchorKey>& keys) {
  const Teams& teams = solver.teams();
  const int solved = count(anchors_);
  for (int i = 0; i < count(keys); ++i) {
    progress_.note(fmt::format("Euler solution {} of {}: {}", solved + i + 1,
                               std::max(solved + 1, count(plan_.route())),
                               describe_condition(plan_.condition(keys[i]))));
  }
  std::vector<FreeStream> streams;
  for (const AnchorKey& key : plan_.route()) streams.push_back(plan_.condition(key).stream);
  SolvedAnchor mine;
  communicator_.together([&] {
    if (teams.index() >= count(keys)) return;
    const FlightState condition = plan_.condition(keys[teams.index()]);
    try {
      mine = solver.solve(condition, keys[teams.index()] == kept_key_, streams);
      if (store_ != nullptr) store_->save(teams.mine(), mine);
    } catch (const RunError& error) {
      throw RunError(fmt::format("at {}: {}", describe_condition(condition), error.what()));
    }
  });
  if (store_ != nullptr) store_->checkpoint().gather_warnings();

  double seconds = 0;
  for (int i = 0; i < count(keys); ++i) {
    SolvedAnchor anchor{mine.flow, mine.report, mine.work};
    anchor.broadcast(communicator_, teams.leader_of(i));
    if (keys[i] == kept_key_) kept_ = {anchor.report.condition, anchor.report.cells, std::exchange(mine.volume, {})};
    progress_.note(fmt::format("  settled on {} cells in {} iterations", anchor.report.cells,
                               anchor.report.convergence.iterations));
    statistics_.work.residual_evaluations += anchor.work.residual_evaluations;
    seconds = std::max(seconds, anchor.work.seconds);
    statistics_.anchors.push_back(std::move(anchor.report));
    keep(keys[i], std::move(anchor.flow));
  }
  statistics_.work.seconds += seconds;
}

void FlightFlow::solve_all(const std::vector<AnchorKey>& keys) {
  if (keys.empty()) return;
  const int teams = best_team_count(communicator_.size(), vehicle_, count(keys));
  AnchorSolver solver(Teams(communicator_, teams), setup_, vehicle_, progress_,
                      store_ != nullptr ? &store_->checkpoint() : nullptr);
  const int rounds = (count(keys) + teams - 1) / teams;
  for (int round = 0; round < rounds; ++round) {
    progress_.advance(Stage::flow, 1.0 * count(anchors_) / std::max(count(anchors_) + 1, count(plan_.route())));
    std::vector<AnchorKey> side_by_side;
    for (int i = round; i < count(keys); i += rounds) side_by_side.push_back(keys[i]);
    solve_round(solver, side_by_side);
  }
}

bool FlightFlow::recall(const AnchorKey& key) {
  if (store_ == nullptr) return false;
  std::optional<SolvedAnchor> stored;
  communicator_.on_root([&] { stored = store_->load(plan_.condition(key)); });
  if (!communicator_.any(stored.has_value())) return false;
  SolvedAnchor anchor = std::move(stored).value_or(SolvedAnchor());
  anchor.broadcast(communicator_, 0);
  progress_.note(fmt::format("Stored solution: {}", describe_condition(anchor.report.condition)));
  ++statistics_.reused;
  statistics_.anchors.push_back(std::move(anchor.report));
  keep(key, std::move(anchor.flow));
  return true;
}

void FlightFlow::recall_volume() {
  if (kept_ || store_ == nullptr) return;
  KeptFlow kept;
  communicator_.on_root([&] {
    std::vector<AnchorKey> keys{kept_key_};
    keys.insert(keys.end(), plan_.route().rbegin(), plan_.route().rend());
    for (const AnchorKey& key : keys) {
      if (auto volume = store_->load_volume(plan_.condition(key))) {
        kept = {plan_.condition(key), count(volume->states), std::move(*volume)};
        return;
      }
    }
    progress_.note("  None of these was stored with its volume, so there will be no flow.cgns");
  });
  communicator_.broadcast(kept.condition);
  communicator_.broadcast(kept.cells);
  if (kept.cells == 0) return;
  kept.flow = {deal_out(communicator_, std::move(kept.flow.mesh)),
               deal_out(communicator_, std::move(kept.flow.states))};
  kept_ = std::move(kept);
}

const SurfaceFlow& FlightFlow::anchor(const AnchorKey& key) {
  if (!anchors_.contains(key)) {
    const ScopedTimer timer(statistics_.seconds);
    if (!recall(key)) solve_all({key});
  }
  return anchors_.at(key);
}

void FlightFlow::refine() {
  const auto flow_at = [&](const AnchorKey& key) -> const SurfaceFlow& { return anchor(key); };
  for (int allowed = count(plan_.route());; --allowed) {
    const auto estimate = plan_.estimate_error(vehicle_.surface.areas, flow_at);
    if (!estimate) return;
    statistics_.interpolation_error = estimate->error;
    if (estimate->error <= most_interpolation_error || allowed == 0) return;
    progress_.note(fmt::format("Interpolation may err by {:.1f}%, so an anchor is added", 100 * estimate->error));
    anchor(plan_.add(estimate->condition));
  }
}

void FlightFlow::solve_anchors() {
  if (setup_.flow.model != FlowModel::euler) return;
  {
    const ScopedTimer timer(statistics_.seconds);
    std::vector<AnchorKey> route = plan_.route();
    std::erase_if(route, [&](const AnchorKey& key) { return recall(key); });
    solve_all(route);
    recall_volume();
  }
  if (!setup_.prescribed) refine();
}

const std::vector<double>& FlightFlow::shade_in(const FlightState& state) {
  constexpr double step = radians(0.25);  // Spares casting the shadow anew at each time.
  const Vec3 wind =
      wind_direction(step * std::round(state.angle_of_attack / step), step * std::round(state.sideslip / step));
  if (!shade_) shade_.emplace(vehicle_.surface);
  if (norm(wind - shade_wind_) > 0) shaded_shares_ = shade_->shares(shade_wind_ = wind);
  return shaded_shares_;
}

SurfaceFlow FlightFlow::at(const FlightState& state) {
  if (setup_.flow.model == FlowModel::freestream) return free_stream_flow(vehicle_.surface, state.section);
  const FreeStream solved = setup_.trajectory.solved_stream(state);
  SurfaceFlow flow;
  if (setup_.flow.model == FlowModel::newtonian) {
    flow = newtonian_flow(vehicle_.surface, vehicle_.stencil, setup_.air, solved, shade_in(state));
  } else {
    // A flight may clip a simplex between the samples that planned its route; that anchor is solved here.
    std::vector<WeightedFlow> flows;
    for (const auto& [key, share] : plan_.shares(state)) flows.push_back({&anchor(key), share});
    flow = blend(flows);
  }
  flow.uncertainty = setup_.flow.model == FlowModel::newtonian ? newtonian_uncertainty
                                                               : std::hypot(statistics_.interpolation_error.value_or(0),
                                                                            vehicle_.has_simplices ? simplex_uncertainty
                                                                            : vehicle_.walls       ? hybrid_uncertainty
                                                                                                   : 0);
  if (solved.speed > state.section.speed) {
    flow = slowed(std::move(flow), solved, state.section);
    flow.uncertainty = std::hypot(flow.uncertainty, held_flow_uncertainty);
  }
  separate_bases(vehicle_.surface, vehicle_.stencil, setup_.air, state.section, flow);
  return flow;
}

SpreadMesh FlightFlow::first_mesh() {
  if (vehicle_.has_own_mesh()) return vehicle_.imported;
  const FreeStream stream = setup_.trajectory.solved_stream(setup_.trajectory.at(setup_.trajectory.start()));
  return deal_out(communicator_,
                  flatten(AnchorSolver(Teams(communicator_, 1), setup_, vehicle_, progress_).fitted_mesh(stream)));
}

}  // namespace aeroheat
