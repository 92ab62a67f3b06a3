#pragma once

#include <functional>

#include "mesh/formats/raw_mesh.hpp"

namespace aeroheat {

/// A name for some faces, which are listed or are the outer faces among some nodes.
struct FaceClaim {
  /// The earlier kinds prevail. Only a listed condition keeps a face that is not an outer one, for it to be refused.
  enum class Kind { listed_condition, section_in_condition, condition_on_nodes, section, join };

  Kind kind = Kind::listed_condition;
  std::string name;
  Jagged<int> faces;
  std::vector<int> nodes;
};

/// Makes each of the mesh's `outer` faces a boundary face of the first claim on it. `kept` gives the mesh's node for
/// one in a claim.
void settle_claims(std::vector<FaceClaim> claims, const Jagged<int>& outer, const std::function<int(int)>& kept,
                   RawMesh& mesh);

}  // namespace aeroheat
