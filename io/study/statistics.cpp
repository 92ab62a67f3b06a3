#include "io/study/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "core/numerics.hpp"

namespace aeroheat {
namespace {

using Series = std::vector<double>;

double product_of(const Series& a, const Series& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

Series centred(std::span<const double> values) {
  const double mean = moments_of(values).mean;
  Series result(values.begin(), values.end());
  for (double& value : result) value -= mean;
  return result;
}

/// The powers of the values from the first, made orthonormal and of zero mean.
std::vector<Series> orthonormal_powers(const Series& values, int powers) {
  std::vector<Series> basis;
  for (Series next = centred(values); count(basis) < powers;) {
    const double before = std::sqrt(product_of(next, next));
    for (const Series& earlier : basis) {
      const double part = product_of(next, earlier);
      for (int i = 0; i < count(next); ++i) next[i] -= part * earlier[i];
    }
    const double length = std::sqrt(product_of(next, next));
    if (length <= 1e-9 * before) break;
    for (double& value : next) value /= length;
    basis.push_back(next);
    for (int i = 0; i < count(next); ++i) next[i] *= basis.front()[i];
    next = centred(next);
  }
  return basis;
}

/// The function of one factor that is nearest to `target`.
Series fitted_effect(const Factor& factor, const std::vector<Series>& basis, const Series& target) {
  Series effect(target.size());
  for (const Series& shape : basis) {
    const double part = product_of(target, shape);
    for (int i = 0; i < count(effect); ++i) effect[i] += part * shape[i];
  }
  if (factor.levels.empty()) return effect;
  Series sums(std::ranges::max(factor.levels) + 1);
  Series members(sums.size());
  for (int i = 0; i < count(target); ++i) {
    sums[factor.levels[i]] += target[i];
    ++members[factor.levels[i]];
  }
  for (int i = 0; i < count(effect); ++i) effect[i] = sums[factor.levels[i]] / members[factor.levels[i]];
  return effect;
}

}  // namespace

double percentile(std::span<const double> sorted, double percent) {
  const double place = percent / 100 * (count(sorted) - 1);
  const int below = static_cast<int>(place);
  return mix(sorted[below], sorted[std::min(below + 1, count(sorted) - 1)], place - below);
}

Moments moments_of(std::span<const double> values) {
  // About the first, so that equal values have their own mean and no spread, to the last bit.
  double sum = 0;
  for (const double value : values) sum += value - values[0];
  const double mean = values[0] + sum / count(values);
  double squares = 0;
  for (const double value : values) squares += square(value - mean);
  return {mean, std::sqrt(squares / std::max(1, count(values) - 1))};
}

Sensitivity sensitivity_of(std::span<const double> output, const std::vector<Factor>& factors) {
  constexpr int runs_for_a_bend = 10;  // for each factor
  constexpr int most_sweeps = 200;
  const int powers = count(output) >= runs_for_a_bend * count(factors) ? 2 : 1;
  int unknowns = 1;
  std::vector<std::vector<Series>> bases;
  for (const Factor& factor : factors) {
    const bool is_sampled = factor.levels.empty();
    bases.push_back(is_sampled ? orthonormal_powers(factor.values, powers) : std::vector<Series>());
    // A line through two samples would explain anything.
    unknowns += is_sampled ? powers + 1 : count(std::set(factor.levels.begin(), factor.levels.end())) - 1;
  }
  Series left = centred(output);
  const double total = product_of(left, left);
  if (total <= 1e-20 * square(output[0]) * count(output) || unknowns > count(output)) return {};

  // Backfitting: each effect in turn is fitted to what the others leave.
  std::vector<Series> effects(factors.size(), Series(output.size()));
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    double moved = 0;
    for (int k = 0; k < count(factors); ++k) {
      const Series change = fitted_effect(factors[k], bases[k], left);
      for (int i = 0; i < count(left); ++i) {
        effects[k][i] += change[i];
        left[i] -= change[i];
      }
      moved += product_of(change, change);
    }
    if (moved < 1e-16 * total) break;
  }

  Sensitivity result{.unexplained = product_of(left, left) / total};
  // Samples are never quite uncorrelated, so the effects' variances are scaled to add up to what they explain together.
  double explained = 0;
  for (const Series& effect : effects) explained += product_of(effect, effect);
  for (int k = 0; k < count(factors); ++k) {
    Effect& effect = result.effects.emplace_back();
    if (explained > 0) effect.share = (1 - result.unexplained) * product_of(effects[k], effects[k]) / explained;
    if (factors[k].values.empty()) continue;
    const Series offsets = centred(factors[k].values);
    if (const double spread = product_of(offsets, offsets); spread > 0)
      effect.slope = product_of(offsets, effects[k]) / spread;
  }
  return result;
}

}  // namespace aeroheat
