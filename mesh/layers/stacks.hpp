#pragma once

#include <optional>
#include <vector>

#include "mesh/mesh.hpp"

namespace aeroheat {

/// The layers that a mesh has over all of its wall: prisms, hexahedra or quadrilaterals that stand on each other.
struct Stacks {
  int layers = 0;
  /// For each node of the floor, the `layers + 1` nodes of its column. The floor is the wall, and any boundary over
  /// which the wall's layers run on. A column of no height has one node throughout.
  Jagged<int> columns;
  Jagged<int> panels;  ///< For each face of the floor, the columns at its corners.
  Jagged<int> cells;   ///< On each panel. Some may go on beyond `layers`.
};

/// Empty if not even one layer covers the wall, as with tetrahedra, or in a corner between two walls.
std::optional<Stacks> find_stacks(const Mesh& mesh);

inline bool is_solid(Role role) { return role == Role::wall || role == Role::sting; }

/// The shape of a cell that stands on a face with so many corners.
constexpr CellShape stacked_shape(int corners) {
  return corners == 2 ? CellShape::quadrilateral : corners == 3 ? CellShape::prism : CellShape::hexahedron;
}

/// The nodes of that cell.
std::vector<int> stacked_nodes(std::span<const int> low, std::span<const int> high);

}  // namespace aeroheat
