#pragma once

#include "mesh/parallel/partition.hpp"

namespace aeroheat {

/// On a curved wall, the neighbour of a thin cell lies many thicknesses off the cell's plane, where no gradient holds.
/// So a cell in a wall layer sees its layer laid flat, as it would on a structured grid. Other cells see what is there.
class Unfolding {
 public:
  /// Slots beyond the part's cells are ghosts.
  Unfolding(const MeshPart& part, const std::vector<Vec3>& centres) : part_(part), centres_(centres) {}

  bool is_in_layer(int slot) const { return slot < count(part_.layer_normals) && norm(part_.layer_normals[slot]) > 0; }
  /// Whether the face lies between the cell and the next of its layer, or a boundary at which the layer ends.
  bool is_side(int cell, int other, const PartFace& face) const;

  Vec3 to_face(int cell, int other, const PartFace& face) const;
  Vec3 to_neighbour(int cell, int other, const PartFace& face) const;
  /// To a cell of the same layer that shares no face; zero if the layer bends too much on the way.
  Vec3 to_second_neighbour(int cell, int other) const;

 private:
  const MeshPart& part_;
  const std::vector<Vec3>& centres_;
};

}  // namespace aeroheat
