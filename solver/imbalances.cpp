#include "solver/imbalances.hpp"

namespace aeroheat {

/// What left through a wall or a plane of symmetry comes back as its mirror image.
void Imbalances::reflect_at_mirrors(const Grid& grid) {
  const auto reflect = [&](const BoundaryFace& face, int slot) {
    Record& wave = slots_[slot];
    if (wave[residual_lane::mass] == 0 && wave[residual_lane::energy] == 0) return;  // Its cell was passed over.
    Record& imbalance = slots_[face.cell];
    imbalance.set_vector(imbalance.vector() + reflected(wave.vector(), face.normal));
    for (const int lane : {residual_lane::mass, residual_lane::energy}) imbalance[lane] += wave[lane];
    wave = {};
  };
  for (const BoundaryFace& face : grid.symmetry) reflect(face, face.ghost);
  int slot = grid.slots;
  for (const auto* faces : {&grid.walls, &grid.stings}) {
    for (const BoundaryFace& face : *faces) reflect(face, slot++);
  }
}

void Imbalances::hand_to_owners(const Grid& grid, Halo& halo) {
  halo.send_back(slots_, [&](int cell, const Record& waves) {
    for (int lane = 0; lane < Record::width; ++lane) slots_[cell][lane] += waves[lane];
  });
  std::fill(slots_.begin() + grid.owned, slots_.begin() + grid.cells, Record{});
}

void Imbalances::work_off(const Grid& grid, Halo& halo, std::span<const Record> residuals, int sweeps,
                          const std::function<void(int, std::span<Record>)>& sweep) {
  for (int cell = 0; cell < grid.owned; ++cell) {
    const Record residual = residuals[cell];
    for (int lane = 0; lane < Record::width; ++lane) slots_[cell][lane] = -residual[lane];
  }
  std::fill(slots_.begin() + grid.owned, slots_.end(), Record{});
  for (int turn = 0; turn < sweeps; ++turn) {
    if (turn > 0) {
      reflect_at_mirrors(grid);
      hand_to_owners(grid, halo);
    }
    sweep(turn, slots_);
  }
}

}  // namespace aeroheat
