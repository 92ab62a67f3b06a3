#include "gas/transport.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <array>

#include "core/numerics.hpp"
#include "gas/species.hpp"

namespace aeroheat {
namespace {

constexpr int most_particles = 40;
constexpr double coulomb = 2.307078e-28;  // e^2 / (4 pi epsilon_0) [J m]
constexpr double trace_fraction = 1e-6;

using SmallMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, most_particles, most_particles>;
using SmallColumn = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, most_particles, 1>;

}  // namespace

double sutherland_viscosity(double temperature) {
  constexpr double sutherland_temperature = 110.4;  // K
  const double warm = std::max(temperature, sutherland_temperature);
  return 1.458e-6 * temperature * std::sqrt(warm) / (warm + sutherland_temperature);
}

MixtureTransport::MixtureTransport(std::vector<Particle> particles, double temperature)
    : particles_(std::move(particles)), temperature_(temperature) {
  const double kt = boltzmann * temperature;
  const double screened = pi / 2 * square(coulomb / kt);
  const int size = count(particles_);
  drags_.resize(particles_.size() * particles_.size());
  for (int i = 0; i < size; ++i) {
    const Particle& a = particles_[i];
    if (a.charge < 0) electron_ = i;
    for (int j = 0; j <= i; ++j) {
      const Particle& b = particles_[j];
      const CrossSections sections =
          a.charge * b.charge == 0 ? cross_sections(a, b, temperature) : CrossSections{screened / 1.15, screened};
      const double slowness = std::sqrt(2 / (pi * kt * (1 / a.mass + 1 / b.mass)));
      drags_[i * size + j] =
          drags_[j * size + i] = {8.0 / 3 * slowness * sections.diffusion, 16.0 / 5 * slowness * sections.viscosity};
    }
  }
}

double MixtureTransport::coulomb_logarithm(double pressure, std::span<const double> mole_fractions) const {
  if (electron_ < 0) return 1;
  const double kt = boltzmann * temperature_;
  const double debye_length = kt / std::sqrt(8 * pi * coulomb * pressure * std::max(mole_fractions[electron_], 1e-20));
  return std::log1p(1.26 * debye_length * kt / coulomb);
}

MixtureTransport::Drag MixtureTransport::drag(int i, int j, double logarithm) const {
  const Drag& plain = drags_[i * count(particles_) + j];
  const double screening = particles_[i].charge * particles_[j].charge != 0 ? logarithm : 1;
  return {screening * plain.diffusion, screening * plain.viscosity};
}

double MixtureTransport::viscosity(double pressure, std::span<const double> mole_fractions) const {
  std::array<int, most_particles> present{};
  int size = 0;
  for (int i = 0; i < count(particles_); ++i) {
    if (i != electron_ && mole_fractions[i] > trace_fraction) present.at(size++) = i;
  }
  const double logarithm = coulomb_logarithm(pressure, mole_fractions);
  SmallMatrix coupling = SmallMatrix::Zero(size, size);
  SmallColumn fractions(size);
  for (int row = 0; row < size; ++row) {
    const double mass = particles_[present[row]].mass;
    fractions[row] = mole_fractions[present[row]];
    for (int column = 0; column < size; ++column) {
      const double other_mass = particles_[present[column]].mass;
      const auto [diffusion, viscosity] = drag(present[row], present[column], logarithm);
      const double rate = mole_fractions[present[column]] / (mass + other_mass);
      coupling(row, row) += rate * (2 * diffusion + viscosity * other_mass / mass);
      coupling(row, column) -= rate * (2 * diffusion - viscosity);
    }
  }
  return fractions.dot(coupling.partialPivLu().solve(SmallColumn::Ones(size)));
}

/// Of the heavy particles: translation by Yos's mixing rule, and Eucken's diffusion of their internal energy.
double MixtureTransport::frozen_conductivity(std::span<const double> x, std::span<const ParticleHeat> heats,
                                             double logarithm) const {
  double sum = 0;
  for (int i = 0; i < count(particles_); ++i) {
    if (i == electron_) continue;
    Drag total;
    for (int j = 0; j < count(particles_); ++j) {
      if (j == electron_) continue;
      const double ratio = particles_[i].mass / particles_[j].mass;
      const Drag pair = drag(i, j, logarithm);
      total.diffusion += x[j] * pair.diffusion;
      total.viscosity += x[j] * pair.viscosity * (1 + (1 - ratio) * (0.45 - 2.54 * ratio) / square(1 + ratio));
    }
    sum += x[i] * (3.75 / total.viscosity + (heats[i].specific_heat - 2.5) / total.diffusion);
  }
  return boltzmann * sum;
}

/// The resistances of the two limits in series: Spitzer and Harm's among charges, and Lorentz's among neutrals. The
/// former's 3.2 is for a large Coulomb logarithm; 2.6 is fitted to Chapman and Enskog's third order in air.
double MixtureTransport::electron_conductivity(std::span<const double> x, double logarithm) const {
  if (electron_ < 0) return 0;
  double resistance = 0;
  for (int j = 0; j < count(particles_); ++j) {
    const double diffusion = drag(electron_, j, logarithm).diffusion;
    resistance += x[j] * (particles_[j].charge == 0  ? diffusion / 2.26
                          : particles_[j].charge > 0 ? diffusion / 2.6
                                                     : 0);
  }
  return boltzmann * x[electron_] / resistance;
}

double MixtureTransport::conductivity(double pressure, std::span<const double> mole_fractions,
                                      std::span<const ParticleHeat> heats,
                                      const std::vector<Reaction>& reactions) const {
  const double logarithm = coulomb_logarithm(pressure, mole_fractions);
  // Butler and Brokaw (J. Chem. Phys. 26, 1957): the heat that species carry as they diffuse and react.
  const int size = count(particles_);
  SmallMatrix made(size, count(reactions));
  SmallMatrix friction = SmallMatrix::Zero(size, size);
  SmallColumn enthalpies(size);
  for (int i = 0; i < size; ++i) {
    enthalpies[i] = heats[i].enthalpy;
    for (int a = 0; a < count(reactions); ++a) made(i, a) = reactions[a][i];
    for (int j = 0; j < i; ++j) {
      const double ratio = std::max(mole_fractions[j], 1e-10) / std::max(mole_fractions[i], 1e-10);
      const double diffusion = drag(i, j, logarithm).diffusion;
      friction(i, i) += diffusion * ratio;
      friction(j, j) += diffusion / ratio;
      friction(i, j) = friction(j, i) = -diffusion;
    }
  }
  const SmallMatrix slip = friction.lazyProduct(made);
  const SmallMatrix resistance = made.transpose().lazyProduct(slip);
  const SmallColumn reaction_heats = made.transpose().lazyProduct(enthalpies);
  return frozen_conductivity(mole_fractions, heats, logarithm) + electron_conductivity(mole_fractions, logarithm) +
         boltzmann * reaction_heats.dot(resistance.ldlt().solve(reaction_heats));
}

}  // namespace aeroheat
