#include "core/symmetric_system.hpp"

#include <Eigen/SparseCholesky>

#include "core/numerics.hpp"

namespace aeroheat {

std::vector<double> SymmetricSystem::solve() const {
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(terms.size());
  for (const auto& [row, column, value] : terms) triplets.emplace_back(row, column, value);
  Eigen::SparseMatrix<double> matrix(count(right), count(right));
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  const Eigen::VectorXd solution = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(matrix).solve(
      Eigen::Map<const Eigen::VectorXd>(right.data(), count(right)));
  return {solution.begin(), solution.end()};
}

}  // namespace aeroheat
