#pragma once

#include "mesh/layers/layer_spacing.hpp"

namespace aeroheat {

struct SplitLayers {
  LayeredMesh layered;
  std::vector<int> parents;  ///< For each cell, that of the given mesh in which it lies.
};

/// Crowds the layers that a mesh has on its wall, or first pushes the mesh off the wall to make room for some. The
/// wall's faces keep their order. Throws RunError if a face of the wall has more than four corners.
SplitLayers add_wall_layers(const Mesh& mesh, const Crowding& crowding);

}  // namespace aeroheat
