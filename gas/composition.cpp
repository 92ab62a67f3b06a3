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

/// The most abundant constituents that are independent, and then the smallest. `basis` gets their
/// atoms, and then unit columns for the elements that the gas lacks.
std::vector<int> choose_components(const GasMixture& gas, const std::vector<double>& fractions, ContentMatrix& basis) {
  const auto& all = gas.constituents();
  std::vector<int> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int i) {
    return std::pair{-fractions[i], all[i].charge != 0 ? 1e3 + all[i].molar_mass : all[i].molar_mass};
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
  if (temperature >= coldest_reaction) rebase();
}

void EquilibriumSolver::rebase() {
  ContentMatrix basis = ContentMatrix::Identity();
  const std::vector<int> components = choose_components(gas_, fractions_, basis);
  components_ = count(components);
  const ContentMatrix inverse = basis.inverse();
  contents_.assign(fractions_.size(), {});
  log_constants_.resize(fractions_.size());
  masses_.resize(fractions_.size());
  amounts_ = trend_ = {};
  const double cold_mass = mass_of(gas_.elements());
  for (int i = 0; i < count(fractions_); ++i) {
    const Content exact = inverse * atoms_and_charge(gas_.constituents()[i]);
    masses_[i] = mass_of(gas_.constituents()[i].atoms);
    log_constants_[i] = thermo_[i].log_pressure;
    for (int k = 0; k < components_; ++k) {
      const double whole = std::round(exact[k]);
      contents_[i][k] = std::abs(exact[k] - whole) < 1e-9 ? whole : exact[k];  // Round-off would swamp the traces.
      log_constants_[i] -= contents_[i][k] * thermo_[components[k]].log_pressure;
      amounts_[k] += contents_[i][k] * gas_.cold_fractions()[i] / cold_mass;
    }
  }
  for (int k = 0; k < components_; ++k) {
    const double fraction = fractions_[components[k]];
    log_fractions_[k] = std::log(fraction > 0 ? fraction : 1e-10);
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
    mass.add(x * masses_[i], content);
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

double EquilibriumSolver::relax(double log_pressure, double molar_mass) {
  weigh(log_pressure);
  for (int k = 0; k < components_; ++k) {
    // A step by the steepest slope that the misfit can have never overshoots.
    double most = 0;
    double least = 0;
    for (const PerComponent& content : contents_) {
      most = std::max(most, content[k]);
      least = std::min(least, content[k]);
    }
    for (int pass = 0; pass < 20; ++pass) {
      double holding = std::max(-molar_mass * amounts_[k], 0.0);
      double lacking = std::max(molar_mass * amounts_[k], 1e-280);
      for (int i = 0; i < count(fractions_); ++i)
        (contents_[i][k] > 0 ? holding : lacking) += std::abs(contents_[i][k]) * fractions_[i];
      const double step = (std::log(lacking) - std::log(holding)) / (most - least);
      log_fractions_[k] += step;
      weigh(log_pressure);
      if (std::abs(step) < 1e-3) break;
    }
  }
  return std::clamp(molar_mass / std::accumulate(fractions_.begin(), fractions_.end(), 0.0), 0.4, 60.0);
}

const std::vector<double>& EquilibriumSolver::mole_fractions(double pressure) {
  if (temperature_ < coldest_reaction) return fractions_;
  const double log_pressure = std::log(pressure);
  const double rise = has_answer_ ? log_pressure - last_log_pressure_ : 0;
  const PerComponent last = log_fractions_;
  for (int k = 0; k < components_; ++k) log_fractions_[k] += rise * trend_[k];
  double molar_mass = 20;
  for (int attempt = 0; attempt < 100; ++attempt) {
    for (int sweep = 0; sweep < 3 && attempt > 0; ++sweep) {
      molar_mass = relax(log_pressure, molar_mass);
      rebase();
    }
    const PerComponent relaxed = log_fractions_;
    if (!converge(log_pressure)) {
      log_fractions_ = relaxed;
      continue;
    }
    for (int k = 0; k < components_ && attempt == 0 && std::abs(rise) > 1e-3; ++k)
      trend_[k] = (log_fractions_[k] - last[k]) / rise;
    last_log_pressure_ = log_pressure;
    has_answer_ = true;
    return fractions_;
  }
  throw RunError(fmt::format("the composition of {} did not converge at {:.0f} K and {:.3g} Pa", gas_.description(),
                             temperature_, pressure));
}

}  // namespace aeroheat
