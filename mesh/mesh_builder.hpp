#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace aeroheat {

/// Some cells of a mesh, whose sides have been matched only among themselves.
struct MeshPiece {
  Mesh mesh;          ///< With no faces.
  Jagged<int> sides;  ///< Cell by cell, wound outward.
  std::vector<int> side_cells;
  std::vector<int> twins;  ///< For each side, the other one with the same nodes, or -1.
};

/// Makes a Mesh from cells and boundary faces. Cells that are inside out are turned round.
/// Throws InputError, with the place, for a flat cell, a hole, an overlap or a stray boundary face.
class MeshBuilder {
 public:
  MeshBuilder(Space space, std::vector<Vec3> nodes, std::vector<Patch> patches);

  /// Makes room for so many cells, with so many corners in all.
  void reserve(int cells, std::size_t corners);
  void add_cell(CellShape shape, std::span<const int> nodes);
  /// Each face may be wound either way.
  void add_polyhedron(const Jagged<int>& faces);
  /// Of a mesh whose nodes have the same numbers. `faces` are the cell's.
  void copy_cell(const Mesh& from, int cell, std::span<const int> faces);
  /// A face that has collapsed to a line or a point is dropped.
  void add_boundary_face(std::span<const int> nodes, int patch);

  /// How many cells came inside out, polyhedra aside.
  int cells_turned() const { return cells_turned_; }

  /// `folded_faces` gains the faces whose two cells lie on the same side. A mesh with any is not fit to solve on.
  Mesh build(std::vector<int>* folded_faces = nullptr) &&;
  MeshPiece build_piece() &&;

 private:
  /// Takes `faces` as the sides of the next cell, wound outward. Returns whether they came inside out.
  bool add_sides(std::span<std::vector<int>> faces, const Vec3& middle);
  /// For each row of `sides_`, the cell's side that has the same nodes, or -1.
  std::vector<int> match_sides() const;
  std::string place_of(int side) const;

  Mesh mesh_;
  Jagged<int> sides_;  ///< Each cell's faces: an interior face is here twice. `build` appends the boundary faces.
  std::vector<int> side_cells_;
  Jagged<int> boundary_faces_;
  std::vector<int> boundary_patches_;
  std::vector<std::vector<int>> scratch_faces_;
  int cells_turned_ = 0;
};

}  // namespace aeroheat
