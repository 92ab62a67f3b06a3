#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>

namespace aeroheat {

inline constexpr double pi = std::numbers::pi;

constexpr double radians(double angle) { return angle * pi / 180; }
constexpr double degrees(double angle) { return angle * 180 / pi; }
constexpr double square(double x) { return x * x; }

/// The size of a container as the `int` that meshes index with.
template <class Container>
constexpr int count(const Container& container) {
  return static_cast<int>(std::size(container));
}

inline int nearest_int(double x) { return static_cast<int>(std::lround(x)); }

/// The linear blend that is `a` at share 0 and `b` at share 1.
template <class T>
constexpr T mix(const T& a, const T& b, double share) {
  return a + share * (b - a);
}

/// 0 up to `from`, 1 from `to` on, and a cubic with level ends between.
constexpr double smoothstep(double x, double from, double to) {
  const double t = std::clamp((x - from) / (to - from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

/// The point in [low, high] at which `is_beyond` turns from false to true.
template <class Predicate>
double bisect(double low, double high, Predicate is_beyond) {
  for (int i = 0; i < 56; ++i) {
    const double middle = 0.5 * (low + high);
    (is_beyond(middle) ? high : low) = middle;
  }
  return 0.5 * (low + high);
}

}  // namespace aeroheat
