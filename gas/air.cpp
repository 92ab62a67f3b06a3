#include "gas/air.hpp"

#include <algorithm>
#include <cmath>

#include "core/numerics.hpp"
#include "gas/air_kernels.hpp"
#include "gas/air_transport.hpp"
#include "gas/equilibrium_table.hpp"
#include "gas/mixture.hpp"

namespace aeroheat {
namespace {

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
  return {pressure,
          temperature,
          pressure / (gas_constant * temperature),
          enthalpy,
          std::sqrt(gamma * gas_constant * temperature),
          gas_constant * specific_heat_over_r,
          sutherland_viscosity(temperature)};
}

GasState tabulated_state(const EquilibriumTable& table, double pressure, double temperature) {
  return EquilibriumTable::state_of(pressure, temperature, table.at(pressure, temperature));
}

GasState tabulated_state(const EquilibriumTable& table, double pressure, EquilibriumTable::Channel channel,
                         double value) {
  return tabulated_state(table, pressure, table.temperature_at(pressure, channel, value));
}

}  // namespace

std::string_view name_of(AirModel model) {
  return model == AirModel::perfect ? "perfect" : model == AirModel::vibrating ? "vibrating" : "equilibrium";
}

Air::Air(AirModel model, double prandtl) : Air(GasMixture::air(), model, prandtl) {}

Air::Air(const GasMixture& mixture, AirModel model, double prandtl)
    : mixture_(&mixture),
      is_air_(mixture.is_air()),
      model_(model),
      prandtl_(prandtl > 0 ? prandtl : mixture.usual_prandtl()),
      cube_root_of_prandtl_(std::cbrt(prandtl_)) {}

double Air::cold_gas_constant() const { return mixture_->cold_gas_constant(); }

double Air::datum() const { return at_temperature(101325, 298.15).enthalpy - mixture_->formation_enthalpy(); }

double Air::prandtl_at(const GasState& state) const {
  if (model_ != AirModel::equilibrium || state.temperature <= coolest_reacting) return prandtl_;
  return prandtl_ * mixture_->prandtl_numbers()(state.pressure, state.temperature);
}

GasState Air::at_density(double pressure, double density) const {
  if (is_tabulated())
    return tabulated_state(mixture_->states(model_), pressure, EquilibriumTable::flow_work, pressure / density);
  return at_temperature(pressure, pressure / (gas_constant * density));
}

GasState Air::at_temperature(double pressure, double temperature) const {
  if (is_tabulated()) return tabulated_state(mixture_->states(model_), pressure, temperature);
  const Caloric heat = caloric(model_, temperature);
  return make_state(pressure, temperature, gas_constant * heat.enthalpy, heat.specific_heat);
}

GasState Air::at_enthalpy(double pressure, double enthalpy) const {
  if (is_tabulated()) return tabulated_state(mixture_->states(model_), pressure, EquilibriumTable::enthalpy, enthalpy);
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
  if (is_tabulated()) return tabulated_state(mixture_->states(model_), pressure, EquilibriumTable::entropy, entropy);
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

void Air::at_each(const StateQuery& query, std::span<GasState> states) const {
  if (is_tabulated()) return find_tabulated_states(mixture_->states(model_), query, states);
  find_ideal_states(model_ == AirModel::vibrating, query, states);
  for (int i = 0; i < count(states); ++i) {
    const GasState& found = states[i];
    states[i] = make_state(query.pressures[i], found.temperature,
                           query.given == Given::enthalpy ? query.values[i] : found.enthalpy,
                           found.specific_heat / gas_constant);
  }
}

GasState Air::at_rest(const GasState& moving, double speed) const {
  const double enthalpy = moving.enthalpy + 0.5 * square(speed);
  const double target = entropy(moving);
  GasState state = at_enthalpy(moving.pressure, enthalpy);
  for (int i = 0; i < newton_limit; ++i) {
    const double step = (entropy(state) - target) * state.density * state.temperature / state.pressure;
    state = at_enthalpy(state.pressure * std::exp(step), enthalpy);
    if (std::abs(step) < newton_tolerance) break;
  }
  return state;
}

double Air::entropy(const GasState& state) const {
  if (is_tabulated()) return mixture_->states(model_).at(state.pressure, state.temperature)[EquilibriumTable::entropy];
  return gas_constant *
         (thermal_entropy(caloric(model_, state.temperature), state.temperature) - std::log(state.pressure));
}

}  // namespace aeroheat
