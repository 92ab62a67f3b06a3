#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "core/errors.hpp"
#include "core/system/stop_signals.hpp"
#include "io/export/export.hpp"
#include "io/results/comparison.hpp"
#include "io/results/version.hpp"
#include "tools/cli/calculator.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/cooled_nose_query.hpp"
#include "tools/cli/examples.hpp"
#include "tools/cli/huge_pages.hpp"
#include "tools/cli/inspection.hpp"
#include "tools/cli/material_listing.hpp"

namespace aeroheat {
namespace {

constexpr int failed_run = 1;
constexpr int bad_input = 2;

void add_calculators(CLI::App& app, const Communicator& communicator, Query& query) {
  CLI::App* calc =
      app.add_subcommand("calc", "Look up equilibrium air, a normal shock, the atmosphere or a cooled nose")
          ->require_subcommand(1);
  using Options = std::vector<std::pair<const char*, std::string*>>;
  const auto add = [&](const char* name, const char* description, auto calculate, const Options& options) {
    CLI::App* command = calc->add_subcommand(name, description);
    for (const auto& [option, value] : options)
      command->add_option(option, *value, "In SI, or with a unit")->required();
    command->add_option("--planet", query.planet, "earth, mars, venus or titan")->capture_default_str();
    command->add_flag("--json", query.as_json, "Print JSON");
    command->callback([&, calculate] { communicator.on_root([&] { fmt::print("{}", calculate(query)); }); });
  };
  add("air", "Equilibrium air", calculate_air,
      {{"--pressure", &query.pressure}, {"--temperature", &query.temperature}});
  add("shock", "Equilibrium air behind a normal shock", calculate_shock,
      {{"--pressure", &query.pressure}, {"--temperature", &query.temperature}, {"--velocity", &query.velocity}});
  add("atmosphere", "The 1976 standard atmosphere", calculate_atmosphere, {{"--altitude", &query.altitude}});
}

void add_inspection(CLI::App& app, const Communicator& communicator, std::string& file, bool& as_json) {
  CLI::App* command = app.add_subcommand("inspect", "Describe a mesh, a surface or a trajectory table");
  command
      ->add_option("file", file,
                   "A CGNS, Gmsh or SU2 mesh; an STL, STEP, IGES, OBJ, PLY, 3MF or Cart3D surface; or a table")
      ->required()
      ->type_name("FILE");
  command->add_flag("--json", as_json, "Print JSON");
  command->callback([&] { communicator.on_root([&] { fmt::print("{}", inspect_file(file, as_json)); }); });
}

void add_init(CLI::App& app, const Communicator& communicator, std::string& example, std::string& folder) {
  CLI::App* command = app.add_subcommand("init", "List the examples, or copy one out");
  command->add_option("example", example, "Its name")->type_name("NAME");
  command->add_option("folder", folder, "Where to put it; by default, here")->type_name("DIR");
  command->callback([&] {
    communicator.on_root([&] { fmt::print("{}", example.empty() ? list_examples() : copy_example(example, folder)); });
  });
}

void add_cooled_nose(CLI::App& calc, const Communicator& communicator) {
  CLI::App* command = calc.add_subcommand("cooled-nose", "Han and Jiang's hollow hemisphere under Lees' heating");
  const auto query = std::make_shared<CooledNoseQuery>(CooledNoseQuery{.inner_temperature = "300", .mach = "6"});
  command->add_option("--radius", query->radius, "The outer radius; each value is in SI, or has a unit")->required();
  command->add_option("--thickness", query->thickness, "Of the shell")->required();
  command->add_option("--conductivity", query->conductivity, "Of the shell")->required();
  command->add_option("--heat-flux", query->heat_flux, "At the stagnation point")->required();
  command->add_option("--inner-temperature", query->inner_temperature, "Of the cooled wall")->capture_default_str();
  command->add_option("--mach", query->mach, "Of the flight")->capture_default_str();
  command->add_flag("--json", query->as_json, "Print JSON");
  command->callback([&, query] { communicator.on_root([&] { fmt::print("{}", calculate_cooled_nose(*query)); }); });
}

void add_materials(CLI::App& app, const Communicator& communicator) {
  CLI::App* command = app.add_subcommand("materials", "List the library of materials");
  const auto query = std::make_shared<MaterialQuery>();
  CLI::Option* name = command->add_option("name", query->name, "Only this material");
  CLI::Option* file =
      command->add_option("--file", query->files, "Add a file of your own; may be repeated")->allow_extra_args(false);
  CLI::Option* json = command->add_flag("--json", query->as_json, "Print JSON, with the whole tables");
  command->add_flag("--yaml", query->as_yaml, "Print the built-in library's file")->excludes(name, file, json);
  command->callback([&, query] { communicator.on_root([&] { fmt::print("{}", list_materials(*query)); }); });
}

void add_export(CLI::App& app, const Communicator& communicator) {
  CLI::App* command = app.add_subcommand("export", "Map a run's loads onto an Abaqus, CalculiX or Nastran mesh");
  const auto request = std::make_shared<ExportRequest>();
  const auto add = [&](const char* name, std::string& value, const char* type, const char* description) {
    return command->add_option(name, value, description)->type_name(type);
  };
  add("run", request->folder, "DIR", "The folder of a finished run")->required();
  add("--onto", request->mesh, "MESH", "An .inp file, or a Nastran .bdf, .dat or .nas")->required();
  add("-o,--output", request->output, "FILE", "The loads, in the mesh's format; or a .csv, for a table")->required();
  add("--loads", request->loads, "LIST", "film (the default) or temperature, and pressure, as in temperature,pressure");
  command->add_option("--surface", request->surfaces, "Only this surface, set or Nastran property; may be repeated")
      ->type_name("NAME")
      ->allow_extra_args(false);
  add("--unit", request->unit, "UNIT", "Of the mesh: m (the default), mm or cm with N; in or ft with lbf");
  add("--temperature-unit", request->temperature_unit, "UNIT",
      "K, degC, degF or degR; by default as the deck's absolute zero");
  add("--downstream", request->downstream, "X,Y,Z", "The vehicle's x in the mesh, as 'vehicle.axes' has it");
  add("--up", request->up, "X,Y,Z", "The vehicle's z in the mesh");
  add("--origin", request->origin, "X,Y,Z", "The vehicle's origin in the mesh, in its unit");
  add("--reach", request->reach, "LENGTH", "How far from the wall a face may lie; by default 1% of the vehicle's size");
  add("--time", request->time, "TIME", "Only this time of the flight, as a steady load");
  add("--emissivity", request->emissivity, "NUMBER", "In place of the run's own; 0 leaves radiation out");
  command->add_flag("--gauge", request->is_gauge, "Take the ambient pressure off, as for a vented structure");
  command->add_flag("--no-step", request->is_bare,
                    "Write the loads for a step of your own, and their amplitudes to FILE_model.inp");
  const CLI::Option* as_json = command->add_flag("--json")->description("Print JSON");
  command->callback([&, request, as_json] {
    communicator.on_root([&] {
      const ExportOutcome outcome = export_loads(*request);
      fmt::print("{}\n", *as_json ? outcome.json : outcome.text);
      for (int k = 0; k < count(outcome.warnings) && !*as_json; ++k) fmt::print("Warning: {}.\n", outcome.warnings[k]);
    });
  });
}

void add_comparison(CLI::App& app, const Communicator& communicator) {
  CLI::App* command = app.add_subcommand("compare", "Set two runs side by side, as a table and a page");
  const auto paths = std::make_shared<std::array<std::string, 3>>();
  command->add_option("first", paths->at(0), "The folder of a run, or its report.html")->required()->type_name("DIR");
  command->add_option("second", paths->at(1), "Another")->required()->type_name("DIR");
  command->add_option("-o,--output", paths->at(2) = "comparison.html", "The page")
      ->type_name("FILE")
      ->capture_default_str();
  command->callback([&, paths] {
    communicator.on_root(
        [&] { fmt::print("{}Read {}.\n", write_comparison(paths->at(0), paths->at(1), paths->at(2)), paths->at(2)); });
  });
}

void dispatch(const Communicator& communicator, int argc, char** argv) {
  CLI::App app("Aerodynamic heating and wall temperatures along a flight. Start it with mpirun to use several cores.",
               "aeroheat");
  app.set_version_flag("--version", fmt::format("aeroheat {}", program_version()));
  app.footer("Exit status: 0 done, 1 the run failed, 2 bad input.");
  Arguments arguments;
  const auto add_command = [&](const char* name, const char* description, auto command) {
    CLI::App* subcommand = app.add_subcommand(name, description);
    subcommand->add_option("case", arguments.case_file, "The YAML case file")->required()->type_name("FILE");
    subcommand
        ->add_option("--set", arguments.overrides, "Override a key of the case, as in flight.mach=6; may be repeated")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    subcommand->add_flag("-q,--quiet", arguments.is_quiet, "Print only warnings and errors");
    subcommand->callback([&, command] { command(communicator, arguments); });
    return subcommand;
  };
  for (CLI::App* command :
       {add_command("run", "Solve the flow, then the heating and the wall along the flight", run_command),
        add_command("size", "Find the thinnest layers that meet the wall's 'sizing', then run with them", size_command),
        add_command("study", "Run the case over the grid or the samples of its 'study'", study_command)}) {
    command
        ->add_option(
            "-o,--output", arguments.output,
            "The folder for the results; by default results/NAME for NAME.yaml, and results/NAME_study for a study")
        ->type_name("DIR");
    command->add_flag("--resume", arguments.resumes, "Go on from the checkpoint in that folder, if there is one");
  }
  add_command("check", "Validate the case and its files, and say what a run would do", check_command);
  add_command("mesh", "Write the volume mesh only", mesh_command)
      ->add_option("-o,--output", arguments.output, "The CGNS file")
      ->required()
      ->type_name("FILE");
  add_export(app, communicator);
  add_comparison(app, communicator);
  Query query;
  std::string inspected;
  add_inspection(app, communicator, inspected, query.as_json);
  std::string example;
  std::string example_folder = ".";
  add_init(app, communicator, example, example_folder);
  add_calculators(app, communicator, query);
  add_cooled_nose(*app.get_subcommand("calc"), communicator);
  add_materials(app, communicator);
  app.require_subcommand(0, 1);

  // A run lets them through itself, once it can turn them into a stop.
  const std::string_view first_word = argc < 2 ? "" : argv[1];
  if (first_word != "run" && first_word != "size" && first_word != "study") release_stop_signals();
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    if (communicator.is_root()) app.exit(request);
    return;
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("aeroheat: {}; see 'aeroheat --help'", error.what()));
  }
  if (app.get_subcommands().empty()) throw InputError(fmt::format("aeroheat: give a command\n\n{}", app.help()));
}

