#include "mesh/mesh_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/errors.hpp"
#include "mesh/geometry.hpp"

namespace aeroheat {
namespace {

struct Layout {
  std::vector<std::vector<int>> faces;  ///< Wound outward.
  std::vector<int> inside_out;          ///< The order of nodes that turns the cell inside out.
};

const Layout& layout_of(CellShape shape) {
  static const std::array<Layout, 6> layouts{{
      {{{0, 1}, {1, 2}, {2, 0}}, {0, 2, 1}},
      {{{0, 1}, {1, 2}, {2, 3}, {3, 0}}, {0, 3, 2, 1}},
      {{{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}, {0, 2, 1, 3}},
      {{{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}, {0, 3, 2, 1, 4}},
      {{{0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}, {0, 2, 1}, {3, 4, 5}}, {0, 2, 1, 3, 5, 4}},
      {{{0, 3, 2, 1}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {0, 4, 7, 3}, {4, 5, 6, 7}}, {0, 3, 2, 1, 4, 7, 6, 5}},
  }};
  return layouts.at(static_cast<std::size_t>(shape));
}

}  // namespace

MeshBuilder::MeshBuilder(Space space, std::vector<Vec3> nodes, std::vector<Patch> patches)
    : mesh_{.space = space, .nodes = std::move(nodes), .patches = std::move(patches)}, scratch_faces_(6) {}

bool MeshBuilder::remove_collapsed_edges(std::vector<int>& face) const {
  face.erase(std::unique(face.begin(), face.end()), face.end());
  if (face.size() > 1 && face.front() == face.back()) face.pop_back();
  return count(face) >= dimension(mesh_.space);
}

bool MeshBuilder::add_sides(std::span<std::vector<int>> faces, const Vec3& middle) {
  double volume = 0;
  double scale = 0;
  for (auto& face : faces) {
    if (!remove_collapsed_edges(face)) continue;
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
  const Layout& layout = layout_of(shape);
  for (int face = 0; face < count(layout.faces); ++face) {
    scratch_faces_[face].clear();
    for (const int corner : layout.faces[face]) scratch_faces_[face].push_back(nodes[corner]);
  }
  const bool inside_out =
      add_sides(std::span(scratch_faces_).first(layout.faces.size()), mean_position(mesh_.nodes, nodes));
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
  add_sides(sides, mean_position(mesh_.nodes, nodes));
  mesh_.cell_nodes.push_back(nodes);
  mesh_.cell_shapes.push_back(CellShape::polyhedron);
}

void MeshBuilder::add_boundary_face(std::span<const int> nodes, int patch) {
  std::vector<int> face(nodes.begin(), nodes.end());
  if (!remove_collapsed_edges(face)) return;
  boundary_faces_.push_back(face);
  boundary_patches_.push_back(patch);
}

std::span<const int> MeshBuilder::nodes_of(int side_or_boundary_face) const {
  return side_or_boundary_face < sides_.size() ? sides_[side_or_boundary_face]
                                               : boundary_faces_[side_or_boundary_face - sides_.size()];
}

std::string MeshBuilder::place_of(int side_or_boundary_face) const {
  return describe_position(mean_position(mesh_.nodes, nodes_of(side_or_boundary_face)));
}

std::vector<int> MeshBuilder::match_sides() const {
  const int total = sides_.size() + boundary_faces_.size();
  std::vector<std::pair<int, int>> by_lowest_node(total);
  for (int face = 0; face < total; ++face) by_lowest_node[face] = {std::ranges::min(nodes_of(face)), face};
  const auto buckets = Jagged<int>::grouped(count(mesh_.nodes), by_lowest_node);

  std::vector<int> twins(total, -1);
  std::vector<std::pair<long, int>> keyed;  // The sum of a face's nodes brings equal faces together cheaply.
  for (int node = 0; node < buckets.size(); ++node) {
    keyed.clear();
    for (const int face : buckets[node])
      keyed.emplace_back(std::accumulate(nodes_of(face).begin(), nodes_of(face).end(), 0L), face);
    std::ranges::sort(keyed);
    for (int i = 0; i < count(keyed); ++i) {
      const int side = keyed[i].second;
      for (int j = i + 1; side < sides_.size() && j < count(keyed) && keyed[j].first == keyed[i].first; ++j) {
        const int other = keyed[j].second;
        if (!std::ranges::is_permutation(nodes_of(side), nodes_of(other))) continue;
        const bool is_side = other < sides_.size();
        if (is_side && twins[side] >= 0) {
          throw InputError(fmt::format("three cells share the face at {}; remove the repeated cells", place_of(side)));
        }
        twins[other] = side;
        if (is_side) twins[side] = other;
      }
    }
  }
  return twins;
}

Mesh MeshBuilder::build() && {
  const std::vector<int> twins = match_sides();
  for (int side = 0; side < sides_.size(); ++side) {
    if (twins[side] < side) continue;
    mesh_.faces.push_back({side_cells_[side], side_cells_[twins[side]]});
    mesh_.face_nodes.push_back(sides_[side]);
  }
  mesh_.interior_faces = count(mesh_.faces);

  std::vector<int> side_patches(sides_.size(), -1);
  for (int face = 0; face < boundary_faces_.size(); ++face) {
    const int side = twins[sides_.size() + face];
    const Patch& patch = mesh_.patches[boundary_patches_[face]];
    if (side < 0 || twins[side] >= 0) {
      throw InputError(fmt::format("the face of boundary '{}' at {} {}; export only faces that bound the fluid",
                                   patch.name, place_of(sides_.size() + face),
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
  for (int side = 0; side < sides_.size(); ++side) {
    if (twins[side] >= 0 || side_patches[side] >= 0) continue;
    throw InputError(
        fmt::format("the outer face at {} is in no boundary; put every outer face in a named group", place_of(side)));
  }
  return std::move(mesh_);
}

}  // namespace aeroheat
