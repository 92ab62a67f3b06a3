#include "tools/commands.hpp"

#include <fmt/core.h>

#include "flight/job.hpp"
#include "flight/warnings.hpp"
#include "io/case_file.hpp"
#include "io/narrative.hpp"
#include "io/output.hpp"
#include "tools/terminal.hpp"

namespace aeroheat {
namespace {

namespace fs = std::filesystem;

void print_warnings(Terminal& terminal, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) terminal.note(fmt::format("Warning: {}.", warning));
}

}  // namespace

void run_command(const Communicator& communicator, const Arguments& arguments) {
  const Stopwatch since_start;
  const Case setup = load_case(communicator, arguments.case_file, arguments.overrides);
  const Vehicle vehicle = prepare_vehicle(communicator, setup);
  const fs::path folder =
      arguments.output.empty() ? "results" / fs::path(arguments.case_file).stem() : fs::path(arguments.output);
  communicator.on_root([&] { prepare_folder(folder); });
  const double mesh_seconds = since_start.seconds();

  Terminal terminal(communicator.is_root());
  terminal.note(describe_plan(setup, vehicle));
  const Results results = run_job(communicator, setup, vehicle, terminal);
  communicator.on_root([&] { write_results(folder, setup, vehicle, results, mesh_seconds, since_start); });

  terminal.note(fmt::format("\nDone in {:.1f} s on {} rank{}", since_start.seconds(), communicator.size(),
                            communicator.size() == 1 ? "" : "s"));
  terminal.note(describe_results(setup, results.march));
  print_warnings(terminal, results.warnings);
  terminal.note(
      fmt::format("Open {} in ParaView. The figures are in summary.json, history.csv and surface.csv beside it.",
                  (folder / "surface.cgns").string()));
}

void check_command(const Communicator& communicator, const Arguments& arguments) {
  const Case setup = load_case(communicator, arguments.case_file, arguments.overrides);
  const Vehicle vehicle = prepare_vehicle(communicator, setup);
  Terminal terminal(communicator.is_root());
  terminal.note(describe_plan(setup, vehicle));
  print_warnings(terminal, warnings_before_run(setup, vehicle));
  terminal.note(fmt::format("{} is valid.", arguments.case_file));
}

void mesh_command(const Communicator& communicator, const Arguments& arguments) {
  const Case setup = load_case(communicator, arguments.case_file, arguments.overrides);
  const Vehicle vehicle = prepare_vehicle(communicator, setup);
  const fs::path path = arguments.output;
  communicator.on_root([&] {
    if (path.extension() != ".cgns" || fs::is_directory(path))
      throw InputError(fmt::format("-o {}: name a file that ends in .cgns", arguments.output));
    prepare_folder(fs::absolute(path).parent_path());
  });
  Terminal terminal(communicator.is_root());
  const Mesh mesh = FlightFlow(communicator, setup, vehicle, terminal).first_mesh();
  communicator.on_root([&] { write_mesh(path, mesh); });
  terminal.note(fmt::format("Wrote {} cells to {}", mesh.cells(), path.string()));
}

}  // namespace aeroheat
