#include "io/case/case_file.hpp"

#include <fmt/format.h>

#include "flight/entry/entry_flight.hpp"
#include "io/case/case_entry.hpp"
#include "io/case/case_files.hpp"
#include "io/case/case_flow.hpp"
#include "io/case/case_planet.hpp"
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

/// Vibrating air costs no more than perfect air, so 'auto' takes it unless the air reacts somewhere on the flight.
void read_gas_and_flight(const Communicator& communicator, const CaseValue& root, const CaseValue& flight,
                         Case& setup) {
  const GasChoice choice = read_gas(root.find("gas"), setup.planet);
  const TrajectoryTable table =
      read_flight_table(communicator, flight, setup.folder, choice.with(AirModel::vibrating), setup.planet.atmosphere);
  setup.flight_notes = table.notes;
  setup.warnings = table.warnings;
  const auto use = [&](AirModel model) {
    setup.air = choice.with(model);
    if (flight.find("entry") == nullptr) {
      setup.trajectory = read_flight(flight, table.points, setup);
    } else {
      estimate_entry(communicator, read_entry(flight, setup), setup);
    }
  };
  // Such an entry is sure to react, and a gas that did not would be hotter than its tables.
  constexpr double reacting_speed = 3500;
  const bool is_hot = flight.find("entry") != nullptr && read_entry(flight, setup).start.velocity > reacting_speed;
  use(is_hot ? AirModel::equilibrium : AirModel::vibrating);
  const auto reacts = [&](const FlightState& state) { return would_dissociate(setup.air, state); };
  if (!choice.model && !is_hot && std::ranges::any_of(setup.trajectory.samples(), reacts)) use(AirModel::equilibrium);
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
  root.with_keys({"name", "planet", "vehicle", "flight", "gas", "flow", "heating", "materials", "wall", "probes",
                  "output", "study"});

  Case setup;
  const CaseValue* name = root.find("name");
  setup.name = name != nullptr ? name->scalar() : path.stem().string();
  setup.vehicle = read_vehicle(root.require("vehicle", "{shape: sphere, radius: 0.1}"), path.parent_path());
  const CaseValue& flight = root.require("flight", "{mach: 5, altitude: 30 km, duration: 100}");
  setup.flight_where = flight.location();
  setup.folder = path.parent_path();
  setup.planet = read_planet(communicator, root, setup.folder);
  read_gas_and_flight(communicator, root, flight, setup);
  if (const CaseValue* flow = root.find("flow")) setup.flow = read_flow(*flow, path.parent_path());
  if (setup.entry && setup.flow.model == FlowModel::freestream &&
      !(setup.entry->drag_coefficient && setup.entry->lift_to_drag)) {
    throw InputError(setup.flow.where,
                     "the 'freestream' model has no pressure to fly an entry on; use 'euler' or 'newtonian', "
                     "or give 'drag_coefficient' and 'lift_to_drag'");
  }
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
    return read_flight(entry, {}, setup).at(0);
  };
  read_corrections(root, CaseFolder{communicator, path.parent_path()}, read_condition, setup);
  if (const CaseValue* probes = root.find("probes")) setup.probes = read_probes(*probes);
  time_the_flight(setup);
  if (const CaseValue* output = root.find("output")) read_output(*output, setup);
  add_doubts(root, setup);
  setup.files = {path};
  for_each_file_name(root, [&](const CaseValue& name) { setup.files.push_back(name.file_in(path.parent_path())); });
  setup.text = yaml_text(root);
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
