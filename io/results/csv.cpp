#include <fmt/format.h>

#include "core/text.hpp"
#include "flight/setup/zoning.hpp"
#include "io/results/entry_summary.hpp"
#include "io/results/writers.hpp"

namespace aeroheat {
namespace {

/// Comma-separated text, quoted as in RFC 4180.
class CsvText {
 public:
  void word(std::string_view name) {
    separate();
    // A spreadsheet would run it as a formula.
    const bool is_formula = trimmed(name).find_first_of("=+-@") == 0;
    const std::string word = std::string(is_formula ? "'" : "").append(name);
    if (word.find_first_of(",\"\r\n") == std::string_view::npos) {
      text_ += word;
      return;
    }
    text_ += '"';
    for (const char letter : word) text_.append(letter == '"' ? 2 : 1, letter);
    text_ += '"';
  }

  void numbers(std::initializer_list<double> values, int digits = 8) {
    for (const double value : values) {
      if (!std::isfinite(value)) throw RunError("a result is not finite, so none is written");
      separate();
      text_ += fmt::format("{:.{}g}", value + 0.0, digits);
    }
  }

  void number_if_any(double value) { std::isnan(value) ? word("") : numbers({value}); }

  void end_row() {
    text_ += '\n';
    starts_row_ = true;
  }

  std::string take() && { return std::move(text_); }

 private:
  void separate() {
    if (!std::exchange(starts_row_, false)) text_ += ',';
  }

