#include "io/case/case_file.hpp"

#include <fmt/format.h>

#include "io/case/case_files.hpp"
#include "io/case/case_flow.hpp"
#include "io/case/case_sections.hpp"
#include "io/case/case_wall.hpp"
#include "io/case/completed_case.hpp"
#include "io/case/plausibility.hpp"
#include "io/case/yaml_text.hpp"
#include "io/case/yaml_tree.hpp"

namespace aeroheat {
namespace {

constexpr double most_rows = 1e5;
constexpr int largest_case_file = 16;  // MB

struct GasChoice {
  std::optional<AirModel> model;  ///< Empty for 'auto'.
  double prandtl = Air().prandtl();
};

GasChoice read_gas(const CaseValue& entry) {
  GasChoice choice;
  const CaseValue* model = entry.is_map() ? entry.with_keys({"model", "prandtl"}).find("model") : &entry;
  if (const int word = model != nullptr ? model->word({"auto", "perfect", "vibrating", "equilibrium"}) : 0; word > 0)
    choice.model = static_cast<AirModel>(word - 1);
  choice.prandtl =
      entry.quantity_of("prandtl", Quantity::number, {0.4, 1.5, "between 0.4 and 1.5"}).value_or(choice.prandtl);
  return choice;
}

/// Vibrating air costs no more than perfect air, so 'auto' takes it unless the air reacts somewhere on the flight.
void read_gas_and_flight(const CaseValue* gas, const CaseValue& flight, const TrajectoryTable& table, Case& setup) {
  setup.flight_notes = table.notes;
  setup.warnings = table.warnings;
  const GasChoice choice = gas != nullptr ? read_gas(*gas) : GasChoice{};
  const auto use = [&](AirModel model) {
    setup.air = Air(model, choice.prandtl);
    setup.trajectory = read_flight(flight, table.points, setup.air, setup.vehicle.sweep);
  };
  use(choice.model.value_or(AirModel::vibrating));
  if (!choice.model && std::ranges::any_of(setup.trajectory.samples(), dissociates)) use(AirModel::equilibrium);
}

std::vector<ProbeSpec> read_probes(const CaseValue& section) {
  if (!section.is_map() && section.kind != CaseValue::Kind::empty)
    section.fail("give each probe a name, as in 'belly: {x: 0.8, phi: 180}'");
  std::vector<ProbeSpec> probes;
  for (const CaseValue& entry : section.children) {
    entry.with_keys({"x", "phi", "at", "depths"});
    ProbeSpec probe{.name = entry.key, .where = entry.location()};
    if (const CaseValue* at = entry.find("at")) {
      for (const char* key : {"x", "phi"}) entry.forbid(key, "cannot go with 'at'");
      probe.at = at->vector(Quantity::length);
    } else {
      probe.x = entry.require("x", "0.8").quantity(Quantity::length);
      probe.phi = entry.quantity_of("phi", Quantity::angle, {radians(-360), radians(360), "within 360 degrees of zero"})
                      .value_or(0);
    }
    if (const CaseValue* depths = entry.find("depths")) {
      for (const CaseValue& depth : depths->is_list() ? depths->children : std::vector{*depths})
        probe.depths.push_back(depth.quantity(Quantity::length, {0, 10, "between 0 and 10 m"}));
    }
    probes.push_back(probe);
  }
  return probes;
}

void read_output(const CaseValue& section, Case& setup) {
  section.with_keys({"interval", "checkpoint_interval"});
  setup.checkpoint_interval = section.quantity_of("checkpoint_interval", Quantity::time, {0, 1e9, "zero or positive"})
                                  .value_or(setup.checkpoint_interval);
  const CaseValue* entry = section.find("interval");
  if (entry == nullptr) return;
  setup.output_interval = entry->quantity(Quantity::time, {1e-300, 1e9, "positive"});
  setup.has_own_interval = true;
  if (const double duration = setup.trajectory.duration(); duration / setup.output_interval > most_rows)
    entry->fail(
        fmt::format("this gives more than {:.0f} rows; use at least {:.3g} s", most_rows, duration / most_rows));
}

void add_doubts(const CaseValue& root, Case& setup) {
  const auto add = [&](const std::vector<std::string>& doubts) {
    for (const std::string& doubt : doubts) {
      if (std::ranges::find(setup.warnings, doubt) == setup.warnings.end()) setup.warnings.push_back(doubt);
    }
  };
  add(doubts_about_case(root, setup.trajectory));
  for (int zone = 0; zone < setup.zone_count(); ++zone) {
    for (const Layer& layer : setup.zone(zone).layers) add(layer.material.doubts);
  }
}

}  // namespace

Case parse_case(std::string text, const std::filesystem::path& path, const std::vector<std::string>& overrides,
                const Communicator& communicator) {
  CaseValue root = parse_yaml({path.string(), std::move(text)});
  for (const std::string& assignment : overrides) apply_override(root, assignment);
  root.with_keys(
      {"name", "vehicle", "flight", "gas", "flow", "heating", "materials", "wall", "probes", "output", "study"});

  Case setup;
  const CaseValue* name = root.find("name");
  setup.name = name != nullptr ? name->scalar() : path.stem().string();
  setup.vehicle = read_vehicle(root.require("vehicle", "{shape: sphere, radius: 0.1}"), path.parent_path());
  const CaseValue& flight = root.require("flight", "{mach: 5, altitude: 30 km, duration: 100}");
  read_gas_and_flight(root.find("gas"), flight, read_flight_table(communicator, flight, path.parent_path()), setup);
  setup.flight_where = flight.location();
  if (const CaseValue* flow = root.find("flow")) setup.flow = read_flow(*flow, path.parent_path());
  const WallReader wall(root, {communicator, path.parent_path()});
  setup.wall = wall.read_default();
  if (setup.wall.model == WallModel::transient && setup.wall.conducts() && setup.trajectory.duration() == 0) {
    flight.fail(
        "a transient wall needs a 'duration' or a 'trajectory'; add one, or set 'wall.model' to steady, isothermal or "
        "adiabatic");
  }
  if (const CaseValue* heating = root.find("heating")) read_heating(*heating, setup);
  wall.read_zones(setup);
  const auto read_condition = [&](const CaseValue& entry) {
    entry.with_keys(
        {"mach", "velocity", "altitude", "temperature", "pressure", "density", "angle_of_attack", "sideslip"});
    return read_flight(entry, {}, setup.air, setup.vehicle.sweep).at(0);
  };
  read_corrections(root, path.parent_path(), read_condition, setup);
  if (const CaseValue* probes = root.find("probes")) setup.probes = read_probes(*probes);
  setup.output_interval = usual_interval(setup.trajectory);
  setup.heating_times =
      setup.prescribed ? setup.prescribed->times(setup.trajectory) : find_heating_times(setup.trajectory);
  if (const CaseValue* output = root.find("output")) read_output(*output, setup);
  add_doubts(root, setup);
  setup.files = {path};
  for_each_file_name(root, [&](const CaseValue& name) { setup.files.push_back(name.file_in(path.parent_path())); });
  setup.text = yaml_text(root);
  setup.folder = path.parent_path();
  setup.completed_text = completed_case(std::move(root), setup);
  return setup;
}

Case load_case(const Communicator& communicator, const std::filesystem::path& path,
               const std::vector<std::string>& overrides) {
  std::string text;
  communicator.on_root([&] {
    limit_file_size(path, largest_case_file, "it is no case file, so name the YAML file");
    text = read_text_file(path);
  });
  communicator.broadcast(text);
  return parse_case(std::move(text), path, overrides, communicator);
}

}  // namespace aeroheat
