#include "gas/air.hpp"

#include <algorithm>
#include <cmath>

#include "core/numerics.hpp"

namespace aeroheat {
namespace {

constexpr double vibration_temperature = 3030;  // K
constexpr double rigid_specific_heat = 3.5;     // of translation and rotation, over R
constexpr double newton_tolerance = 1e-7;       // on the last step; the error left is its square
constexpr int newton_limit = 30;

/// Enthalpy [K] and specific heat, both over R, and the oscillator's mean quantum number.
struct Caloric {
  double enthalpy;
  double specific_heat;
  double quanta;
};

Caloric caloric(AirModel model, double temperature) {
  const double ratio = vibration_temperature / temperature;
  const double quanta = model == AirModel::perfect || ratio > 700 ? 0 : 1 / (std::exp(ratio) - 1);
  return {rigid_specific_heat * temperature + vibration_temperature * quanta,
          rigid_specific_heat + square(ratio) * quanta * (1 + quanta), quanta};
}

/// The part of entropy over R that depends on temperature.
double thermal_entropy(const Caloric& heat, double temperature) {
  return rigid_specific_heat * std::log(temperature) + heat.quanta * vibration_temperature / temperature +
         std::log1p(heat.quanta);
}

GasState make_state(double pressure, double temperature, double enthalpy, double specific_heat_over_r) {
  const double gamma = specific_heat_over_r / (specific_heat_over_r - 1);
  return {pressure, temperature, pressure / (gas_constant * temperature), enthalpy,
          std::sqrt(gamma * gas_constant * temperature)};
}

}  // namespace

std::string_view name_of(AirModel model) { return model == AirModel::perfect ? "perfect" : "vibrating"; }

GasState Air::at_temperature(double pressure, double temperature) const {
  const Caloric heat = caloric(model_, temperature);
  return make_state(pressure, temperature, gas_constant * heat.enthalpy, heat.specific_heat);
}

GasState Air::at_enthalpy(double pressure, double enthalpy) const {
  const double target = enthalpy / gas_constant;
  double temperature = target / rigid_specific_heat;
  Caloric heat{};
  for (int i = 0; i < newton_limit; ++i) {
    heat = caloric(model_, temperature);
    const double step = (target - heat.enthalpy) / heat.specific_heat;
    temperature += step;
    if (std::abs(step) < newton_tolerance * temperature) break;
  }
  return make_state(pressure, temperature, enthalpy, heat.specific_heat);
}

GasState Air::at_entropy(double pressure, double entropy) const {
  const double target = entropy / gas_constant + std::log(pressure);
  double temperature = std::exp(target / rigid_specific_heat);
  for (int i = 0; i < newton_limit; ++i) {
    const Caloric heat = caloric(model_, temperature);
    const double step = (target - thermal_entropy(heat, temperature)) / heat.specific_heat;
    temperature *= std::exp(step);
    if (std::abs(step) < newton_tolerance) break;
  }
  return at_temperature(pressure, temperature);
}

GasState Air::at_rest(const GasState& moving, double speed) const {
  const GasState heated = at_enthalpy(moving.pressure, moving.enthalpy + 0.5 * square(speed));
  const double compression = std::exp((entropy(heated) - entropy(moving)) / gas_constant);
  return at_temperature(moving.pressure * compression, heated.temperature);
}

double Air::entropy(const GasState& state) const {
  return gas_constant *
         (thermal_entropy(caloric(model_, state.temperature), state.temperature) - std::log(state.pressure));
}

double Air::specific_heat(const GasState& state) const {
  return gas_constant * caloric(model_, state.temperature).specific_heat;
}

double viscosity(const GasState& state) {
  constexpr double sutherland_temperature = 110.4;  // K
  const double warm = std::max(state.temperature, sutherland_temperature);
  return 1.458e-6 * state.temperature * std::sqrt(warm) / (warm + sutherland_temperature);
}

}  // namespace aeroheat
