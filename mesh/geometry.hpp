#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace aeroheat {

/// A polygon, or in 2D a segment of unit depth. No axisymmetric weighting.
struct FaceGeometry {
  Vec3 area;  ///< Normal times area: by the right-hand rule, or to the right of a segment seen with x right and z up.
  Vec3 centre;
};

FaceGeometry face_geometry(const std::vector<Vec3>& nodes, std::span<const int> face);

Vec3 mean_position(const std::vector<Vec3>& nodes, std::span<const int> indices);

/// In 2D the volume is the cell's area in the plane.
struct CellGeometry {
  double volume = 0;
  Vec3 centre;
};

std::vector<CellGeometry> cell_geometry(const Mesh& mesh);

/// For each cell, the cells that share a face with it.
Jagged<int> cell_neighbours(const Mesh& mesh);
Jagged<int> faces_of_cells(const Mesh& mesh);

/// Only the boundary faces and their nodes, each in their order.
Mesh boundary_of(const Mesh& mesh);

struct Box {
  Vec3 low;
  Vec3 high;
  double diagonal() const { return norm(high - low); }
};

Box bounding_box(std::span<const Vec3> points);

inline Box joined_boxes(const Box& a, const Box& b) {
  return {{std::min(a.low.x, b.low.x), std::min(a.low.y, b.low.y), std::min(a.low.z, b.low.z)},
          {std::max(a.high.x, b.high.x), std::max(a.high.y, b.high.y), std::max(a.high.z, b.high.z)}};
}

[[gnu::always_inline]] inline double distance_to(const Box& box, const Vec3& point) {
  const auto beyond = [](double value, double low, double high) {
    const double raised = value > low ? value : low;  // In this form neither is a branch.
    return value - (raised < high ? raised : high);
  };
  return norm(Vec3{beyond(point.x, box.low.x, box.high.x), beyond(point.y, box.low.y, box.high.y),
                   beyond(point.z, box.low.z, box.high.z)});
}

}  // namespace aeroheat
