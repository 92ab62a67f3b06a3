#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "gas/air.hpp"

namespace aeroheat {

/// The states of a gas over the logarithms of pressure and temperature. It is bicubic, because the edge speed near a
/// stagnation point needs smooth slopes. Beyond 1e-8 to 1e10 Pa and 5 to 60,000 K, the values at its edge are held.
class EquilibriumTable {
 public:
  enum Channel : int {
    flow_work,  ///< p / density
    enthalpy,
    entropy,
    specific_heat,
    gamma,  ///< density x sound speed^2 / p
    viscosity,
    oxygen_energy,  ///< That the free atoms would release by recombining [J/kg].
    nitrogen_energy,
    channels,
  };
  using Values = std::array<double, channels>;

  /// Even in the logarithm, with two spare nodes at each end for differences and cubics.
  struct Axis {
    double first_log, step;
    int nodes;

    static constexpr double lowest = 2;
    constexpr double highest() const { return nodes - 3 - 1e-9; }
    double value(double position) const { return std::exp(first_log + step * position); }
    double position(double value) const { return std::clamp((std::log(value) - first_log) / step, lowest, highest()); }
  };
  static constexpr Axis pressures{-19.1, 0.3, 144};
  static constexpr Axis temperatures{1.58, 0.0125, 757};

  static GasState state_of(double pressure, double temperature, const Values& v) {
    return {pressure,
            temperature,
            pressure / v[flow_work],
            v[enthalpy],
            std::sqrt(v[gamma] * v[flow_work]),
            v[specific_heat],
            v[viscosity],
            std::max(0.0, v[oxygen_energy]),
            std::max(0.0, v[nitrogen_energy])};
  }

  /// Unless the model is that of equilibrium, the gas keeps its cold composition.
  EquilibriumTable(const GasMixture& gas, AirModel model);

  Values at(double pressure, double temperature) const;
  /// Where one of the first three channels, which rise with temperature, has a value.
  double temperature_at(double pressure, Channel channel, double value) const;
  /// A row of temperatures for each pressure.
  const std::vector<Values>& nodes() const { return nodes_; }

 private:
  void add_derivatives();

  std::vector<Values> nodes_;
};

}  // namespace aeroheat
