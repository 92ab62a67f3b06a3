#pragma once

#include <functional>

#include "core/halo.hpp"
#include "solver/cell_links.hpp"
#include "solver/state.hpp"

namespace aeroheat {

/// What is left of the right-hand side of an implicit step, for each slot that links lead to.
class Imbalances {
 public:
  explicit Imbalances(const Grid& grid) : slots_(linked_slots(grid)) {}

  /// Starts from the residuals and has `sweep` work them off so many times; between these, ranks exchange. Collective.
  void work_off(const Grid& grid, Halo& halo, std::span<const Record> residuals, int sweeps,
                const std::function<void(int, std::span<Record>)>& sweep);

 private:
  void reflect_at_mirrors(const Grid& grid);
  void hand_to_owners(const Grid& grid, Halo& halo);

  std::vector<Record> slots_;
};

}  // namespace aeroheat
