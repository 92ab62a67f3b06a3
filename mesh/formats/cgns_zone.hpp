#pragma once

#include "mesh/cell_layout.hpp"
#include "mesh/formats/cgns_tree.hpp"
#include "mesh/formats/face_claims.hpp"

// Between `read_cgns` and its readers of the two kinds of zone. Errors are InputErrors that name the node.
namespace aeroheat {

struct CgnsZone {
  const CgnsNode& node;
  int first_node = 0;  ///< In the whole mesh, which has this zone's nodes already.
  int nodes = 0;
  double version = 0;
};

/// A boundary condition, or a join with another zone.
struct CgnsPatch {
  const CgnsNode& node;
  std::string name;
  bool is_join = false;
};

/// These add the zone's cells to `mesh`, and return the claims on its faces.
std::vector<FaceClaim> read_structured_zone(const CgnsZone& zone, const std::vector<CgnsPatch>& patches, RawMesh& mesh);
std::vector<FaceClaim> read_unstructured_zone(const CgnsZone& zone, const std::vector<CgnsPatch>& patches,
                                              RawMesh& mesh);

/// The one zone of a base's outline, with a share of its nodes and of its cells. The first share has the faces too.
/// Throws InputError unless it is 3D and unstructured, with one type of element in each section.
CgnsNode fill_cgns_zone(const std::filesystem::path& path, const CgnsNode& base, double version, Share share);

/// What a section of one type of element holds, with the nodes that each has; empty for any other.
std::optional<std::pair<ElementKind, int>> plain_cgns_element(long type);

[[noreturn]] void refuse_cgns_node(const CgnsNode& node, const std::string& fault);

}  // namespace aeroheat
