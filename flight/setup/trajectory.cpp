#include "flight/setup/trajectory.hpp"

#include <tuple>

#include "core/table.hpp"

namespace aeroheat {
namespace {

/// A flight that is never slower than the first Mach number is solved throughout; any other, down to the second.
constexpr double slowest_shock_mach = 1.2;
constexpr double transonic_hold_mach = 1.5;
constexpr double draught = 0.5;  // m/s; stands for free convection at rest

}  // namespace

bool would_dissociate(const Air& air, const FlightState& state) {
  const GasState& pitot = state.stream.pitot;
  if (pitot.temperature < (air.is_air() ? 1500 : 700)) return false;  // Spares building the table.
  return Air(air.mixture(), AirModel::equilibrium).at_enthalpy(pitot.pressure, pitot.enthalpy).dissociation_energy() >
         0.005 * pitot.enthalpy;
}

GasState gas_in(const Air& air, const Ambient& ambient) {
  const double pressure =
      ambient.density > 0 ? ambient.density * air.cold_gas_constant() * ambient.temperature : ambient.pressure;
  return air.at_temperature(pressure, ambient.temperature);
}

Trajectory::Trajectory(const Air& air, std::vector<FlightPoint> points, double sweep, Atmosphere atmosphere)
    : air_(air), atmosphere_(std::move(atmosphere)), points_(std::move(points)), sweep_(sweep) {
  const auto condition = [](const FlightPoint& p) {
    return std::tie(p.mach, p.velocity, p.altitude, p.ambient.pressure, p.ambient.temperature, p.angle_of_attack,
                    p.sideslip);
  };
  for (const FlightPoint& point : points_) {
    times_.push_back(point.time);
    is_steady_ = is_steady_ && condition(point) == condition(points_.front());
  }
  samples_ = {at(start())};
  const int steps = 1 + 400 / count(times_);
  for (int i = 1; i < count(times_) && !is_steady_; ++i) {
    for (int step = 1; step <= steps; ++step)
      samples_.push_back(at(std::lerp(times_[i - 1], times_[i], 1.0 * step / steps)));
  }
  const auto is_slow = [](const FlightState& state) { return state.section.mach() < slowest_shock_mach - 1e-9; };
  if (std::ranges::any_of(samples_, is_slow)) slowest_solved_mach_ = transonic_hold_mach;
}

Ambient Trajectory::ambient_at(const FlightPoint& point) const {
  return point.altitude && !point.has_own_air() ? atmosphere_.at(*point.altitude) : point.ambient;
}

double Trajectory::mach_at(const FlightPoint& point) const {
  return point.mach ? *point.mach : point.velocity / gas_in(air_, ambient_at(point)).sound_speed;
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
    if (a.altitude && b.altitude) point.altitude = std::lerp(*a.altitude, *b.altitude, share);
    if (a.has_own_air() || b.has_own_air()) {
      const GasState from = gas_in(air_, ambient_at(a));
      const GasState to = gas_in(air_, ambient_at(b));
      point.ambient = {from.pressure * std::pow(to.pressure / from.pressure, share),
                       std::lerp(from.temperature, to.temperature, share)};
    }
  }
  const Ambient ambient = ambient_at(point);
  const GasState gas = gas_in(air_, ambient);
  const double speed = point.mach ? *point.mach * gas.sound_speed : point.velocity;
  const Vec3 wind = wind_direction(point.angle_of_attack, point.sideslip);
  const FreeStream stream = make_free_stream(air_, gas, speed, wind);
  const double thermosphere = atmosphere_.thermosphere_base();
  const double crossing = std::max(speed * std::cos(sweep_), draught);
  return {time,
          point.altitude,
          point.angle_of_attack,
          point.sideslip,
          ambient,
          stream,
          crossing == speed ? stream : make_free_stream(air_, gas, crossing, wind),
          speed * std::sin(sweep_),
          point.altitude > thermosphere ? atmosphere_.at(thermosphere).temperature : ambient.temperature};
}

FreeStream Trajectory::solved_stream(const FlightState& state) const {
  const FreeStream& section = state.section;
  return section.mach() >= slowest_solved_mach_
             ? section
             : make_free_stream(air_, section.gas, slowest_solved_mach_ * section.gas.sound_speed, section.direction);
}

}  // namespace aeroheat
