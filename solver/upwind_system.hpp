#pragma once

#include <optional>

#include "solver/imbalances.hpp"
#include "solver/sweeps.hpp"

namespace aeroheat {

/// The linear system of a backward-Euler step, with first-order fluxes split by the sign of each wave (Steger and
/// Warming, J. Comput. Phys. 40, 1981). Only the inverse of each cell's own block is stored.
class UpwindSystem {
 public:
  explicit UpwindSystem(const Grid& grid);

  /// Solves it roughly, by Gauss-Seidel sweeps between which ranks exchange. Collective.
  void solve(const Grid& grid, Halo& halo, const Linearisation& flow, int sweeps);

  /// The change of an owned cell's conserved state; empty if it was passed over.
  std::optional<Conserved> change_of(int cell) const {
    if (const int later = cell / cell_batch + 3; cell % cell_batch == 0 && later < count(arrays_.batches)) {
      const SweptBatch& coming = arrays_.batches[later];
      for (const CellValues& values : coming.momentum) __builtin_prefetch(&values);
      for (const CellValues* values : {&coming.mass, &coming.energy}) __builtin_prefetch(values);
    }
    if (arrays_.has_changed[cell / cell_batch] == 0) return std::nullopt;
    const SweptBatch& batch = arrays_.batches[cell / cell_batch];
    const int lane = cell % cell_batch;
    return Conserved{batch.mass[lane],
                     {batch.momentum[0][lane], batch.momentum[1][lane], batch.momentum[2][lane]},
                     batch.energy[lane]};
  }

 private:
  SweepArrays arrays_;
  Imbalances imbalances_;
};

}  // namespace aeroheat