  std::string text_;
  bool starts_row_ = true;
};

}  // namespace

std::string surface_csv(const Surface& surface, const MarchResults& march) {
  const Snapshot& snapshot = march.snapshots.back();
  const int interfaces = count(march.interfaces);
  CsvText csv;
  for (const char* name : {"x", "y", "z"}) csv.word(name);
  for (const WallField& field : wall_fields) csv.word(field.name);
  for (const Interface& interface : march.interfaces) csv.word(interface.name());
  for (const char* name : {"zone", "thickness", "areal_mass", "validity", "area"}) csv.word(name);
  csv.end_row();
  for (int node = 0; node < surface.solved_nodes; ++node) {
    const NodeResult& result = march.last_nodes[node];
    csv.numbers({surface.nodes[node].x, surface.nodes[node].y, surface.nodes[node].z});
    for (const WallField& field : wall_fields) csv.numbers({result.values.*field.value});
    for (int k = 0; k < interfaces; ++k) csv.numbers({snapshot.interface_temperatures[node * interfaces + k]});
    const NodeWall& wall = march.node_walls[node];
    csv.numbers({static_cast<double>(wall.zone), wall.thickness, wall.areal_mass, static_cast<double>(result.doubts),
                 surface.areas[node]});
    csv.end_row();
  }
  return std::move(csv).take();
}

std::string history_csv(const Case& setup, const Results& results) {
  const MarchResults& march = results.march;
  const int interfaces = count(march.interfaces);
  CsvText csv;
  for (const char* name : {"time", "altitude", "mach", "velocity", "angle_of_attack", "sideslip", "pressure",
                           "temperature", "density", "max_heat_flux", "max_wall_temperature", "max_back_temperature"}) {
    csv.word(name);
  }
  for (const ProbeSpec& probe : setup.probes) {
    for (const WallField& field : wall_fields) csv.word(fmt::format("{}.{}", probe.name, field.name));
    for (const Interface& interface : march.interfaces) csv.word(fmt::format("{}.{}", probe.name, interface.name()));
    for (int i = 0; i < count(probe.depths); ++i) csv.word(fmt::format("{}.depth_{}_temperature", probe.name, i));
  }
  for (const char* name : {"drag_coefficient", "friction_drag_coefficient", "total_drag_coefficient",
                           "lift_coefficient", "side_force_coefficient", "moment_coefficient", "centre_of_pressure"})
    csv.word(name);
  csv.word("dynamic_pressure");
  if (results.entry) {
    for (const PathField& field : path_fields) csv.word(field.name);
  }
  csv.end_row();
  for (const HistoryRow& row : march.history) {
    const FlightState& state = row.state;
    const GasState& gas = state.stream.gas;
    csv.numbers({state.time}, 13);
    csv.number_if_any(state.altitude.value_or(NAN));
    csv.numbers({state.stream.mach(), state.stream.speed, degrees(state.angle_of_attack), degrees(state.sideslip),
                 state.ambient.pressure, gas.temperature, gas.density, row.max_heat_flux, row.max_wall_temperature,
                 row.max_back_temperature});
    auto thermocouple = row.depth_temperatures.begin();
    for (int probe = 0; probe < count(row.probes); ++probe) {
      for (const WallField& field : wall_fields) csv.numbers({row.probes[probe].*field.value});
      for (int k = 0; k < interfaces; ++k) csv.numbers({row.interface_temperatures[probe * interfaces + k]});
      for (int i = 0; i < count(setup.probes[probe].depths); ++i) csv.number_if_any(*thermocouple++);
    }
    const Forces& forces = row.forces;
    csv.numbers({forces.drag_coefficient, forces.friction_drag_coefficient, forces.total_drag_coefficient(),
                 forces.lift_coefficient, forces.side_force_coefficient, forces.moment_coefficient});
    csv.number_if_any(forces.centre_of_pressure);
    csv.numbers({state.stream.dynamic_pressure()});
    if (results.entry) {
      const PathPoint point = results.entry->path.at(state.time);
      for (const PathField& field : path_fields) csv.numbers({field.of(point)});
    }
    csv.end_row();
  }
  return std::move(csv).take();
}

std::string environment_csv(const Case& setup, const MarchResults& march, int probe) {
  const double datum = setup.air.datum();
  CsvText csv;
  for (const char* name :
       {"time", "film_coefficient", "recovery_enthalpy", "pressure", "wall_enthalpy", "radiative_heat_flux",
        "recovery_enthalpy_298", "recovery_temperature", "heat_transfer_coefficient", "wall_temperature", "heat_flux"})
    csv.word(name);
  csv.end_row();
  for (const HistoryRow& row : march.history) {
    const WallValues& at = row.probes[probe];
    const double gap = at.recovery_temperature - at.wall_temperature;
    const double mean_specific_heat = std::abs(gap) > 1
                                          ? (at.recovery_enthalpy - at.wall_enthalpy) / gap
                                          : setup.air.at_temperature(at.pressure, at.wall_temperature).specific_heat;
    csv.numbers({row.state.time}, 13);
    csv.numbers({at.film_coefficient, at.recovery_enthalpy, at.pressure, at.wall_enthalpy, at.radiative_heat_flux,
                 at.recovery_enthalpy - datum, at.recovery_temperature, at.film_coefficient * mean_specific_heat,
                 at.wall_temperature, at.heat_flux});
    csv.end_row();
  }
  return std::move(csv).take();
}

std::string profile_csv(const MarchResults& march, int probe) {
  const WallProfile& profile = march.profiles[probe];
  CsvText csv;
  for (const char* name : {"time", "layer", "depth", "temperature"}) csv.word(name);
  csv.end_row();
  for (int time = 0; time < count(march.snapshots); ++time) {
    for (int i = 0; i < count(profile.depths); ++i) {
      csv.numbers({march.snapshots[time].time}, 13);
      csv.numbers({static_cast<double>(profile.layers[i]), profile.depths_at(time)[i], profile.temperatures[time][i]});
      csv.end_row();
    }
  }
  return std::move(csv).take();
}

std::string thickness_map_csv(const Surface& surface, const SizingResult& sizing) {
  const std::vector<Vec3> places = map_places(surface);
  CsvText csv;
  for (const char* name : {"x", "y", "z", "thickness"}) csv.word(name);
  csv.end_row();
  for (int node = 0; node < count(places); ++node) {
    const double thickness = sizing.thicknesses[surface.node_images[node].origin];
    if (thickness == 0) continue;
    csv.numbers({places[node].x, places[node].y, places[node].z, thickness}, 12);
    csv.end_row();
  }
  return std::move(csv).take();
}

}  // namespace aeroheat
