#include "mesh/layers/stacks.hpp"

#include "mesh/cell_layout.hpp"
#include "mesh/geometry.hpp"

namespace aeroheat {
namespace {

bool holds_all(std::span<const int> nodes, std::span<const int> wanted) {
  return std::ranges::all_of(wanted, [&](int node) { return std::ranges::find(nodes, node) != nodes.end(); });
}

bool are_same_nodes(std::span<const int> a, std::span<const int> b) { return holds_all(a, b) && holds_all(b, a); }

/// The corner at the other end of the edge that leaves a face of a cell at `corner`.
int corner_above(const CellLayout& layout, const std::vector<int>& face, int corner) {
  for (const std::vector<int>& side : layout.faces) {
    for (int i = 0; i < count(side); ++i) {
      const int from = side[i];
      const int to = side[(i + 1) % count(side)];
      if (from != corner && to != corner) continue;
      if (const int other = from + to - corner; std::ranges::find(face, other) == face.end()) return other;
    }
  }
  return corner;
}

/// A cell, seen from the face that it stands on.
struct Storey {
  int cell = 0;
  std::vector<int> low, high;  ///< Node over node.
};

std::optional<Storey> storey_on(const Mesh& mesh, int cell, std::span<const int> base) {
  const CellShape shape = mesh.cell_shapes[cell];
  if (shape != CellShape::quadrilateral && shape != CellShape::prism && shape != CellShape::hexahedron)
    return std::nullopt;
  const auto nodes = mesh.cell_nodes[cell];
  Storey storey{cell};
  for (const std::vector<int>& face : layout_of(shape).faces) {
    if (2 * face.size() != nodes.size()) continue;
    storey.low.clear();
    for (const int corner : face) storey.low.push_back(nodes[corner]);
    if (!are_same_nodes(storey.low, base)) continue;
    for (const int corner : face) storey.high.push_back(nodes[corner_above(layout_of(shape), face, corner)]);
    return storey;
  }
  return std::nullopt;
}

class StackFinder {
 public:
  explicit StackFinder(const Mesh& mesh)
      : mesh_(mesh), cell_faces_(faces_of_cells(mesh)), is_taken_(mesh.cells(), 0), column_of_(mesh.nodes.size(), -1) {}

  std::optional<Stacks> find() {
    if (!lay_floor()) return std::nullopt;
    Stacks stacks;
    for (const Storey& storey : tops_) {
      std::vector<int> corners;
      for (const int node : storey.low) {
        if (column_of_[node] < 0) {
          column_of_[node] = count(columns_);
          columns_.push_back({node});
        }
        corners.push_back(column_of_[node]);
      }
      stacks.panels.push_back(corners);
    }
    cells_.resize(tops_.size());
    for (std::optional next = tops_; next && add_layer(stacks.panels, *next); next = next_layer()) ++stacks.layers;
    if (stacks.layers == 0) return std::nullopt;
    for (int panel = 0; panel < count(tops_); ++panel) {
      for (auto more = storey_over(tops_[panel]); more; more = storey_over(*more)) take(panel, *more);
      stacks.cells.push_back(cells_[panel]);
    }
    for (const std::vector<int>& column : columns_) stacks.columns.push_back(column);
    return stacks;
  }

 private:
  int cell_beyond(int face, int cell) const { return mesh_.faces[face].left + mesh_.faces[face].right - cell; }

  bool stand_on(int face) {
    const int cell = mesh_.faces[face].left;
    const std::optional<Storey> storey = storey_on(mesh_, cell, mesh_.face_nodes[face]);
    if (storey) tops_.push_back(*storey);
    return storey && std::exchange(is_taken_[cell], 1) == 0;
  }

  /// Runs the floor on under the cell beside a storey.
  bool extend_floor(const Storey& storey, int side) {
    std::vector<int> edge;
    for (const int node : mesh_.face_nodes[side]) {
      if (holds_all(storey.low, std::array{node})) edge.push_back(node);
    }
    return std::ranges::any_of(cell_faces_[cell_beyond(side, storey.cell)], [&](int face) {
      return face >= mesh_.interior_faces && holds_all(mesh_.face_nodes[face], edge) && stand_on(face);
    });
  }

