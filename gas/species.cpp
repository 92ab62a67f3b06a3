#include "gas/species.hpp"

#include <vector>

#include "core/numerics.hpp"

namespace aeroheat {
namespace {

constexpr double planck = 6.62607015e-34;  // J s
constexpr double wave_number = 1.438777;   // K cm

/// An electronic state, in 1/cm. An atom's has no vibration or rotation.
struct Term {
  double degeneracy, energy;
  double vibration = 0, anharmonicity = 0, rotation = 0, coupling = 0;
};

struct Spectrum {
  std::vector<Term> terms;
  double dissociation = 0;  ///< [1/cm]; no level lies above it.
};

// Molecules after Huber and Herzberg, Constants of Diatomic Molecules; atoms after Moore, Atomic Energy Levels, with
// close levels lumped. The tests compare what follows from them with NASA CEA and Mutation++.
const PerSpecies<Spectrum>& spectra() {
  static const PerSpecies<Spectrum> all{{
      {{{1, 0, 2358.57, 14.324, 1.9982, 0.01732},
        {3, 49755, 1460.6, 13.87, 1.4546, 0.018},
        {6, 59307, 1733.4, 14.12, 1.6375, 0.018},
        {6, 59380, 1501.4, 11.6, 1.47, 0.017}},
       78715},
      {{{3, 0, 1580.19, 11.98, 1.4456, 0.0159},
        {2, 7882, 1483.5, 12.9, 1.4264, 0.0171},
        {1, 13121, 1432.8, 14.0, 1.4004, 0.0182}},
       41260},
      {{{2, 0, 1904.2, 14.075, 1.705, 0.0171}, {2, 120, 1904.0, 14.1, 1.705, 0.0171}}, 52400},
      {{{4, 0}, {10, 19228}, {6, 28839}, {12, 83337}, {6, 86193}, {12, 88132}, {34, 95000}, {30, 98000}, {90, 104800}}},
      {{{5, 0},
        {3, 158.3},
        {1, 227},
        {5, 15868},
        {1, 33793},
        {5, 73768},
        {3, 76795},
        {15, 86629},
        {9, 88631},
        {48, 97200}}},
      {{{1, 0}, {12, 94000}, {36, 106000}}},
      {{{2, 0, 2207.0, 16.1, 1.9318, 0.0188}, {4, 9016, 1903.7, 15.0, 1.744, 0.0188}}, 70270},
      {{{4, 0, 1904.8, 16.26, 1.6913, 0.0198}}, 53740},
      {{{1, 0, 2376.4, 16.26, 1.9973, 0.0189}}, 87500},
      {{{1, 0}, {3, 48.7}, {5, 130.8}, {5, 15316}, {1, 32689}, {5, 46785}, {15, 92245}}},
      {{{4, 0}, {10, 26818}, {6, 40468}}},
      {{{4, 0}, {2, 1431.6}}},
      {{{2, 0}}},
  }};
  return all;
}

SpeciesThermo thermo_of(const Species& kind, const Spectrum& spectrum, double temperature) {
  const double thermal = temperature / wave_number;
  const double symmetry = kind.nitrogen == 2 || kind.oxygen == 2 ? 2 : 1;
  double states = 0;
  double energy = 0;  // over kT
  const auto add = [&](double weight, double level, double classical_energy) {
    const double population = weight * std::exp(-level / thermal);
    states += population;
    energy += population * (level / thermal + classical_energy);
  };
  for (const Term& term : spectrum.terms) {
    if (term.vibration == 0) add(term.degeneracy, term.energy, 0);
    for (int v = 0; 2 * v * term.anharmonicity < term.vibration; ++v) {
      const double level = term.energy + v * (term.vibration - term.anharmonicity * (v + 1));
      if (level > spectrum.dissociation) break;
      add(term.degeneracy * thermal / (symmetry * (term.rotation - term.coupling * (v + 0.5))), level, 1);
    }
  }
  const double kt = boltzmann * temperature;
  const double translation = 1.5 * std::log(2 * pi * kind.molar_mass / avogadro * kt / square(planck));
  return {translation + std::log(kt * states) - kind.formation / temperature,
          2.5 + energy / states + kind.formation / temperature};
}

}  // namespace

PerSpecies<SpeciesThermo> species_thermo(double temperature) {
  PerSpecies<SpeciesThermo> result;
  for (int i = 0; i < species::total; ++i) result[i] = thermo_of(all_species[i], spectra()[i], temperature);
  return result;
}

}  // namespace aeroheat
