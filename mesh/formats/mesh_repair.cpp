#include "mesh/formats/mesh_repair.hpp"

#include <fmt/format.h>

#include <set>

#include "core/text.hpp"
#include "mesh/cell_layout.hpp"
#include "mesh/formats/boundary_roles.hpp"
#include "mesh/geometry.hpp"
#include "mesh/import_notes.hpp"

namespace aeroheat {
namespace {

/// Gmsh 2.2 repeats a cell for each physical group that holds it.
int drop_repeated_cells(RawMesh& mesh) {
  if (mesh.polygons.size() > 0) return 0;
  const std::vector<int> firsts = first_equal_rows(mesh.cell_nodes, count(mesh.nodes));
  const Jagged<int> nodes = std::exchange(mesh.cell_nodes, {});
  const std::vector<CellShape> shapes = std::exchange(mesh.cell_shapes, {});
  for (int cell = 0; cell < nodes.size(); ++cell) {
    if (firsts[cell] == cell) mesh.add_cell(shapes[cell], nodes[cell]);
  }
  return nodes.size() - mesh.cells();
}

void keep_only_nodes(RawMesh& mesh, const std::vector<int>& used) {
  std::vector<int> numbers(mesh.nodes.size(), -1);
  for (const int node : used) numbers[node] = 0;
  std::vector<Vec3> nodes;
  for (int node = 0; node < count(numbers); ++node) {
    if (numbers[node] < 0) continue;
    numbers[node] = count(nodes);
    nodes.push_back(mesh.nodes[node]);
  }
  if (nodes.size() == mesh.nodes.size()) return;
  mesh.nodes = std::move(nodes);
  mesh.renumber_nodes(numbers);
}

}  // namespace

void tidy_mesh(RawMesh& mesh, const std::function<bool(const std::string&)>& meant_as_boundary,
               std::vector<std::string>& notes) {
  if (mesh.has_curved_cells) notes.emplace_back(curved_cells_note);
  note_number(notes, "dropped {} repeated cell{}", drop_repeated_cells(mesh));

  Jagged<int> faces;  // The cells' sides, then the boundaries' faces.
  for (int cell = 0; cell < mesh.cells(); ++cell) mesh.append_sides(cell, faces);
  const int sides = faces.size();
  std::vector<int> boundaries;
  std::vector<int> corners;
  for (int face = 0; face < mesh.boundary_faces.size(); ++face) {
    corners.assign(mesh.boundary_faces[face].begin(), mesh.boundary_faces[face].end());
    if (!remove_collapsed_edges(corners, mesh.dimension)) continue;
    faces.push_back(corners);
    boundaries.push_back(mesh.face_boundaries[face]);
  }
  const std::vector<int> firsts = first_equal_rows(faces, count(mesh.nodes));
  std::vector<int> cells_at(faces.size());
  for (int side = 0; side < sides; ++side) ++cells_at[firsts[side]];

  const std::vector<std::string> names = std::exchange(mesh.boundary_names, {});
  std::vector<bool> has_faces(names.size());
  std::vector<bool> reaches_outside(names.size());
  for (int face = sides; face < faces.size(); ++face) {
    has_faces[boundaries[face - sides]] = true;
    if (cells_at[firsts[face]] < 2) reaches_outside[boundaries[face - sides]] = true;
  }
  std::vector<int> kept(names.size(), -1);
  std::vector<std::string> inner;
  for (int i = 0; i < count(names); ++i) {
    if (!has_faces[i]) continue;
    if (reaches_outside[i] || meant_as_boundary(names[i])) {
      kept[i] = mesh.boundary_named(names[i]);
    } else {
      inner.push_back(names[i]);
    }
  }
  if (!inner.empty()) notes.push_back("left aside, as they lie inside the fluid: " + joined(inner));

  mesh.boundary_faces = {};
  mesh.face_boundaries.clear();
  for (int face = sides; face < faces.size(); ++face) {
    if (const int boundary = kept[boundaries[face - sides]]; boundary >= 0)
      mesh.add_boundary_face(faces[face], boundary);
    cells_at[firsts[face]] = 0;
  }
  for (int side = 0; side < sides; ++side) {
    if (cells_at[side] == 1) mesh.add_boundary_face(faces[side], mesh.boundary_named(std::string(unnamed_boundary)));
  }
  drop_unused_nodes(mesh);
}

void drop_unused_nodes(RawMesh& mesh) {
  std::vector<int> used = mesh.boundary_faces.items();
  used.insert(used.end(), mesh.polygons.items().begin(), mesh.polygons.items().end());
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    if (mesh.cell_shapes[cell] != CellShape::polyhedron)
      used.insert(used.end(), mesh.cell_nodes[cell].begin(), mesh.cell_nodes[cell].end());
  }
  keep_only_nodes(mesh, used);
}

std::vector<Vec3> relaxed_at_folds(const Mesh& mesh, const std::vector<int>& folded_faces) {
  std::set<int> moved;
  for (const int face : folded_faces) moved.insert(mesh.face_nodes[face].begin(), mesh.face_nodes[face].end());
  for (int face = mesh.interior_faces; face < count(mesh.faces); ++face) {
    for (const int node : mesh.face_nodes[face]) moved.erase(node);
  }
  const Jagged<int> cells_round = transposed(mesh.cell_nodes, count(mesh.nodes));
  std::vector<Vec3> nodes = mesh.nodes;
  for (int sweep = 0; sweep < 4; ++sweep) {
    for (const int node : moved) {
      Vec3 sum;
      for (const int cell : cells_round[node]) sum += mean_position(nodes, mesh.cell_nodes[cell]);
      nodes[node] = sum / count(cells_round[node]);
    }
  }
  return nodes;
}

}  // namespace aeroheat
