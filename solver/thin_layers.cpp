#include "solver/thin_layers.hpp"

#include "core/subset.hpp"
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
double face_width(const std::vector<Vec3>& nodes, std::span<const int> corners) {
  double longest = 0;
  for (int i = 0; i < count(corners); ++i)
    longest = std::max(longest, norm(nodes[corners[i]] - nodes[corners[(i + 1) % count(corners)]]));
  return count(corners) == 2 ? longest : norm(face_geometry(nodes, corners).area) / longest;
}

/// Of a cell that stands on a face as a prism does.
double thickness_over(const std::vector<Vec3>& nodes, std::span<const int> face, std::span<const int> cell) {
  return 2 * norm(mean_position(nodes, cell) - mean_position(nodes, face));
}

struct StackedCell {
  int cell;
  double thickness;
};

/// The cells above a wall face, each entered through the face opposite to the last.
struct ThinColumn {
  int next = 0;            ///< The cell that it is about to enter.
  std::vector<int> floor;  ///< The nodes of the face under that.
  double width = 0;
  std::vector<StackedCell> cells;
};

/// On a share of the wall's faces.
std::vector<ThinColumn> start_columns(const Communicator& communicator, const SpreadMesh& mesh) {
  Mesh piece = outline_of(communicator, mesh);
  const int first = std::exchange(piece.interior_faces, 0);
  Slice own = communicator.share_of(run_starts(communicator, count(mesh.faces)).back() - first);
  own.first += first;
  piece.faces = slice_of_runs(communicator, mesh.faces, own);
  piece.face_nodes = rows_of_runs(communicator, mesh.face_starts, mesh.face_nodes, own);
  std::vector<ThinColumn> columns;
  for (const int face : piece.faces_with(Role::wall))
    columns.push_back({piece.faces[face].left, {piece.face_nodes[face].begin(), piece.face_nodes[face].end()}});
  return columns;
}

std::vector<int> next_cells(const std::vector<ThinColumn*>& columns) {
  std::vector<int> cells(columns.size());
  std::ranges::transform(columns, cells.begin(), &ThinColumn::next);
  return cells;
}

/// Adds its next cell to each column, and drops those that end.
void enter_cells(const Communicator& communicator, const SpreadMesh& mesh, std::vector<ThinColumn*>& growing) {
  Jagged<int> corners = rows_of_runs(communicator, mesh.cell_starts, mesh.cell_nodes, next_cells(growing));
  const Subset used(run_starts(communicator, count(mesh.nodes)).back(),
                    [&](auto add) { std::ranges::for_each(corners.items(), add); });
  const std::vector<Vec3> nodes = fetch_from_runs(communicator, mesh.nodes, used.members());
  const auto number_of = [&](int node) { return used.number_of(node); };
  corners.transform(number_of);
  std::vector<int> floor;
  for (int row = 0; ThinColumn * &column : growing) {
    floor.resize(column->floor.size());
    std::ranges::transform(column->floor, floor.begin(), number_of);
    const auto cell = corners[row++];
    const double thickness = thickness_over(nodes, floor, cell);
    const bool is_first = column->cells.empty();
    if (is_first) column->width = face_width(nodes, floor);
    const bool is_stacked =
        cell.size() == 2 * floor.size() && (!is_first || thickness <= thin_for_width * column->width);
    if (is_stacked) column->cells.push_back({column->next, thickness});
    if (!is_stacked || thickness > column->width) column = nullptr;
  }
  std::erase(growing, nullptr);
}

/// Moves each column to the cell beyond the face that is opposite to its floor, and drops those that have none.
void leave_cells(const Communicator& communicator, const SpreadMesh& mesh, const Jagged<int>& cell_faces,
                 std::vector<ThinColumn*>& growing) {
  const Subset cells(run_starts(communicator, cell_faces.size()).back(),
                     [&](auto add) { std::ranges::for_each(next_cells(growing), add); });
  const Jagged<int> sides = fetch_rows(communicator, cell_faces, cells.members());
  const std::vector<Face> faces = fetch_from_runs(communicator, mesh.faces, sides.items());
  const Jagged<int> corners = rows_of_runs(communicator, mesh.face_starts, mesh.face_nodes, sides.items());
  for (ThinColumn*& column : growing) {
    const int row = cells.number_of(column->next);
    const int end = sides.starts()[row + 1];
    int side = sides.starts()[row];
    while (side < end && std::ranges::find_first_of(corners[side], column->floor) != corners[side].end()) ++side;
    if (side == end) {
      column = nullptr;
      continue;
    }
    column->next = faces[side].left + faces[side].right - column->next;
    column->floor.assign(corners[side].begin(), corners[side].end());
  }
  std::erase(growing, nullptr);
}