/// Runs before any library starts a thread, so that stop signals reach only the main one, and none is lost at the
/// start.
[[gnu::used, gnu::section(".preinit_array")]] void (*const before_libraries)(int, char**, char**) =
    [](int, char**, char**) { hold_stop_signals(); };

}  // namespace
}  // namespace aeroheat

int main(int argc, char** argv) {
  aeroheat::tune_heap_for_huge_pages();
  const aeroheat::ParallelSession session;
  std::signal(SIGXFSZ, SIG_IGN);  // A file past its limit is then an error, like a full disk.
  try {
    aeroheat::dispatch(aeroheat::Communicator::world(), argc, argv);
    if (std::fflush(stdout) != 0 && errno == ENOSPC)
      throw aeroheat::RunError("cannot write the standard output; free some space");
    return 0;
  } catch (const aeroheat::InputError& error) {
    session.report_failure(error.what(), aeroheat::bad_input);
    return aeroheat::bad_input;
  } catch (const std::bad_alloc&) {
    session.report_failure("aeroheat: the run failed: out of memory", aeroheat::failed_run);
    return aeroheat::failed_run;
  } catch (const std::exception& error) {
    session.report_failure(fmt::format("aeroheat: the run failed: {}", error.what()), aeroheat::failed_run);
    return aeroheat::failed_run;
  }
}
