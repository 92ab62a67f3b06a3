#pragma once

#include "core/communicator.hpp"
#include "mesh/generators/triangulated_wall.hpp"

namespace aeroheat {

/// Gives all ranks a copy of rank 0's.
void broadcast(const Communicator& communicator, TriangulatedWall& wall);

}  // namespace aeroheat
