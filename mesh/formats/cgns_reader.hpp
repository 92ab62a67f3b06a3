#pragma once

#include "mesh/formats/cgns_tree.hpp"
#include "mesh/formats/face_claims.hpp"

namespace aeroheat {

/// The zones of a file's first base of the highest dimension, joined. A boundary goes by its family's name, or else by
/// its own. Throws InputError with `source` and the node.
RawMesh read_cgns(const CgnsNode& root, const std::string& source);

struct ClaimedMesh {
  RawMesh mesh;
  std::vector<FaceClaim> claims;
};

/// A share of the nodes and of the cells; the first has the claims too. Nodes keep their numbers in the whole. Throws
/// InputError also for a file that `fill_cgns_zone` does not take.
ClaimedMesh read_cgns_share(const std::filesystem::path& path, Share share);

}  // namespace aeroheat
