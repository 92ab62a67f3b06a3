#include "mesh/layers/cushion.hpp"

#include <map>

#include "core/errors.hpp"
#include "mesh/geometry.hpp"
#include "mesh/layers/stacks.hpp"
#include "mesh/mesh_builder.hpp"
#include "mesh/triangles/box_tree.hpp"

namespace aeroheat {
namespace {

constexpr double layer_in_first_heights = 1000;
constexpr double most_push_in_spacings = 3;
constexpr double push_reach = 5;  // in pushes, beyond which nodes stay
constexpr double least_volume_share = 0.3;
constexpr int most_retreats = 24;

class Cushion {
 public:
  Cushion(const Mesh& mesh, const Crowding& crowding) : mesh_(mesh), foot_of_(mesh.nodes.size(), -1) {
    std::vector<std::pair<int, Vec3>> walls, others;
    for (int face = mesh.interior_faces; face < count(mesh.faces); ++face) {
      const Vec3 area = face_geometry(mesh.nodes, mesh.face_nodes[face]).area;
      if (is_solid(mesh.role(face))) add_face(face);
      for (const int node : mesh.face_nodes[face])
        (is_solid(mesh.role(face)) ? walls : others).emplace_back(node, -area);
    }
    limits_ = Jagged<Vec3>::grouped(count(mesh.nodes), others);
    const auto areas = Jagged<Vec3>::grouped(count(mesh.nodes), walls);
    std::vector<Vec3> places;
    for (const int node : feet_) {
      places.push_back(mesh.nodes[node]);
      directions_.push_back(best_direction(node, areas[node]));
      const double spacing = std::pow(norm(areas[node].front()), 1.0 / (dimension(mesh.space) - 1));
      pushes_.push_back(std::min(layer_in_first_heights * crowding.first_height(places.back(), directions_.back()),
                                 most_push_in_spacings * spacing));
    }
    const PointFinder finder(std::move(places));
    for (int node = 0; node < count(mesh.nodes); ++node)
      leaders_.push_back(foot_of_[node] >= 0 ? foot_of_[node] : finder.nearest(mesh.nodes[node]));
  }

  Mesh build() {
    const std::vector<CellGeometry> cells = cell_geometry(mesh_);
    Mesh moved = mesh_;
    for (int retreat = 0;; ++retreat) {
      even_out();
      for (int node = 0; node < count(mesh_.nodes); ++node) moved.nodes[node] = mesh_.nodes[node] + move_of(node);
      const std::vector<int> crushed = crushed_nodes(cells, moved);
      if (crushed.empty()) return fill(moved);
      if (retreat == most_retreats) {
        throw RunError("no layers fit on the mesh's wall at " + describe_position(mesh_.nodes[crushed.front()]) +
                       "; mend the cells there, or supply a mesh that has prisms on its wall");
      }
      const std::vector<double> before = pushes_;
      for (const int node : crushed) pushes_[leaders_[node]] = 0.6 * before[leaders_[node]];
    }
  }

 private:
  void add_face(int face) {
    if (mesh_.face_nodes[face].size() > 4) {
      throw RunError(
          "layers can be made only on a wall of triangles and quadrilaterals, and this mesh's has polygons; export it "
          "with those, or give its surface as 'vehicle.geometry'");
    }
    faces_.push_back(face);
    for (const int node : mesh_.face_nodes[face]) {
      if (foot_of_[node] >= 0) continue;
      foot_of_[node] = count(feet_);
      feet_.push_back(node);
    }
  }

  /// A node on another boundary slides along it.
  Vec3 allowed(int node, Vec3 move) const {
    for (const Vec3& area : limits_[node]) move = tangential(move, unit(area));
    return move;
  }

  /// Towards where the face that sees it worst sees it best.
  Vec3 best_direction(int node, std::span<const Vec3> areas) const {
    Vec3 direction;
    for (const Vec3& area : areas) direction += unit(area);
    for (int turn = 0; turn < 30; ++turn) {
      const Vec3 worst = std::ranges::min(areas, {}, [&](const Vec3& area) { return dot(unit(area), direction); });
      direction = unit(allowed(node, unit(direction) + unit(worst) / (turn + 3)));
    }
    return direction;
  }

