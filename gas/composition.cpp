#include "gas/composition.hpp"

#include <Eigen/LU>

#include "core/errors.hpp"

namespace aeroheat {
namespace {

// With the trace gases counted as argon, this has the molar mass of the 1976 atmosphere.
constexpr PerSpecies<double> cold_air{0.78079, 0.20950, 0, 0, 0, 0.00971};
constexpr double coldest_reaction = 400;  // K

/// A sum of partial pressures, with its derivatives by the potentials.
struct Sum {
  double value = 0;
  Eigen::RowVector4d slope = Eigen::RowVector4d::Zero();

  void add(double amount, const Eigen::RowVector4d& content) {
    value += amount;
    slope += amount * content;
  }
};

}  // namespace

EquilibriumSolver::EquilibriumSolver(double temperature)
    : temperature_(temperature), thermo_(species_thermo(temperature)) {
  potentials_ = {-0.5 * thermo_[species::n2].log_pressure, -0.5 * thermo_[species::o2].log_pressure,
                 -thermo_[species::ar].log_pressure, 0};
}

PerSpecies<double> EquilibriumSolver::mole_fractions(double pressure) {
  if (temperature_ < coldest_reaction) return cold_air;
  PerSpecies<double> fractions{};
  Eigen::Map<Eigen::Vector4d> potentials(potentials_.data());
  for (int iteration = 0; iteration < 200; ++iteration) {
    Sum all, nitrogen, oxygen, argon, positive, negative;
    for (int i = 0; i < species::total; ++i) {
      const Species& kind = all_species[i];
      const Eigen::RowVector4d content(kind.nitrogen, kind.oxygen, kind.argon, kind.charge);
      const double x = fractions[i] = std::exp(thermo_[i].log_pressure + content.dot(potentials)) / pressure;
      all.add(x, content);
      nitrogen.add(kind.nitrogen * x, content);
      oxygen.add(kind.oxygen * x, content);
      argon.add(kind.argon * x, content);
      if (kind.charge != 0) (kind.charge > 0 ? positive : negative).add(x, content);
    }
    // In logarithms the balances are nearly linear, so Newton's method converges from anywhere.
    Eigen::Matrix4d jacobian;
    Eigen::Vector4d misfit;
    const auto balance = [&](int row, const Sum& a, const Sum& b, double ratio) {
      misfit[row] = std::log(a.value / ratio) - std::log(b.value);
      jacobian.row(row) = a.slope / a.value - b.slope / b.value;
    };
    balance(0, all, {1}, 1);
    balance(1, nitrogen, oxygen, cold_air[species::n2] / cold_air[species::o2]);
    balance(2, argon, oxygen, cold_air[species::ar] / (2 * cold_air[species::o2]));
    balance(3, positive, negative, 1);
    if (misfit.norm() < 1e-10) return fractions;
    potentials -= jacobian.inverse() * misfit;
  }
  throw RunError("the composition of air did not converge");
}

}  // namespace aeroheat
