#include "flight/correction/corrections.hpp"

#include <fmt/format.h>

#include "flight/anchors/flow_store.hpp"
#include "flight/correction/reference_ratios.hpp"
#include "flight/correction/viscous_plan.hpp"
#include "flight/correction/viscous_quality.hpp"
#include "flight/correction/viscous_solver.hpp"

namespace aeroheat {
namespace {

// How far a stored solution may lie from a condition that the run chose, and from one that the case gave.
constexpr double chosen_reach = 0.15;
constexpr double given_reach = 1e-3;

/// Whether a stored solution's wall is so like the task's that its ratios serve. The limits are judgements.
bool has_like_wall(const ViscousSolution& stored, const ViscousTask& task) {
  double temperature = 0;
  double intermittency = 0;
  for (int node = 0; node < count(stored.nodes); ++node) {
    temperature += std::abs(std::log(stored.nodes[node].temperature / task.expected[node].temperature));
    intermittency += std::abs(stored.nodes[node].intermittency - task.expected[node].intermittency);
  }
  return temperature < 0.15 * count(stored.nodes) && intermittency < 0.01 * count(stored.nodes);
}

class Corrector {
 public:
  Corrector(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, const ExpectedWall& expected,
            const FlowStore& store, Progress& progress)
      : communicator_(communicator),
        setup_(setup),
        vehicle_(vehicle),
        expected_(expected),
        store_(store),
        progress_(progress) {}

  Corrections take() && { return std::move(result_); }

  /// `case_wall` is used if the reference has no temperatures.
  void tie_to(const ReferenceSpec& spec, const SurveyedTime& case_wall) {
    std::optional<PlacedReference> placed;
    std::vector<double> temperatures = communicator_.gather_to_all(case_wall.own_temperatures);
    communicator_.on_root([&] {
      placed.emplace(spec, vehicle_);
      if (spec.has_temperatures) temperatures = placed->temperatures();
    });
    communicator_.broadcast(temperatures);
    const std::vector<ExpectedNode> expected = expected_.at(spec.state, temperatures, false);
    std::vector<KnownRatio> ratios;
    ReferenceReport& report = result_.references.emplace_back();
    communicator_.on_root([&] {
      ratios = placed.value().ratios(expected, report);
      if (const int unused = count(spec.points) - report.points; unused > 0) {
        warn(fmt::format(
            "{} of the {} points of '{}' are not used: {} lie off the wall, and any others have a heat flux "
            "of the wrong sign, or a wall near recovery",
            unused, count(spec.points), spec.name, placed->points_left_out()));
      }
    });
    communicator_.broadcast(ratios);
    result_.heating.add(spec.state, std::move(ratios), true);
    double nearest = 1e300;
    for (const FlightState& state : setup_.trajectory.samples())
      nearest = std::min(nearest, viscous_distance(state, spec.state));
    if (nearest > 1.5) {
      warn(fmt::format("the condition of '{}' is far from all of the flight's, so it corrects the heating {}",
                       spec.name, nearest < 4 ? "only in part" : "not at all"));
    }
  }

  void solve_at(const std::vector<const SurveyedTime*>& times, double reach) {
    std::vector<ViscousTask> unsolved;
    bool is_last_unsolved = false;
    for (const SurveyedTime* time : times) {
      ViscousTask task = task_at(*time);
      is_last_unsolved = !recall(task, reach, time == times.back());
      if (is_last_unsolved) unsolved.push_back(std::move(task));
    }
    if (unsolved.empty()) return;
    const Teams teams(communicator_,
                      best_team_count(communicator_.size(), vehicle_, count(unsolved), viscous_cell_ratio));
    ViscousSolver solver(teams, setup_, vehicle_, progress_, &store_.checkpoint());
    for (int first = 0; first < count(unsolved); first += teams.size()) {
      const int tasks = std::min(teams.size(), count(unsolved) - first);
      solve_round(teams, solver, std::span(unsolved).subspan(first, tasks),
                  is_last_unsolved && first + tasks == count(unsolved));
    }
    std::ranges::sort(result_.viscous, {}, [](const ViscousReport& report) { return report.condition.time; });
  }

  void warn(const std::string& warning) const { store_.checkpoint().warn(warning); }

 private:
  ViscousTask task_at(const SurveyedTime& time) const {
    const std::vector<double> temperatures = communicator_.gather_to_all(time.own_temperatures);
    ViscousTask task{time.state, expected_.cool_enough(time.state, temperatures)};
    for (int node = 0; node < count(temperatures); ++node) {
      const Zone& zone = expected_.zone_of(node);
      const ExpectedNode& expected = task.expected[node];
      const bool radiates = zone.model == WallModel::steady && (!zone.conducts() || zone.back.is_adiabatic()) &&
                            !setup_.heating.shock_radiation && expected.temperature == temperatures[node];
      const double emissivity =
          zone.varying_emissivity ? (*zone.varying_emissivity)(expected.temperature) : zone.emissivity;
      task.conditions.push_back({expected.temperature, radiates ? emissivity * stefan_boltzmann : 0,
                                 zone.environment_temperature.value_or(time.state.sky_temperature),
                                 expected.intermittency, expected.film_coefficient, !expected.is_base});
    }
    return task;
  }

