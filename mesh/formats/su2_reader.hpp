#pragma once

#include <string>
#include <string_view>

#include "core/slice.hpp"
#include "mesh/formats/raw_mesh.hpp"

namespace aeroheat {

/// Reads SU2's own text format. Boundaries are markers, and zones are joined. Throws InputError with `source` and the
/// line.
RawMesh read_su2(std::string_view text, const std::string& source);

/// A share of the nodes and of the cells; the first has the markers too. Nodes keep their numbers in the whole. Throws
/// InputError also if there are several zones.
RawMesh read_su2_share(std::string_view text, Share share);

}  // namespace aeroheat
