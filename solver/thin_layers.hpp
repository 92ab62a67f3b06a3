#pragma once

#include <optional>

#include "mesh/parallel/spread_mesh.hpp"

namespace aeroheat {

struct ThickenedMesh {
  SpreadMesh mesh;           ///< It has the same boundary faces in the same order, and its cells list no nodes.
  std::vector<int> parents;  ///< For an even run of the original cells, the cell that each is a part of.
};

/// A mesh that was made for a viscous solver has layers on the wall that are thousands of times wider than thick. An
/// inviscid flow has nothing there to resolve, and would take as many times longer to settle, so this merges them.
/// Empty if the mesh has none. Collective; rank 0 holds a few numbers for each cell.
std::optional<ThickenedMesh> merge_thin_layers(const Communicator& communicator, const SpreadMesh& mesh);
/// False if it surely has none.
bool may_have_thin_layers(const Mesh& mesh);

}  // namespace aeroheat
