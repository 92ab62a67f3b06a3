#include "gas/transport.hpp"

#include <Eigen/LU>

#include "core/numerics.hpp"

namespace aeroheat {
namespace {

constexpr int neutrals = species::n2_ion;  // Each ion is this far after its parent.
constexpr int heavies = species::electron;
constexpr double coulomb = 2.307078e-28;  // e^2 / (4 pi epsilon_0) [J m]

/// ln(viscosity / 0.1 Pa s) = (a ln T + b) ln T + c. Blottner, Johnson and Ellis, Sandia SC-RR-70-754. Argon, a
/// hundredth of the air, takes oxygen's.
constexpr std::array<std::array<double, 3>, neutrals> blottner{{{0.0268142, 0.3177838, -11.3155513},
                                                                {0.0449290, -0.0826158, -9.2019475},
                                                                {0.0436378, -0.0335511, -9.5767430},
                                                                {0.0115572, 0.6031679, -12.4327495},
                                                                {0.0203144, 0.4294404, -11.6031403},
                                                                {0.0449290, -0.0826158, -9.2019475}}};

double mass_of(int index) { return all_species[index].molar_mass / avogadro; }

}  // namespace

double sutherland_viscosity(double temperature) {
  constexpr double sutherland_temperature = 110.4;  // K
  const double warm = std::max(temperature, sutherland_temperature);
  return 1.458e-6 * temperature * std::sqrt(warm) / (warm + sutherland_temperature);
}

MixtureViscosity::MixtureViscosity(double temperature) : temperature_(temperature) {
  const double kt = boltzmann * temperature;
  const double log_t = std::log(temperature);
  const auto root_cross_section = [&](int index) {
    const auto& [a, b, c] = blottner.at(index % neutrals);
    return std::sqrt(5.0 / 16 * std::sqrt(pi * mass_of(index) * kt) / (0.1 * std::exp((a * log_t + b) * log_t + c)));
  };
  for (int i = 0; i < heavies; ++i) {
    for (int j = 0; j < heavies; ++j) {
      // Round figures for 10,000 K: an ion attracts a neutral, and swaps its charge with its own parent.
      constexpr double attraction = 1.8;
      constexpr double charge_exchange = 90e-20;  // m^2
      const int ions = (i >= neutrals ? 1 : 0) + (j >= neutrals ? 1 : 0);
      const double contact = square(0.5 * (root_cross_section(i) + root_cross_section(j)));
      const double cross_section = ions == 2   ? pi / 2 * square(coulomb / kt)
                                   : ions == 1 ? attraction * contact
                                               : contact;
      fluidities_[i][j] = 16.0 / 5 * cross_section / std::sqrt(2 * pi * kt / (1 / mass_of(i) + 1 / mass_of(j)));
      exchanges_[i][j] =
          5.0 / 3 * (std::abs(i - j) == neutrals ? std::max(1.0, charge_exchange / cross_section) : 1 / 1.15);
    }
  }
}

double MixtureViscosity::operator()(double pressure, const PerSpecies<double>& mole_fractions) const {
  const double hot = smoothstep(temperature_, 1000, 2500);
  if (hot == 0) return sutherland_viscosity(temperature_);
  const double kt = boltzmann * temperature_;
  const double debye_length = kt / std::sqrt(8 * pi * coulomb * pressure * mole_fractions[species::electron]);
  const double coulomb_logarithm = std::log1p(1.26 * debye_length * kt / coulomb);
  using Matrix = Eigen::Matrix<double, heavies, heavies>;
  using Vector = Eigen::Matrix<double, heavies, 1>;
  Matrix coupling = Matrix::Zero();
  for (int i = 0; i < heavies; ++i) {
    for (int j = 0; j < heavies; ++j) {
      const double screening = i >= neutrals && j >= neutrals ? coulomb_logarithm : 1;
      const double ratio = all_species[j].molar_mass / all_species[i].molar_mass;
      const double rate = 2 * mole_fractions[j] * fluidities_[i][j] * screening * ratio / square(1 + ratio);
      coupling(i, i) += rate * (exchanges_[i][j] + ratio);
      coupling(i, j) -= rate * (exchanges_[i][j] - 1);
    }
  }
  const double viscosity =
      Eigen::Map<const Vector>(mole_fractions.data()).dot(coupling.partialPivLu().solve(Vector::Ones()));
  return mix(sutherland_viscosity(temperature_), viscosity, hot);
}

}  // namespace aeroheat
