#pragma once

#include <span>
#include <vector>

namespace aeroheat {

/// Of values in rising order, of which there is at least one: linear between the two nearest, as NumPy's is.
double percentile(std::span<const double> sorted, double percent);

struct Moments {
  double mean = 0;
  double standard_deviation = 0;  ///< Of a sample; 0 for one value.
};
Moments moments_of(std::span<const double> values);

/// An input of a study, over some of its runs.
struct Factor {
  std::vector<double> values;  ///< Empty if they are no numbers.
  std::vector<int> levels;     ///< Places in its list; empty if it is sampled.
};

struct Effect {
  double share = 0;  ///< Of the output's variance.
  double slope = 0;  ///< Of the straight line that fits its effect best; 0 if it has no values.
};

struct Sensitivity {
  std::vector<Effect> effects;
  double unexplained = 0;  ///< The share of the variance that is left to interactions, higher powers and noise.
};

/// Fits the output by least squares as a sum of one function of each factor: a value for each level of a list, and a
/// parabola in a sampled one, or a line if the runs are few. Empty if the output is constant, or the runs too few.
Sensitivity sensitivity_of(std::span<const double> output, const std::vector<Factor>& factors);

}  // namespace aeroheat
