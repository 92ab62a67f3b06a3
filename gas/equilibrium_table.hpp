#pragma once

#include <array>
#include <vector>

namespace aeroheat {

/// Equilibrium air over the logarithms of pressure and temperature. It is bicubic, because the edge speed near a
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

  /// Built from the species data at its first use.
  static const EquilibriumTable& get();

  Values at(double pressure, double temperature) const;
  /// Where one of the first three channels, which rise with temperature, has a value.
  double temperature_at(double pressure, Channel channel, double value) const;

 private:
  EquilibriumTable();
  void add_derivatives();

  std::vector<Values> nodes_;
};

}  // namespace aeroheat
