#pragma once

#include "core/runs.hpp"
#include "core/subset.hpp"
#include "mesh/mesh.hpp"

namespace aeroheat {

/// A Mesh as flat arrays.
template <template <class> class Array>
struct MeshArrays {
  Array<int> layout;  ///< The space, the number of interior faces, and whether the prisms follow the shock.
  Array<Vec3> nodes;
  Array<CellShape> cell_shapes;
  Array<int> cell_starts, cell_nodes;
  Array<Face> faces;
  Array<int> face_starts, face_nodes;
  Array<Role> patch_roles;
  Array<char> patch_names;  ///< Each ends in a null.
};

template <class T>
using OwnRun = std::vector<T>;

/// This rank's run of each array.
using SpreadMesh = MeshArrays<OwnRun>;

/// A spread mesh as rank 0 reads it, inside `RunServer::on_root`.
struct ServedMesh : MeshArrays<Served> {
  /// Collective.
  ServedMesh(RunServer& server, const SpreadMesh& mesh);

  /// With no nodes, cells or faces.
  Mesh outline() const;
  Mesh whole() const;
  Jagged<int> nodes_of_cells(Slice cells) const;
  Jagged<int> nodes_of_faces(Slice some_faces) const;
};

/// All on the rank that calls it.
SpreadMesh flatten(Mesh mesh);
/// Deals out rank 0's arrays. Collective.
SpreadMesh deal_out(const Communicator& communicator, SpreadMesh whole);
/// Each `team`, of ranks among `all`, gets the whole in even runs of its own. Collective over all.
SpreadMesh copy_to_teams(const Communicator& all, const Communicator& team, const SpreadMesh& mesh);
/// With no nodes, cells or faces, on all ranks. Collective.
Mesh outline_of(const Communicator& communicator, const SpreadMesh& mesh);
/// From rank 0's.
void set_outline(const Communicator& communicator, Mesh outline, SpreadMesh& mesh);
/// On rank 0. Collective.
Mesh reassemble(const Communicator& communicator, const SpreadMesh& mesh);

/// The rows that this rank wants of those with these starts and items. Collective.
Jagged<int> rows_of_runs(const Communicator& communicator, const std::vector<int>& starts,
                         const std::vector<int>& items, Slice wanted);
Jagged<int> rows_of_runs(const Communicator& communicator, const std::vector<int>& starts,
                         const std::vector<int>& items, const std::vector<int>& wanted);
/// The starts and items of all ranks' `rows`. Collective.
void spread_rows(const Communicator& communicator, Jagged<int> rows, std::vector<int>& starts, std::vector<int>& items);

enum class LinkTo { neighbour, face };
/// For an even run of the cells, a link for each interior face, in their order. Collective.
Jagged<int> spread_links(const Communicator& communicator, const SpreadMesh& mesh, LinkTo kind);
/// Of a mesh of so many.
Subset cells_beside(const std::vector<Face>& faces, int cells);

}  // namespace aeroheat
