#include "python/session.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <map>
#include <memory>
#include <mutex>

#include "core/archive.hpp"
#include "core/system/stop_signals.hpp"
#include "flight/checkpoint.hpp"
#include "flight/job.hpp"
#include "io/case/case_file.hpp"
#include "io/results/output.hpp"
#include "io/results/writers.hpp"
#include "io/study/study_files.hpp"
#include "tools/cli/terminal.hpp"

namespace aeroheat {
namespace {

std::map<std::string, std::string> environment_now() {
  std::map<std::string, std::string> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    variables[text.substr(0, text.find('='))] = text.substr(text.find('=') + 1);
  }
  return variables;
}

/// MPI and PETSc, for a guest in another's process.
class GuestSession {
 public:
  GuestSession() {
    prepare_hdf5();
    int has_started = 0;
    MPI_Initialized(&has_started);
    if (has_started == 0) start_mpi();
    session_ = std::make_unique<ParallelSession>();
  }

  /// A fork's child shares its parent's MPI, and must leave it be.
  void end() {
    int has_ended = 0;
    MPI_Finalized(&has_ended);
    if (getpid() != process_ || has_ended != 0) return;
    session_.reset();
    if (owns_mpi_) MPI_Finalize();
  }

 private:
  /// Started here, it spares the session its helper process, which the children of a fork would talk to all at once.
  void start_mpi() {
    const auto before = environment_now();
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);  // Open MPI 4 would start a daemon.
    int level = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &level);
    owns_mpi_ = true;
    // What MPI leaves there would mislead an mpirun that the script starts later.
    for (const auto& variable : environment_now()) {
      if (!before.contains(variable.first)) unsetenv(variable.first.c_str());
    }
  }

  std::unique_ptr<ParallelSession> session_;
  pid_t process_ = getpid();
  bool owns_mpi_ = false;
};

std::mutex turn;
GuestSession* guest_session = nullptr;  // Never destroyed, since MPI may be gone by then.

class StoppableTerminal : public Terminal {
 public:
  using Terminal::Terminal;

  void status(const std::string& line) override {
    if (StopSignals::have_come()) throw Stopped();
    Terminal::status(line);
  }
};

template <class Work>
auto in_session(const PythonRequest& request, Work work) {
  const std::lock_guard lock(turn);
  if (guest_session == nullptr) guest_session = new GuestSession();
  const PostponedSignals signals;
  StoppableTerminal terminal(!request.is_quiet);
  const Communicator alone = Communicator::alone();
  return work(alone, request.text.empty() ? load_text_of_case(alone, request.file) : request.text, terminal);
}

void add_fields(const MarchResults& march, PythonRun& run) {
  for (const Snapshot& snapshot : march.snapshots) run.times.push_back(snapshot.time);
  run.fields.reserve(wall_fields.size() * march.snapshots.size() * march.snapshots.front().nodes.size());
  for (const WallField& field : wall_fields) {
    run.field_names.emplace_back(field.name);
    for (const Snapshot& snapshot : march.snapshots) {
      std::ranges::copy(snapshot.nodes.field(field.value), std::back_inserter(run.fields));
    }
  }
}

}  // namespace

PythonRun run_for_python(const PythonRequest& request) {
  return in_session(request, [&](const Communicator& alone, const std::string& text, Terminal& terminal) {
    const Stopwatch since_start;
    const std::filesystem::path& folder = request.output;
    if (has_study(text, request.file, request.overrides)) parse_study(text, request.file, request.overrides);
    const Case setup = parse_case(text, request.file, request.overrides);
    const Vehicle vehicle = prepare_vehicle(alone, setup, folder);
    if (!folder.empty()) prepare_results(folder, setup, request.sizes);
    const double mesh_seconds = since_start.seconds();
    const JobOptions options{request.sizes, folder.empty() ? folder : folder / "checkpoint", request.resumes};
    const Results results = run_job(alone, setup, vehicle, terminal, options);
    if (!folder.empty()) {
      write_results(alone, folder, setup, vehicle, results, mesh_seconds, since_start);
      Checkpoint::mark_finished(options.checkpoint_folder, setup, vehicle);
    }
    PythonRun run{summary_json(setup, vehicle, results, {mesh_seconds, 0, since_start.seconds()}),
                  surface_csv(vehicle.surface, results.march), history_csv(setup, results),
                  verdict_of(setup, results).text};
    add_fields(results.march, run);
    terminal.note(run.verdict);
    terminal.advise(advice_for(results.warnings, setup.warnings));
    return run;
  });
}

void study_for_python(const PythonRequest& request) {
  in_session(request, [&](const Communicator& alone, const std::string& text, Terminal& terminal) {
    const Study study = parse_study(text, request.file, request.overrides);
    const StudyResults results = run_study(alone, study, request.output, request.resumes, terminal);
    const StudyDigest digest = write_study(request.output, study, results);
    if (digest.failed == study.runs())
      throw RunError(fmt::format("no run gave a result; the first says: {}", results.runs.front().reason));
    terminal.note(fmt::format("{}\n{}", digest.verdict, digest.figures));
    terminal.advise(digest.advice);
  });
}

void end_python_session() {
  const std::unique_lock lock(turn, std::try_to_lock);  // A daemon thread may still be running a case.
  if (lock && guest_session != nullptr) guest_session->end();
}

}  // namespace aeroheat
