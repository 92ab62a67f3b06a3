#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/errors.hpp"
#include "mesh/formats/axes.hpp"
#include "mesh/formats/boundary_roles.hpp"
#include "mesh/formats/raw_mesh.hpp"

namespace aeroheat {

struct MeshFile {
  std::filesystem::path path;
  SourceLocation where;
  std::vector<BoundaryRule> boundaries;
  bool axisymmetric = false;
  std::optional<double> unit;  ///< Metres to one of the file's numbers. By default 1, or what a CGNS file declares.
  std::optional<Axes> axes;
  bool keeps_depth = false;  ///< A mesh that is one cell thick stays 3D.
};

/// What became of a 3D mesh that is one cell thick.
enum class Flattening {
  none,
  declined,  ///< By `keeps_depth`.
  done,
  turned,  ///< What was y is z now.
};

/// Reads CGNS, Gmsh or SU2, and mends it with `tidy_mesh`. `notes` gains what was changed. Throws InputError.
RawMesh read_mesh(const MeshFile& file, std::vector<std::string>& notes);

/// In metres. `notes` gains the unit and the axes. Throws InputError.
void move_to_vehicle_frame(RawMesh& raw, const MeshFile& file, std::vector<std::string>& notes);

/// Throws InputError if a boundary has no role, or there is no wall or no far field.
std::vector<Patch> patches_with_roles(const RawMesh& raw, const MeshFile& file,
                                      const std::vector<std::optional<Role>>& roles);

/// The mesh in metres in the vehicle's frame, with cells that are inside out or folded mended. Throws InputError.
Mesh assemble_mesh(RawMesh raw, const MeshFile& file, const std::vector<Patch>& patches,
                   std::vector<std::string>& notes);

/// Reads and assembles it, with a role on every boundary. `notes` also gains what was assumed. A mesh that is one cell
/// thick becomes planar or axisymmetric, unless the case makes a wall or a far field of the planes that bound it.
Mesh import_mesh(const MeshFile& file, std::vector<std::string>& notes, Flattening* flattening = nullptr);

}  // namespace aeroheat
