#pragma once

#include "mesh/formats/import.hpp"
#include "mesh/parallel/spread_mesh.hpp"

namespace aeroheat {

struct ImportedMesh {
  SpreadMesh mesh;
  Mesh boundary;                   ///< On rank 0, as `boundary_of` gives it.
  std::vector<std::string> notes;  ///< On rank 0.
  Flattening flattening = Flattening::none;
  bool was_read_in_shares = false;
};

/// What `import_mesh` gives. Each rank reads a share of a 3D mesh that has one zone and needs no mending; rank 0 reads
/// any other whole. Collective. Throws InputError.
ImportedMesh import_spread_mesh(const Communicator& communicator, const MeshFile& file);

}  // namespace aeroheat
