#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "mesh/mesh.hpp"

namespace aeroheat {

/// A mesh as a file holds it: in its own frame and unit, with named boundaries and no roles.
struct RawMesh {
  int dimension = 0;
  std::vector<Vec3> nodes;
  std::vector<CellShape> cell_shapes;
  Jagged<int> cell_nodes;
  std::vector<std::string> boundary_names;
  Jagged<int> boundary_faces;
  std::vector<int> face_boundaries;  ///< Indices into `boundary_names`.
};

/// Reads Gmsh 2.2 text with first-order elements. Boundaries are physical groups; an unnamed one goes by its number.
/// Throws InputError with `source` and the line.
RawMesh read_gmsh(std::string_view text, const std::string& source);

}  // namespace aeroheat
