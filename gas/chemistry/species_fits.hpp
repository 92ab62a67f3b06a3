#pragma once

#include <array>
#include <span>
#include <string_view>

namespace aeroheat {

namespace element {
enum : int { carbon, hydrogen, nitrogen, oxygen, argon, total };
}

/// Numbers of atoms, or their proportions.
using Elements = std::array<double, element::total>;

inline constexpr std::array<std::string_view, element::total> element_symbols{"C", "H", "N", "O", "Ar"};
inline constexpr Elements atomic_masses{12.0107, 1.00794, 14.0067, 15.9994, 39.948};  // kg/kmol
inline constexpr Elements air_elements{0, 0, 2 * 0.7811, 2 * 0.2096, 0.0093};

/// [kg], of so many kilomoles of each.
double mass_of(const Elements& amounts);

/// A species as McBride, Zehe and Gordon fit it (NASA/TP-2002-211556). Enthalpy is zero for the elements at 298.15 K.
struct FittedSpecies {
  struct Range {
    double highest_temperature = 0;
    std::array<double, 7> heat{};  ///< cp/R, in powers of the temperature from -2 to 4.
    double enthalpy_constant = 0;
    double entropy_constant = 0;
  };
  /// Each over RT, at 1 bar.
  struct Energies {
    double enthalpy = 0;
    double gibbs = 0;
  };

  std::string_view name;
  Elements atoms{};
  std::array<Range, 3> ranges{};  ///< Any that are not needed stay zero.
  int charge = 0;

  /// Above the last range the specific heat is held. Below 200 K it falls to that of a rigid molecule.
  Energies at(double temperature) const;
};

/// The neutral gases that matter over a hot char in air, up to 6,000 K.
std::span<const FittedSpecies> fitted_gases();
/// Those, and the ions and hydrocarbons of shock layers at other planets.
std::span<const FittedSpecies> all_fitted_gases();
const FittedSpecies& fitted_graphite();

}  // namespace aeroheat
