#include "mesh/formats/face_claims.hpp"

#include "mesh/cell_layout.hpp"

namespace aeroheat {
namespace {

class ClaimSettler {
 public:
  ClaimSettler(RawMesh& mesh, const Jagged<int>& outer, const std::function<int(int)>& kept)
      : mesh_(mesh),
        kept_(kept),
        outer_(outer),
        faces_at_(transposed(outer_, count(mesh.nodes))),
        is_taken_(outer_.size()),
        is_listed_(mesh.nodes.size()) {}

  void settle(const FaceClaim& claim) {
    const int boundary = mesh_.boundary_named(claim.name);
    std::vector<int> corners;
    for (int face = 0; face < claim.faces.size(); ++face) {
      corners.clear();
      for (const int node : claim.faces[face]) corners.push_back(kept_(node));
      if (!remove_collapsed_edges(corners, mesh_.dimension)) continue;
      const bool was_free = take(outer_face_with(corners));
      if (was_free || claim.kind == FaceClaim::Kind::listed_condition) mesh_.add_boundary_face(corners, boundary);
    }
    for (const int node : claim.nodes) is_listed_[kept_(node)] = true;
    for (const int node : claim.nodes) {
      for (const int face : faces_at_[kept_(node)]) {
        if (std::ranges::all_of(outer_[face], [&](int corner) { return is_listed_[corner]; }) && take(face))
          mesh_.add_boundary_face(outer_[face], boundary);
      }
    }
    for (const int node : claim.nodes) is_listed_[kept_(node)] = false;
  }

 private:
  int outer_face_with(const std::vector<int>& corners) const {
    for (const int face : faces_at_[corners[0]]) {
      if (std::ranges::is_permutation(outer_[face], corners)) return face;
    }
    return -1;
  }

  bool take(int face) {
    if (face < 0 || is_taken_[face]) return false;
    is_taken_[face] = true;
    return true;
  }

  RawMesh& mesh_;
  const std::function<int(int)>& kept_;
  const Jagged<int>& outer_;
  Jagged<int> faces_at_;
  std::vector<bool> is_taken_;
  std::vector<bool> is_listed_;
};

}  // namespace

void settle_claims(std::vector<FaceClaim> claims, const Jagged<int>& outer, const std::function<int(int)>& kept,
                   RawMesh& mesh) {
  ClaimSettler settler(mesh, outer, kept);
  // The two planes of a mesh that is one cell thick hold all its nodes, so the shorter lists of nodes choose first.
  std::ranges::stable_sort(claims, {}, [](const FaceClaim& claim) {
    return std::pair{claim.kind, claim.nodes.size()};
  });
  for (const FaceClaim& claim : claims) settler.settle(claim);
}

}  // namespace aeroheat
