#include "gas/atmosphere.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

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

}  // namespace

Ambient standard_atmosphere(double altitude) {
  if (!(altitude >= lowest_altitude && altitude <= highest_altitude)) {
    throw std::out_of_range("the altitude is outside the standard atmosphere");
  }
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
  return air;
}

}  // namespace aeroheat
