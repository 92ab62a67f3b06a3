#include "solver/thin_layers.hpp"

#include "mesh/geometry.hpp"

namespace aeroheat {
namespace {

// A column is merged if its first cell is thinner than both of these shares: of its width, and of its thickest cell.
constexpr double thin_for_width = 1.0 / 200;
constexpr double thin_for_column = 1.0 / 20;
// Its cells are then grouped to the lesser of these shares.
constexpr double merged_for_width = 1.0 / 20;
constexpr double merged_for_column = 1.0 / 3;

/// Across a face's narrow way.
double face_width(const Mesh& mesh, int face) {
  const auto corners = mesh.face_nodes[face];
  double longest = 0;
  for (int i = 0; i < count(corners); ++i)
    longest = std::max(longest, norm(mesh.nodes[corners[i]] - mesh.nodes[corners[(i + 1) % count(corners)]]));
  return count(corners) == 2 ? longest : norm(face_geometry(mesh.nodes, corners).area) / longest;
}

/// Of a cell that stands on a face as a prism does.
double thickness_over(const Mesh& mesh, int face, int cell) {
  return 2 * norm(mean_position(mesh.nodes, mesh.cell_nodes[cell]) - mean_position(mesh.nodes, mesh.face_nodes[face]));
}

bool is_under_thin_cell(const Mesh& mesh, int face) {
  return thickness_over(mesh, face, mesh.faces[face].left) <= thin_for_width * face_width(mesh, face);
}

struct StackedCell {
  int cell;
  double thickness;
};

/// The cells above a wall face, each entered through the face opposite to the last.
std::vector<StackedCell> column_on(const Mesh& mesh, const Jagged<int>& cell_faces, int face) {
  std::vector<StackedCell> column;
  const double width = face_width(mesh, face);
  for (int cell = mesh.faces[face].left; count(column) < mesh.cells();) {
    const auto corners = mesh.face_nodes[face];
    if (mesh.cell_nodes[cell].size() != 2 * corners.size()) break;
    column.push_back({cell, thickness_over(mesh, face, cell)});
    const auto opposite = std::ranges::find_if(cell_faces[cell], [&](int other) {
      return other < mesh.interior_faces &&
             std::ranges::find_first_of(mesh.face_nodes[other], corners) == mesh.face_nodes[other].end();
    });
    if (opposite == cell_faces[cell].end() || column.back().thickness > width) break;
    face = *opposite;
    cell = mesh.faces[face].left + mesh.faces[face].right - cell;
  }
  return column;
}

/// `leaders` names the lowest cell of each cell's group, or -1. A cell by two walls goes with the first.
void group_column(const std::vector<StackedCell>& column, double width, std::vector<int>& leaders) {
  if (column.empty()) return;
  const double thickest = std::ranges::max(column, {}, &StackedCell::thickness).thickness;
  if (column.front().thickness > thin_for_column * thickest) return;
  const double wanted = std::min(merged_for_width * width, merged_for_column * thickest);
  int leader = -1;
  double filled = wanted;
  for (const auto& [cell, thickness] : column) {
    if (leaders[cell] >= 0 || thickness > wanted) return;
    if (filled + 0.5 * thickness > wanted) {
      leader = cell;
      filled = 0;
    }
    leaders[cell] = leader;
    filled += thickness;
  }
}

ThickenedMesh merged_by(const Mesh& mesh, const std::vector<int>& leaders) {
  ThickenedMesh result{{mesh.space, mesh.nodes}, std::vector<int>(mesh.cells())};
  auto& [merged, parents] = result;
  merged.patches = mesh.patches;
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    if (leaders[cell] >= 0 && leaders[cell] != cell) continue;
    parents[cell] = merged.cells();
    merged.cell_shapes.push_back(mesh.cell_shapes[cell]);
  }
  for (int cell = 0; cell < mesh.cells(); ++cell) {
    if (leaders[cell] >= 0) parents[cell] = parents[leaders[cell]];
  }
  for (int face = 0; face < count(mesh.faces); ++face) {
    const auto [left, right, patch] = mesh.faces[face];
    const bool is_inner = face < mesh.interior_faces;
    if (is_inner && parents[left] == parents[right]) continue;
    merged.faces.push_back({parents[left], is_inner ? parents[right] : right, patch});
    merged.face_nodes.push_back(mesh.face_nodes[face]);
    merged.interior_faces += is_inner ? 1 : 0;
  }
  return result;
}

}  // namespace

std::optional<ThickenedMesh> merge_thin_layers(const Mesh& mesh) {
  std::vector<int> walls = mesh.faces_with(Role::wall);
  std::erase_if(walls, [&](int face) { return !is_under_thin_cell(mesh, face); });
  if (walls.empty()) return std::nullopt;
  const Jagged<int> cell_faces = faces_of_cells(mesh);
  std::vector<int> leaders(mesh.cells(), -1);
  for (const int face : walls) group_column(column_on(mesh, cell_faces, face), face_width(mesh, face), leaders);
  if (std::ranges::max(leaders) < 0) return std::nullopt;
  return merged_by(mesh, leaders);
}

bool may_have_thin_layers(const Communicator& communicator, const SpreadMesh& mesh) {
  // A share of the boundary faces, with the cell on each of the wall's.
  Mesh piece = outline_of(communicator, mesh);
  const int first = std::exchange(piece.interior_faces, 0);
  Slice own = communicator.share_of(run_starts(communicator, count(mesh.faces)).back() - first);
  own.first += first;
  piece.faces = slice_of_runs(communicator, mesh.faces, own);
  piece.face_nodes = rows_of_runs(communicator, mesh.face_starts, mesh.face_nodes, own);
  const std::vector<int> walls = piece.faces_with(Role::wall);
  std::vector<int> bounds;
  for (int cell = 0; const int face : walls) {
    bounds.insert(bounds.end(), {piece.faces[face].left, piece.faces[face].left + 1});
    piece.faces[face].left = cell++;
  }
  bounds = fetch_from_runs(communicator, mesh.cell_starts, bounds);
  std::vector<int> starts{0};
  std::vector<int> corners;
  for (int at = 0; at < count(bounds); at += 2) {
    for (int corner = bounds[at]; corner < bounds[at + 1]; ++corner) corners.push_back(corner);
    starts.push_back(count(corners));
  }
  piece.cell_nodes = {std::move(starts), fetch_from_runs(communicator, mesh.cell_nodes, corners)};
  std::vector<int> nodes;
  for (Jagged<int>* rows : {&piece.cell_nodes, &piece.face_nodes}) {
    rows->transform([&](int node) {
      nodes.push_back(node);
      return count(nodes) - 1;
    });
  }
  piece.nodes = fetch_from_runs(communicator, mesh.nodes, nodes);
  return communicator.any(std::ranges::any_of(walls, [&](int face) { return is_under_thin_cell(piece, face); }));
}

}  // namespace aeroheat
