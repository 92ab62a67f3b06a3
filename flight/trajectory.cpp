#include "flight/trajectory.hpp"

#include <tuple>

#include "core/table.hpp"

namespace aeroheat {

Trajectory::Trajectory(const Air& air, std::vector<FlightPoint> points) : air_(air), points_(std::move(points)) {
  const auto condition = [](const FlightPoint& p) {
    return std::tie(p.mach, p.velocity, p.altitude, p.ambient.pressure, p.ambient.temperature, p.angle_of_attack,
                    p.sideslip);
  };
  for (const FlightPoint& point : points_) {
    times_.push_back(point.time);
    is_steady_ = is_steady_ && condition(point) == condition(points_.front());
  }
}

GasState Trajectory::gas_at(const FlightPoint& point) const {
  const Ambient ambient = point.altitude ? standard_atmosphere(*point.altitude) : point.ambient;
  return air_.at_temperature(ambient.pressure, ambient.temperature);
}

double Trajectory::mach_at(const FlightPoint& point) const {
  return point.mach ? *point.mach : point.velocity / gas_at(point).sound_speed;
}

FlightState Trajectory::at(double time) const {
  FlightPoint point = points_.front();
  if (!is_steady_) {
    const auto [index, share] = bracket(times_, time);
    const FlightPoint& a = points_[index];
    const FlightPoint& b = points_[index + 1];
    point = {.velocity = std::lerp(a.velocity, b.velocity, share),
             .angle_of_attack = std::lerp(a.angle_of_attack, b.angle_of_attack, share),
             .sideslip = std::lerp(a.sideslip, b.sideslip, share)};
    if (a.mach || b.mach) point.mach = std::lerp(mach_at(a), mach_at(b), share);
    if (a.altitude && b.altitude) {
      point.altitude = std::lerp(*a.altitude, *b.altitude, share);
    } else {
      const GasState from = gas_at(a);
      const GasState to = gas_at(b);
      point.ambient = {from.pressure * std::pow(to.pressure / from.pressure, share),
                       std::lerp(from.temperature, to.temperature, share)};
    }
  }
  const GasState gas = gas_at(point);
  return {time, point.altitude, point.angle_of_attack, point.sideslip,
          make_free_stream(air_, gas, point.mach ? *point.mach * gas.sound_speed : point.velocity,
                           wind_direction(point.angle_of_attack, point.sideslip))};
}

std::vector<FlightState> Trajectory::samples() const {
  std::vector<FlightState> states{at(start())};
  const int steps = 1 + 400 / count(times_);
  for (int i = 1; i < count(times_) && !is_steady_; ++i) {
    for (int step = 1; step <= steps; ++step)
      states.push_back(at(std::lerp(times_[i - 1], times_[i], 1.0 * step / steps)));
  }
  return states;
}

}  // namespace aeroheat
