#pragma once

#include "mesh/layers/layer_spacing.hpp"

namespace aeroheat {

/// Pushes a mesh off its wall, by as much of a boundary layer's thickness as its cells allow, and fills the gap with
/// one cell on each face. These follow the old cells, in the order of the faces. Throws RunError.
Mesh add_cushion(const Mesh& mesh, const Crowding& crowding);

}  // namespace aeroheat
