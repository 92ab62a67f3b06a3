#include "heating/laws/reacting_layer.hpp"

#include <array>
#include <vector>
#include "core/numerics.hpp"
#include "gas/equilibrium_table.hpp"
#include "gas/mixture.hpp"
#include "heating/layer/exact_layer.hpp"

namespace aeroheat {
namespace {

constexpr EquilibriumTable::Axis gain_pressures{-4.6, 1.53, 18};
constexpr EquilibriumTable::Axis gain_enthalpies{13.8, 0.2, 28};
constexpr double coolest_enthalpy = 1.5e6;  // J/kg

double solve_gain(const GasMixture& gas, double pressure, double enthalpy) {
  constexpr double gradient = 1;  // Any will do.
  const Air air(gas, AirModel::equilibrium);
  const LayerStation station{{air.at_enthalpy(pressure, enthalpy), 0, gradient, gradient},
                             air.at_temperature(pressure, 1000)};
  if (enthalpy < 1.3 * station.wall.enthalpy) return 1;  // In a light gas the wall is about as hot.
  const double growth = density_viscosity(station.edge.gas) / (laminar_spreading * 2 * gradient);
  return ExactLayer(air, false, false).solve_similar(station, growth).heat_flux /
         (fay_riddell(station.edge.gas, station.wall, air.prandtl(), 2 * gradient, 0.5) *
          (enthalpy - station.wall.enthalpy));
}

double gain_at_node(const GasMixture& gas, int row, int column) {
  static std::vector<std::array<double, static_cast<std::size_t>(gain_pressures.nodes) * gain_enthalpies.nodes>> tables;
  if (gas.index() >= count(tables)) tables.resize(gas.index() + 1);
  double& gain = tables[gas.index()].at(row * gain_enthalpies.nodes + column);
  if (gain == 0) gain = column <= 2 ? 1 : solve_gain(gas, gain_pressures.value(row), gain_enthalpies.value(column));
  return gain;
}

}  // namespace

double reacting_gain(const Air& air, double pressure, double total_enthalpy) {
  if (air.model() != AirModel::equilibrium || total_enthalpy <= coolest_enthalpy) return 1;
  const double across = gain_pressures.position(pressure);
  const double along = gain_enthalpies.position(total_enthalpy);
  const auto in_row = [&](int row) {
    const auto column = static_cast<int>(along);
    return mix(gain_at_node(air.mixture(), row, column), gain_at_node(air.mixture(), row, column + 1), along - column);
  };
  return mix(in_row(static_cast<int>(across)), in_row(static_cast<int>(across) + 1), across - std::floor(across));
}

}  // namespace aeroheat
