#include "gas/composition.hpp"

#include <fmt/format.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/errors.hpp"
#include "core/numerics.hpp"

namespace aeroheat {
namespace {

constexpr double longest_log_step = 30;

using Content = Eigen::Matrix<double, element::total + 1, 1>;
using ContentMatrix = Eigen::Matrix<double, element::total + 1, element::total + 1>;

/// A sum of mole fractions, with its derivatives by the logarithms of those of the components.
struct Sum {
  double value = 0;
  Content slope = Content::Zero();

  void add(double amount, const Content& content) {
    value += amount;
    slope += amount * content;
  }
};

Content atoms_and_charge(const GasMixture::Constituent& one) {
  Content content;
  std::ranges::copy(one.atoms, content.data());
  content[element::total] = one.charge;
  return content;
}

/// The most abundant constituents of the cold gas that are independent, and then the smallest. `basis` gets their
/// atoms, and then unit columns for the elements that the gas lacks.
std::vector<int> choose_components(const GasMixture& gas, ContentMatrix& basis) {
  const auto& all = gas.constituents();
  std::vector<int> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int i) {
    return std::pair{-gas.cold_fractions()[i], all[i].charge != 0 ? 1e3 + all[i].molar_mass : all[i].molar_mass};
  });
  std::vector<int> chosen;
  std::vector<Content> spanned;
  const auto adds_to_basis = [&](const Content& column) {
    Content rest = column;
    for (const Content& known : spanned) rest -= rest.dot(known) * known;
    if (rest.norm() < 1e-6) return false;
    basis.col(count(spanned)) = column;
    spanned.emplace_back(rest.normalized());
    return true;
  };
  for (const int i : order) {
    if (adds_to_basis(atoms_and_charge(all[i]))) chosen.push_back(i);
  }
  for (int k = 0; k < element::total; ++k) adds_to_basis(Content::Unit(k));
  return chosen;
}

}  // namespace

EquilibriumSolver::EquilibriumSolver(const GasMixture& gas, double temperature)
    : gas_(gas), temperature_(temperature), thermo_(gas.thermo(temperature)), fractions_(gas.cold_fractions()) {
  if (temperature < coldest_reaction) return;
  ContentMatrix basis = ContentMatrix::Identity();
  const std::vector<int> components = choose_components(gas, basis);
  components_ = count(components);
  const ContentMatrix inverse = basis.inverse();
  double molar_mass = 0;
  for (int i = 0; i < count(fractions_); ++i) {
    const Content exact = inverse * atoms_and_charge(gas.constituents()[i]);
    PerComponent& content = contents_.emplace_back();
    double& log_constant = log_constants_.emplace_back(thermo_[i].log_pressure);
    for (int k = 0; k < components_; ++k) {
      content[k] = std::round(24 * exact[k]) / 24;  // Round-off would swamp the traces.
      log_constant -= content[k] * thermo_[components[k]].log_pressure;
      amounts_[k] += content[k] * fractions_[i];
    }
    molar_mass += fractions_[i] * gas.constituents()[i].molar_mass;
  }
  for (int k = 0; k < components_; ++k) {
    amounts_[k] /= molar_mass;
    log_fractions_[k] = std::log(std::max(fractions_[components[k]], 1e-10));
  }
}

struct EquilibriumSolver::Balances {
  Content misfit;
  ContentMatrix jacobian;
};

EquilibriumSolver::Balances EquilibriumSolver::weigh(double log_pressure) {
  const Content log_pressures = Eigen::Map<const Content>(log_fractions_.data()).array() + log_pressure;
  Sum all;
  Sum mass;
  std::array<Sum, most_components> holding;
  std::array<Sum, most_components> lacking;
  for (int i = 0; i < count(fractions_); ++i) {
    const Content content = Eigen::Map<const Content>(contents_[i].data());
    const double log = log_constants_[i] + content.dot(log_pressures) - log_pressure;
    const double x = fractions_[i] = std::exp(std::clamp(log, -600.0, 600.0));
    all.add(x, content);
    mass.add(x * gas_.constituents()[i].molar_mass, content);
    for (int k = 1; k < components_; ++k) {
      if (content[k] != 0) (content[k] > 0 ? holding : lacking)[k].add(std::abs(content[k]) * x, content);
    }
  }
  // In logarithms the balances are nearly linear. That of the first component follows from the others'.
  ContentMatrix jacobian = ContentMatrix::Identity();
  Content misfit = Content::Zero();
  misfit[0] = std::log(all.value);
  jacobian.row(0) = all.slope / all.value;
  for (int k = 1; k < components_; ++k) {
    Sum& side = amounts_[k] > 0 ? lacking[k] : holding[k];
    side.value += std::abs(amounts_[k]) * mass.value;
    side.slope += std::abs(amounts_[k]) * mass.slope;
    misfit[k] = std::log(holding[k].value) - std::log(lacking[k].value);
    jacobian.row(k) = holding[k].slope / holding[k].value - lacking[k].slope / lacking[k].value;
  }
  return {misfit, jacobian};
}

bool EquilibriumSolver::converge(double log_pressure) {
  Eigen::Map<Content> log_fractions(log_fractions_.data());
  Balances now = weigh(log_pressure);
  for (int pass = 0; pass < 50; ++pass) {
    const double error = now.misfit.norm();
    if (error < 1e-10) return true;
    const Content from = log_fractions;
    const Content step = now.jacobian.partialPivLu().solve(now.misfit);
    if (!step.allFinite()) return false;
    double share = std::min(1.0, longest_log_step / step.cwiseAbs().maxCoeff());
    for (int halving = 0; !(now.misfit.norm() < error); ++halving) {
      log_fractions = halving < 8 ? Content(from - share * step) : from;
      if (halving == 8) return false;
      now = weigh(log_pressure);
      share /= 2;
    }
  }
  return false;
}

void EquilibriumSolver::relax(double log_pressure) {
  for (int k = 0; k < components_; ++k) {
    const Balances now = weigh(log_pressure);
    log_fractions_[k] -=
        std::clamp(now.misfit[k] / std::max(now.jacobian(k, k), 1.0), -longest_log_step, longest_log_step);
  }
}

const std::vector<double>& EquilibriumSolver::mole_fractions(double pressure) {
  if (temperature_ < coldest_reaction) return fractions_;
  const double log_pressure = std::log(pressure);
  const double rise = has_answer_ ? log_pressure - last_log_pressure_ : 0;
  const PerComponent last = log_fractions_;
  for (int k = 0; k < components_; ++k) log_fractions_[k] += rise * trend_[k];
  for (int attempt = 0; attempt < 100; ++attempt) {
    for (int sweep = 0; sweep < 5 * attempt; ++sweep) relax(log_pressure);
    if (!converge(log_pressure)) continue;
    for (int k = 0; k < components_ && std::abs(rise) > 1e-3; ++k) trend_[k] = (log_fractions_[k] - last[k]) / rise;
    last_log_pressure_ = log_pressure;
    has_answer_ = true;
    return fractions_;
  }
  throw RunError(fmt::format("the composition of {} did not converge at {:.0f} K and {:.3g} Pa", gas_.description(),
                             temperature_, pressure));
}

}  // namespace aeroheat
