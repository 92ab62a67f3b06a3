#include "tests/support/boxes.hpp"

#include <fmt/format.h>

#include <random>

#include "mesh/geometry.hpp"
#include "mesh/mesh_builder.hpp"

namespace aeroheat {
namespace {

using Lists = std::vector<std::vector<int>>;

const Lists block_sides{{0, 3, 2, 1}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {0, 4, 7, 3}, {4, 5, 6, 7}};

/// The cells of a block, by its corners; 8 is its middle. Some are inside out, on purpose.
Lists cells_of_block(CellShape shape) {
  switch (shape) {
    case CellShape::triangle:
      return {{0, 1, 5}, {0, 4, 5}};
    case CellShape::quadrilateral:
      return {{0, 1, 5, 4}};
    case CellShape::tetrahedron:
      return {{0, 1, 2, 6}, {0, 1, 5, 6}, {0, 3, 2, 6}, {0, 3, 7, 6}, {0, 4, 5, 6}, {0, 4, 7, 6}};
    case CellShape::pyramid:
      return {{0, 3, 2, 1, 8}, {0, 1, 5, 4, 8}, {1, 2, 6, 5, 8}, {2, 3, 7, 6, 8}, {0, 4, 7, 3, 8}, {4, 5, 6, 7, 8}};
    case CellShape::prism:
      return {{0, 1, 2, 4, 5, 6}, {0, 3, 2, 4, 7, 6}};
    default:
      return {{0, 1, 2, 3, 4, 5, 6, 7}};
  }
}

/// The faces that those cells leave on the block's sides. A polyhedron is a block with its top and bottom split.
Lists faces_of_block(CellShape shape) {
  if (shape == CellShape::triangle || shape == CellShape::quadrilateral) return {{0, 1}, {1, 5}, {5, 4}, {4, 0}};
  if (shape == CellShape::hexahedron || shape == CellShape::pyramid) return block_sides;
  Lists faces{{0, 3, 2}, {0, 2, 1}, {4, 5, 6}, {4, 6, 7}};
  const Lists split{{0, 1, 5}, {0, 5, 4}, {1, 2, 6}, {1, 6, 5}, {3, 7, 6}, {3, 6, 2}, {0, 4, 7}, {0, 7, 3}};
  if (shape == CellShape::tetrahedron) {
    faces.insert(faces.end(), split.begin(), split.end());
  } else {
    faces.insert(faces.end(), block_sides.begin() + 1, block_sides.end() - 1);
  }
  return faces;
}

/// The side of the unit cube on which all of a face lies, or -1.
int side_of(const std::vector<Vec3>& nodes, const std::vector<int>& face, bool is_flat) {
  const Vec3 middle = mean_position(nodes, face);
  const std::array coordinates{middle.x, is_flat ? 0.5 : middle.y, middle.z};
  for (int side = 0; side < 6; ++side) {
    if (coordinates.at(side / 2) == side % 2) return side;
  }
  return -1;
}

}  // namespace

Mesh make_box(const BoxPlan& plan) {
  const bool is_flat = plan.shape == CellShape::triangle || plan.shape == CellShape::quadrilateral;
  const int nx = plan.blocks[0];
  const int ny = is_flat ? 1 : plan.blocks[1];
  const int nz = plan.blocks[2];
  const auto node_at = [&](int i, int j, int k) { return (i * (ny + 1) + j) * (nz + 1) + k; };
  std::mt19937 random(7);
  const auto place = [&](int i, int n) {
    return (i + (i % n == 0 ? 0 : plan.jitter * (random() / 2147483648.0 - 1))) / n;
  };
  std::vector<Vec3> nodes;
  for (int index = 0; index <= node_at(nx, ny, nz); ++index) {
    nodes.push_back({place(index / ((ny + 1) * (nz + 1)), nx), is_flat ? 0 : place(index / (nz + 1) % (ny + 1), ny),
                     place(index % (nz + 1), nz)});
  }
  Lists blocks;
  for (int index = 0; index < nx * ny * nz; ++index) {
    const int first = node_at(index / (ny * nz), index / nz % ny, index % nz);
    std::vector<int> corners;
    for (const int k : {0, 1}) {
      for (const int step : {0, node_at(1, 0, 0), node_at(1, 1, 0), node_at(0, 1, 0)})
        corners.push_back(first + step + k);
    }
    nodes.push_back(mean_position(nodes, corners));
    corners.push_back(count(nodes) - 1);
    blocks.push_back(corners);
  }

  std::vector<Patch> patches(6);
  for (int side = 0; side < 6; ++side)
    patches[side] = {fmt::format("{}{}", "xyz"[side / 2], side % 2), plan.roles.at(side)};
  std::vector<Vec3> mapped(nodes.size());
  std::ranges::transform(nodes, mapped.begin(), plan.map);
  MeshBuilder builder(!is_flat            ? Space::three_dimensional
                      : plan.axisymmetric ? Space::axisymmetric
                                          : Space::planar,
                      mapped, patches);
  for (const auto& block : blocks) {
    const auto in_block = [&](std::vector<int> corners) {
      for (int& corner : corners) corner = block[corner];
      return corners;
    };
    Jagged<int> faces;
    for (const auto& face : faces_of_block(plan.shape)) {
      faces.push_back(in_block(face));
      if (const int side = side_of(nodes, in_block(face), is_flat); side >= 0)
        builder.add_boundary_face(in_block(face), side);
    }
    if (plan.shape == CellShape::polyhedron) {
      builder.add_polyhedron(faces);
      continue;
    }
    for (const auto& cell : cells_of_block(plan.shape)) builder.add_cell(plan.shape, in_block(cell));
  }
  return std::move(builder).build();
}

std::string gmsh_text(const Mesh& mesh, bool counts_in_order) {
  const auto tag_of = [&](int node) { return counts_in_order ? node + 1 : 10 * node + 5; };
  const bool is_flat = dimension(mesh.space) == 2;
  std::string text = fmt::format("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{}\n", mesh.patches.size());
  for (int i = 0; i < count(mesh.patches); ++i)
    text += fmt::format("{} {} \"{}\"\n", is_flat ? 1 : 2, i + 1, mesh.patches[i].name);
  text += fmt::format("$EndPhysicalNames\n$Nodes\n{}\n", mesh.nodes.size());
  for (int i = 0; i < count(mesh.nodes); ++i) {
    const Vec3& p = mesh.nodes[i];
    text += fmt::format("{} {} {} {}\n", tag_of(i), p.x, is_flat ? p.z : p.y, is_flat ? 0 : p.z);
  }
  text += fmt::format("$EndNodes\n$Elements\n{}\n", mesh.cells() + count(mesh.faces) - mesh.interior_faces);
  int number = 0;
  const auto add = [&](int type, int group, std::span<const int> nodes) {
    text += fmt::format("{} {} 2 {} 1", ++number, type, group);
    for (const int node : nodes) text += fmt::format(" {}", tag_of(node));
    text += '\n';
  };
  for (int face = mesh.interior_faces; face < count(mesh.faces); ++face) {
    add(count(mesh.face_nodes[face]) - 1, mesh.faces[face].patch + 1, mesh.face_nodes[face]);
  }
  constexpr std::array types{2, 3, 4, 7, 6, 5};
  for (int cell = 0; cell < mesh.cells(); ++cell)
    add(types.at(static_cast<int>(mesh.cell_shapes[cell])), 99, mesh.cell_nodes[cell]);
  return text + "$EndElements\n";
}

}  // namespace aeroheat
