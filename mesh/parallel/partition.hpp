#pragma once

#include <vector>

#include "core/halo.hpp"
#include "mesh/geometry.hpp"

namespace aeroheat {

/// `area` is per metre of depth when planar, and per radian when axisymmetric.
struct PartFace {
  int left = 0;
  int right = 0;  ///< On a boundary, the face's index in the whole mesh.
  Vec3 normal;
  double area = 0;
  Vec3 centre;
};

struct PartBoundaryFace {
  PartFace face;
  Role role = Role::wall;
};

struct CellPair {
  int cell = 0;
  int other = 0;
};

/// One rank's cells, in an order that keeps neighbours close in memory, then the other ranks' cells that they need.
struct MeshPart {
  Space space = Space::three_dimensional;
  std::vector<int> mesh_cells;  ///< The index in the whole mesh of each owned cell.
  std::vector<RemoteIndex> halo_sources;
  std::vector<CellGeometry> cells;  ///< Owned, then halo.
  std::vector<PartFace> faces;      ///< With an owned cell on at least one side.
  std::vector<PartBoundaryFace> boundary_faces;
  std::vector<std::uint8_t> is_irregular;  ///< For each owned cell, whether a shock across it would be jagged.
  /// From each owned cell with a triangle in it to its neighbours' neighbours: it has too few faces for a stable
  /// gradient.
  std::vector<CellPair> second_neighbours;
  Jagged<int> lines;                ///< Stacks of owned cells, from the wall outward, if the mesh has wall layers.
  std::vector<Vec3> layer_normals;  ///< Then, for each of `cells`; zero outside the stacks.

  int owned() const { return count(mesh_cells); }
};

/// Calls `visit(cell, other)` for each owned cell and each cell that shares a face with it.
template <class Visit>
void for_each_neighbour(const MeshPart& part, Visit visit) {
  for (const PartFace& face : part.faces) {
    if (face.left < part.owned()) visit(face.left, face.right);
    if (face.right < part.owned()) visit(face.right, face.left);
  }
}

/// The rank of each cell: equal shares with few faces between them, by METIS.
std::vector<int> partition_cells(const Mesh& mesh, int ranks);

/// Gives each rank its part. `mesh` and `cell_ranks` are read on rank 0 only.
MeshPart distribute(const Communicator& communicator, const Mesh& mesh, const std::vector<int>& cell_ranks);

/// As above, by `partition_cells`.
MeshPart distribute(const Communicator& communicator, const Mesh& mesh);

}  // namespace aeroheat
