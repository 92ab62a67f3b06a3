#include "tools/cli/commands.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "flight/checkpoint.hpp"
#include "flight/job.hpp"
#include "flight/warnings.hpp"
#include "io/case/case_file.hpp"
#include "io/narrative.hpp"
#include "io/results/output.hpp"
#include "io/study/study_files.hpp"
#include "io/verdict.hpp"
#include "tools/cli/estimate.hpp"
#include "tools/cli/terminal.hpp"

namespace aeroheat {
namespace {

namespace fs = std::filesystem;

/// The case as it is written. A study in it is checked, and `remark` then says that it is not run.
Case load_single_case(const Communicator& communicator, const Arguments& arguments, std::string& remark) {
  const std::string text = load_text_of_case(communicator, arguments.case_file);
  if (has_study(text, arguments.case_file, arguments.overrides)) {
    remark = fmt::format("This runs the case as it is written; 'aeroheat study' makes the {} runs of its 'study'.",
                         parse_study(text, arguments.case_file, arguments.overrides).runs());
  }
  try {
    return parse_case(text, arguments.case_file, arguments.overrides, communicator);
  } catch (const InputError& error) {
    if (remark.empty()) throw;
    throw InputError(fmt::format("{}\n{}", error.what(), remark));
  }
}

/// Prints the plan and its cost, or refuses a run that cannot fit in memory.
void announce_run(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, double mesh_seconds,
                  Terminal& terminal) {
  communicator.on_root([&] {
    const Estimate estimate = estimate_run(setup, vehicle, communicator.size());
    if (const auto shortage = memory_shortage(estimate)) throw InputError({setup.vehicle.where.source}, *shortage);
    terminal.note(describe_plan(setup, vehicle) + describe_estimate(estimate, mesh_seconds));
    terminal.expect({estimate.flow_seconds, estimate.wall_seconds});
  });
}

/// As a shell needs it.
std::string shell_word(const fs::path& path) {
  std::string word = path.string();
  const auto is_plain = [](unsigned char letter) {
    return letter >= 0x80 || std::isalnum(letter) != 0 ||
           std::string_view("/._-+").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (std::ranges::all_of(word, is_plain)) return word;
  replace_all(word, "'", "'\\''");
  return fmt::format("'{}'", word);
}

std::string describe_ending(const Communicator& communicator, const Stopwatch& since_start) {
  return fmt::format("Done in {:.1f} s on {} rank{}", since_start.seconds(), communicator.size(),
                     communicator.size() == 1 ? "" : "s");
}

void study_into(const fs::path& folder, const Communicator& communicator, const Arguments& arguments) {
  const Stopwatch since_start;
  const Study study = load_study(communicator, arguments.case_file, arguments.overrides);
  Terminal terminal(communicator.is_root(), arguments.is_quiet);
  terminal.note(fmt::format("{}\n{}", study.name, describe_study(study)));
  const StudyResults results = run_study(communicator, study, folder, arguments.resumes, terminal);
  communicator.on_root([&] {
    const StudyDigest digest = write_study(folder, study, results);
    terminal.note(
        fmt::format("\n{}\n{}\n{}", describe_ending(communicator, since_start), digest.verdict, digest.figures));
    terminal.advise(digest.advice);
    if (digest.failed == study.runs())
      throw RunError(fmt::format("no run gave a result; '{}' has the reasons", (folder / "study.csv").string()));
    terminal.note(fmt::format("Read {}. Each run is a row of {}.", (folder / "report.html").string(),
                              (folder / "study.csv").string()));
  });
}

/// Turns a stop signal into a failure that says how to go on.
void until_stopped(const fs::path& folder, const std::function<void()>& work) {
  const StopSignals signals;  // One that comes as the results are written lets that finish.
  try {
    work();
  } catch (const Stopped& stop) {
    throw RunError(fmt::format("{}; repeat the command with --resume to go on from '{}'", stop.what(),
                               (folder / "checkpoint").string()));
  }
}

void run_into(const fs::path& folder, const Communicator& communicator, const Arguments& arguments, bool sizes) {
  const Stopwatch since_start;
  std::string idle_study;
  const Case setup = load_single_case(communicator, arguments, idle_study);
  const Vehicle vehicle = prepare_vehicle(communicator, setup, folder);
  communicator.on_root([&] { prepare_results(folder, setup, sizes); });
  const double mesh_seconds = since_start.seconds();

  Terminal terminal(communicator.is_root(), arguments.is_quiet);
  announce_run(communicator, setup, vehicle, mesh_seconds, terminal);
  if (!idle_study.empty()) terminal.note(idle_study);
  const JobOptions options{sizes, folder / "checkpoint", arguments.resumes};
  const Results results = run_job(communicator, setup, vehicle, terminal, options);
  write_results(communicator, folder, setup, vehicle, results, mesh_seconds, since_start);
  communicator.on_root([&] { Checkpoint::mark_finished(options.checkpoint_folder, setup, vehicle); });

  if (!communicator.is_root()) return;
  terminal.note(fmt::format("\n{}\n{}", describe_ending(communicator, since_start), verdict_of(setup, results).text));
  terminal.note((results.sizing ? describe_sizing(setup, *results.sizing) : "") + describe_results(setup, results));
  terminal.advise(advice_for(results.warnings, setup.warnings));
  terminal.note(fmt::format("Read {}. Open {} in ParaView, or run: paraview --script={}",
                            (folder / "report.html").string(), (folder / "surface.cgns").string(),
                            shell_word(folder / "view.py")));
}

void run_case(const Communicator& communicator, const Arguments& arguments, bool sizes) {
  const fs::path folder = arguments.output.empty() ? usual_folder(arguments.case_file) : fs::path(arguments.output);
  until_stopped(folder, [&] { run_into(folder, communicator, arguments, sizes); });
}

/// Of a study, the first run that is valid, since the case may lack the keys that it varies.
Case case_to_check(const Communicator& communicator, const Arguments& arguments, Terminal& terminal) {
  const std::string text = load_text_of_case(communicator, arguments.case_file);
  if (!has_study(text, arguments.case_file, arguments.overrides))
    return parse_case(text, arguments.case_file, arguments.overrides, communicator);
  const Study study = parse_study(text, arguments.case_file, arguments.overrides);
  int first = 0;
  communicator.on_root([&] {
    first = first_valid_run(study);
    terminal.note(fmt::format("{}\n{}", study.name, describe_study(study)));
    if (const auto fault = describe_invalid_runs(study)) terminal.warn(*fault);
    terminal.note(fmt::format("Its run {} is:", first));
  });
  communicator.broadcast(first);
  return study.case_of(first, communicator);
}

}  // namespace

void run_command(const Communicator& communicator, const Arguments& arguments) {
  run_case(communicator, arguments, false);
}

void size_command(const Communicator& communicator, const Arguments& arguments) {
  run_case(communicator, arguments, true);
}

void study_command(const Communicator& communicator, const Arguments& arguments) {
  const fs::path folder =
      arguments.output.empty() ? usual_folder(arguments.case_file).concat("_study") : fs::path(arguments.output);
  until_stopped(folder, [&] { study_into(folder, communicator, arguments); });
}

void check_command(const Communicator& communicator, const Arguments& arguments) {
  const Stopwatch since_start;
  Terminal terminal(communicator.is_root(), arguments.is_quiet);
  const Case setup = case_to_check(communicator, arguments, terminal);
  const Vehicle vehicle = prepare_vehicle(communicator, setup, usual_folder(arguments.case_file));
  const Estimate estimate = estimate_run(setup, vehicle, communicator.size());
  terminal.note(describe_plan(setup, vehicle) + describe_estimate(estimate, since_start.seconds()));
  // Only a warning, since the run may be meant for a larger machine.
  if (const auto shortage = memory_shortage(estimate)) terminal.warn(*shortage);
  terminal.advise(advice_for(warnings_before_run(setup, vehicle), setup.warnings));
  terminal.note(fmt::format("{} is valid.", arguments.case_file));
}

void mesh_command(const Communicator& communicator, const Arguments& arguments) {
  const Case setup = load_case(communicator, arguments.case_file, arguments.overrides);
  const Vehicle vehicle = prepare_vehicle(communicator, setup, usual_folder(arguments.case_file));
  const fs::path path = arguments.output;
  communicator.on_root([&] {
    if (path.extension() != ".cgns" || fs::is_directory(path))
      throw InputError(fmt::format("-o {}: name a file that ends in .cgns", arguments.output));
    refuse_to_replace_input(setup, path);
    prepare_folder(fs::absolute(path).parent_path());
  });
  Terminal terminal(communicator.is_root(), arguments.is_quiet);
  const SpreadMesh mesh = FlightFlow(communicator, setup, vehicle, terminal).first_mesh();
  write_mesh(communicator, path, mesh);
  terminal.note(
      fmt::format("Wrote {} cells to {}", nearest_int(communicator.sum(count(mesh.cell_shapes))), path.string()));
}

}  // namespace aeroheat
