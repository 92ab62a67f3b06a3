#pragma once

#include <array>
#include <string_view>

namespace aeroheat {

namespace species {
enum : int { n2, o2, no, n, o, ar, n2_ion, o2_ion, no_ion, n_ion, o_ion, ar_ion, electron, total };
}

template <class T>
using PerSpecies = std::array<T, species::total>;

struct Species {
  std::string_view name;
  double molar_mass;  ///< [kg/kmol]
  int nitrogen, oxygen, argon, charge;
  double formation;  ///< Energy at 0 K above N2, O2 and Ar, over Boltzmann's constant [K].
};

inline constexpr double boltzmann = 1.380649e-23;    // J/K
inline constexpr double avogadro = 6.02214076e26;    // 1/kmol
inline constexpr double electron_volt = 11604.52;    // K
inline constexpr double nitrogen_formation = 56627;  // K; 470.82 kJ/mol (JANAF)
inline constexpr double oxygen_formation = 29682;    // K; 246.79 kJ/mol
inline constexpr double nitric_oxide_formation = 10917;

inline constexpr PerSpecies<Species> all_species{{
    {"N2", 28.0134, 2, 0, 0, 0, 0},
    {"O2", 31.9988, 0, 2, 0, 0, 0},
    {"NO", 30.0061, 1, 1, 0, 0, nitric_oxide_formation},
    {"N", 14.0067, 1, 0, 0, 0, nitrogen_formation},
    {"O", 15.9994, 0, 1, 0, 0, oxygen_formation},
    {"Ar", 39.948, 0, 0, 1, 0, 0},
    {"N2+", 28.0129, 2, 0, 0, 1, 15.581 * electron_volt},
    {"O2+", 31.9983, 0, 2, 0, 1, 12.070 * electron_volt},
    {"NO+", 30.0056, 1, 1, 0, 1, nitric_oxide_formation + 9.264 * electron_volt},
    {"N+", 14.0062, 1, 0, 0, 1, nitrogen_formation + 14.534 * electron_volt},
    {"O+", 15.9989, 0, 1, 0, 1, oxygen_formation + 13.618 * electron_volt},
    {"Ar+", 39.9475, 0, 0, 1, 1, 15.760 * electron_volt},
    {"e-", 5.48580e-4, 0, 0, 0, -1, 0},
}};

/// One particle of an ideal gas at a temperature.
struct SpeciesThermo {
  double log_pressure = 0;  ///< Of the pressure [Pa] at which its chemical potential is zero.
  double enthalpy = 0;      ///< With its formation, over kT.
};

/// From partition functions: electronic levels, anharmonic vibration, and rotation that slows with vibration.
PerSpecies<SpeciesThermo> species_thermo(double temperature);

}  // namespace aeroheat
