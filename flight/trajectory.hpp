#pragma once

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
  Ambient ambient;  ///< If there is no altitude.
  double angle_of_attack = 0;
  double sideslip = 0;
};

struct FlightState {
  double time = 0;
  std::optional<double> altitude;
  double angle_of_attack = 0;
  double sideslip = 0;
  FreeStream stream;
};

/// Conditions in time. Between two points, what both give is interpolated linearly; if they differ, Mach number,
/// temperature and the logarithm of pressure are.
class Trajectory {
 public:
  Trajectory() = default;
  /// One point, or several whose times rise.
  Trajectory(const Air& air, std::vector<FlightPoint> points);

  const std::vector<FlightPoint>& points() const { return points_; }
  double start() const { return times_.front(); }
  double end() const { return times_.back(); }
  double duration() const { return end() - start(); }
  bool is_steady() const { return is_steady_; }

  FlightState at(double time) const;
  /// The points, and states close enough between them to stand for the flight's extremes.
  std::vector<FlightState> samples() const;

 private:
  GasState gas_at(const FlightPoint& point) const;
  double mach_at(const FlightPoint& point) const;

  Air air_;
  std::vector<FlightPoint> points_;
  std::vector<double> times_;
  bool is_steady_ = true;
};

}  // namespace aeroheat
