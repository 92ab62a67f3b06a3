#include "io/study/run_study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "core/stopwatch.hpp"
#include "core/system/stop_signals.hpp"
#include "flight/flow/teams.hpp"
#include "flight/job.hpp"
#include "io/results/folder.hpp"
#include "io/results/writers.hpp"
#include "io/study/shared_flows.hpp"

namespace aeroheat {
namespace {

/// Says only how far the study is, and stops a lone rank in mid-run. A larger team must stop together, at its next job.
class JobProgress : public Progress {
 public:
  JobProgress(Progress& outer, std::string line, bool may_stop)
      : outer_(outer), line_(std::move(line)), may_stop_(may_stop) {}

  void status(const std::string& /*line*/) override {
    if (may_stop_ && StopSignals::have_come()) throw Stopped();
    outer_.status(line_);
  }

 private:
  Progress& outer_;
  std::string line_;
  bool may_stop_;
};

class StudyRunner {
 public:
  StudyRunner(const Communicator& world, const Study& study, const std::filesystem::path& folder, Progress& progress)
      : world_(world), study_(study), folder_(folder), kept_(folder / "checkpoint" / "study"), progress_(progress) {}

  StudyResults run(bool resumes);

 private:
  using Job = std::function<void(int job, const Communicator& team, Progress& progress)>;

  /// Leaves the runs that are done in `is_done_`. On rank 0.
  void open_folder(const Case& setup, bool resumes);
  /// Each team takes the next job that no other has.
  void share_out(const std::vector<int>& jobs, Stage stage, const Job& job);
  bool claim(const Communicator& team, int index) const;
  RunRecord make_run(int run, const SharedFlows& flows, const Communicator& team, Progress& progress);

