#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace aeroheat {

/// Makes a Mesh from cells and boundary faces. Cells that are inside out are turned round.
/// Throws InputError, with the place, for a flat cell, a hole, an overlap or a stray boundary face.
class MeshBuilder {
 public:
  MeshBuilder(Space space, std::vector<Vec3> nodes, std::vector<Patch> patches);

  void add_cell(CellShape shape, std::span<const int> nodes);
  /// The faces must all be wound the same way, inward or outward.
  void add_polyhedron(const Jagged<int>& faces);
  /// A face that has collapsed to a line or a point is dropped.
  void add_boundary_face(std::span<const int> nodes, int patch);

  Mesh build() &&;

 private:
  /// Removes repeated neighbours from a face; false if no area is left.
  bool remove_collapsed_edges(std::vector<int>& face) const;
  /// Takes `faces` as the sides of the next cell, wound outward. Returns whether they came inside out.
  bool add_sides(std::span<std::vector<int>> faces, const Vec3& middle);
  /// For each side and boundary face, the side that has the same nodes, or -1.
  std::vector<int> match_sides() const;
  std::span<const int> nodes_of(int side_or_boundary_face) const;
  std::string place_of(int side_or_boundary_face) const;

  Mesh mesh_;
  Jagged<int> sides_;  ///< Each cell's faces: an interior face is here twice.
  std::vector<int> side_cells_;
  Jagged<int> boundary_faces_;
  std::vector<int> boundary_patches_;
  std::vector<std::vector<int>> scratch_faces_;
};

}  // namespace aeroheat
