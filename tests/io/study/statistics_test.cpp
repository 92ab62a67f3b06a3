#include "io/study/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/numerics.hpp"
#include "io/study/distribution.hpp"
#include "tests/support/checks.hpp"

namespace aeroheat {
namespace {

std::vector<double> draws_of(const Distribution& distribution, const char* key, int samples, int seed = 1) {
  std::vector<double> draws(samples);
  for (int k = 0; k < samples; ++k) draws[k] = distribution.quantile(random_share(seed, key, k));
  return draws;
}

TEST(Distribution, DrawsHaveTheExactMoments) {
  using Shape = Distribution::Shape;
  constexpr int samples = 20000;
  const double spread = square(std::log(1.3));
  struct Known {
    Distribution distribution;
    double mean, deviation;
  };
  for (const Known& known :
       {Known{{Shape::normal, {0.8, 0.04}}, 0.8, 0.04}, Known{{Shape::uniform, {2, 5}}, 3.5, 3 / std::sqrt(12)},
        Known{{Shape::triangular, {0, 1, 4}}, 5.0 / 3, std::sqrt(13.0 / 18)},
        Known{{Shape::triangular, {0, 0, 3}}, 1, std::sqrt(0.5)},
        Known{{Shape::lognormal, {2, 1.3}},
              2 * std::exp(spread / 2),
              2 * std::sqrt(std::expm1(spread) * std::exp(spread))},
        Known{{Shape::normal, {0, 1}, 0}, std::sqrt(2 / pi), std::sqrt(1 - 2 / pi)}}) {
    const Moments moments = moments_of(draws_of(known.distribution, "a", samples));
    EXPECT_NEAR(moments.mean, known.mean, 3 * known.deviation / std::sqrt(samples));
    EXPECT_THAT(moments.standard_deviation, within(3 / std::sqrt(samples), known.deviation));
    for (const double share : {0.01, 0.3, 0.9}) {
      const double below = known.distribution.share_below(known.distribution.min);
      EXPECT_NEAR(known.distribution.share_below(known.distribution.quantile(share)), mix(below, 1.0, share), 1e-12);
    }
  }
}

TEST(Distribution, KeysSeedsAndNeighbouringSamplesAreUncorrelated) {
  constexpr int samples = 20000;
  const Distribution flat{Distribution::Shape::uniform, {-std::sqrt(3), std::sqrt(3)}};
  const std::vector<double> first = draws_of(flat, "wall.layers.0.thickness", samples);
  std::vector<double> shifted = first;
  std::rotate(shifted.begin(), shifted.begin() + 1, shifted.end());
  for (const std::vector<double>& other : {draws_of(flat, "wall.layers.1.thickness", samples),
                                           draws_of(flat, "wall.layers.0.thickness", samples, 2), shifted}) {
    double sum = 0;
    for (int k = 0; k < samples; ++k) sum += first[k] * other[k];
    EXPECT_LT(std::abs(sum), 3 * std::sqrt(samples));
  }
}

TEST(Statistics, PercentilesAreLinearBetweenTheSortedValues) {
  const std::vector<double> values{1, 2, 4, 8, 16};
  EXPECT_EQ(percentile(values, 0), 1);
  EXPECT_EQ(percentile(values, 100), 16);
  EXPECT_DOUBLE_EQ(percentile(values, 62.5), 6);
  EXPECT_EQ(percentile(std::vector{3.0}, 95), 3);
}

TEST(Statistics, SharesOfAGridAreThoseOfItsAnalysisOfVariance) {
  // With a, b = -1, 0, 1: var(3a) = 6, var(b^2) = 2/9 and var(ab) = 4/9.
  std::vector<Factor> factors(2);
  std::vector<double> output;
  for (int run = 0; run < 9; ++run) {
    const int a = run / 3 - 1;
    const int b = run % 3 - 1;
    factors[0].values.push_back(a);
    factors[0].levels.push_back(a + 1);
    factors[1].levels.push_back(b + 1);
    output.push_back(100 + 3 * a + b * b + a * b);
  }
  const Sensitivity found = sensitivity_of(output, factors);
  EXPECT_NEAR(found.effects.at(0).share, 54.0 / 60, 1e-12);
  EXPECT_NEAR(found.effects.at(1).share, 2.0 / 60, 1e-12);
  EXPECT_NEAR(found.unexplained, 4.0 / 60, 1e-12);
  EXPECT_NEAR(found.effects.at(0).slope, 3, 1e-12);
}

TEST(Statistics, SharesOfSamplesSeeABendAndIgnoreWhatHasNoEffect) {
  const Distribution normal{Distribution::Shape::normal, {0, 1}};
  const std::vector<Factor> factors{
      {draws_of(normal, "a", 5000)}, {draws_of(normal, "b", 5000)}, {draws_of(normal, "c", 5000)}};
  std::vector<double> output(5000);
  for (int k = 0; k < count(output); ++k) output[k] = 2 * factors[0].values[k] + square(factors[1].values[k]);
  const Sensitivity found = sensitivity_of(output, factors);
  EXPECT_NEAR(found.effects.at(0).share, 4.0 / 6, 0.03);
  EXPECT_NEAR(found.effects.at(1).share, 2.0 / 6, 0.03);
  EXPECT_NEAR(found.effects.at(2).share + found.unexplained, 0, 1e-12);
  EXPECT_NEAR(found.effects.at(0).slope, 2, 1e-6);
  EXPECT_TRUE(sensitivity_of(std::vector(5000, 0.1), factors).effects.empty());
  EXPECT_TRUE(sensitivity_of(std::vector{1.0, 2.0}, {{{0, 1}}}).effects.empty());
}

}  // namespace
}  // namespace aeroheat
