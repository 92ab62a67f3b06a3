#include "io/study/distribution.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "core/digest.hpp"
#include "core/numerics.hpp"

namespace aeroheat {
namespace {

double normal_share_below(double deviations) { return 0.5 * std::erfc(-deviations / std::numbers::sqrt2); }

double normal_quantile(double share) {
  constexpr double widest = 9;  // standard deviations; beyond, a share rounds to 0 or 1
  return bisect(-widest, widest, [&](double deviations) { return normal_share_below(deviations) > share; });
}

}  // namespace

double Distribution::share_below(double value) const {
  const auto [a, b, c] = parameters;
  switch (shape) {
    case Shape::normal:
      return normal_share_below((value - a) / b);
    case Shape::uniform:
      return std::clamp((value - a) / (b - a), 0.0, 1.0);
    case Shape::triangular:
      if (value <= a || value >= c) return value <= a ? 0 : 1;
      return value < b ? square(value - a) / ((c - a) * (b - a)) : 1 - square(c - value) / ((c - a) * (c - b));
    case Shape::lognormal:
      return value > 0 ? normal_share_below(std::log(value / a) / std::log(b)) : 0;
  }
  return 0;
}

double Distribution::quantile(double share) const {
  const auto [a, b, c] = parameters;
  const double whole = mix(share_below(min), share_below(max), share);
  double value = mix(a, b, whole);
  if (shape == Shape::normal) value = a + b * normal_quantile(whole);
  if (shape == Shape::lognormal) value = a * std::pow(b, normal_quantile(whole));
  if (shape == Shape::triangular) {
    value = whole < (b - a) / (c - a) ? a + std::sqrt(whole * (c - a) * (b - a))
                                      : c - std::sqrt((1 - whole) * (c - a) * (c - b));
  }
  return std::clamp(value, min, max);
}

double random_share(std::uint64_t seed, std::string_view key, int sample) {
  constexpr int digits = 13;  // Of 4 bits each, which a double holds with room for the half.
  const std::string bits = Digest().add(seed, key, sample, seed).text().substr(0, digits);
  return std::ldexp(static_cast<double>(std::stoull(bits, nullptr, 16)) + 0.5, -4 * digits);
}

}  // namespace aeroheat
