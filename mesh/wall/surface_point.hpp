#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "mesh/triangles/box_tree.hpp"
#include "mesh/wall/surface.hpp"

namespace aeroheat {

struct Weight {
  int index = 0;
  double share = 0;
};

/// The index with the largest share, of at least one.
inline int heaviest(std::span<const Weight> weights) { return std::ranges::max(weights, {}, &Weight::share).index; }

/// A place on the wall, as a linear blend of solved nodes.
struct SurfacePoint {
  Vec3 position;
  std::vector<Weight> weights;

  /// `value_of` takes a solved node.
  template <class Field>
  double interpolate(Field value_of) const {
    double sum = 0;
    for (const auto& [node, share] : weights) sum += share * value_of(node);
    return sum;
  }
};

/// Finds the nearest points of a wall for many targets.
class WallFinder {
 public:
  struct Found {
    SurfacePoint point;
    Vec3 normal;  ///< Of its face.
  };

  explicit WallFinder(const Surface& surface);

  SurfacePoint nearest(const Vec3& target) const;
  /// Within `reach`, on the faces whose normals have a cosine with `normal` under `most_cosine`.
  std::optional<Found> nearest_turned(const Vec3& target, double reach, const Vec3& normal, double most_cosine) const;

 private:
  const Surface& surface_;
  std::vector<Vec3> normals_;  ///< Of the faces.
  BoxTree tree_;
};

/// The same place, in the x-z plane if the surface is 2D.
Vec3 in_solved_space(const Surface& surface, const Vec3& place);

SurfacePoint nearest_point(const Surface& surface, const Vec3& target);

/// The outermost point of the wall at `x`, seen from the x axis at `azimuth` from z towards y; on a planar body, the
/// upper or lower side. At the body's first x it is the nose. Empty where there is no wall.
std::optional<SurfacePoint> point_at_station(const Surface& surface, double x, double azimuth);

}  // namespace aeroheat
