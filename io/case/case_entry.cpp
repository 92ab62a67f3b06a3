#include "io/case/case_entry.hpp"

#include <fmt/format.h>

#include "core/unit_algebra.hpp"
#include "io/case/case_planet.hpp"
#include "io/case/case_sections.hpp"

namespace aeroheat {
namespace {

constexpr double usual_last_mach = 2;
const Bounds turn_bounds{radians(-360), radians(360), "within 360 degrees of zero"};
const Bounds right_angle_bounds{radians(-90), radians(90), "between -90 and 90 degrees"};

double read_mass(const CaseValue& entry) {
  const std::string text = plain_text(entry.scalar());
  std::string_view rest = trimmed(text);
  const auto number = take_number(rest);
  const std::string unit = lower_case(trimmed(rest));
  const auto size = unit.empty() ? 1 : unit == "t" ? 1e3 : size_of_unit(trimmed(rest), si::mass);
  if (!number || !size) entry.fail(fmt::format("'{}' is not a mass; give a number, with kg, g, t or lb", entry.text));
  const double mass = *number * *size;
  if (!(mass >= 1e-6 && mass <= 1e7))
    entry.fail(fmt::format("{} is out of range; it must be between 1e-6 and 1e7 kg", entry.text));
  return mass;
}

EntryState read_entry_state(const CaseValue& section, const Planet& planet) {
  section.with_keys(
      {"altitude", "radius", "velocity", "flight_path_angle", "azimuth", "latitude", "longitude", "frame"});
  EntryState state;
  const double highest = planet.atmosphere.highest();
  if (const CaseValue* radius = section.find("radius")) {
    section.forbid("altitude", "cannot go with 'radius'");
    state.altitude =
        radius->quantity(Quantity::length, {planet.radius + 1, planet.radius + highest,
                                            fmt::format("between {:.6g} and {:.6g} km at {}", planet.radius / 1e3,
                                                        (planet.radius + highest) / 1e3, planet.key())}) -
        planet.radius;
  } else {
    state.altitude =
        section.require("altitude", "125 km")
            .quantity(
                Quantity::length,
                {2e3, highest, fmt::format("between 2 and {:.6g} km (a bare number is in metres)", highest / 1e3)});
  }
  state.velocity = section.require("velocity", "7.5 km/s")
                       .quantity(Quantity::speed, {50, 2e4, "between 50 m/s and 20 km/s (a bare number is in m/s)"});
  state.flight_path_angle = section.require("flight_path_angle", "-12").quantity(Quantity::angle, right_angle_bounds);
  state.azimuth = section.quantity_of("azimuth", Quantity::angle, turn_bounds).value_or(state.azimuth);
  state.latitude = section.quantity_of("latitude", Quantity::angle, right_angle_bounds).value_or(0);
  state.longitude = section.quantity_of("longitude", Quantity::angle, turn_bounds).value_or(0);
  if (const CaseValue* frame = section.find("frame")) state.is_inertial = frame->word({"relative", "inertial"}) == 1;
  return state;
}

EntryEnd read_entry_end(const CaseValue* section, const EntryState& start, const Planet& planet) {
  if (section == nullptr) return {.mach = usual_last_mach};
  section->with_keys({"mach", "altitude", "time"});
  if (section->children.empty()) section->fail("give 'mach', 'altitude' or 'time', as in '{mach: 2}'");
  const EntryEnd end{section->quantity_of("mach", Quantity::number, {0.01, 100, "between 0.01 and 100"}),
                     section->quantity_of("altitude", Quantity::length, altitude_bounds(planet.atmosphere)),
                     section->quantity_of("time", Quantity::time, {0.01, 1e5, "between 0.01 and 1e5 s"})};
  if (end.altitude >= start.altitude && start.flight_path_angle <= 0)
    section->find("altitude")
        ->fail(fmt::format("the entry starts below this, at {:.6g} km; lower it", start.altitude / 1e3));
  return end;
}

Table read_schedule(const CaseValue& entry, Quantity quantity, const Bounds& bounds) {
  constexpr double shortest_step = 1e-3;  // s
  return entry.is_list() ? Table(read_rows_in_time(entry, quantity, bounds, shortest_step))
                         : Table(entry.quantity(quantity, bounds));
}

}  // namespace

const Names& keys_beside_entry() {
  static const Names keys{"mass", "bank", "until", "drag_coefficient", "lift_to_drag"};
  return keys;
}

Entry read_entry(const CaseValue& flight, const Case& setup) {
  for (const char* key :
       {"mach", "velocity", "altitude", "temperature", "pressure", "density", "trajectory", "sideslip"})
    flight.forbid(key, "cannot go with 'entry'");
  flight.forbid("duration", "cannot go with 'entry', which ends by 'until: {time: ...}'");
  Entry entry;
  entry.start = read_entry_state(flight.require("entry", "{}"), setup.planet);
  entry.until = read_entry_end(flight.find("until"), entry.start, setup.planet);
  entry.mass = read_mass(flight.require("mass", "585 kg"));
  if (const CaseValue* angle = flight.find("angle_of_attack")) {
    if (lower_case(trimmed(angle->text)) == "trim") {
      if (!setup.vehicle.centre_of_mass)
        angle->fail("a trim needs 'vehicle.centre_of_mass'; add it, as in 'centre_of_mass: [0.7, 0, 0.05]'");
      entry.trim.emplace();
    } else {
      entry.angle_of_attack = read_schedule(*angle, Quantity::angle, turn_bounds);
    }
  }
  if (const CaseValue* bank = flight.find("bank")) entry.bank = read_schedule(*bank, Quantity::angle, turn_bounds);
  if (const CaseValue* drag = flight.find("drag_coefficient"))
    entry.drag_coefficient = read_schedule(*drag, Quantity::number, {1e-6, 1e3, "between 1e-6 and 1000"});
  if (const CaseValue* lift = flight.find("lift_to_drag"))
    entry.lift_to_drag = read_schedule(*lift, Quantity::number, {-10, 10, "between -10 and 10"});
  return entry;
}

}  // namespace aeroheat
