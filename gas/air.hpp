#pragma once

#include <cmath>
#include <span>
#include <string_view>

namespace aeroheat {

/// Of cold air, from the U.S. Standard Atmosphere, 1976.
inline constexpr double air_molar_mass = 28.9644;                 // kg/kmol
inline constexpr double gas_constant = 8314.32 / air_molar_mass;  // J/(kg K)

class GasMixture;

/// For another gas: a constant specific heat, the cold molecules' real one, or equilibrium.
enum class AirModel {
  perfect,      ///< Constant ratio of specific heats, 1.4.
  vibrating,    ///< Adds one harmonic oscillator at 3,030 K (Liu and Cao, 2017, equation 8).
  equilibrium,  ///< Thirteen species, with single ions.
};

std::string_view name_of(AirModel model);

/// A thermodynamic state, in SI. Enthalpy is zero at 0 K.
struct GasState {
  double pressure = 0;
  double temperature = 0;
  double density = 0;
  double enthalpy = 0;
  double sound_speed = 0;
  double specific_heat = 0;  ///< At constant pressure, with any reactions.
  double viscosity = 0;
  /// That its free atoms would release by recombining [J/kg]. In another gas than air, all that has come apart counts
  /// here but nitrogen's atoms.
  double oxygen_energy = 0;
  double nitrogen_energy = 0;

  double dissociation_energy() const { return oxygen_energy + nitrogen_energy; }
};

/// What fixes a state, besides its pressure.
enum class Given { temperature, enthalpy, entropy };

struct StateQuery {
  Given given = Given::temperature;
  std::span<const double> pressures;
  std::span<const double> values;
};

/// A gas and how it is modelled: air, unless it is given another mixture. It is cheap to copy.
class Air {
 public:
  explicit Air(AirModel model = AirModel::vibrating, double prandtl = 0.71);
  /// A Prandtl number of zero stands for the gas's usual one.
  Air(const GasMixture& mixture, AirModel model, double prandtl = 0);

  AirModel model() const { return model_; }
  const GasMixture& mixture() const { return *mixture_; }
  bool is_air() const { return is_air_; }
  /// [J/(kg K)]
  double cold_gas_constant() const;
  /// Take this from an enthalpy to count it from the elements at 298.15 K, as ablation does.
  double datum() const;
  double prandtl() const { return prandtl_; }
  double cube_root_of_prandtl() const { return cube_root_of_prandtl_; }

  /// With reactions. In equilibrium it is `prandtl()` up to 1,000 K, and in proportion to it beyond.
  double prandtl_at(const GasState& state) const;
  /// [W/(m K)], likewise.
  double conductivity(const GasState& state) const { return state.viscosity * state.specific_heat / prandtl_at(state); }

  GasState at_temperature(double pressure, double temperature) const;
  GasState at_density(double pressure, double density) const;
  GasState at_enthalpy(double pressure, double enthalpy) const;
  GasState at_entropy(double pressure, double entropy) const;
  /// Many states at once, in vector lanes. There is a pressure and a value for each.
  void at_each(const StateQuery& query, std::span<GasState> states) const;
  /// The state that a stream reaches when it is stopped without loss.
  GasState at_rest(const GasState& moving, double speed) const;

  /// [J/(kg K)]. Each model has its own zero.
  double entropy(const GasState& state) const;

 private:
  bool is_tabulated() const { return model_ == AirModel::equilibrium || !is_air_; }

  const GasMixture* mixture_;
  bool is_air_;
  AirModel model_;
  double prandtl_;
  double cube_root_of_prandtl_;  ///< The heating needs it at every node.
};

}  // namespace aeroheat
