#include <fmt/format.h>

#include "core/numerics.hpp"
#include "io/case/case_entry.hpp"
#include "io/case/case_planet.hpp"
#include "io/case/case_sections.hpp"

namespace aeroheat {
namespace {

const Bounds angle_bounds{radians(-360), radians(360), "within 360 degrees of zero"};
const Names condition_keys{"mach",     "velocity", "altitude",        "temperature",
                           "pressure", "density",  "angle_of_attack", "sideslip"};

Bounds mach_bounds(double fastest) { return {0, fastest, fmt::format("between 0 and {}", fastest)}; }

void read_ambient(const CaseValue& entry, const Case& setup, FlightPoint& point) {
  const Air& air = setup.air;
  point.altitude = entry.quantity_of("altitude", Quantity::length, altitude_bounds(setup.planet.atmosphere));
  if (point.altitude) {
    for (const char* key : {"temperature", "pressure", "density"})
      entry.forbid(key, "cannot go with 'altitude', which sets it");
    return;
  }
  const auto temperature =
      entry.quantity_of("temperature", Quantity::temperature, {40, 15000, "between 40 and 15000 K"});
  const auto pressure = entry.quantity_of("pressure", Quantity::pressure, {1e-3, 1e7, "between 0.001 Pa and 10 MPa"});
  const auto density = entry.quantity_of("density", Quantity::density, {1e-8, 100, "between 1e-8 and 100 kg/m3"});
  if (pressure) entry.forbid("density", "cannot go with 'pressure' and 'temperature', which set it");
  if (!temperature || !(pressure || density))
    entry.fail("give 'altitude', or 'temperature' with one of 'pressure' and 'density'");
  point.ambient = {pressure ? *pressure : *density * air.cold_gas_constant() * *temperature, *temperature};
  // Hot air is lighter than its cold gas constant says.
  for (int i = 0; i < 20 && density; ++i)
    point.ambient.pressure *= *density / air.at_temperature(point.ambient.pressure, *temperature).density;
}

/// `point` brings the default angles.
FlightPoint read_condition(const CaseValue& entry, const Case& setup, FlightPoint point) {
  point.mach = entry.quantity_of("mach", Quantity::number, mach_bounds(fastest_mach(setup.air)));
  if (point.mach) {
    entry.forbid("velocity", "cannot go with 'mach'");
  } else {
    if (entry.find("velocity") == nullptr) entry.fail("give 'mach' or 'velocity'");
    point.velocity = entry.find("velocity")->quantity(Quantity::speed, {0, 2e4, "between 0 and 20 km/s"});
  }
  read_ambient(entry, setup, point);
  point.angle_of_attack =
      entry.quantity_of("angle_of_attack", Quantity::angle, angle_bounds).value_or(point.angle_of_attack);
  point.sideslip = entry.quantity_of("sideslip", Quantity::angle, angle_bounds).value_or(point.sideslip);
  return point;
}

std::vector<FlightPoint> read_points(const CaseValue& section, const CaseValue& list, const Case& setup) {
  const FlightPoint defaults{
      .angle_of_attack = section.quantity_of("angle_of_attack", Quantity::angle, angle_bounds).value_or(0),
      .sideslip = section.quantity_of("sideslip", Quantity::angle, angle_bounds).value_or(0)};
  std::vector<FlightPoint> points;
  for (const CaseValue& item : list.items()) {
    FlightPoint point = read_condition(item.with_keys(concatenated(condition_keys, {"time"})), setup, defaults);
    const CaseValue& time = item.require("time", "10 s");
    point.time = time.quantity(Quantity::time, {-1e7, 1e7, "within 1e7 s of zero"});
    if (!points.empty() && point.time < points.back().time + 1e-6) {
      time.fail(fmt::format("the point before is at {} s; times must rise, so reorder the points or remove one",
                            points.back().time));
    }
    points.push_back(point);
  }
  if (points.size() < 2)
    list.fail("a trajectory needs at least two points; for one condition, give it directly under 'flight'");
  return points;
}

ColumnChoice read_column_choice(const CaseValue& entry, Quantity quantity) {
  ColumnChoice choice{.where = entry.location()};
  if (!entry.is_map()) {
    choice.name = entry.scalar();
    choice.is_left_out = lower_case(choice.name) == "none";
    return choice;
  }
  entry.with_keys({"name", "unit"});
  if (const CaseValue* name = entry.find("name")) choice.name = name->scalar();
  if (const CaseValue* unit = entry.find("unit")) {
    choice.unit = find_unit(unit->scalar(), quantity);
    if (!choice.unit && quantity == Quantity::number) unit->fail("a Mach number has no unit; remove it");
    if (!choice.unit)
      unit->fail(fmt::format("the unit '{}' does not fit; use one of: {}", unit->text, joined(unit_names(quantity))));
  }
  return choice;
}

TableOptions read_table_options(const CaseValue& section) {
  TableOptions options{{},
                       section.quantity_of("altitude_offset", Quantity::length, {-5e3, 1e5, "between -5 and 100 km"}),
                       section.quantity_of("angle_of_attack", Quantity::angle, angle_bounds),
                       section.quantity_of("sideslip", Quantity::angle, angle_bounds)};
  const CaseValue* columns = section.find("columns");
  if (columns == nullptr) return options;
  columns->with_keys(concatenated({"time"}, condition_keys));
  for (int key = 0; key < column_keys; ++key) {
    const RoleDescription& role = describe_role(static_cast<ColumnRole>(key));
    const CaseValue* entry = columns->find(role.key);
    if (entry != nullptr) options.columns.at(key) = read_column_choice(*entry, role.quantity);
  }
  const auto takes = [&](ColumnRole role) {
    const auto& choice = options.columns.at(static_cast<int>(role));
    return choice && !choice->is_left_out;
  };
  if (takes(ColumnRole::mach) && takes(ColumnRole::velocity)) columns->forbid("velocity", "cannot go with 'mach'");
  if (takes(ColumnRole::temperature) && takes(ColumnRole::pressure) && takes(ColumnRole::density))
    columns->forbid("density", "cannot go with 'pressure' and 'temperature', which set it");
  for (const ColumnRole angle : {ColumnRole::angle_of_attack, ColumnRole::sideslip}) {
    if (takes(angle)) section.forbid(describe_role(angle).key, "cannot go with a column for it");
  }
  return options;
}

}  // namespace

TrajectoryTable read_flight_table(const Communicator& communicator, const CaseValue& section,
                                  const std::filesystem::path& folder, const Air& air, const Atmosphere& atmosphere) {
  section.with_keys(concatenated(
      concatenated(condition_keys, {"duration", "trajectory", "columns", "altitude_offset", "atmosphere", "entry"}),
      keys_beside_entry()));
  if (section.find("entry") == nullptr) {
    for (const std::string& key : keys_beside_entry()) section.forbid(key, "goes only with 'entry'");
  }
  const CaseValue* file = section.find("trajectory");
  for (const char* key : {"mach", "velocity", "altitude", "temperature", "pressure", "density", "duration"}) {
    if (file != nullptr) section.forbid(key, "cannot go with 'trajectory'");
  }
  TrajectoryTable table;
  if (file == nullptr || file->kind != CaseValue::Kind::scalar) {
    for (const char* key : {"columns", "altitude_offset"})
      section.forbid(key, "serves only a 'trajectory' that is the path of a table");
    return table;
  }
  TableOptions options = read_table_options(section);
  options.has_own_atmosphere = section.find("atmosphere") != nullptr;
  options.air = air;
  options.atmosphere = atmosphere;
  communicator.on_root([&] { table = read_trajectory_table(file->file_in(folder), options, file->location()); });
  communicator.broadcast(table.points);
  communicator.broadcast(table.notes);
  communicator.broadcast(table.warnings);
  return table;
}

Trajectory read_flight(const CaseValue& section, std::vector<FlightPoint> points, const Case& setup) {
  const double sweep = setup.vehicle.sweep;
  const CaseValue* list = section.find("trajectory");
  if (list != nullptr) {
    if (points.empty()) points = read_points(section, *list, setup);
  } else {
    points = {read_condition(section, setup, {})};
    if (const auto duration = section.quantity_of("duration", Quantity::time, {1e-6, 1e7, "between 1e-6 and 1e7 s"})) {
      points.push_back(points.front());
      points.back().time = *duration;
    }
  }

  if (sweep != 0 && std::ranges::any_of(points, [](const FlightPoint& point) { return point.angle_of_attack != 0; })) {
    section.fail("a swept cylinder takes no 'angle_of_attack'; remove it");
  }
  const auto takes_atmosphere = [](const FlightPoint& point) { return !point.has_own_air(); };
  if (std::ranges::none_of(points, takes_atmosphere))
    section.forbid("atmosphere",
                   "has no effect, since the flight gives its own temperature with a pressure or a density");
  Trajectory trajectory(setup.air, points, sweep, setup.planet.atmosphere);
  // The fastest entries pass the usual limit where the air is coldest.
  const bool has_altitudes =
      std::ranges::all_of(points, [](const FlightPoint& point) { return point.altitude.has_value(); });
  const Bounds bounds = mach_bounds(list != nullptr && has_altitudes ? fastest_entry_mach : fastest_mach(setup.air));
  for (const FlightState& state : trajectory.samples()) {
    const double mach = state.stream.mach();
    if (mach > bounds.low - 1e-9 && mach < bounds.high + 1e-9) continue;
    const auto point = std::ranges::lower_bound(points, state.time, {}, &FlightPoint::time) - points.begin();
    const std::string fault = fmt::format("the velocity is Mach {:.3g}; it must be {}", mach, bounds.wording);
    if (list != nullptr && !list->is_list()) list->fail(fmt::format("at {:.6g} s {}", state.time, fault));
    (list != nullptr ? list->children[point] : section).fail(fault);
  }
  return trajectory;
}

}  // namespace aeroheat
