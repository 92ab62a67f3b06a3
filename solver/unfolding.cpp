#include "solver/unfolding.hpp"

namespace aeroheat {

bool Unfolding::is_side(int cell, int other, const PartFace& face) const {
  constexpr double most_alignment = 0.95;
  return is_in_layer(cell) && (other >= count(part_.cells) || is_in_layer(other)) &&
         std::abs(dot(face.normal, part_.layer_normals[cell])) < most_alignment;
}

Vec3 Unfolding::to_face(int cell, int other, const PartFace& face) const {
  const Vec3 offset = face.centre - centres_[cell];
  return is_side(cell, other, face) ? tangential(offset, part_.layer_normals[cell]) : offset;
}

Vec3 Unfolding::to_neighbour(int cell, int other, const PartFace& face) const {
  if (!is_side(cell, other, face)) return centres_[other] - centres_[cell];
  const Vec3& up = part_.layer_normals[cell];
  const Vec3 outward = unit(tangential(cell == face.left ? face.normal : -face.normal, up));
  const Vec3 hinge = cross(up, outward);
  const Vec3 beyond = centres_[other] - face.centre;
  return to_face(cell, other, face) + dot(beyond, hinge) * hinge + norm(tangential(beyond, hinge)) * outward;
}

Vec3 Unfolding::to_second_neighbour(int cell, int other) const {
  constexpr double least_flatness = 0.9;
  const Vec3 chord = centres_[other] - centres_[cell];
  if (!is_in_layer(cell)) return chord;
  const Vec3 flat = tangential(chord, part_.layer_normals[cell]);
  const bool is_flat =
      norm(flat) > least_flatness * norm(chord) && dot(part_.layer_normals[cell], part_.layer_normals[other]) > 0.5;
  return is_flat ? norm(chord) * unit(flat) : Vec3{};
}

}  // namespace aeroheat
