#include "mesh/layers/wall_layers.hpp"

#include "core/errors.hpp"
#include "core/table.hpp"
#include "mesh/geometry.hpp"
#include "mesh/layers/cushion.hpp"
#include "mesh/layers/stacks.hpp"
#include "mesh/mesh_builder.hpp"

namespace aeroheat {
namespace {

class LayerSplitter {
 public:
  LayerSplitter(const Mesh& mesh, const Stacks& stacks, const Crowding& crowding)
      : mesh_(mesh), stacks_(stacks), nodes_(mesh.nodes), places_(mesh.nodes.size()) {
    std::vector<double> heights, first_heights;
    for (int column = 0; column < stacks.columns.size(); ++column) {
      heights.push_back(distances_along(column).back());
      const Vec3& foot = mesh.nodes[stacks.columns[column][0]];
      first_heights.push_back(crowding.first_height(foot, unit(mesh.nodes[stacks.columns[column][1]] - foot)));
    }
    layers_ = stacks.layers + layers_to_add(heights, first_heights, crowding.growth);
    for (int column = 0; column < stacks.columns.size(); ++column) crowd(column, first_heights[column]);
  }

  SplitLayers split() && {
    MeshBuilder builder(mesh_.space, std::move(nodes_), mesh_.patches);
    SplitLayers result;
    std::vector<int> new_cells(mesh_.cells(), -1);
    for (int panel = 0; panel < stacks_.panels.size(); ++panel) {
      const auto corners = stacks_.panels[panel];
      for (int layer = 0; layer < layers_; ++layer) {
        builder.add_cell(stacked_shape(count(corners)), stacked_nodes(at(corners, layer), at(corners, layer + 1)));
        result.parents.push_back(stacks_.cells[panel][old_layer(corners, layer)]);
      }
      for (const int cell : stacks_.cells[panel].first(stacks_.layers)) new_cells[cell] = 0;
    }
    const Jagged<int> cell_faces = faces_of_cells(mesh_);
    for (int cell = 0; cell < mesh_.cells(); ++cell) {
      if (new_cells[cell] >= 0) continue;
      new_cells[cell] = count(result.parents);
      result.parents.push_back(cell);
      builder.copy_cell(mesh_, cell, cell_faces[cell]);
    }
    for (int face = mesh_.interior_faces; face < count(mesh_.faces); ++face) add_boundary(face, builder);
    for (int panel = 0; panel < stacks_.panels.size(); ++panel) {
      std::vector<int> line(layers_);
      std::iota(line.begin(), line.end(), panel * layers_);
      for (const int cell : stacks_.cells[panel].subspan(stacks_.layers)) line.push_back(new_cells[cell]);
      result.layered.lines.push_back(line);
    }
    result.layered.mesh = std::move(builder).build();
    result.layered.mesh.prisms_follow_shock = mesh_.prisms_follow_shock;
    return result;
  }

 private:
  struct Place {
    int column = -1;
    int layer = 0;
  };

  std::vector<double> distances_along(int column) const {
    const auto nodes = stacks_.columns[column];
    std::vector<double> distances{0};
    for (int k = 1; k < count(nodes); ++k)
      distances.push_back(distances.back() + norm(mesh_.nodes[nodes[k]] - mesh_.nodes[nodes[k - 1]]));
    return distances;
  }

  /// The old nodes between the ends are moved, so that none is left unused.
  void crowd(int column, double first_height) {
    const auto old = stacks_.columns[column];
    for (int k = stacks_.layers; k >= 0; --k) places_[old[k]] = {column, k};
    const std::vector<double> distances = distances_along(column);
    const std::vector<double> crowded = crowd_column(distances, layers_ - stacks_.layers, first_height);
    std::vector<int> nodes(layers_ + 1, old.back());
    std::vector<double> indices(layers_ + 1, distances.back() > 0 ? stacks_.layers : -1);
    nodes.front() = old.front();
    for (int k = 0; k < layers_ && distances.back() > 0; ++k) {
      const auto [below, share] = bracket(distances, crowded[k]);
      indices[k] = below + share;
      nodes[k] = k < stacks_.layers ? old[k] : count(nodes_);
      if (k >= stacks_.layers) nodes_.emplace_back();
      nodes_[nodes[k]] = mix(mesh_.nodes[old[below]], mesh_.nodes[old[below + 1]], share);
    }
    columns_.push_back(nodes);
    old_indices_.push_back(indices);
  }

  std::vector<int> at(std::span<const int> columns, int layer) const {
    std::vector<int> nodes(columns.size());
    std::ranges::transform(columns, nodes.begin(), [&](int column) { return columns_[column][layer]; });
    return nodes;
  }

  int old_layer(std::span<const int> columns, int layer) const {
    double highest = 0;
    for (const int column : columns)
      highest = std::max(highest, 0.5 * (old_indices_[column][layer] + old_indices_[column][layer + 1]));
    return std::min(static_cast<int>(highest), stacks_.layers - 1);
  }

  /// The face beside the first layer stands for all that are above it.
  void add_boundary(int face, MeshBuilder& builder) const {
    const auto nodes = mesh_.face_nodes[face];
    const int patch = mesh_.faces[face].patch;
    std::vector<int> columns;
    for (const int node : nodes) {
      if (std::ranges::find(columns, places_[node].column) == columns.end()) columns.push_back(places_[node].column);
    }
    if (std::ranges::min(columns) < 0 || count(columns) >= dimension(mesh_.space))
      return builder.add_boundary_face(nodes, patch);
    if (std::ranges::any_of(nodes, [&](int node) { return places_[node].layer > 1; })) return;
    for (int layer = 0; layer < layers_; ++layer) {
      const std::vector<int> low = at(columns, layer);
      const std::vector<int> high = at(columns, layer + 1);
      builder.add_boundary_face(stacked_nodes(low, high), patch);
    }
  }

  const Mesh& mesh_;
  const Stacks& stacks_;
  int layers_ = 0;
  std::vector<Vec3> nodes_;
  std::vector<Place> places_;   ///< Of the old nodes.
  Jagged<int> columns_;         ///< Of the new nodes.
  Jagged<double> old_indices_;  ///< Where those lie among the old layers.
};

}  // namespace

SplitLayers add_wall_layers(const Mesh& mesh, const Crowding& crowding) {
  if (const std::optional<Stacks> stacks = find_stacks(mesh)) return LayerSplitter(mesh, *stacks, crowding).split();
  const Mesh cushioned = add_cushion(mesh, crowding);
  const std::optional<Stacks> stacks = find_stacks(cushioned);
  if (!stacks) throw RunError("no layers fit on the mesh's wall; supply a mesh that has prisms or hexahedra on it");
  SplitLayers split = LayerSplitter(cushioned, *stacks, crowding).split();
  std::vector<int> cells_on_wall;
  for (int face = mesh.interior_faces; face < count(mesh.faces); ++face) {
    if (is_solid(mesh.role(face))) cells_on_wall.push_back(mesh.faces[face].left);
  }
  for (int& parent : split.parents) parent = parent < mesh.cells() ? parent : cells_on_wall[parent - mesh.cells()];
  return split;
}

}  // namespace aeroheat
