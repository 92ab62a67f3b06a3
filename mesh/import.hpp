#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/errors.hpp"
#include "mesh/mesh.hpp"

namespace aeroheat {

/// Gives a role to the boundaries whose names match a shell pattern.
struct BoundaryRule {
  std::string pattern;
  Role role = Role::wall;
  SourceLocation where;
};

/// The vehicle's x and z, as directions in a file's own frame.
struct Axes {
  Vec3 downstream;
  Vec3 up;
};

struct MeshFile {
  std::filesystem::path path;
  SourceLocation where;
  std::vector<BoundaryRule> boundaries;
  bool axisymmetric = false;
  double unit = 1;  ///< Metres to one unit of the file.
  std::optional<Axes> axes;
};

/// The file's mesh in the vehicle's frame, with a role on every boundary. Throws InputError.
Mesh import_mesh(const MeshFile& file);

}  // namespace aeroheat
