#pragma once

#include <vector>

namespace aeroheat {

/// A sparse, symmetric, positive definite system on one rank.
struct SymmetricSystem {
  struct Term {
    int row = 0;
    int column = 0;
    double value = 0;
  };

  std::vector<Term> terms;  ///< Of both halves. Those in one place add up.
  std::vector<double> right;

  std::vector<double> solve() const;
};

}  // namespace aeroheat
