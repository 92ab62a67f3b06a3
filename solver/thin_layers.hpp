#pragma once

#include <optional>

#include "mesh/parallel/spread_mesh.hpp"

namespace aeroheat {

struct ThickenedMesh {
  Mesh mesh;                 ///< It has the same boundary faces in the same order, and no `cell_nodes`.
  std::vector<int> parents;  ///< The cell that each of the original cells is a part of.
};

/// A mesh that was made for a viscous solver has layers on the wall that are thousands of times wider than thick. An
/// inviscid flow has nothing there to resolve, and would take as many times longer to settle, so this merges them.
/// Empty if the mesh has none.
std::optional<ThickenedMesh> merge_thin_layers(const Mesh& mesh);

/// False if there are surely none. Collective.
bool may_have_thin_layers(const Communicator& communicator, const SpreadMesh& mesh);

}  // namespace aeroheat
