#include "gas/atmosphere.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <stdexcept>
#include <utility>

#include "gas/air.hpp"

namespace aeroheat {
namespace {

constexpr double earth_radius = 6356766;  // m
constexpr double gravity = 9.80665;       // m/s^2

struct Layer {
  double top;         ///< Geopotential height [m].
  double lapse_rate;  ///< [K/m]
};

constexpr std::array<Layer, 7> layers{
    {{11e3, -6.5e-3}, {20e3, 0}, {32e3, 1e-3}, {47e3, 2.8e-3}, {51e3, 0}, {71e3, -2.8e-3}, {85e3, -2e-3}}};

struct Level {
  double altitude;  ///< Geometric [km].
  Ambient air;
};

/// From Table I of the standard.
constexpr std::array<Level, 24> upper_levels{{
    {86, {3.7338e-1, 186.87, 6.958e-6}},   {90, {1.8359e-1, 186.87, 3.416e-6}},
    {95, {7.5966e-2, 188.42, 1.393e-6}},   {100, {3.2011e-2, 195.08, 5.604e-7}},
    {105, {1.4477e-2, 208.84, 2.325e-7}},  {110, {7.1042e-3, 240.00, 9.708e-8}},
    {115, {4.0096e-3, 300.00, 4.289e-8}},  {120, {2.5382e-3, 360.00, 2.222e-8}},
    {130, {1.2505e-3, 469.27, 8.152e-9}},  {140, {7.2028e-4, 559.63, 3.831e-9}},
    {150, {4.5422e-4, 634.39, 2.076e-9}},  {160, {3.0395e-4, 696.29, 1.233e-9}},
    {180, {1.5271e-4, 790.07, 5.194e-10}}, {200, {8.4736e-5, 854.56, 2.541e-10}},
    {250, {2.4767e-5, 941.33, 6.073e-11}}, {300, {8.7704e-6, 976.01, 1.916e-11}},
    {350, {3.4498e-6, 990.06, 7.014e-12}}, {400, {1.4518e-6, 995.83, 2.803e-12}},
    {500, {3.0236e-7, 999.24, 5.215e-13}}, {600, {8.2130e-8, 999.85, 1.137e-13}},
    {700, {3.1908e-8, 999.97, 3.070e-14}}, {800, {1.7036e-8, 999.99, 1.136e-14}},
    {900, {1.0873e-8, 1000.0, 5.759e-15}}, {1000, {7.5138e-9, 1000.0, 3.561e-15}},
}};

/// A cubic through the logarithms of the four nearest levels.
Ambient upper_atmosphere(double kilometres) {
  const auto* above = std::ranges::upper_bound(upper_levels, kilometres, {}, &Level::altitude);
  const std::span nearest(std::clamp(above, upper_levels.begin() + 2, upper_levels.end() - 2) - 2, 4);
  Ambient air{1, 1, 1};
  for (const Level& level : nearest) {
    double weight = 1;
    for (const Level& other : nearest)
      weight *= &other == &level ? 1 : (kilometres - other.altitude) / (level.altitude - other.altitude);
    for (const auto field : {&Ambient::pressure, &Ambient::temperature, &Ambient::density})
      air.*field *= std::pow(level.air.*field, weight);
  }
  return air;
}

constexpr double thinnest_gas = 1e-15;  // kg/m^3; about that at the top of the 1976 standard

/// Each value changes by a power of its ratio between two other states.
Ambient scaled(Ambient air, const Ambient& from, const Ambient& to, double power) {
  for (const auto field : {&Ambient::pressure, &Ambient::temperature, &Ambient::density})
    air.*field *= std::pow(to.*field / from.*field, power);
  return air;
}

}  // namespace

Ambient standard_atmosphere(double altitude) {
  if (!(altitude >= lowest_altitude && altitude <= highest_altitude)) {
    throw std::out_of_range("the altitude is outside the standard atmosphere");
  }
  if (altitude > 1e3 * upper_levels.front().altitude) return upper_atmosphere(altitude / 1e3);
  const double height = earth_radius * altitude / (earth_radius + altitude);
  Ambient air{101325, 288.15};
  double base = 0;
  for (const Layer& layer : layers) {
    const double climb = std::min(height, layer.top) - base;
    const double temperature = air.temperature + layer.lapse_rate * climb;
    air.pressure *= layer.lapse_rate == 0
                        ? std::exp(-gravity * climb / (gas_constant * temperature))
                        : std::pow(air.temperature / temperature, gravity / (gas_constant * layer.lapse_rate));
    air.temperature = temperature;
    if (height <= layer.top) break;
    base = layer.top;
  }
  air.density = air.pressure / (gas_constant * air.temperature);
  return air;
}

Atmosphere::Atmosphere(std::vector<AtmosphereLevel> levels, double highest, double thermosphere_base)
    : levels_(std::make_shared<const std::vector<AtmosphereLevel>>(std::move(levels))),
      lowest_(levels_->front().altitude),
      highest_(highest),
      thermosphere_base_(thermosphere_base) {}

Atmosphere Atmosphere::with_levels(std::vector<AtmosphereLevel> levels) const {
  const double highest = std::max(highest_, levels.back().altitude);
  Atmosphere own(std::move(levels), highest, thermosphere_base_);
  own.lowest_ = std::min(own.lowest_, lowest_);
  own.beyond_ = std::make_shared<const Atmosphere>(*this);
  return own;
}

Atmosphere Atmosphere::on_day(double temperature_offset, double density_factor) const {
  Atmosphere day = *this;
  day.temperature_offset_ = temperature_offset;
  day.density_factor_ = density_factor;
  return day;
}

const std::vector<AtmosphereLevel>& Atmosphere::own_levels() const {
  static const std::vector<AtmosphereLevel> none;
  return beyond_ ? *levels_ : none;
}

Ambient Atmosphere::on_usual_day(double altitude) const {
  if (!levels_) return standard_atmosphere(altitude);
  const std::vector<AtmosphereLevel>& levels = *levels_;
  const auto above = std::clamp(std::ranges::upper_bound(levels, altitude, {}, &AtmosphereLevel::altitude),
                                levels.begin() + 1, levels.end() - 1);
  const AtmosphereLevel& low = above[-1];
  const AtmosphereLevel& high = *above;
  const double share = (altitude - low.altitude) / (high.altitude - low.altitude);
  if (share >= 0 && share <= 1) return scaled(low.air, low.air, high.air, share);
  const AtmosphereLevel& edge = share < 0 ? low : high;
  if (beyond_) return scaled(edge.air, beyond_->at(edge.altitude), beyond_->at(altitude), 1);
  const double thinning =
      std::max(std::pow(high.air.density / low.air.density, share - 1), thinnest_gas / high.air.density);
  return {thinning * high.air.pressure, high.air.temperature, thinning * high.air.density};
}

Ambient Atmosphere::at(double altitude) const {
  const Ambient usual = on_usual_day(std::clamp(altitude, lowest_, highest_));
  const double temperature = usual.temperature + temperature_offset_;
  return {density_factor_ * usual.pressure, temperature,
          density_factor_ * usual.density * (usual.temperature / temperature)};
}

}  // namespace aeroheat
