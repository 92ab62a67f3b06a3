#include "mesh/geometry.hpp"
#include "core/subset.hpp"

namespace aeroheat {

Vec3 mean_position(const std::vector<Vec3>& nodes, std::span<const int> indices) {
  Vec3 sum;
  for (const int node : indices) sum += nodes[node];
  return sum / count(indices);
}

FaceGeometry face_geometry(const std::vector<Vec3>& nodes, std::span<const int> face) {
  const Vec3 middle = mean_position(nodes, face);
  if (face.size() == 2) {
    const Vec3 along = nodes[face[1]] - nodes[face[0]];
    return {{along.z, 0, -along.x}, middle};
  }
  // A fan of triangles about the middle: warped faces still close their cells exactly.
  Vec3 area;
  Vec3 moment;
  double total = 0;
  for (int i = 0; i < count(face); ++i) {
    const Vec3 a = nodes[face[i]] - middle;
    const Vec3 b = nodes[face[(i + 1) % count(face)]] - middle;
    const Vec3 piece = 0.5 * cross(a, b);
    const double size = norm(piece);
    area += piece;
    moment += size * (a + b);
    total += size;
  }
  return {area, total > 0 ? middle + moment / (3 * total) : middle};
}

std::vector<CellGeometry> cell_geometry(const Mesh& mesh) {
  const double dimensions = dimension(mesh.space);
  std::vector<CellGeometry> cells(mesh.cells());
  for (int cell = 0; cell < mesh.cells(); ++cell) cells[cell].centre = mean_position(mesh.nodes, mesh.cell_nodes[cell]);

  std::vector<Vec3> moments(mesh.cells());
  const auto add_pyramid = [&](int cell, const Vec3& outward_area, const Vec3& base) {
    const Vec3 height = base - cells[cell].centre;
    const double volume = dot(outward_area, height) / dimensions;
    cells[cell].volume += volume;
    moments[cell] += volume * dimensions / (dimensions + 1) * height;
  };
  for (int face = 0; face < count(mesh.faces); ++face) {
    const auto [area, centre] = face_geometry(mesh.nodes, mesh.face_nodes[face]);
    add_pyramid(mesh.faces[face].left, area, centre);
    if (face < mesh.interior_faces) add_pyramid(mesh.faces[face].right, -area, centre);
  }
  for (int cell = 0; cell < mesh.cells(); ++cell) cells[cell].centre += moments[cell] / cells[cell].volume;
  return cells;
}

Jagged<int> cell_neighbours(const Mesh& mesh) {
  return Jagged<int>::grouped(mesh.cells(), [&](auto add) {
    for (int face = 0; face < mesh.interior_faces; ++face) {
      add(mesh.faces[face].left, mesh.faces[face].right);
      add(mesh.faces[face].right, mesh.faces[face].left);
    }
  });
}

Jagged<int> faces_of_cells(const Mesh& mesh) {
  return Jagged<int>::grouped(mesh.cells(), [&](auto add) {
    for (int face = 0; face < count(mesh.faces); ++face) {
      add(mesh.faces[face].left, face);
      if (face < mesh.interior_faces) add(mesh.faces[face].right, face);
    }
  });
}

Mesh boundary_of(const Mesh& mesh) {
  Mesh boundary{.space = mesh.space,
                .faces = {mesh.faces.begin() + mesh.interior_faces, mesh.faces.end()},
                .patches = mesh.patches};
  for (int face = mesh.interior_faces; face < count(mesh.faces); ++face)
    boundary.face_nodes.push_back(mesh.face_nodes[face]);
  const Subset nodes(count(mesh.nodes), [&](auto add) { std::ranges::for_each(boundary.face_nodes.items(), add); });
  boundary.face_nodes.transform([&](int node) { return nodes.number_of(node); });
  for (const int node : nodes.members()) boundary.nodes.push_back(mesh.nodes[node]);
  return boundary;
}

Box bounding_box(std::span<const Vec3> points) {
  Box box{points.front(), points.front()};
  for (const Vec3& point : points) box = joined_boxes(box, {point, point});
  return box;
}

}  // namespace aeroheat
