#include "mesh/parallel/cutout.hpp"

namespace aeroheat {
namespace {

/// Calls `visit(cell, face, sign)` for each side of a face that is an owned cell; `sign` turns the normal outward.
template <class Visit>
void for_each_owned_side(const MeshPart& part, Visit visit) {
  for (const PartFace& face : part.faces) {
    if (face.left < part.owned()) visit(face.left, face, 1);
    if (face.right < part.owned()) visit(face.right, face, -1);
  }
  for (const PartBoundaryFace& boundary : part.boundary_faces) visit(boundary.face.left, boundary.face, 1);
}

/// As pyramids on their faces, with the apex among those.
void measure_owned_cells(MeshPart& part) {
  std::vector<Vec3> apexes(part.owned());
  std::vector<int> sides(part.owned(), 0);
  for_each_owned_side(part, [&](int cell, const PartFace& face, int) {
    apexes[cell] += face.centre;
    ++sides[cell];
  });
  for (int cell = 0; cell < part.owned(); ++cell) apexes[cell] = apexes[cell] / sides[cell];
  for_each_owned_side(part, [&](int cell, const PartFace& face, int sign) {
    const Vec3 height = face.centre - apexes[cell];
    const double prism = sign * face.area * dot(face.normal, height);
    part.cells[cell].volume += prism;
    part.cells[cell].centre += prism * height;
  });
  const double dimensions = dimension(part.space);
  for (int cell = 0; cell < part.owned(); ++cell) {
    const auto [prisms, moment] = part.cells[cell];
    part.cells[cell] = {prisms / dimensions, apexes[cell] + dimensions / ((dimensions + 1) * prisms) * moment};
  }
}

/// A centroid may lie outside a thin cell that is warped, so the centre of one in a stack is put midway between its
/// floor and its roof.
void measure_layers(MeshPart& part) {
  constexpr double least_alignment = 0.95;
  std::vector<int> above(part.cells.size(), -1);
  for (int line = 0; line < part.lines.size(); ++line) {
    for (int k = 1; k < count(part.lines[line]); ++k) above[part.lines[line][k - 1]] = part.lines[line][k];
  }
  part.layer_normals.resize(part.cells.size());
  std::vector<Vec3> sums(part.owned());
  std::vector<int> ends(part.owned(), 0);
  const auto add_end = [&](int cell, const PartFace& face, int sign) {
    part.layer_normals[cell] += sign * face.normal;
    sums[cell] += face.centre;
    ++ends[cell];
  };
  for (const PartFace& face : part.faces) {
    if (above[face.left] != face.right && above[face.right] != face.left) continue;
    for (const int cell : {face.left, face.right}) add_end(cell, face, above[face.left] == face.right ? 1 : -1);
  }
  for (const PartBoundaryFace& boundary : part.boundary_faces) {
    const double alignment = dot(boundary.face.normal, part.layer_normals[boundary.face.left]);
    if (ends[boundary.face.left] == 1 && std::abs(alignment) > least_alignment)
      add_end(boundary.face.left, boundary.face, alignment > 0 ? 1 : -1);
  }
  for (int cell = 0; cell < part.owned(); ++cell) {
    part.layer_normals[cell] = unit(part.layer_normals[cell]);
    if (ends[cell] == 2) part.cells[cell].centre = sums[cell] / 2;
  }
}

}  // namespace

MeshPart measure_cutout(const Communicator& communicator, const Cutout& cutout) {
  MeshPart part = cutout.part;
  part.faces.reserve(cutout.faces.size());
  for (int index = 0; index < count(cutout.faces); ++index) {
    const CutFace& cut = cutout.faces[index];
    const auto [area, centre] = face_geometry(cutout.nodes, cutout.face_nodes[index]);
    const PartFace face{cut.left, cut.right, unit(area, {1, 0, 0}), norm(area), centre};
    if (cut.is_boundary) {
      part.boundary_faces.push_back({face, cut.role});
    } else {
      part.faces.push_back(face);
    }
  }
  part.cells.resize(part.mesh_cells.size() + part.halo_sources.size());
  measure_owned_cells(part);
  Halo halo(communicator, part.owned(), part.halo_sources);
  if (communicator.any(part.lines.size() > 0)) {
    measure_layers(part);
    halo.exchange(part.layer_normals);
  }
  halo.exchange(part.cells);
  if (part.space == Space::axisymmetric) {
    for (PartFace& face : part.faces) face.area *= face.centre.z;
    for (PartBoundaryFace& boundary : part.boundary_faces) boundary.face.area *= boundary.face.centre.z;
  }
  return part;
}

}  // namespace aeroheat
