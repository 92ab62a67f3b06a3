#pragma once

#include <array>

#include "gas/species.hpp"

namespace aeroheat {

/// Chemical equilibrium of air at one temperature, by element potentials.
class EquilibriumSolver {
 public:
  explicit EquilibriumSolver(double temperature);

  const PerSpecies<SpeciesThermo>& thermo() const { return thermo_; }
  /// Each call starts from the last one's answer.
  PerSpecies<double> mole_fractions(double pressure);

 private:
  double temperature_;
  PerSpecies<SpeciesThermo> thermo_;
  std::array<double, 4> potentials_{};  ///< Over kT, of N, O, Ar and of positive charge.
};

}  // namespace aeroheat
