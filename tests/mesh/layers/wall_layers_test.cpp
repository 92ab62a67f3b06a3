#include "mesh/layers/wall_layers.hpp"

#include "mesh/geometry.hpp"
#include "tests/support/boxes.hpp"
#include "tests/support/properties.hpp"

namespace aeroheat {
namespace {

constexpr double wanted_first_height = 1e-4;

double volume_of_cells(const Mesh& mesh) {
  double sum = 0;
  for (const CellGeometry& cell : cell_geometry(mesh)) {
    EXPECT_GT(cell.volume, 0);
    sum += cell.volume;
  }
  return sum;
}

/// The same space and the same wall, with a line of thin cells on each of its faces.
void expect_sound_layers(const Mesh& mesh) {
  const SplitLayers split = add_wall_layers(mesh, {[](const Vec3&, const Vec3&) { return wanted_first_height; }});
  const Mesh& layered = split.layered.mesh;
  EXPECT_THAT(volume_of_cells(layered), within(1e-9, volume_of_cells(mesh)));
  ASSERT_EQ(count(split.parents), layered.cells());
  const std::vector<int> before = mesh.faces_with(Role::wall);
  const std::vector<int> after = layered.faces_with(Role::wall);
  ASSERT_EQ(after.size(), before.size());
  const std::vector<CellGeometry> cells = cell_geometry(layered);
  std::vector<int> lengths(layered.cells(), 0);
  for (int line = 0; line < split.layered.lines.size(); ++line)
    lengths[split.layered.lines[line].front()] = count(split.layered.lines[line]);
  for (int face = 0; face < count(after); ++face) {
    const auto [area, centre] = face_geometry(layered.nodes, layered.face_nodes[after[face]]);
    const int cell = layered.faces[after[face]].left;
    EXPECT_LT(norm(centre - face_geometry(mesh.nodes, mesh.face_nodes[before[face]]).centre), 1e-12);
    EXPECT_THAT(cells[cell].volume / norm(area), within(0.5, wanted_first_height));
    EXPECT_GT(lengths[cell], 10);
    EXPECT_EQ(split.parents[cell], mesh.faces[before[face]].left);
  }
}

TEST(WallLayers, FitOnCellsOfEveryShapeOnOneWallAndInACorner) {
  for (const CellShape shape : all_cell_shapes) {
    for (const Role side : {Role::symmetry, Role::wall}) {
      SCOPED_TRACE(testing::Message() << static_cast<int>(shape) << ' ' << static_cast<int>(side));
      expect_sound_layers(make_box(
          {shape, {4, 3, 5}, {side, Role::farfield, Role::symmetry, Role::farfield, Role::wall, Role::farfield}, 0.1}));
    }
  }
}

TEST(WallLayers, RunOnAheadOfALeadingEdge) {
  Mesh mesh = make_box({CellShape::quadrilateral,
                        {6, 1, 5},
                        {Role::farfield, Role::farfield, Role::farfield, Role::farfield, Role::wall, Role::farfield}});
  mesh.patches.push_back({"ahead", Role::symmetry});
  for (const int face : mesh.faces_with(Role::wall)) {
    if (mean_position(mesh.nodes, mesh.face_nodes[face]).x < 0.3) mesh.faces[face].patch = count(mesh.patches) - 1;
  }
  expect_sound_layers(mesh);
  EXPECT_EQ(add_wall_layers(mesh, {[](const Vec3&, const Vec3&) { return wanted_first_height; }}).layered.lines.size(),
            6);
}

TEST(WallLayers, AColumnKeepsItsHeightAndGrowsSmoothlyFromItsFirstCell) {
  EXPECT_TRUE(rc::check([] {
    std::vector<double> distances{0};
    const double step = any_scale(1e-3, 1);
    for (int layer = 1 + any_index(30); layer > 0; --layer) distances.push_back(distances.back() + step);
    const double first = step * any_scale(1e-5, 0.05);
    const int added = layers_to_add(std::array{distances.back()}, std::array{first}, 0.2);
    const std::vector<double> crowded = crowd_column(distances, added, first);
    RC_ASSERT(count(crowded) == count(distances) + added);
    RC_ASSERT(crowded.back() == distances.back());
    RC_ASSERT(is_close(crowded[1], first, 0.2));
    for (int node = 2; node < count(crowded); ++node) {
      const double growth = (crowded[node] - crowded[node - 1]) / (crowded[node - 1] - crowded[node - 2]);
      RC_ASSERT(growth > 0.999);
      RC_ASSERT(growth < 1.3);
    }
  }));
}

}  // namespace
}  // namespace aeroheat
