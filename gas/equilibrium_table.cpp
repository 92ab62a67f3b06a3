#include "gas/equilibrium_table.hpp"

#include <optional>

#include "core/numerics.hpp"
#include "gas/air.hpp"
#include "gas/air_transport.hpp"
#include "gas/composition.hpp"

namespace aeroheat {
namespace {

constexpr int index_of(int row, int column) { return row * EquilibriumTable::temperatures.nodes + column; }

/// Catmull and Rom's cubic through four nodes.
struct Cubic {
  explicit Cubic(double position) : first(static_cast<int>(position) - 1) {
    const double t = position - first - 1;
    weights = {t * (-0.5 + t * (1 - 0.5 * t)), 1 + t * t * (1.5 * t - 2.5), t * (0.5 + t * (2 - 1.5 * t)),
               0.5 * t * t * (t - 1)};
  }
  int first;
  std::array<double, 4> weights{};
};

EquilibriumTable::Values mixture(const GasMixture& gas, double pressure, double temperature,
                                 const std::vector<double>& x, const std::vector<SpeciesThermo>& thermo) {
  double molar_mass = 0;
  double enthalpy = 0;
  double entropy = 0;
  double oxygen = 0;
  double nitrogen = 0;
  for (int i = 0; i < count(x); ++i) {
    if (x[i] < 1e-30) continue;
    const GasMixture::Constituent& one = gas.constituents()[i];
    molar_mass += x[i] * one.molar_mass;
    enthalpy += x[i] * thermo[i].enthalpy;
    entropy += x[i] * (thermo[i].enthalpy + thermo[i].log_pressure - std::log(x[i] * pressure));
    oxygen += x[i] * one.oxygen_release;
    nitrogen += x[i] * one.nitrogen_release;
  }
  const double r = gas_constant * air_molar_mass / molar_mass;
  EquilibriumTable::Values values{r * temperature, r * temperature * enthalpy, r * entropy};
  values[EquilibriumTable::oxygen_energy] = r * oxygen;
  values[EquilibriumTable::nitrogen_energy] = r * nitrogen;
  return values;
}

/// At 1 Pa. A perfect gas keeps the specific heat that it has at 300 K.
EquilibriumTable::Values unreacted(const GasMixture& gas, AirModel model, double temperature) {
  const auto at = [&](double kelvin) { return mixture(gas, 1, kelvin, gas.cold_fractions(), gas.thermo(kelvin)); };
  EquilibriumTable::Values values = at(temperature);
  values[EquilibriumTable::oxygen_energy] = 0;  // But for round-off.
  if (model != AirModel::perfect) return values;
  const double specific_heat = at(300.5)[EquilibriumTable::enthalpy] - at(299.5)[EquilibriumTable::enthalpy];
  return {values[EquilibriumTable::flow_work], specific_heat * temperature, specific_heat * std::log(temperature)};
}

}  // namespace

EquilibriumTable::EquilibriumTable(const GasMixture& gas, AirModel model) : nodes_(index_of(pressures.nodes, 0)) {
  for (int column = 0; column < temperatures.nodes; ++column) {
    const double temperature = temperatures.value(column);
    const double cold_viscosity = gas.cold_viscosity(temperature);
    if (model != AirModel::equilibrium || temperature < coldest_reaction) {
      const Values values = unreacted(gas, model, temperature);
      for (int row = 0; row < pressures.nodes; ++row) {
        Values& node = nodes_[index_of(row, column)] = values;
        node[entropy] -= values[flow_work] / temperature * (pressures.first_log + row * pressures.step);
        node[viscosity] = cold_viscosity;
      }
      continue;
    }
    EquilibriumSolver solver(gas, temperature);
    const double hot = reacting_share(temperature);
    const std::optional transport = hot > 0 ? std::optional(transport_of(gas, temperature)) : std::nullopt;
    for (int row = pressures.nodes - 1; row >= 0; --row) {
      const double pressure = pressures.value(row);
      const std::vector<double>& fractions = solver.mole_fractions(pressure);
      Values& node = nodes_[index_of(row, column)] = mixture(gas, pressure, temperature, fractions, solver.thermo());
      node[viscosity] = mix(cold_viscosity, transport ? transport->viscosity(pressure, fractions) : 0, hot);
    }
  }
  add_derivatives();
}

void EquilibriumTable::add_derivatives() {
  for (int row = 1; row + 1 < pressures.nodes; ++row) {
    for (int column = 1; column + 1 < temperatures.nodes; ++column) {
      const int here = index_of(row, column);
      const auto change = [&](Channel channel, int stride) {
        return nodes_[here + stride][channel] - nodes_[here - stride][channel];
      };
      const auto log_change = [&](int stride) {
        return std::log(nodes_[here + stride][flow_work] / nodes_[here - stride][flow_work]);
      };
      nodes_[here][specific_heat] =
          change(enthalpy, 1) / (temperatures.value(column + 1) - temperatures.value(column - 1));
      const double columns_on_isentrope = -change(entropy, temperatures.nodes) / change(entropy, 1);
      nodes_[here][gamma] =
          1 / (1 - (log_change(temperatures.nodes) + columns_on_isentrope * log_change(1)) / (2 * pressures.step));
    }
  }
}

EquilibriumTable::Values EquilibriumTable::at(double pressure, double temperature) const {
  const Cubic across(pressures.position(pressure));
  const Cubic along(temperatures.position(temperature));
  Values sum{};
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) {
      const Values& node = nodes_[index_of(across.first + i, along.first + j)];
      for (int k = 0; k < channels; ++k) sum[k] += across.weights[i] * along.weights[j] * node[k];
    }
  }
  return sum;
}

double EquilibriumTable::temperature_at(double pressure, Channel channel, double value) const {
  const Cubic across(pressures.position(pressure));
  const auto in_column = [&](int column) {
    double sum = 0;
    for (int i = 0; i < 4; ++i) sum += across.weights[i] * nodes_[index_of(across.first + i, column)][channel];
    return sum;
  };
  int low = 2;
  for (int high = temperatures.nodes - 3; high - low > 1;) {
    const int middle = (low + high) / 2;
    (in_column(middle) > value ? high : low) = middle;
  }
  const std::array v{in_column(low - 1), in_column(low), in_column(low + 1), in_column(low + 2)};
  const double linear = 0.5 * (v[2] - v[0]);
  const double quadratic = v[0] - 2.5 * v[1] + 2 * v[2] - 0.5 * v[3];
  const double cubic = 1.5 * (v[1] - v[2]) + 0.5 * (v[3] - v[0]);
  double t = 0.5;
  for (int i = 0; i < 4; ++i) {
    const double misfit = v[1] + t * (linear + t * (quadratic + t * cubic)) - value;
    t = std::clamp(t - misfit / (linear + t * (2 * quadratic + 3 * t * cubic)), 0.0, 1.0);
  }
  return temperatures.value(low + t);
}

}  // namespace aeroheat