  const Communicator& world_;
  const Study& study_;
  std::filesystem::path folder_;
  std::filesystem::path kept_;
  Progress& progress_;
  VehicleCache vehicles_;
  std::vector<std::string> stamps_;
  std::vector<int> is_done_;
  int runs_done_ = 0;  ///< Before the present jobs.
  StudyResults own_;
};

void StudyRunner::open_folder(const Case& setup, bool resumes) {
  for (const char* name : {"study.csv", "study.json", "report.html"}) refuse_to_replace_input(setup, folder_ / name);
  prepare_folder(folder_);
  prepare_folder(kept_);
  for (const auto& entry : std::filesystem::directory_iterator(kept_)) {
    const std::string name = entry.path().filename().string();
    const bool is_stale = name.starts_with("failures_") || name == "claims" ||
                          (!resumes && (name.starts_with("runs_") || name.starts_with("flow_")));
    if (is_stale && !is_read_by(setup, entry.path())) std::filesystem::remove_all(entry.path());
  }
  stamps_ = stamps_of(study_);
  for (const std::optional<RunRecord>& record : read_records(kept_, stamps_)) is_done_.push_back(record ? 1 : 0);
}

bool StudyRunner::claim(const Communicator& team, int index) const {
  if (team.size() == world_.size()) return true;
  // Making a folder is atomic on every file system, as locks are not.
  bool is_mine = false;
  team.on_root([&] { is_mine = std::filesystem::create_directory(kept_ / "claims" / std::to_string(index)); });
  return team.any(is_mine);
}

void StudyRunner::share_out(const std::vector<int>& jobs, Stage stage, const Job& job) {
  if (jobs.empty()) return;
  const std::optional<Vehicle>& typical = vehicles_.last();
  int team_count =
      typical ? best_team_count(world_.size(), *typical, count(jobs)) : std::min(world_.size(), count(jobs));
  world_.broadcast(team_count);
  const Teams teams(world_, team_count);
  const Communicator& team = teams.mine();
  const int before = stage == Stage::flow ? 0 : runs_done_;
  const int total = stage == Stage::flow ? count(jobs) : study_.runs();
  world_.on_root([&] { std::filesystem::create_directory(kept_ / "claims"); });
  world_.together([&] {
    for (int index = 0; index < count(jobs); ++index) {
      if (team.any(StopSignals::have_come())) throw Stopped();
      if (!claim(team, index)) continue;
      const int resumed = stage == Stage::flow ? 0 : own_.resumed;
      progress_.advance(stage, 1.0 * (before + index - resumed) / (total - resumed));
      JobProgress progress(
          progress_,
          fmt::format("  {} {} of {}", stage == Stage::flow ? "Euler solution" : "run", before + index + 1, total),
          team.size() == 1);
      job(jobs[index], team, progress);
    }
  });
  world_.on_root([&] { std::filesystem::remove_all(kept_ / "claims"); });
  if (stage == Stage::wall) runs_done_ += count(jobs);
}

RunRecord StudyRunner::make_run(int run, const SharedFlows& flows, const Communicator& team, Progress& progress) {
  RunRecord record;
  try {
    Case setup = study_.case_of(run, team);
    flows.serve(run, setup);
    const Vehicle& vehicle = vehicles_.vehicle_of(team, setup);
    const Results results = run_job(team, setup, vehicle, progress, {.sizes = study_.sizes});
    team.on_root([&] { record = record_of(setup, results, summary_json(setup, vehicle, results, {})); });
    own_.solutions += record.solutions;
    own_.viscous_solutions += record.viscous_solutions;
  } catch (const InputError& error) {
    record.reason = reason_in(error);
  } catch (const RunError& error) {
    record.reason = reason_in(error);
  } catch (const Interruption&) {
    throw;
  } catch (const std::exception& error) {
    if (team.size() > 1) throw;  // The rest of the team may not know.
    record.reason = reason_in(error);
  }
  return record;
}

StudyResults StudyRunner::run(bool resumes) {
  const Stopwatch watch;
  world_.on_root([&] {
    const Case setup = study_.case_of(first_valid_run(study_));
    open_folder(setup, resumes);
    try {
      vehicles_.vehicle_of(Communicator::alone(), setup);  // Its size decides that of the teams.
    } catch (const InputError&) {                          // Other runs may have other vehicles.
    } catch (const RunError&) {
    }
  });
  world_.broadcast(stamps_);
  world_.broadcast(is_done_);
  runs_done_ = own_.resumed = std::accumulate(is_done_.begin(), is_done_.end(), 0);
  if (resumes) progress_.note(fmt::format("Resuming: {} of {} runs are done", own_.resumed, study_.runs()));

  SharedFlows flows(world_, study_, kept_, vehicles_);
  std::vector<int> solutions(own_.resumed < study_.runs() ? flows.planned() : 0);
  std::iota(solutions.begin(), solutions.end(), 0);
  if (!solutions.empty())
    progress_.note(
        fmt::format("The runs share {} Euler solution{}", count(solutions), count(solutions) == 1 ? "" : "s"));
  share_out(solutions, Stage::flow, [&](int index, const Communicator& team, Progress& progress) {
    if (flows.solve(index, team, vehicles_, progress) && team.is_root()) ++own_.solutions;
  });
  flows.share_failures(world_);

  const auto make_runs = [&](std::vector<int> runs) {
    std::erase_if(runs, [&](int run) { return std::exchange(is_done_[run], 1) != 0; });
    share_out(runs, Stage::wall, [&](int run, const Communicator& team, Progress& progress) {
      const RunRecord record = make_run(run, flows, team, progress);
      team.on_root([&] { append_record(kept_, stamps_[run], record); });
    });
  };
  for (const int scout : flows.scouts()) {
    make_runs({scout});
    flows.hear_from(scout, world_, vehicles_);
  }
  std::vector<int> pioneers = flows.runs_in_order();
  std::erase_if(pioneers, [&](int run) { return !flows.is_pioneer(run); });
  make_runs(pioneers);
  make_runs(flows.runs_in_order());

  StudyResults results{.resumed = own_.resumed,
                       .solutions = nearest_int(world_.sum(own_.solutions)),
                       .viscous_solutions = nearest_int(world_.sum(own_.viscous_solutions))};
  world_.on_root([&] {
    for (std::optional<RunRecord>& record : read_records(kept_, stamps_)) {
      if (!record)
        throw RunError(
            fmt::format("a run is missing from '{}', which all ranks must share, and no other study may "
                        "write in; repeat the command with --resume",
                        kept_.string()));
      results.runs.push_back(std::move(*record));
    }
  });
  results.seconds = watch.seconds();
  return results;
}

}  // namespace

StudyResults run_study(const Communicator& world, const Study& study, const std::filesystem::path& folder, bool resumes,
                       Progress& progress) {
  return StudyRunner(world, study, folder, progress).run(resumes);
}

}  // namespace aeroheat
