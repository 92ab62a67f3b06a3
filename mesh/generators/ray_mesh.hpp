#pragma once

#include <functional>
#include <span>
#include <vector>

#include "mesh/generators/stations.hpp"
#include "mesh/mesh.hpp"
#include "mesh/wall/surface.hpp"

namespace aeroheat {

/// How much of the space round a body is meshed.
enum class Coverage {
  one_side,    ///< 2D, z >= 0: axisymmetric, or half of a planar flow.
  both_sides,  ///< 2D, planar.
  half,        ///< 3D, y >= 0.
  full,        ///< 3D.
};

struct RayMeshPlan {
  Body body;
  Coverage coverage = Coverage::one_side;
  StationPlan stations;
  int layers = 1;

  bool is_3d() const { return coverage == Coverage::half || coverage == Coverage::full; }
  /// The shock starts at a sharp tip, and so does the outer boundary.
  bool is_conical() const { return body.meridian.is_sharp() && !stations.fan; }
};

/// A straight grid line from the wall to the outer boundary, in the plane through the x axis at `azimuth`.
struct Ray {
  Station station;
  double station_index = 0;  ///< Fractional on and near the cap.
  double azimuth = 0;        ///< From z towards y [rad].
  OutlinePoint foot;
};

/// A mesh between a body and its bow shock: columns of cells on panels, whose corners are rays.
/// Cell `panel * layers + layer` is counted from the wall. Wall faces depend only on the body, the coverage, the
/// refinement and `shoulder`, so that meshes fitted to different shocks share one surface.
class RayMesh {
 public:
  explicit RayMesh(RayMeshPlan plan);

  const RayMeshPlan& plan() const { return plan_; }
  const std::vector<Ray>& rays() const { return rays_; }
  const Jagged<int>& panels() const { return panels_; }
  /// A panel's middle with the mesh laid flat: station coordinate times (cos, sin) of azimuth.
  Vec2 place_of(int panel) const;
  double panel_mean(int panel, const std::vector<double>& ray_values) const;
  /// Whether a panel's column ends on the outflow boundary.
  bool is_last_row(int panel) const;

  /// The distance from the wall at which `share` of the layers of a ray `height` long lie below.
  double distance_along(int ray, double height, double share) const;

  /// `heights` holds each ray's length.
  Mesh extrude(std::span<const double> heights) const { return extrude(heights, plan_.layers); }
  /// With the nodes of each layer at `distance(ray, layer)` from the wall.
  Mesh extrude(int layers, const std::function<double(int, int)>& distance) const;
  Vec3 point_on(int ray, double distance) const;
  Surface surface() const;

 private:
  /// A ray, or in 3D the two rays of a panel's edge, on the edge of the ray mesh.
  struct Rim {
    std::vector<int> rays;
    bool is_outflow = false;
  };

  int add_ray(double station_index, double azimuth);
  void lay_out_section();
  void lay_out_revolved();
  /// Covers the nose with a square block, which keeps the axis free of slivers. Returns the rays round its edge.
  std::vector<int> lay_out_cap(int cells);
  void find_rims();
  bool is_on_body(int panel) const;
  Mesh extrude(std::span<const double> heights, int layers) const;

  RayMeshPlan plan_;
  Stations stations_;
  std::vector<Ray> rays_;
  Jagged<int> panels_;
  std::vector<Rim> rims_;
  int first_tip_ray_ = -1;  ///< Rays that start at the nose share this one's wall node.
  double smallest_near_scale_ = 0;
};

}  // namespace aeroheat
