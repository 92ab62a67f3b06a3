#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <string_view>

namespace aeroheat {

struct Distribution {
  enum class Shape {
    normal,      ///< Of a mean and a standard deviation.
    uniform,     ///< Between two ends.
    triangular,  ///< Of the least, the likeliest and the greatest value.
    lognormal,   ///< Of a median, and the factor that is one standard deviation.
  };

  Shape shape = Shape::normal;
  std::array<double, 3> parameters{};
  double min = -std::numeric_limits<double>::infinity();  ///< What lies beyond these is never drawn.
  double max = std::numeric_limits<double>::infinity();

  /// The share of the whole distribution, as it is without `min` and `max`, that lies below a value.
  double share_below(double value) const;
  /// The value that has this share of the draws below it.
  double quantile(double share) const;
};

/// Uniform between 0 and 1, which it never is. It depends on nothing but its arguments, so that the draws for one key
/// stay as they are when other keys or more samples are added.
double random_share(std::uint64_t seed, std::string_view key, int sample);

}  // namespace aeroheat
