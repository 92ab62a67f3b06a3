#pragma once

#include <string_view>

namespace aeroheat {

/// Specific gas constant of air [J/(kg K)]: R*/M0 of the U.S. Standard Atmosphere, 1976.
inline constexpr double gas_constant = 8314.32 / 28.9644;

enum class AirModel {
  perfect,    ///< Constant ratio of specific heats, 1.4.
  vibrating,  ///< Adds one harmonic oscillator at 3,030 K (Liu and Cao, 2017, equation 8).
};

std::string_view name_of(AirModel model);

/// A thermodynamic state, in SI. Enthalpy is zero at 0 K.
struct GasState {
  double pressure = 0;
  double temperature = 0;
  double density = 0;
  double enthalpy = 0;
  double sound_speed = 0;
};

class Air {
 public:
  explicit Air(AirModel model = AirModel::vibrating, double prandtl = 0.71) : model_(model), prandtl_(prandtl) {}

  AirModel model() const { return model_; }
  double prandtl() const { return prandtl_; }

  GasState at_temperature(double pressure, double temperature) const;
  GasState at_density(double pressure, double density) const {
    return at_temperature(pressure, pressure / (gas_constant * density));
  }
  GasState at_enthalpy(double pressure, double enthalpy) const;
  GasState at_entropy(double pressure, double entropy) const;
  /// The state that a stream reaches when it is stopped without loss.
  GasState at_rest(const GasState& moving, double speed) const;

  /// [J/(kg K)], zero for perfect air at 1 K and 1 Pa.
  double entropy(const GasState& state) const;
  /// At constant pressure [J/(kg K)].
  double specific_heat(const GasState& state) const;

 private:
  AirModel model_;
  double prandtl_;
};

/// [Pa s]. Sutherland's law with the constants of the 1976 atmosphere; below 110.4 K, where it falls too fast, its
/// tangent through the origin.
double viscosity(const GasState& state);

}  // namespace aeroheat
