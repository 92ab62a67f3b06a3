#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "gas/atmosphere.hpp"
#include "gas/free_stream.hpp"

namespace aeroheat {

/// A flight condition as the user gave it. Angles are in radians.
struct FlightPoint {
  double time = 0;
  std::optional<double> mach;
  double velocity = 0;  ///< If there is no Mach number.
  std::optional<double> altitude;
  Ambient ambient;  ///< All zero for the atmosphere's at the altitude.
  double angle_of_attack = 0;
  double sideslip = 0;

  bool has_own_air() const { return ambient.temperature > 0; }
};

struct FlightState {
  double time = 0;
  std::optional<double> altitude;
  double angle_of_attack = 0;
  double sideslip = 0;
  Ambient ambient;
  FreeStream stream;
  /// The part of the stream across a swept planar body, else all of it; never quite at rest.
  FreeStream section;
  double spanwise_speed = 0;
  /// What the wall radiates to by default: the air's temperature, but not the thermosphere's, which is too thin to
  /// glow.
  double sky_temperature = 0;
};

/// Sound is slow in the cold gas of other planets.
inline constexpr double fastest_entry_mach = 100;
inline double fastest_mach(const Air& air) { return air.is_air() ? 50 : fastest_entry_mach; }

/// To a constant factor, by Sutton and Graves.
inline double rough_heating(double density, double speed) { return std::sqrt(density) * speed * speed * speed; }

/// Whether the gas, in equilibrium, would hold more than 0.5% of its energy in free atoms at the nose.
bool would_dissociate(const Air& air, const FlightState& state);

/// Thin gas, which is lighter, keeps its density and temperature, which set the heating, and not its pressure.
GasState gas_in(const Air& air, const Ambient& ambient);

/// Conditions in time. Between two points, what both give is interpolated linearly; if they differ, Mach number,
/// temperature and the logarithm of pressure are.
class Trajectory {
 public:
  Trajectory() = default;
  /// One point, or several whose times rise.
  Trajectory(const Air& air, std::vector<FlightPoint> points, double sweep = 0, Atmosphere atmosphere = {});

  const std::vector<FlightPoint>& points() const { return points_; }
  double start() const { return times_.front(); }
  double end() const { return times_.back(); }
  double duration() const { return end() - start(); }
  bool is_steady() const { return is_steady_; }

  bool ever_yaws() const {
    return std::ranges::any_of(points_, [](const FlightPoint& point) { return point.sideslip != 0; });
  }

  FlightState at(double time) const;
  /// The stream that a flow model is given: the section's, raised to the slowest that is solved.
  FreeStream solved_stream(const FlightState& state) const;
  double slowest_solved_mach() const { return slowest_solved_mach_; }
  /// The points, and states close enough between them to stand for the flight's extremes.
  const std::vector<FlightState>& samples() const { return samples_; }

 private:
  Ambient ambient_at(const FlightPoint& point) const;
  double mach_at(const FlightPoint& point) const;

  Air air_;
  Atmosphere atmosphere_;
  std::vector<FlightPoint> points_;
  std::vector<double> times_;
  std::vector<FlightState> samples_;
  bool is_steady_ = true;
  double sweep_ = 0;
  double slowest_solved_mach_ = 0;
};

}  // namespace aeroheat
