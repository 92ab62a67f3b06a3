#pragma once

#include "solver/cell_links.hpp"

namespace aeroheat {

/// All owned cells in lines, of which each cell outside the wall layers is one, in the order in which the wind meets
/// them.
Jagged<int> lines_downwind(const Grid& grid, const Vec3& wind);

/// A face of each cell of a row that leads out of its line.
struct alignas(64) SideRow {
  CellValues conductance{};  ///< Area over distance. It is negative at a wall, which hands nothing back.
  LinkRow link;
};

/// The cells at one height of a batch of lines, with the face under each.
struct alignas(64) LineRow {
  std::array<int, cell_batch> cells{};  ///< Where a line has ended, the grid's last slot.
  CellVectors upward{};
  CellValues area{};         ///< Under the first row, only that of a wall or a mirror.
  CellValues conductance{};  ///< Area over distance; 0 at a mirror.
  CellValues thinness{};     ///< 1, or less in a cell that is thin for its width.
  CellValues planar_area{};  ///< When axisymmetric.
};

/// Lines in batches, for vector lanes. Each lane has its own stretch of the wall, so lines of a batch seldom touch.
struct LineLayout {
  LineLayout(const Grid& grid, const Vec3& wind);

  int batches() const { return count(first_rows) - 1; }
  std::span<const SideRow> sides_of(int row) const {
    return {sides.data() + first_sides[row], sides.data() + first_sides[row + 1]};
  }

  std::vector<int> first_rows{0};  ///< Of each batch.
  std::vector<LineRow> rows;
  std::vector<int> first_sides;  ///< Of each row.
  std::vector<SideRow> sides;
};

}  // namespace aeroheat
