#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/table.hpp"
#include "flight/setup/trajectory.hpp"

// A flight that is integrated from a state at the top of the atmosphere. Angles are in radians, and time starts at 0.
namespace aeroheat {

/// The x of a table's points; a constant has one, at 0.
std::vector<double> stations_of(const Table& table);

struct EntryState {
  double altitude = 0;
  double velocity = 0;
  double flight_path_angle = 0;  ///< Above the horizon.
  double azimuth = pi / 2;       ///< Clockwise from north.
  double latitude = 0;
  double longitude = 0;
  bool is_inertial = false;  ///< The velocity and its two angles are not relative to the turning planet.
};

/// The first that is met ends the flight. Mach number and altitude count on the way down.
struct EntryEnd {
  std::optional<double> mach, altitude, time;
};

/// The coefficients of the whole aerodynamic force, over time.
struct Airloads {
  double area = 1;
  Table drag{0}, lift{0}, side_force{0};
  Table mass_lost{0};
};

/// Where the pitching moment about the centre of mass vanishes.
struct Trim {
  Table angle_of_attack{0};  ///< Over the Mach number, like the next.
  Table moment_slope{0};     ///< [1/rad]; negative if it is stable.
  /// A balance nearer to nose first, which the vehicle would fall out of.
  std::optional<double> unstable_angle;
};

struct Entry {
  EntryState start;
  EntryEnd until;
  double mass = 0;
  Table angle_of_attack{0};  ///< Over time, unless it trims.
  std::optional<Trim> trim;
  Table bank{0};  ///< Positive turns the vehicle's top to the right.
  std::optional<Table> drag_coefficient, lift_to_drag;
  Airloads airloads;  ///< As last estimated.

  double angle_at(double time, double mach) const { return trim ? trim->angle_of_attack(mach) : angle_of_attack(time); }
};

/// Velocity and its angles are relative to the planet.
struct PathPoint {
  double time = 0;
  double altitude = 0;
  double velocity = 0;
  double mach = 0;
  double flight_path_angle = 0;
  double azimuth = 0;  ///< It runs on past a full turn, like the longitude.
  double latitude = 0;
  double longitude = 0;
  double range = 0;       ///< Over the ground from the start; beyond a quarter turn, along the first great circle.
  double crossrange = 0;  ///< To the right of the great circle that the flight starts on.
  double dynamic_pressure = 0;
  double acceleration = 0;  ///< The aerodynamic force over the mass.
  double mass = 0;
  double bank = 0;
  double drag_coefficient = 0;
  double lift_coefficient = 0;
};

enum class Ending { mach, altitude, time, ground, skip_out, orbit };

/// The orbit on which a vehicle leaves the atmosphere, by its altitudes.
struct SkipOut {
  double time = 0;
  double velocity = 0;
  double periapsis = 0;
  std::optional<double> apoapsis;  ///< Empty if it escapes.
};

struct Path {
  std::vector<PathPoint> points;  ///< Close enough to be joined by straight lines.
  Ending ending = Ending::mach;
  std::optional<SkipOut> skip_out;  ///< The first.

  PathPoint at(double time) const;
  const PathPoint& peak_of(double PathPoint::*value) const;
};

struct FlownEntry {
  Entry entry;
  Path path;
  Trajectory trajectory;  ///< In place of the case's first estimate.
  std::vector<std::string> warnings;
};

}  // namespace aeroheat
