#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/export/stored_wall.hpp"
#include "io/export/structural_mesh.hpp"
#include "mesh/formats/axes.hpp"
#include "mesh/wall/surface_point.hpp"

namespace aeroheat {

/// How a structural mesh lies in the vehicle's frame.
struct MeshFrame {
  double unit = 1;  ///< [m]
  Axes axes;
  Vec3 origin;  ///< The vehicle's, in the mesh's own frame and unit.

  Vec3 to_vehicle(const Vec3& place) const { return unit * (axes.rotation() * (place - origin)); }
};

struct MappedFace {
  OuterFace face;
  double area = 0;      ///< [m^2]; all the way round if it is a ring's, and for each metre of depth if it is a plane's.
  Vec3 centre;          ///< In the vehicle's frame.
  double distance = 0;  ///< From the wall, in the mean over its area.
  std::vector<Weight> weights;  ///< Of the wall's nodes; they add up to 1.
};

struct MappedNode {
  int node = 0;
  std::vector<Weight> weights;
};

/// Which part of the wall each outer face of a structure stands for.
struct LoadMap {
  std::vector<MappedFace> faces;
  std::vector<MappedNode> nodes;      ///< Of those faces.
  std::vector<double> covered_areas;  ///< Of the wall that lies over the faces, by its nodes.
  std::vector<double> wall_areas;     ///< Of the whole wall, likewise.
  double farthest = 0;                ///< Of the faces' points.
  Vec3 farthest_at;
  int out_of_reach = 0;  ///< Faces that look the way the nearest wall does, but are further from it than the reach.
  int behind_plate = 0;  ///< Faces that are left out as the back of a slab under a plate.
};

/// Takes those of `faces` that lie within `reach` [m] of the wall and look the same way, with no other face between. If
/// they `are_chosen` by the user, the wall that looks their way need not be the nearest.
LoadMap map_onto(const StoredWall& wall, const StructuralMesh& mesh, const std::vector<OuterFace>& faces,
                 const MeshFrame& frame, double reach, bool are_chosen);

/// The unit and axes, and if need be the origin, that put the most of the faces on the wall, and that share of their
/// area. `frame` wins unless another is clearly better.
std::pair<MeshFrame, double> best_frame(const StoredWall& wall, const StructuralMesh& mesh,
                                        const std::vector<OuterFace>& faces, const MeshFrame& frame, double reach);

/// The mean over a face, or the value at a node. The film and the recovery temperature give the mean heat flux.
PointLoad blended_load(const std::vector<PointLoad>& loads, const std::vector<Weight>& weights);

}  // namespace aeroheat
