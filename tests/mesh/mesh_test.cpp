#include <algorithm>

#include "mesh/geometry.hpp"
#include "mesh/gmsh_reader.hpp"
#include "mesh/import.hpp"
#include "mesh/mesh_builder.hpp"
#include "mesh/partition.hpp"
#include "tests/support/boxes.hpp"
#include "tests/support/properties.hpp"
#include "tests/support/scratch.hpp"

namespace aeroheat {
namespace {

double volume_of(const Mesh& mesh) {
  double volume = 0;
  for (const CellGeometry& cell : cell_geometry(mesh)) volume += cell.volume;
  return volume;
}

class EveryShape : public testing::TestWithParam<CellShape> {};
INSTANTIATE_TEST_SUITE_P(Mesh, EveryShape, testing::ValuesIn(all_cell_shapes));

TEST_P(EveryShape, CellsAreClosedAndFillTheBox) {
  const Mesh mesh = make_box({.shape = GetParam(), .jitter = 0.2});
  std::vector<Vec3> closure(mesh.cells());
  for (int face = 0; face < count(mesh.faces); ++face) {
    const Vec3 area = face_geometry(mesh.nodes, mesh.face_nodes[face]).area;
    closure[mesh.faces[face].left] += area;
    if (face < mesh.interior_faces) closure[mesh.faces[face].right] += -area;
  }
  for (const Vec3& sum : closure) EXPECT_LT(norm(sum), 1e-15);
  double moment = 0;
  for (const CellGeometry& cell : cell_geometry(mesh)) {
    EXPECT_GT(cell.volume, 0);
    moment += cell.volume * cell.centre.x;
  }
  EXPECT_NEAR(volume_of(mesh), 1, 1e-13);
  EXPECT_NEAR(moment, 0.5, 1e-4);
}

TEST_P(EveryShape, SurvivesAGmshFile) {
  if (GetParam() == CellShape::polyhedron) return;  // Gmsh has none.
  const Mesh mesh = make_box({.shape = GetParam(), .jitter = 0.2});
  const Scratch scratch;
  const Mesh read = import_mesh({.path = scratch.write("box.msh", gmsh_text(mesh)),
                                 .boundaries = {{"z0", Role::wall}, {"[xy]?", Role::farfield}, {"z1", Role::symmetry}},
                                 .unit = 0.5});
  EXPECT_EQ(read.cell_shapes, mesh.cell_shapes);
  EXPECT_EQ(read.faces.size(), mesh.faces.size());
  EXPECT_NEAR(volume_of(read), std::pow(0.5, dimension(mesh.space)), 1e-13);
  for (const int face : read.faces_with(Role::wall))
    EXPECT_NEAR(unit(face_geometry(read.nodes, read.face_nodes[face]).area).z, -1, 1e-12);
}

TEST(MeshBuilder, NamesThePlaceOfEachFault) {
  const auto build = [](const std::vector<std::vector<int>>& cells, const std::vector<std::vector<int>>& faces) {
    return message_of<InputError>([&] {
      MeshBuilder builder(Space::planar, {{0, 0, 0}, {2, 0, 0}, {0, 0, 2}, {2, 0, 2}, {4, 0, 0}},
                          {{"rim", Role::wall}});
      for (const auto& cell : cells) builder.add_cell(CellShape::triangle, cell);
      for (const auto& face : faces) builder.add_boundary_face(face, 0);
      std::move(builder).build();
    });
  };
  EXPECT_THAT(build({{0, 1, 2}}, {{0, 1}, {1, 2}}), AllOf(HasSubstr("in no boundary"), HasSubstr("(0, 0, 1)")));
  EXPECT_THAT(build({{0, 1, 2}}, {{1, 3}}), AllOf(HasSubstr("'rim'"), HasSubstr("no cell"), HasSubstr("(2, 0, 1)")));
  EXPECT_THAT(build({{0, 1, 2}, {1, 3, 2}}, {{1, 2}}), HasSubstr("both sides"));
  EXPECT_THAT(build({{0, 1, 2}, {1, 3, 2}, {1, 4, 2}}, {}), HasSubstr("three cells"));
  EXPECT_THAT(build({{0, 1, 4}}, {}), HasSubstr("no volume"));
}

TEST(Import, ExplainsWrongBoundaries) {
  const Scratch scratch;
  const auto path = scratch.write("box.msh", gmsh_text(make_box({})));
  const auto refusal = [&](const std::vector<BoundaryRule>& rules) {
    return message_of<InputError>([&] { import_mesh({.path = path, .boundaries = rules}); });
  };
  EXPECT_THAT(refusal({{"z2", Role::wall, {"case.yaml", 4}}}),
              AllOf(HasSubstr("case.yaml:4"), HasSubstr("z2"), HasSubstr("z0")));
  EXPECT_THAT(refusal({{"z0", Role::wall}, {"[xy]*", Role::farfield}}), HasSubstr("no role: z1"));
  EXPECT_THAT(refusal({{"z0", Role::wall}, {"*", Role::farfield}}), HasSubstr("two roles"));
  EXPECT_THAT(refusal({{"*", Role::farfield}}), HasSubstr("at least one wall"));
}

TEST(Import, TurnsTheFileToTheVehiclesAxes) {
  const Scratch scratch;
  const auto path = scratch.write("box.msh", gmsh_text(make_box({.map = [](const Vec3& p) {
                                    return Vec3{p.x, 2 * p.y, 3 * p.z};
                                  }})));
  const Box box =
      bounding_box(import_mesh({.path = path,
                                .boundaries = {{"z0", Role::wall}, {"[xy]?", Role::farfield}, {"z1", Role::farfield}},
                                .axes = Axes{{0, 0, -1}, {0, 1, 0}}})
                       .nodes);
  EXPECT_LT(norm(box.low - Vec3{-3, -1, 0}) + norm(box.high - Vec3{0, 0, 2}), 1e-12);
}

TEST(Gmsh, ReadsWindowsLineEndsAndSkipsOtherSections) {
  std::string text;
  for (const char letter : gmsh_text(make_box({})) + "$NodeData\n1\n$EndNodeData\n\n")
    text.append(letter == '\n' ? " \r" : "").push_back(letter);
  EXPECT_EQ(read_gmsh(text, "a.msh").cell_nodes.size(), 64);
}

TEST(Gmsh, RefusesOtherVersionsAndHugeCounts) {
  const auto refusal = [](const std::string& text) {
    return message_of<InputError>([&] { read_gmsh(text, "a.msh"); });
  };
  EXPECT_THAT(refusal("$MeshFormat\n4.1 0 8\n"), AllOf(HasSubstr("a.msh:2"), HasSubstr("msh22")));
  EXPECT_THAT(refusal("$MeshFormat\n2.2 1 8\n"), HasSubstr("binary"));
  EXPECT_THAT(refusal("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2000000000\n"), HasSubstr("a.msh:5"));
  EXPECT_THAT(refusal(""), HasSubstr("not a Gmsh mesh"));
}

TEST(Gmsh, AnyCutIsRefusedAndNoDamageCrashes) {
  const std::string whole = gmsh_text(make_box({.shape = CellShape::prism, .blocks = {2, 1, 1}}));
  for (std::size_t size = 0; size + 1 < whole.size(); ++size)
    EXPECT_THROW(read_gmsh(whole.substr(0, size), "a.msh"), InputError) << size;
  const Scratch scratch;
  EXPECT_TRUE(rc::check([&] {
    std::string text = whole;
    for (int i = 0; i < 2; ++i) text[any_index(count(text))] = "0123456789-e. \n$"[any_index(16)];
    try {
      RC_ASSERT(volume_of(import_mesh({.path = scratch.write("a.msh", text),
                                       .boundaries = {{"z?", Role::wall}, {"[xy]?", Role::farfield}}})) > 0);
    } catch (const InputError& error) {
      RC_ASSERT(!std::string(error.what()).empty());
    }
  }));
}

TEST(Partition, IsEvenWithAShortCut) {
  const Mesh mesh = make_box({.blocks = {16, 16, 16}});
  const std::vector<int> ranks = partition_cells(mesh, 4);
  for (int rank = 0; rank < 4; ++rank) EXPECT_THAT(std::ranges::count(ranks, rank), testing::Le(1024 * 1.02));
  const auto is_cut = [&](const Face& face) { return face.right >= 0 && ranks[face.left] != ranks[face.right]; };
  EXPECT_LT(std::ranges::count_if(mesh.faces, is_cut), 1.5 * 2 * 16 * 16);
}

}  // namespace
}  // namespace aeroheat
