#include <cgns_io.h>
#include <fmt/format.h>

#include <random>

#include "io/results/output.hpp"
#include "mesh/formats/gmsh_program.hpp"
#include "mesh/parallel/cutout.hpp"
#include "mesh/parallel/graph_parts.hpp"
#include "mesh/parallel/spread_import.hpp"
#include "solver/thin_layers.hpp"
#include "tests/support/boxes.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/mesh_files.hpp"
#include "tests/support/scratch.hpp"

// Every rank runs these, so there are only EXPECTs.
namespace aeroheat {
namespace {

constexpr std::array solid_shapes{CellShape::tetrahedron, CellShape::pyramid, CellShape::prism, CellShape::hexahedron};

/// Rank 0's folder, on all ranks.
class CommonFolder {
 public:
  CommonFolder() : path_(scratch_ / "") { Communicator::world().broadcast(path_); }

  std::filesystem::path operator/(const std::string& name) const { return std::filesystem::path(path_) / name; }
  std::filesystem::path write(const std::string& name, const std::function<std::string()>& text) const {
    Communicator::world().on_root([&] { scratch_.write(name, text()); });
    return *this / name;
  }

 private:
  Scratch scratch_;
  std::string path_;
};

MeshFile box_file(const std::filesystem::path& path) {
  return {.path = path, .boundaries = {{"z0", Role::wall}, {"z1", Role::farfield}, {"[xy]?", Role::farfield}}};
}

std::string digest_of_mesh(const Mesh& mesh) {
  Digest digest;
  digest.add(mesh.space, mesh.interior_faces, mesh.nodes, mesh.cell_shapes, mesh.cell_nodes.starts(),
             mesh.cell_nodes.items(), mesh.faces, mesh.face_nodes.starts(), mesh.face_nodes.items());
  for (const Patch& patch : mesh.patches) digest.add(patch.name, patch.role);
  return digest.text();
}

/// Returns whether it was read in shares.
bool expect_as_one_reader(const MeshFile& file) {
  const Communicator world = Communicator::world();
  const ImportedMesh imported = import_spread_mesh(world, file);
  const Mesh found = reassemble(world, imported.mesh);
  world.on_root([&] {
    std::vector<std::string> notes;
    const Mesh expected = import_mesh(file, notes);
    EXPECT_EQ(digest_of_mesh(found), digest_of_mesh(expected)) << file.path;
    EXPECT_EQ(digest_of_mesh(imported.boundary), digest_of_mesh(boundary_of(expected))) << file.path;
    EXPECT_EQ(imported.notes, notes) << file.path;
  });
  return imported.was_read_in_shares;
}

/// As a mesher of tetrahedra leaves them: in no order, and some inside out.
Mesh with_cells_shuffled(Mesh mesh, unsigned seed) {
  std::vector<int> order(mesh.cells());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::shuffle(order, std::mt19937(seed));
  const Jagged<int> rows = std::exchange(mesh.cell_nodes, {});
  const std::vector<CellShape> shapes = std::exchange(mesh.cell_shapes, {});
  for (const int cell : order) {
    std::vector<int> corners(rows[cell].begin(), rows[cell].end());
    if (shapes[cell] == CellShape::tetrahedron && cell % 7 == 0) std::swap(corners[0], corners[1]);
    mesh.cell_nodes.push_back(corners);
    mesh.cell_shapes.push_back(shapes[cell]);
  }
  return mesh;
}

TEST(Shares, OfEveryFormatAndShapeJoinIntoTheMeshThatOneReaderMakes) {
  const Communicator world = Communicator::world();
  const CommonFolder folder;
  for (unsigned seed = 0; const CellShape shape : solid_shapes) {
    const Mesh box = make_box({.shape = shape, .blocks = {5, 3, 4}, .jitter = 0.2});
    Mesh mesh = with_cells_shuffled(box, ++seed);
    if (seed % 2 == 0) mesh.nodes.push_back({5, 5, 5});
    write_mesh(world, folder / "box.cgns", deal_out(world, flatten(box)));
    for (const auto& path : {folder.write("box.msh", [&] { return gmsh_text(mesh, true); }),
                             folder.write("box.su2", [&] { return su2_text(mesh); }), folder / "box.cgns"}) {
      MeshFile file = box_file(path);
      file.unit = 0.5;
      EXPECT_TRUE(expect_as_one_reader(file)) << path << static_cast<int>(shape);
    }
  }
}

TEST(Shares, AreReadFromGmshsNewerAndBinaryFormats) {
  const CommonFolder folder;
  constexpr const char* script = R"(SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMax = 0.2;
    Physical Surface("wall") = {1}; Physical Surface("far") = {2:6}; Physical Volume("air") = {1};
  )";
  for (const char* format : {"msh22", "msh41"}) {
    for (const int binary : {0, 1}) {
      const auto path = folder.write("box.msh", [&] {
        const GmshProgram gmsh;
        gmsh.write("box.geo", fmt::format("{}Mesh.Binary = {};\n", script, binary));
        return gmsh.run_to(format, "box.geo", {"-3"}, 20);
      });
      EXPECT_TRUE(expect_as_one_reader({.path = path})) << format << binary;
    }
  }
}

TEST(Shares, GiveWayToOneReaderForAMeshThatNeedsMending) {
  const Communicator world = Communicator::world();
  const CommonFolder folder;
  const Mesh box = make_box({.blocks = {4, 4, 4}});
  const std::vector<std::function<void(Mesh&)>> flaws{
      [](Mesh& mesh) {
        mesh = make_box({.blocks = {4, 4, 1}});
      },
      [&](Mesh& mesh) {
        mesh.cell_shapes.push_back(CellShape::hexahedron);
        mesh.cell_nodes.push_back(box.cell_nodes[21]);
      },
      [&](Mesh& mesh) {
        mesh.faces.push_back(box.faces.back());
        mesh.face_nodes.push_back(box.face_nodes[box.face_nodes.size() - 1]);
      },
      [](Mesh& mesh) { mesh = make_box({.shape = CellShape::quadrilateral}); }};
  for (int index = 0; const auto& spoil : flaws) {
    Mesh mesh = box;
    spoil(mesh);
    MeshFile file = box_file(folder.write("box.msh", [&] { return gmsh_text(mesh, true); }));
    EXPECT_FALSE(expect_as_one_reader(file)) << index++;
  }
  EXPECT_FALSE(expect_as_one_reader(box_file(folder.write("gaps.msh", [&] { return gmsh_text(box); }))));
  world.on_root([&] {
    write_cgns(folder / "mixed.cgns", CGIO_FILE_ADF,
               cgns_root(3, {unstructured_zone(box, Cells::mixed, Conditions::face_list)}));
  });
  EXPECT_FALSE(expect_as_one_reader(box_file(folder / "mixed.cgns")));
}

TEST(Shares, OfADamagedFileGiveTheErrorOfOneReaderOnAllRanks) {
  const Communicator world = Communicator::world();
  const CommonFolder folder;
  const Mesh box = make_box({.shape = CellShape::tetrahedron, .blocks = {3, 3, 3}});
  std::mt19937 random(5);
  for (int trial = 0; trial < 24; ++trial) {
    std::string text = trial % 2 == 0 ? gmsh_text(box, true) : su2_text(box);
    const std::size_t place = 200 + random() % (text.size() - 200);
    trial % 3 == 0 ? text.resize(place) : static_cast<void>(text[place] = "x7"[trial % 3 - 1]);
    const MeshFile file = box_file(folder.write(trial % 2 == 0 ? "box.msh" : "box.su2", [&] { return text; }));
    const auto outcome = [](const std::function<Mesh()>& read) -> std::string {
      try {
        return digest_of_mesh(read());
      } catch (const InputError& error) {
        return error.what();
      }
    };
    const std::string found = outcome([&] { return reassemble(world, import_spread_mesh(world, file).mesh); });
    world.on_root([&] {
      std::vector<std::string> notes;
      EXPECT_EQ(found, outcome([&] { return import_mesh(file, notes); })) << trial;
    });
    std::string first = found;
    world.broadcast(first);
    if (found.size() > Digest().text().size()) {  // Only rank 0 has a mesh, but all have an error.
      EXPECT_EQ(found, first) << trial;
    }
  }
}

TEST(Shares, AreCutIntoThePartsThatRankZeroWouldCut) {
  const Communicator world = Communicator::world();
  for (const CellShape shape : all_cell_shapes) {
    const Mesh mesh = make_box({.shape = shape, .blocks = {9, 4, 9}, .jitter = 0.2});
    const int ranks = world.size() > 2 ? world.size() - 1 : 2;
    const MeshPart found = measure_cutout(world, cut_mesh(world, deal_out(world, flatten(mesh)), ranks));
    EXPECT_EQ(world.sum(found.owned()), mesh.cells());
    EXPECT_EQ(found.owned() > 0, world.rank() < ranks);
    const std::vector<int> owners = world.gather_to_all(
        sort_into_runs(world, mesh.cells(), found.mesh_cells, std::vector(found.mesh_cells.size(), world.rank())));
    const auto digest_of_part = [](const MeshPart& part) {
      Digest digest;
      digest.add(part.mesh_cells, part.halo_sources, part.cells, part.faces, part.is_irregular, part.second_neighbours);
      for (const auto& [face, role] : part.boundary_faces) digest.add(face, role);
      return digest.text();
    };
    EXPECT_EQ(digest_of_part(found), digest_of_part(distribute(world, mesh, owners))) << static_cast<int>(shape);
  }
}

TEST(Shares, ArePartitionedEvenlyAndWithFewCutFacesByEitherLibrary) {
  const Communicator world = Communicator::world();
  constexpr int parts = 4;
  const Mesh mesh = make_box({.blocks = {48, 48, 24}});
  const Jagged<int> neighbours = cell_neighbours(mesh);
  Jagged<int> run;
  const Slice own = world.share_of(mesh.cells());
  for (int cell = own.first; cell < own.end(); ++cell) run.push_back(neighbours[cell]);
  for (const int most_on_root : {0, mesh.cells()}) {
    const std::vector<int> owners = world.gather_to_all(spread_ranks(world, run, parts, most_on_root));
    for (int part = 0; part < parts; ++part)
      EXPECT_NEAR(static_cast<double>(std::ranges::count(owners, part)) * parts / mesh.cells(), 1, 0.03)
          << most_on_root;
    const auto is_cut = [&](const Face& face) { return face.right >= 0 && owners[face.left] != owners[face.right]; };
    EXPECT_LT(std::ranges::count_if(mesh.faces, is_cut), 2 * (2 * 48 * 24)) << "Two planes would do";
  }
}

TEST(Shares, OfAMeshWithThinLayersAreMergedAsOnOneRank) {
  const Communicator world = Communicator::world();
  const Communicator alone = Communicator::alone();
  for (const CellShape shape : {CellShape::quadrilateral, CellShape::hexahedron}) {
    for (const double crowding : {1e-3, 9.0}) {
      BoxPlan plan{.shape = shape, .blocks = {5, 4, 60}};
      plan.roles[4] = plan.roles[0] = Role::wall;
      plan.map = [&](const Vec3& p) { return Vec3{p.x, p.y, std::expm1(crowding * p.z) / std::expm1(crowding)}; };
      const Mesh mesh = make_box(plan);
      const std::optional<ThickenedMesh> found = merge_thin_layers(world, deal_out(world, flatten(mesh)));
      const std::optional<ThickenedMesh> expected = merge_thin_layers(alone, flatten(mesh));
      EXPECT_EQ(found.has_value(), crowding > 1);
      EXPECT_EQ(may_have_thin_layers(mesh), crowding > 1);
      if (!found || !expected) continue;
      EXPECT_EQ(world.gather_to_all(found->parents), expected->parents);
      const Mesh merged = reassemble(world, found->mesh);
      if (!world.is_root()) continue;
      EXPECT_EQ(digest_of_mesh(merged), digest_of_mesh(reassemble(alone, expected->mesh)));
      EXPECT_LT(merged.cells(), 0.8 * mesh.cells());
    }
  }
}

}  // namespace
}  // namespace aeroheat
