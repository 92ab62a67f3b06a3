#pragma once

#include <vector>

#include "solver/grid.hpp"

namespace aeroheat {

/// Sweeps take this many consecutive cells at a time; any vector width divides it. In breadth-first order they lie on
/// one front, so few of them are neighbours.
inline constexpr int cell_batch = 16;
using CellValues = std::array<float, cell_batch>;
using CellVectors = std::array<CellValues, 3>;

/// One face of each cell of a batch, with outward normals. A cell that has no more faces has one of no area.
struct alignas(32) LinkRow {
  /// Sweeps are bound by memory, and only steer the way to the answer, so 16 bits will do.
  static constexpr float normal_scale = 32767;
  std::array<std::array<std::int16_t, cell_batch>, 3> normal{};
  CellValues area{};
  /// The slot beyond. The grid's walls, then its stings, have one each after the grid's own slots.
  std::array<int, cell_batch> others{};

  /// With faces of no area, which lead to spare slots.
  static LinkRow empty(const Grid& grid);
  void set(int lane, int other, const Vec3& outward, float face_area);
};

/// How many slots links lead to, with a batch of spare ones.
inline int linked_slots(const Grid& grid) { return grid.slots + count(grid.walls) + count(grid.stings) + cell_batch; }

/// A face, as seen from an owned cell.
struct CellSide {
  int cell = 0;
  int other = 0;
  Vec3 normal;
  float area = 0;
  float closeness = 0;  ///< As in LayeredBatch, like the next.
  bool is_across = false;
};

template <class Visit>
void for_each_side(const Grid& grid, Visit visit) {
  for (int index = 0; index < count(grid.batches); ++index) {
    const FaceBatch& batch = grid.batches[index];
    for (int lane = 0; lane < face_batch; ++lane) {
      const FaceLink& link = batch.links[lane];
      const Vec3 normal{batch.normal_x[lane], batch.normal_y[lane], batch.normal_z[lane]};
      const float closeness = grid.has_layers() ? grid.layered_batches[index].closeness[lane] : 0;
      const bool is_across = grid.has_layers() && grid.layered_batches[index].is_across[lane] > 0;
      if (link.left < grid.owned)
        visit(CellSide{link.left, link.right, normal, batch.area[lane], closeness, is_across});
      if (link.right < grid.owned)
        visit(CellSide{link.right, link.left, -normal, batch.area[lane], closeness, is_across});
    }
  }
  int slot = grid.slots;
  for (const auto* faces : {&grid.walls, &grid.stings}) {
    for (const BoundaryFace& face : *faces)
      visit(CellSide{face.cell, slot++, face.normal, static_cast<float>(face.area),
                     static_cast<float>(face.closeness())});
  }
}

/// The faces of the owned cells, as seen from each.
struct CellLinks {
  explicit CellLinks(const Grid& grid);

  int batches() const { return count(starts) - 1; }
  std::span<const LinkRow> of(int batch) const {
    return {rows.data() + starts[batch], rows.data() + starts[batch + 1]};
  }

  std::vector<int> starts;
  std::vector<LinkRow> rows;
};

}  // namespace aeroheat
