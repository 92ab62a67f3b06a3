#pragma once

#include "gas/species.hpp"

namespace aeroheat {

/// [Pa s]. Sutherland's law with the constants of the 1976 atmosphere; below 110.4 K, where it falls too fast, its
/// tangent through the origin.
double sutherland_viscosity(double temperature);

/// Of reacting air at one temperature, by first-order Chapman-Enskog theory. Neutral cross-sections follow from
/// Blottner's fits, and those between ions from the screened Coulomb law. Cool air has Sutherland's viscosity.
class MixtureViscosity {
 public:
  explicit MixtureViscosity(double temperature);
  double operator()(double pressure, const PerSpecies<double>& mole_fractions) const;

 private:
  double temperature_;
  PerSpecies<PerSpecies<double>>
      fluidities_{};  ///< Of each pair: 1 / viscosity; between ions, for a Coulomb logarithm of 1.
  PerSpecies<PerSpecies<double>> exchanges_{};  ///< 5/3 of the cross-section for diffusion over that for viscosity.
};

}  // namespace aeroheat
