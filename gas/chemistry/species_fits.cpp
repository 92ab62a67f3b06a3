#include "gas/chemistry/species_fits.hpp"

#include <cmath>
#include <numeric>

namespace aeroheat {
namespace {

constexpr double coldest_fit = 200;        // K
constexpr double softest_vibration = 960;  // K; the bending of CO2, the only one that is still awake there

/// Each over R.
struct MolarHeat {
  double specific_heat, enthalpy, entropy;
};

MolarHeat heat_in(const FittedSpecies::Range& range, double t) {
  const auto& a = range.heat;
  const double log = std::log(t);
  return {(a[0] / t + a[1]) / t + a[2] + t * (a[3] + t * (a[4] + t * (a[5] + t * a[6]))),
          -a[0] / t + a[1] * log + range.enthalpy_constant +
              t * (a[2] + t * (a[3] / 2 + t * (a[4] / 3 + t * (a[5] / 4 + t * a[6] / 5)))),
          (-a[0] / (2 * t) - a[1]) / t + a[2] * log + range.entropy_constant +
              t * (a[3] + t * (a[4] / 2 + t * (a[5] / 3 + t * a[6] / 4)))};
}

MolarHeat held_from(const MolarHeat& edge, double edge_temperature, double t) {
  return {edge.specific_heat, edge.enthalpy + edge.specific_heat * (t - edge_temperature),
          edge.entropy + edge.specific_heat * std::log(t / edge_temperature)};
}

/// What the specific heat has above a whole number of degrees of freedom dies as an oscillator's does.
MolarHeat cooled_from(const MolarHeat& edge, double t) {
  constexpr double theta = softest_vibration;
  const double rigid = std::floor(2 * edge.specific_heat + 0.05) / 2;
  const double excess = (edge.specific_heat - rigid) * coldest_fit * coldest_fit;
  const double left = std::exp(theta * (1 / coldest_fit - 1 / t));
  const MolarHeat heat = held_from({rigid, edge.enthalpy, edge.entropy}, coldest_fit, t);
  return {rigid + excess * left / (t * t), heat.enthalpy + excess * (left - 1) / theta,
          heat.entropy + excess * (left * (1 / t + 1 / theta) - (1 / coldest_fit + 1 / theta)) / theta};
}

}  // namespace

double mass_of(const Elements& amounts) {
  return std::inner_product(amounts.begin(), amounts.end(), atomic_masses.begin(), 0.0);
}

FittedSpecies::Energies FittedSpecies::at(double temperature) const {
  const Range* range = ranges.data();
  while (range != &ranges.back() && range[1].highest_temperature > 0 && temperature > range->highest_temperature)
    ++range;
  const double top = range->highest_temperature;
  const MolarHeat heat = temperature < coldest_fit ? cooled_from(heat_in(*range, coldest_fit), temperature)
                         : temperature > top       ? held_from(heat_in(*range, top), top, temperature)
                                                   : heat_in(*range, temperature);
  return {heat.enthalpy / temperature, heat.enthalpy / temperature - heat.entropy};
}

}  // namespace aeroheat
