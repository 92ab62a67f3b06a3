#pragma once

#include <optional>
#include <vector>

#include "gas/chemistry/species_fits.hpp"
#include "structure/materials.hpp"

namespace aeroheat {

inline constexpr int most_reactions = 8;
inline constexpr double enthalpy_datum = 298.15;  // K; the elements have no enthalpy there

/// One part of a composite, whose density falls at
/// factor exp(-activation_temperature / T) virgin_density ((density - char_density) / virgin_density)^order.
struct Reaction {
  double virgin_density = 0;
  double char_density = 0;
  double factor = 0;
  double activation_temperature = 0;
  double order = 1;
  double onset = 0;  ///< No reaction below this temperature.
};

/// Decomposition in depth. The material's own properties are the virgin's.
struct Charring {
  Material charred;
  std::vector<Reaction> reactions;
  double virgin_enthalpy = 0;  ///< At the datum [J/kg].
  double char_enthalpy = 0;
  std::optional<Elements> gas_elements;
  std::optional<Table> gas_enthalpy;  ///< In place of that of the elements in equilibrium.
};

/// A user's B' table at one pressure.
struct BlowingIsobar {
  struct Curve {
    double gas_blowing = 0;
    Table char_blowing;  ///< Over temperature.
    Table wall_enthalpy;
  };
  double pressure = 0;
  std::vector<Curve> curves;  ///< By rising `gas_blowing`.
};

/// The surface loses factor exp(-activation_temperature / T) [kg/(m^2 s)], as gas.
struct Vaporisation {
  double factor = 0;
  double activation_temperature = 0;
  Table heat;
};

/// What reaches the temperature is carried off, and blows nothing.
struct Melting {
  double temperature = 0;
  double heat = 0;
};

/// How a material decomposes and recedes.
struct Ablator {
  std::optional<Charring> charring;
  // The surface has carbon's chemistry, a table, a law of vaporisation, or none.
  bool is_carbon = false;
  bool burns_cold = false;  ///< A carbon surface that is in equilibrium however slow its reactions would be.
  std::vector<BlowingIsobar> blowing_table;  ///< By rising pressure.
  std::optional<Vaporisation> vaporisation;
  std::optional<Melting> melting;
  Elements edge_gas = air_elements;  ///< What the boundary layer brings to a surface of carbon.
};

}  // namespace aeroheat