  /// No push exceeds its neighbour's by more than a fifth of their distance.
  void even_out() {
    for (bool has_changed = true; has_changed;) {
      has_changed = false;
      for (const int face : faces_) {
        for (const int a : mesh_.face_nodes[face]) {
          for (const int b : mesh_.face_nodes[face]) {
            const double most = pushes_[foot_of_[b]] + 0.2 * norm(mesh_.nodes[a] - mesh_.nodes[b]);
            has_changed = has_changed || pushes_[foot_of_[a]] > 1.01 * most;
            pushes_[foot_of_[a]] = std::min(pushes_[foot_of_[a]], most);
          }
        }
      }
    }
  }

  Vec3 move_of(int node) const {
    const int foot = leaders_[node];
    const double distance = norm(mesh_.nodes[node] - mesh_.nodes[feet_[foot]]);
    return allowed(node, std::max(0.0, pushes_[foot] - distance / push_reach) * directions_[foot]);
  }

  std::vector<int> crushed_nodes(const std::vector<CellGeometry>& cells, const Mesh& moved) const {
    std::vector<int> crushed;
    const auto add = [&](std::span<const int> nodes) { crushed.insert(crushed.end(), nodes.begin(), nodes.end()); };
    const std::vector<CellGeometry> moved_cells = cell_geometry(moved);
    for (int cell = 0; cell < mesh_.cells(); ++cell) {
      if (!(moved_cells[cell].volume > least_volume_share * cells[cell].volume)) add(mesh_.cell_nodes[cell]);
    }
    for (const int face : faces_) {
      const Vec3 low = face_geometry(mesh_.nodes, mesh_.face_nodes[face]).area;
      const Vec3 high = face_geometry(moved.nodes, mesh_.face_nodes[face]).area;
      if (dot(low, high) < least_volume_share * dot(low, low)) add(mesh_.face_nodes[face]);
    }
    return crushed;
  }

  Mesh fill(const Mesh& moved) const {
    std::vector<Vec3> nodes = moved.nodes;
    for (const int node : feet_) nodes.push_back(mesh_.nodes[node]);
    const auto on_wall = [&](std::span<const int> high) {
      std::vector<int> low;
      for (const int node : high) low.push_back(count(mesh_.nodes) + foot_of_[node]);
      return low;
    };
    MeshBuilder builder(mesh_.space, std::move(nodes), mesh_.patches);
    const Jagged<int> cell_faces = faces_of_cells(mesh_);
    for (int cell = 0; cell < mesh_.cells(); ++cell) builder.copy_cell(mesh_, cell, cell_faces[cell]);
    std::map<std::vector<int>, int> rims;  // How many faces of the wall each edge has.
    for (const int face : faces_) {
      const auto high = mesh_.face_nodes[face];
      builder.add_cell(stacked_shape(count(high)), stacked_nodes(on_wall(high), high));
      for (const std::vector<int>& edge : edges_of(high)) ++rims[edge];
    }
    for (int face = mesh_.interior_faces; face < count(mesh_.faces); ++face) {
      const auto corners = mesh_.face_nodes[face];
      const int patch = mesh_.faces[face].patch;
      if (is_solid(mesh_.role(face))) {
        builder.add_boundary_face(on_wall(corners), patch);
        continue;
      }
      builder.add_boundary_face(corners, patch);
      for (const std::vector<int>& edge : edges_of(corners)) {
        if (const auto rim = rims.find(edge); rim != rims.end() && rim->second == 1)
          builder.add_boundary_face(stacked_nodes(on_wall(edge), edge), patch);
      }
    }
    return std::move(builder).build();
  }

  /// In 2D, its ends.
  static std::vector<std::vector<int>> edges_of(std::span<const int> face) {
    std::vector<std::vector<int>> edges;
    for (int i = 0; i < count(face); ++i) {
      const auto [low, high] = std::minmax(face[i], face[(i + 1) % count(face)]);
      edges.push_back(face.size() == 2 ? std::vector{face[i]} : std::vector{low, high});
    }
    return edges;
  }

  const Mesh& mesh_;
  std::vector<int> faces_, feet_;  ///< Of the wall.
  std::vector<int> foot_of_;       ///< For each node, its place in `feet_`, or -1.
  std::vector<int> leaders_;       ///< For each node, the nearest foot.
  Jagged<Vec3> limits_;            ///< For each node, the areas of the other boundary faces at it.
  std::vector<Vec3> directions_;
  std::vector<double> pushes_;
};

}  // namespace

Mesh add_cushion(const Mesh& mesh, const Crowding& crowding) { return Cushion(mesh, crowding).build(); }

}  // namespace aeroheat
