#include <fmt/core.h>

#include "core/numerics.hpp"
#include "io/case_sections.hpp"

namespace aeroheat {
namespace {

const Bounds mach_bounds{0, 50, "between 0 and 50"};
const Bounds angle_bounds{radians(-60), radians(60), "within 60 degrees of zero"};
const Names condition_keys{"mach",     "velocity", "altitude",        "temperature",
                           "pressure", "density",  "angle_of_attack", "sideslip"};

void read_ambient(const Entry& entry, const Air& air, FlightPoint& point) {
  point.altitude =
      entry.quantity_of("altitude", Quantity::length, {lowest_altitude, highest_altitude, "between -5 and 1000 km"});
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
  point.ambient = {pressure ? *pressure : *density * gas_constant * *temperature, *temperature};
  // Hot air is lighter than its cold gas constant says.
  for (int i = 0; i < 20 && density; ++i)
    point.ambient.pressure *= *density / air.at_temperature(point.ambient.pressure, *temperature).density;
}

/// `point` brings the default angles.
FlightPoint read_condition(const Entry& entry, const Air& air, FlightPoint point) {
  point.mach = entry.quantity_of("mach", Quantity::number, mach_bounds);
  if (point.mach) {
    entry.forbid("velocity", "cannot go with 'mach'");
  } else {
    if (entry.find("velocity") == nullptr) entry.fail("give 'mach' or 'velocity'");
    point.velocity = entry.find("velocity")->quantity(Quantity::speed, {0, 2e4, "between 0 and 20 km/s"});
  }
  read_ambient(entry, air, point);
  point.angle_of_attack =
      entry.quantity_of("angle_of_attack", Quantity::angle, angle_bounds).value_or(point.angle_of_attack);
  point.sideslip = entry.quantity_of("sideslip", Quantity::angle, angle_bounds).value_or(point.sideslip);
  return point;
}

std::vector<FlightPoint> read_points(const Entry& section, const Entry& list, const Air& air) {
  for (const char* key : {"mach", "velocity", "altitude", "temperature", "pressure", "density", "duration"})
    section.forbid(key, "cannot go with 'trajectory'");
  if (list.kind == Entry::Kind::scalar) {
    list.fail(
        "trajectory files are not available in this version; list the points here, as in '- {time: 0, mach: 4, "
        "altitude: 25 km}'");
  }
  const FlightPoint defaults{
      .angle_of_attack = section.quantity_of("angle_of_attack", Quantity::angle, angle_bounds).value_or(0),
      .sideslip = section.quantity_of("sideslip", Quantity::angle, angle_bounds).value_or(0)};
  std::vector<FlightPoint> points;
  for (const Entry& item : list.items()) {
    FlightPoint point = read_condition(item.with_keys(concatenated(condition_keys, {"time"})), air, defaults);
    const Entry& time = item.require("time", "10 s");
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

}  // namespace

Trajectory read_flight(const Entry& section, const Air& air, double sweep) {
  section.with_keys(concatenated(condition_keys, {"duration", "trajectory"}), {"columns", "altitude_offset"});
  const Entry* list = section.find("trajectory");
  std::vector<FlightPoint> points;
  if (list != nullptr) {
    points = read_points(section, *list, air);
  } else {
    points = {read_condition(section, air, {})};
    if (const auto duration = section.quantity_of("duration", Quantity::time, {1e-6, 1e7, "between 1e-6 and 1e7 s"})) {
      points.push_back(points.front());
      points.back().time = *duration;
    }
  }

  if (sweep != 0 && std::ranges::any_of(points, [](const FlightPoint& point) { return point.angle_of_attack != 0; })) {
    section.fail("a swept cylinder takes no 'angle_of_attack'; remove it");
  }
  Trajectory trajectory(air, points, sweep);
  for (const FlightState& state : trajectory.samples()) {
    const double mach = state.stream.mach();
    if (mach > mach_bounds.low - 1e-9 && mach < mach_bounds.high + 1e-9) continue;
    const auto point = std::ranges::lower_bound(points, state.time, {}, &FlightPoint::time) - points.begin();
    (list != nullptr ? list->children[point] : section)
        .fail(fmt::format("the velocity is Mach {:.3g}; it must be {}", mach, mach_bounds.wording));
  }
  return trajectory;
}

}  // namespace aeroheat