/// Empty on all ranks if no wall cell is thin.
std::vector<ThinColumn> find_thin_columns(const Communicator& communicator, const SpreadMesh& mesh, int cells) {
  std::vector<ThinColumn> columns = start_columns(communicator, mesh);
  std::vector<ThinColumn*> growing;
  growing.reserve(columns.size());
  for (ThinColumn& column : columns) growing.push_back(&column);
  enter_cells(communicator, mesh, growing);
  if (!communicator.any(!growing.empty())) return {};
  const Jagged<int> cell_faces = spread_links(communicator, mesh, LinkTo::face);
  for (int step = 1; step < cells && communicator.any(!growing.empty()); ++step) {
    leave_cells(communicator, mesh, cell_faces, growing);
    enter_cells(communicator, mesh, growing);
  }
  return columns;
}

/// `leaders` names the lowest cell of each cell's group, or -1. A cell by two walls goes with the first.
void group_column(std::span<const StackedCell> column, double width, std::vector<int>& leaders) {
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

/// For each cell the lowest of its group, or -1, on rank 0; empty if there is no column.
std::vector<int> choose_leaders(const Communicator& communicator, std::vector<ThinColumn> columns, int cells) {
  struct Heading {
    int length;
    double width;
  };
  std::vector<Heading> headings;
  std::vector<StackedCell> stacked;
  for (const ThinColumn& column : columns) {
    headings.push_back({count(column.cells), column.width});
    stacked.insert(stacked.end(), column.cells.begin(), column.cells.end());
  }
  columns = {};
  stacked = communicator.gather_to_root(stacked);
  std::vector<int> leaders(stacked.empty() ? 0 : cells, -1);
  for (int first = 0; const auto& [length, width] : communicator.gather_to_root(headings)) {
    group_column(std::span(stacked).subspan(first, length), width, leaders);
    first += length;
  }
  return leaders;
}

/// Drops the faces within groups.
void merge_thin_faces(const Communicator& communicator, const SpreadMesh& mesh, int cells, ThickenedMesh& thick) {
  const Slice own{run_starts(communicator, count(mesh.faces))[communicator.rank()], count(mesh.faces)};
  const Jagged<int> corners = rows_of_runs(communicator, mesh.face_starts, mesh.face_nodes, own);
  const Subset touched = cells_beside(mesh.faces, cells);
  const std::vector<int> parents = fetch_from_runs(communicator, thick.parents, touched.members());
  Jagged<int> kept;
  int interior = 0;
  for (int face = 0; face < own.size; ++face) {
    const auto [left, right, patch] = mesh.faces[face];
    const Face merged{parents[touched.number_of(left)], right < 0 ? right : parents[touched.number_of(right)], patch};
    if (merged.left == merged.right) continue;
    thick.mesh.faces.push_back(merged);
    kept.push_back(corners[face]);
    interior += right < 0 ? 0 : 1;
  }
  spread_rows(communicator, std::move(kept), thick.mesh.face_starts, thick.mesh.face_nodes);
  Mesh outline = outline_of(communicator, mesh);
  outline.interior_faces = nearest_int(communicator.sum(interior));
  outline.prisms_follow_shock = false;
  set_outline(communicator, std::move(outline), thick.mesh);
}

}  // namespace

std::optional<ThickenedMesh> merge_thin_layers(const Communicator& communicator, const SpreadMesh& mesh) {
  const int cells = run_starts(communicator, count(mesh.cell_shapes)).back();
  const std::vector<int> leaders = choose_leaders(communicator, find_thin_columns(communicator, mesh, cells), cells);
  if (!communicator.any(std::ranges::any_of(leaders, [](int leader) { return leader >= 0; }))) return std::nullopt;
  const auto leader_of = [&](int cell) { return leaders[cell] < 0 ? cell : leaders[cell]; };
  const Subset kept(count(leaders), [&](auto add) {
    for (int cell = 0; cell < count(leaders); ++cell) add(leader_of(cell));
  });
  std::vector<int> parents(leaders.size());
  for (int cell = 0; cell < count(parents); ++cell) parents[cell] = kept.number_of(leader_of(cell));

  ThickenedMesh thick{{.nodes = mesh.nodes}, deal_out(communicator, std::move(parents))};
  thick.mesh.cell_shapes = fetch_from_runs(communicator, mesh.cell_shapes, deal_out(communicator, kept.members()));
  spread_rows(communicator, {std::vector(thick.mesh.cell_shapes.size() + 1, 0), {}}, thick.mesh.cell_starts,
              thick.mesh.cell_nodes);
  merge_thin_faces(communicator, mesh, cells, thick);
  return thick;
}

bool may_have_thin_layers(const Mesh& mesh) {
  return std::ranges::any_of(mesh.faces_with(Role::wall), [&](int face) {
    return thickness_over(mesh.nodes, mesh.face_nodes[face], mesh.cell_nodes[mesh.faces[face].left]) <=
           thin_for_width * face_width(mesh.nodes, mesh.face_nodes[face]);
  });
}

}  // namespace aeroheat
