#include "solver/upwind_system.hpp"

namespace aeroheat {

UpwindSystem::UpwindSystem(const Grid& grid) : arrays_{CellLinks(grid)}, imbalances_(grid) {
  arrays_.batches.resize(arrays_.links.batches());
}

void UpwindSystem::solve(const Grid& grid, Halo& halo, const Linearisation& flow, int sweeps) {
  arrays_.has_changed.assign(arrays_.links.batches(), 0);
  imbalances_.work_off(grid, halo, flow.residuals, sweeps, [&](int sweep, std::span<Record> imbalances) {
    sweep_cells(grid, flow, sweep, arrays_, imbalances);
  });
}

}  // namespace aeroheat
