#pragma once

#include <array>
#include <vector>

#include "gas/mixture.hpp"

namespace aeroheat {

/// Chemical equilibrium of a gas at one temperature. Every species is made from a few components: the most abundant
/// ones, then atoms and the electron. What those lack then balances among the traces alone, so that they are exact
/// however faint.
class EquilibriumSolver {
 public:
  EquilibriumSolver(const GasMixture& gas, double temperature);

  const std::vector<SpeciesThermo>& thermo() const { return thermo_; }
  /// For each constituent. Each call starts from the last one's answer. Throws RunError.
  const std::vector<double>& mole_fractions(double pressure);

 private:
  static constexpr int most_components = element::total + 1;
  using PerComponent = std::array<double, most_components>;

  struct Balances;

  /// Takes the most abundant species for components.
  void rebase();
  /// Sets the fractions from those of the components, and says how far they are from the gas's elements.
  Balances weigh(double log_pressure);
  /// Returns whether Newton's method got there.
  bool converge(double log_pressure);
  /// Moves each component in turn to its own balance. With the molar mass held that is a convex problem, so it is slow
  /// but sure. Returns a better molar mass.
  double relax(double log_pressure, double molar_mass);

  const GasMixture& gas_;
  double temperature_;
  std::vector<SpeciesThermo> thermo_;
  int components_ = 0;
  std::vector<PerComponent> contents_;  ///< Of each constituent.
  std::vector<double> log_constants_;   ///< Of its formation from the components.
  std::vector<double> masses_;
  PerComponent amounts_{};  ///< In a kilogram of the gas.
  PerComponent log_fractions_{};
  PerComponent trend_{};  ///< Of those, with the logarithm of the pressure.
  double last_log_pressure_ = 0;
  bool has_answer_ = false;
  std::vector<double> fractions_;
};

}  // namespace aeroheat
