#pragma once

#include <string>
#include <string_view>

#include "core/slice.hpp"
#include "mesh/formats/raw_mesh.hpp"

namespace aeroheat {

/// Reads Gmsh 2.2 or 4.1, text or binary. Boundaries are physical groups; an unnamed one goes by its number.
/// Throws InputError with `source` and the line.
RawMesh read_gmsh(std::string_view contents, const std::string& source);

/// A share of the nodes, and one of the elements, of a 3D mesh. Nodes keep their numbers in the whole. Throws
/// InputError also if they are not numbered in order.
RawMesh read_gmsh_share(std::string_view contents, Share share);

}  // namespace aeroheat
