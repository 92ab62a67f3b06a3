#pragma once

#include "mesh/parallel/partition.hpp"
#include "mesh/parallel/spread_mesh.hpp"

namespace aeroheat {

struct CutFace {
  int left = 0;
  int right = 0;  ///< On a boundary, the face's index in the whole mesh.
  bool is_boundary = false;
  Role role = Role::wall;
};

/// A rank's part as it is cut out: its links and nodes, from which the rank finds the geometry itself.
struct Cutout {
  MeshPart part;  ///< With no cells or faces yet.
  std::vector<CutFace> faces;
  Jagged<int> face_nodes;
  std::vector<Vec3> nodes;

  /// Calls `visit` on each array, for sending between ranks.
  template <class Visit>
  void for_each_array(Visit visit) {
    visit(part.mesh_cells);
    visit(part.halo_sources);
    visit(part.is_irregular);
    visit(part.second_neighbours);
    part.lines.for_each_array(visit);
    visit(faces);
    face_nodes.for_each_array(visit);
    visit(nodes);
  }
};

/// Gives each rank its part of rank 0's mesh, by `partition_cells`. None of its `lines` of cells is cut.
Cutout cut_mesh(const Communicator& communicator, const Mesh& mesh, const Jagged<int>& lines = {});

/// Likewise for the first `ranks` ranks, of an imported mesh that no rank holds whole.
Cutout cut_mesh(const Communicator& communicator, const SpreadMesh& mesh, int ranks);

/// Collective, since halo cells are measured by their owners.
MeshPart measure_cutout(const Communicator& communicator, const Cutout& cutout);

}  // namespace aeroheat
