#include "mesh/parallel/broadcast.hpp"

namespace aeroheat {

void broadcast(const Communicator& communicator, TriangulatedWall& wall) {
  const auto share = [&](auto&... values) { (communicator.broadcast(values), ...); };
  share(wall.mesh.nodes, wall.mesh.triangles, wall.mesh.parts, wall.mirror_y, wall.width, wall.refinement,
        wall.size_floor);
  share(wall.mesh.part_names);
}

}  // namespace aeroheat