  bool lay_floor() {
    int bare_faces = 0;  // Where the columns have shrunk to nothing.
    for (int face = mesh_.interior_faces; face < count(mesh_.faces); ++face) {
      if (!is_solid(mesh_.role(face))) continue;
      const int before = count(tops_);
      if (!stand_on(face) && count(tops_) > before) return false;
      bare_faces += count(tops_) == before ? 1 : 0;
    }
    if (10 * bare_faces >= count(tops_)) return false;
    for (int panel = 0; panel < count(tops_); ++panel) {
      const Storey storey = tops_[panel];
      for (const int face : cell_faces_[storey.cell]) {
        if (face >= mesh_.interior_faces || is_taken_[cell_beyond(face, storey.cell)] != 0) continue;
        if (!are_same_nodes(mesh_.face_nodes[face], storey.high) && !extend_floor(storey, face)) return false;
      }
    }
    std::ranges::fill(is_taken_, 0);
    return true;
  }

  /// With its corners in the order of those below.
  std::optional<Storey> storey_over(const Storey& below) const {
    for (const int face : cell_faces_[below.cell]) {
      if (face >= mesh_.interior_faces || !are_same_nodes(mesh_.face_nodes[face], below.high)) continue;
      const int cell = cell_beyond(face, below.cell);
      const std::optional<Storey> found = is_taken_[cell] == 0 ? storey_on(mesh_, cell, below.high) : std::nullopt;
      if (!found || found->low.size() != below.high.size()) continue;
      Storey storey{cell, below.high};
      for (const int node : below.high)
        storey.high.push_back(found->high[std::ranges::find(found->low, node) - found->low.begin()]);
      return storey;
    }
    return std::nullopt;
  }

  std::optional<std::vector<Storey>> next_layer() const {
    std::vector<Storey> layer;
    for (const Storey& top : tops_) {
      std::optional<Storey> storey = storey_over(top);
      if (!storey) return std::nullopt;
      layer.push_back(std::move(*storey));
    }
    return layer;
  }

  void take(int panel, const Storey& storey) {
    is_taken_[storey.cell] = 1;
    cells_[panel].push_back(storey.cell);
  }

  /// False, and nothing is changed, unless each column goes on to one node of its own.
  bool add_layer(const Jagged<int>& panels, const std::vector<Storey>& layer) {
    std::vector<int> nodes(columns_.size(), -1);
    std::vector<int> owners = column_of_;
    for (int panel = 0; panel < panels.size(); ++panel) {
      for (int corner = 0; corner < count(panels[panel]); ++corner) {
        const int column = panels[panel][corner];
        const int node = layer[panel].high[corner];
        if ((nodes[column] >= 0 && nodes[column] != node) || (owners[node] >= 0 && owners[node] != column))
          return false;
        nodes[column] = node;
        owners[node] = column;
      }
    }
    column_of_ = std::move(owners);
    for (int column = 0; column < count(columns_); ++column) columns_[column].push_back(nodes[column]);
    for (int panel = 0; panel < count(layer); ++panel) take(panel, layer[panel]);
    tops_ = layer;
    return true;
  }

  const Mesh& mesh_;
  Jagged<int> cell_faces_;
  std::vector<std::uint8_t> is_taken_;
  std::vector<int> column_of_;  ///< Of each node that is in one.
  std::vector<Storey> tops_;    ///< Of each panel.
  std::vector<std::vector<int>> columns_, cells_;
};

}  // namespace

std::optional<Stacks> find_stacks(const Mesh& mesh) { return StackFinder(mesh).find(); }

std::vector<int> stacked_nodes(std::span<const int> low, std::span<const int> high) {
  if (low.size() == 2) return {low[0], low[1], high[1], high[0]};
  std::vector<int> nodes(low.begin(), low.end());
  nodes.insert(nodes.end(), high.begin(), high.end());
  return nodes;
}

}  // namespace aeroheat
