#pragma once

#include <array>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "gas/air.hpp"
#include "gas/chemistry/species_fits.hpp"
#include "gas/species.hpp"

namespace aeroheat {

class EnergyTable;
class EquilibriumTable;
class PrandtlTable;

/// Mole fractions by species, in any proportion.
using ColdComposition = std::map<std::string, double>;

/// Below this nothing reacts [K].
inline constexpr double coldest_reaction = 400;

/// What a gas is made of, and the tables that follow from that. Each exists once, and lasts as long as the program.
class GasMixture {
 public:
  struct Constituent {
    std::string_view name;
    double molar_mass = 0;
    Elements atoms{};
    int charge = 0;
    /// Its parts in `GasState`'s two energies of dissociation, over Boltzmann's constant [K].
    double oxygen_release = 0;
    double nitrogen_release = 0;
  };

  /// Its species are from partition functions.
  static const GasMixture& air();
  /// Its species are from NASA's fits. Throws std::invalid_argument, with cause and remedy, for any but the
  /// `cold_species()`, and for gases that would burn each other.
  static const GasMixture& of(const ColdComposition& composition);
  static std::vector<std::string> cold_species();

  GasMixture(const GasMixture&) = delete;
  GasMixture& operator=(const GasMixture&) = delete;
  ~GasMixture();

  bool is_air() const { return index_ == 0; }
  /// Counts the gases of this process from 0.
  int index() const { return index_; }
  /// "air", or as in "95.7% CO2, 2.7% N2, 1.6% Ar".
  std::string description() const;

  const std::vector<Constituent>& constituents() const { return constituents_; }
  const std::vector<double>& cold_fractions() const { return cold_; }
  double cold_fraction(std::string_view name) const;
  /// In a mole of the cold gas.
  Elements elements() const;
  double cold_gas_constant() const { return gas_constant_; }
  /// Of the cold gas at 298.15 K, from the elements [J/kg].
  double formation_enthalpy() const { return formation_enthalpy_; }
  double cold_viscosity(double temperature) const;
  double usual_prandtl() const;
  /// For each constituent. The cold gas has no enthalpy at 0 K.
  std::vector<SpeciesThermo> thermo(double temperature) const;

  // Each is built at its first use.
  const EquilibriumTable& states(AirModel model) const;
  const EnergyTable& energies(AirModel model) const;
  const PrandtlTable& prandtl_numbers() const;

 private:
  template <class T>
  struct Lazy {
    std::once_flag once;
    std::unique_ptr<const T> table;
  };

  GasMixture();
  GasMixture(const ColdComposition& fractions, int index);
  void settle_cold_gas();
  double cold_molar_mass() const;

  int index_ = 0;
  std::vector<Constituent> constituents_;
  std::vector<const FittedSpecies*> fits_;
  std::vector<double> cold_;
  double gas_constant_ = gas_constant;
  double formation_enthalpy_ = 0;
  double zero_point_ = 0;  ///< Of the cold gas at 0 K, from the elements, over R and the molar mass.
  mutable std::array<Lazy<EquilibriumTable>, 3> states_;
  mutable std::array<Lazy<EnergyTable>, 3> energies_;
  mutable Lazy<PrandtlTable> prandtl_numbers_;
};

}  // namespace aeroheat
