#pragma once

#include <memory>
#include <span>
#include <vector>

#include "structure/ablation/ablator.hpp"

namespace aeroheat {

/// The pressures that the tables below are built for, from 1 Pa to 10 MPa. They are held beyond.
struct PressureNodes {
  static constexpr int total = 15;
  static constexpr double log_step = std::numbers::ln10 / 2;

  static Bracket bracket_of(double log_pressure);
};

/// The enthalpy of a pyrolysis gas, at even steps in temperature.
struct GasEnthalpy {
  static constexpr double coldest = 200;
  static constexpr double step = 25;
  static constexpr int temperatures = 193;

  GasEnthalpy() = default;
  explicit GasEnthalpy(const Charring& charring);

  std::vector<double> values;  ///< Pressure by pressure.
};

/// The gas at a reacting wall, and its slopes with the wall's temperature.
struct WallGas {
  double char_share = 0;  ///< The char's flux over the sum of the film coefficient and the pyrolysis gas's flux.
  double enthalpy = 0;
  double char_slope = 0;
  double enthalpy_slope = 0;
};

/// The edge's gas and pyrolysis gas in equilibrium with a surface of carbon, all diffusing alike. No soot forms.
class CarbonChemistry {
 public:
  /// Built once for each pair of gases.
  static std::shared_ptr<const CarbonChemistry> with(const std::optional<Elements>& pyrolysis_gas,
                                                     const Elements& edge = air_elements);
  explicit CarbonChemistry(const std::optional<Elements>& pyrolysis_gas, const Elements& edge = air_elements);

  /// Just short of the temperature at which carbon boils. The table is held above it.
  double top_temperature(double log_pressure) const;
  /// `gas_share` is B'g / (1 + B'g).
  WallGas at(double log_pressure, double gas_share, double temperature) const;

 private:
  struct Node {
    float log_char = 0;  ///< Of 1 + `char_share`; negative where the gas brings more carbon than it would take.
    float enthalpy = 0;
  };

  void fill_isobar(int isobar, const Elements& edge, const Elements& gas);
  int index_of(int isobar, int mixture, int temperature) const;

  int mixtures_;
  std::vector<double> inverse_tops_;
  std::vector<Node> nodes_;
};

/// Linear in temperature, B'g and the logarithm of the pressure, and held beyond the table.
WallGas wall_gas_in(std::span<const BlowingIsobar> table, double log_pressure, double gas_share, double temperature);

}  // namespace aeroheat
