#pragma once

#include <span>
#include <vector>

#include "core/vec3.hpp"

namespace aeroheat {

/// A small, dense, weighted linear least-squares problem.
class LeastSquares {
 public:
  explicit LeastSquares(int unknowns);
  /// Asks that dot(row, solution) = value. `weight` multiplies the squared misfit.
  void add(std::span<const double> row, double value, double weight = 1);
  /// Unknowns that the rows do not determine come out as the smallest that fit.
  std::vector<double> solve() const;

 private:
  int unknowns_;
  std::vector<double> matrix_;
  std::vector<double> right_;
};

/// Vectors w such that the gradient of f is the sum of w[i] (f(offsets[i]) - f(0)), exactly for a linear f.
/// Each point counts as its distance to the power -`falloff`. Directions that the offsets barely span get no gradient.
std::vector<Vec3> gradient_weights(std::span<const Vec3> offsets, double falloff);

}  // namespace aeroheat
