#include "mesh/mesh_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/errors.hpp"
#include "mesh/cell_layout.hpp"
#include "mesh/geometry.hpp"
#include "mesh/triangles/disjoint_sets.hpp"

namespace aeroheat {
namespace {

/// Turns faces of a polyhedron over until each edge is passed once each way. False if they do not close.
bool wind_faces_alike(std::vector<std::vector<int>>& faces, int dimension) {
  // Where two faces meet: an edge, or in 2D a node. Face f is 2f as given, and 2f + 1 turned over.
  std::vector<std::pair<std::pair<int, int>, int>> joints;
  for (int face = 0; face < count(faces); ++face) {
    for (int i = 0; i < count(faces[face]); ++i) {
      const int from = faces[face][i];
      const int to = dimension == 2 ? from : faces[face][(i + 1) % count(faces[face])];
      joints.emplace_back(std::minmax(from, to), 2 * face + (dimension == 2 ? i : static_cast<int>(from < to)));
    }
  }
  std::ranges::sort(joints);
  DisjointSets windings(2 * count(faces));
  for (int i = 0; i < count(joints); i += 2) {
    if (i + 1 == count(joints) || joints[i].first != joints[i + 1].first) return false;
    for (const int turn : {0, 1}) windings.join(joints[i].second ^ turn, joints[i + 1].second ^ turn ^ 1);
  }
  for (int face = 0; face < count(faces); ++face) {
    if (windings.set_of(2 * face) > 1) return false;
    if (windings.set_of(2 * face) == 1) std::ranges::reverse(faces[face]);
  }
  return !faces.empty() && windings.set_of(1) == 1;
}

}  // namespace

MeshBuilder::MeshBuilder(Space space, std::vector<Vec3> nodes, std::vector<Patch> patches)
    : mesh_{.space = space, .nodes = std::move(nodes), .patches = std::move(patches)}, scratch_faces_(6) {}

void MeshBuilder::reserve(int cells, std::size_t corners) {
  // A tetrahedron has as many sides as corners, and all shapes have three sides at nearly every corner.
  mesh_.cell_shapes.reserve(cells);
  mesh_.cell_nodes.reserve(cells, corners);
  sides_.reserve(corners + corners / 8, 3 * corners + corners / 2);
  side_cells_.reserve(corners);
}

bool MeshBuilder::add_sides(std::span<std::vector<int>> faces, const Vec3& middle) {
  double volume = 0;
  double scale = 0;
  for (auto& face : faces) {
    if (!remove_collapsed_edges(face, dimension(mesh_.space))) continue;
    const auto [area, centre] = face_geometry(mesh_.nodes, face);
    volume += dot(area, centre - middle);
    scale += norm(area) * norm(centre - middle);
  }
  if (!(std::abs(volume) > 1e-10 * scale)) {
    throw InputError(fmt::format("the cell at {} has no volume; mend it in the mesher", describe_position(middle)));
  }
  for (auto& face : faces) {
    if (count(face) < dimension(mesh_.space)) continue;
    if (volume < 0) std::ranges::reverse(face);
    sides_.push_back(face);
    side_cells_.push_back(mesh_.cells());
  }
  return volume < 0;
}

void MeshBuilder::add_cell(CellShape shape, std::span<const int> nodes) {
  const CellLayout& layout = layout_of(shape);
  for (int face = 0; face < count(layout.faces); ++face) {
    scratch_faces_[face].clear();
    for (const int corner : layout.faces[face]) scratch_faces_[face].push_back(nodes[corner]);
  }
  const bool inside_out =
      add_sides(std::span(scratch_faces_).first(layout.faces.size()), mean_position(mesh_.nodes, nodes));
  if (inside_out) ++cells_turned_;
  std::array<int, 8> ordered{};
  for (int corner = 0; corner < count(nodes); ++corner)
    ordered.at(corner) = nodes[inside_out ? layout.inside_out[corner] : corner];
  mesh_.cell_nodes.push_back(std::span(ordered).first(nodes.size()));
  mesh_.cell_shapes.push_back(shape);
}

void MeshBuilder::add_polyhedron(const Jagged<int>& faces) {
  std::vector<int> nodes = faces.items();
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  std::vector<std::vector<int>> sides(faces.size());
  for (int face = 0; face < faces.size(); ++face) sides[face].assign(faces[face].begin(), faces[face].end());
  const Vec3 middle = mean_position(mesh_.nodes, nodes);
  if (!wind_faces_alike(sides, dimension(mesh_.space))) {
    throw InputError(
        fmt::format("the faces of the cell at {} do not close; mend it in the mesher", describe_position(middle)));
  }
  add_sides(sides, middle);
  mesh_.cell_nodes.push_back(nodes);
  mesh_.cell_shapes.push_back(CellShape::polyhedron);
}

void MeshBuilder::copy_cell(const Mesh& from, int cell, std::span<const int> faces) {
  if (from.cell_shapes[cell] != CellShape::polyhedron) return add_cell(from.cell_shapes[cell], from.cell_nodes[cell]);
  Jagged<int> sides;
  for (const int face : faces) sides.push_back(from.face_nodes[face]);
  add_polyhedron(sides);
}

void MeshBuilder::add_boundary_face(std::span<const int> nodes, int patch) {
  std::vector<int> face(nodes.begin(), nodes.end());
  if (!remove_collapsed_edges(face, dimension(mesh_.space))) return;
  boundary_faces_.push_back(face);
  boundary_patches_.push_back(patch);
}

std::string MeshBuilder::place_of(int side) const {
  return describe_position(mean_position(mesh_.nodes, sides_[side]));
}

std::vector<int> MeshBuilder::match_sides() const {
  std::vector<int> twins = first_equal_rows(sides_, count(mesh_.nodes));
  for (int side = 0; side < sides_.size(); ++side) {
    const int first = twins[side];
    if (first == side || first >= count(side_cells_)) {
      twins[side] = -1;
    } else if (side < count(side_cells_)) {
      if (twins[first] >= 0)
        throw InputError(fmt::format("three cells share the face at {}; remove the repeated cells", place_of(side)));
      twins[first] = side;
    }
  }
  return twins;
}

MeshPiece MeshBuilder::build_piece() && {
  std::vector<int> twins = match_sides();
  return {std::move(mesh_), std::move(sides_), std::move(side_cells_), std::move(twins)};
}

Mesh MeshBuilder::build(std::vector<int>* folded_faces) && {
  const int sides = sides_.size();
  for (int face = 0; face < boundary_faces_.size(); ++face) sides_.push_back(boundary_faces_[face]);
  const std::vector<int> twins = match_sides();
  mesh_.faces.reserve(sides_.size() / 2);
  mesh_.face_nodes.reserve(sides_.size() / 2, sides_.items().size() / 2);
  for (int side = 0; side < sides; ++side) {
    if (twins[side] < side) continue;
    if (folded_faces != nullptr && are_wound_alike(sides_[side], sides_[twins[side]]))
      folded_faces->push_back(count(mesh_.faces));
    mesh_.faces.push_back({side_cells_[side], side_cells_[twins[side]]});
    mesh_.face_nodes.push_back(sides_[side]);
  }
  mesh_.interior_faces = count(mesh_.faces);

  std::vector<int> side_patches(sides, -1);
  for (int face = 0; face < boundary_faces_.size(); ++face) {
    const int side = twins[sides + face];
    const Patch& patch = mesh_.patches[boundary_patches_[face]];
    if (side < 0 || twins[side] >= 0) {
      throw InputError(fmt::format("the face of boundary '{}' at {} {}; export only faces that bound the fluid",
                                   patch.name, place_of(sides + face),
                                   side < 0 ? "belongs to no cell" : "has cells on both sides"));
    }
    if (side_patches[side] < 0) {
      side_patches[side] = boundary_patches_[face];
      mesh_.faces.push_back({side_cells_[side], -1, boundary_patches_[face]});
      mesh_.face_nodes.push_back(sides_[side]);
    } else if (const Patch& earlier = mesh_.patches[side_patches[side]]; earlier.role != patch.role) {
      throw InputError(fmt::format("the face at {} is in both '{}' and '{}', whose roles differ; keep it in one",
                                   place_of(side), earlier.name, patch.name));
    }
  }
  for (int side = 0; side < sides; ++side) {
    if (twins[side] >= 0 || side_patches[side] >= 0) continue;
    throw InputError(
        fmt::format("the outer face at {} is in no boundary; put every outer face in a named group", place_of(side)));
  }
  return std::move(mesh_);
}

}  // namespace aeroheat