  bool recall(const ViscousTask& task, double reach, bool with_volume) {
    std::optional<ViscousSolution> stored;
    communicator_.on_root([&] {
      stored = store_.load_viscous(task.condition, reach, with_volume,
                                   [&](const ViscousSolution& solution) { return has_like_wall(solution, task); });
    });
    if (!communicator_.any(stored.has_value())) return false;
    ViscousSolution solution = std::move(stored).value_or(ViscousSolution());
    solution.broadcast(communicator_, 0);
    solution.condition.time = task.condition.time;
    progress_.note("Stored Navier-Stokes solution: " + describe_condition(solution.condition));
    accept(solution, true);
    if (communicator_.any(!solution.volume.states.empty())) {
      keep_volume(solution, {deal_out(communicator_, std::move(solution.volume.mesh)),
                             deal_out(communicator_, std::move(solution.volume.states))});
    }
    return true;
  }

  void solve_round(const Teams& teams, ViscousSolver& solver, std::span<const ViscousTask> tasks, bool keeps_last) {
    for (const ViscousTask& task : tasks)
      progress_.note("Navier-Stokes solution: " + describe_condition(task.condition));
    ViscousSolution mine;
    communicator_.together([&] {
      if (teams.index() >= count(tasks)) return;
      const ViscousTask& task = tasks[teams.index()];
      try {
        mine = solver.solve(task, keeps_last && teams.index() + 1 == count(tasks));
        // One that the case cut short must not stand in for a later run that allows more.
        if (mine.quality.iterations < setup_.flow.max_iterations) store_.save(teams.mine(), mine);
      } catch (const RunError& error) {
        throw RunError(fmt::format("in the Navier-Stokes solution at {}: {}; 'flow.model: euler' does without it",
                                   describe_condition(task.condition), error.what()));
      }
    });
    store_.checkpoint().gather_warnings();
    for (int team = 0; team < count(tasks); ++team) {
      ViscousSolution solution{mine.condition, mine.quality, mine.nodes, mine.work};
      solution.broadcast(communicator_, teams.leader_of(team));
      progress_.note(fmt::format("  {:.0f} cells, {:.0f} iterations; the mesh's error is about {:.1f}%",
                                 solution.quality.cells, solution.quality.iterations,
                                 100 * solution.quality.mesh_error));
      result_.work += solution.work;
      accept(solution, false);
      if (keeps_last && team + 1 == count(tasks)) keep_volume(solution, std::move(mine.volume));
    }
  }

  void keep_volume(const ViscousSolution& solution, VolumeFlow volume) {
    result_.volume = {solution.condition, nearest_int(solution.quality.cells), std::move(volume), true};
  }

  void accept(const ViscousSolution& solution, bool is_reused) {
    std::vector<double> temperatures(solution.nodes.size());
    std::ranges::transform(solution.nodes, temperatures.begin(), &ViscousNode::temperature);
    const std::vector<ExpectedNode> expected = expected_.at(solution.condition, temperatures, true);
    std::vector<KnownRatio> ratios = ratios_of(vehicle_, solution, expected);
    result_.viscous.push_back({solution.condition, solution.quality, range_of(vehicle_.surface, ratios), is_reused});
    result_.heating.add(solution.condition, std::move(ratios), false);
    for (const std::string& doubt : doubts_about(solution, expected, vehicle_)) warn(doubt);
  }

  Communicator communicator_;
  const Case& setup_;
  const Vehicle& vehicle_;
  const ExpectedWall& expected_;
  const FlowStore& store_;
  Progress& progress_;
  Corrections result_;
};

}  // namespace

Corrections find_corrections(const Communicator& communicator, const Case& setup, const Vehicle& vehicle,
                             FlightFlow& flow, const std::vector<ColumnSpec>& columns, const FlowStore& store,
                             Progress& progress) {
  const ExpectedWall expected(communicator, setup, vehicle, flow, columns);
  Corrector corrector(communicator, setup, vehicle, expected, store, progress);
  const std::vector<SurveyedTime> survey = survey_flight(communicator, setup, vehicle, flow, columns);
  for (const ReferenceSpec& reference : setup.references) corrector.tie_to(reference, survey.front());
  if (const auto& spec = setup.flow.viscous) {
    std::vector<const SurveyedTime*> times;
    for (const double time : spec->times)
      times.push_back(&*std::ranges::min_element(
          survey, {}, [&](const SurveyedTime& entry) { return std::abs(entry.state.time - time); }));
    if (spec->times.empty()) {
      for (const int time : place_solutions(survey, spec->count)) times.push_back(&survey[time]);
    }
    if (std::erase_if(times, [](const SurveyedTime* time) { return !time->can_be_solved; }) > 0 || times.empty()) {
      corrector.warn(fmt::format("the flight is too slow or its gas too thin for a Navier-Stokes solution{}",
                                 times.empty() ? ", so none corrects its heating" : " at some of the given times"));
    }
    corrector.solve_at(times, spec->times.empty() && !setup.trajectory.is_steady() ? chosen_reach : given_reach);
  }
  return std::move(corrector).take();
}

void FlightFlow::solve_corrections(const std::vector<ColumnSpec>& columns) {
  if (!setup_.flow.viscous && setup_.references.empty()) return;
  const double before = statistics_.seconds;
  const Stopwatch watch;
  Corrections corrections = find_corrections(communicator_, setup_, vehicle_, *this, columns, *store_, progress_);
  correction_ = std::move(corrections.heating);
  statistics_.viscous = std::move(corrections.viscous);
  statistics_.references = std::move(corrections.references);
  statistics_.work += corrections.work;
  statistics_.seconds = before + watch.seconds();
  if (corrections.volume) kept_ = std::move(corrections.volume);
}

}  // namespace aeroheat
