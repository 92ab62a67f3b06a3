#pragma once

#include <array>
#include <functional>
#include <string>

#include "mesh/mesh.hpp"

namespace aeroheat {

inline constexpr std::array all_cell_shapes{CellShape::triangle,  CellShape::quadrilateral, CellShape::tetrahedron,
                                            CellShape::pyramid,   CellShape::prism,         CellShape::hexahedron,
                                            CellShape::polyhedron};

/// The unit square or cube, cut into blocks and those into cells of one shape.
struct BoxPlan {
  CellShape shape = CellShape::hexahedron;
  std::array<int, 3> blocks{4, 4, 4};  ///< In 2D the second is not used.
  /// Of the low and high side in x, y and z. They are named x0, x1, y0 and so on.
  std::array<Role, 6> roles{Role::farfield, Role::farfield, Role::farfield,
                            Role::farfield, Role::farfield, Role::farfield};
  double jitter = 0;  ///< Inner nodes move at random by up to this share of a block.
  bool axisymmetric = false;
  std::function<Vec3(const Vec3&)> map = [](const Vec3& point) { return point; };
};

Mesh make_box(const BoxPlan& plan);

/// A mesh with no polyhedra as Gmsh 2.2 text; a 2D one is put in the x-y plane.
std::string gmsh_text(const Mesh& mesh, bool counts_in_order = false);

}  // namespace aeroheat
