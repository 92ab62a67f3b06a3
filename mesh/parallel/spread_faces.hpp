#pragma once

#include <array>
#include <optional>

#include "mesh/formats/raw_mesh.hpp"
#include "mesh/parallel/spread_mesh.hpp"

namespace aeroheat {

/// A side of a cell, wound outward.
struct OpenSide {
  std::array<int, 4> nodes{-1, -1, -1, -1};
  int cell = 0;

  std::span<const int> corners() const { return std::span(nodes).first(nodes.back() < 0 ? 3 : 4); }
};

struct SpreadFaces {
  SpreadMesh mesh;              ///< With no layout or patches, and only the interior faces.
  std::vector<OpenSide> outer;  ///< On rank 0, cell by cell.
  std::vector<int> used_nodes;  ///< Their places in this rank's run.
  int cells_turned = 0;
};

/// Joins the ranks' runs of a 3D mesh's nodes and cells as MeshBuilder would the whole, with faces in the same order.
/// Empty if a cell is flat, folded or repeated. Collective.
std::optional<SpreadFaces> find_spread_faces(const Communicator& communicator, RawMesh run);

/// Drops the nodes but for these `places` in this rank's run, and renumbers the rest. Collective.
void keep_nodes(const Communicator& communicator, const std::vector<int>& places, SpreadMesh& mesh);

}  // namespace aeroheat
