#include <random>

#include "core/archive.hpp"
#include "flight/flow/wall_rays.hpp"
#include "io/results/output.hpp"
#include "tests/support/flows.hpp"
#include "tests/support/jobs.hpp"
#include "tests/support/scratch.hpp"

// Every rank runs these, so there are only EXPECTs.
namespace aeroheat {
namespace {

std::vector<int> counting(int first, int length) {
  std::vector<int> numbers(length);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

TEST(Runs, AreDealtOutFetchedFromAndSortedIntoAtAnyLength) {
  const Communicator world = Communicator::world();
  for (const int total : {0, 1, 5, 1000}) {
    const std::vector<int> run = deal_out(world, counting(100, world.is_root() ? total : 0));
    EXPECT_EQ(run, counting(100 + world.share_of(total).first, world.share_of(total).size));

    std::vector<int> order = counting(0, total);
    std::ranges::shuffle(order, std::mt19937(total));
    const std::vector<int> indices = deal_out(world, order);
    const std::vector<int> fetched = fetch_from_runs(world, run, indices);
    for (int i = 0; i < count(indices); ++i) EXPECT_EQ(fetched.at(i), 100 + indices[i]);
    EXPECT_EQ(sort_into_runs(world, total, indices, fetched), run);
  }
}

TEST(Runs, RankZeroReadsAnyPieceOfUnevenOnesAndItsFailureReachesAll) {
  const Communicator world = Communicator::world();
  const int length = world.rank() % 2 == 0 ? 0 : 150001 + world.rank();
  const std::vector<int> run = counting(run_starts(world, length)[world.rank()], length);
  RunServer server(world);
  const Served<int> served = server.offer(run);
  const Scratch scratch;
  server.on_root([&] {
    for (const Slice piece : pieces_of(served.size())) EXPECT_EQ(served.read(piece), counting(piece.first, piece.size));
    ArchiveWriter writer;
    writer.add_in_pieces<int>("numbers", served);
    writer.replace(scratch / "a.h5", {"test", 1});
    EXPECT_EQ(ArchiveReader(scratch / "a.h5", {"test", 1}).read<int>("numbers"), counting(0, served.size()));
  });
  const auto fail_midway = [&] { throw RunError(std::to_string(served.read({7, 1}).at(0))); };
  EXPECT_EQ(message_of<RunError>([&] { server.on_root(fail_midway); }), "7");
}

TEST(NodeFields, KeepEveryValueOfAllRanksAndShareWhatHasNotChanged) {
  const Communicator world = Communicator::world();
  const auto node_at = [](int node, int time) {
    NodeResult result{.edge_velocity = {1.0 * node, -2, 3}, .doubts = 1U << (node % 12)};
    for (int k = 0; const WallField& field : wall_fields) result.values.*field.value = node + 0.25 * ++k;
    result.values.heat_load += time;
    return result;
  };
  std::vector<NodeFields> times(1);
  for (const int time : {1, 2}) {
    std::vector<NodeResult> run;
    for (int node = world.share_of(5).first; node < world.share_of(5).end(); ++node) run.push_back(node_at(node, time));
    times.push_back(NodeFields(world, run, times.back()));
  }
  EXPECT_EQ(times[2].size(), world.is_root() ? 5 : 0);
  if (!world.is_root()) return;
  for (int node = 0; const NodeResult& found : times[2].read({0, 5})) {
    const NodeResult expected = node_at(node++, 2);
    EXPECT_EQ(Digest().add(found.values, found.edge_velocity, found.doubts).text(),
              Digest().add(expected.values, expected.edge_velocity, expected.doubts).text());
  }
  EXPECT_EQ(times[1].field(&WallValues::pressure).data(), times[2].field(&WallValues::pressure).data());
  EXPECT_EQ(times[1].field(&WallValues::heat_load)[4], node_at(4, 1).values.heat_load);
}

TEST(SpreadMesh, IsWrittenInPiecesAsItWasWhole) {
  const Communicator world = Communicator::world();
  const Scratch scratch;
  for (const CellShape shape : all_cell_shapes) {
    const int blocks = shape == CellShape::quadrilateral ? 270 : 3;  // More than one piece.
    const Mesh mesh = make_box({.shape = shape, .blocks = {blocks, 2, blocks}, .jitter = 0.2});
    const SpreadMesh spread = deal_out(world, flatten(mesh));
    EXPECT_LE(count(spread.face_nodes), count(mesh.face_nodes.items()) / world.size() + 1);
    write_mesh(world, scratch / "box.cgns", spread);
    const Mesh whole = reassemble(world, spread);
    if (!world.is_root()) continue;
    EXPECT_EQ(Digest().add(whole.nodes, whole.faces, whole.face_nodes.items(), whole.cell_nodes.starts()).text(),
              Digest().add(mesh.nodes, mesh.faces, mesh.face_nodes.items(), mesh.cell_nodes.starts()).text());
    std::vector<std::string> notes;
    const Mesh read = import_mesh({scratch / "box.cgns", {}, {{"z?", Role::wall}, {"[xy]?", Role::farfield}}}, notes);
    const std::vector<CellGeometry> expected = cell_geometry(mesh);
    const std::vector<CellGeometry> found = cell_geometry(read);
    double farthest = 0;
    for (int cell = 0; cell < mesh.cells(); ++cell)
      farthest = std::max(farthest, norm(found.at(cell).centre - expected[cell].centre));
    EXPECT_LT(farthest, 1e-12) << static_cast<int>(shape);
  }
}

TEST(WallRays, CrossAnyNumberOfRanksAsIfThereWereOne) {
  const Communicator world = Communicator::world();
  for (const CellShape shape : all_cell_shapes) {
    BoxPlan plan{.shape = shape, .blocks = {4, 3, 9}, .jitter = 0.2};
    plan.roles[4] = Role::wall;
    const Mesh mesh = make_box(plan);
    const auto cells_on_rays = [&](const Communicator& group) {
      std::vector<int> ranks(mesh.cells());
      for (int cell = 0; cell < mesh.cells(); ++cell) ranks[cell] = cell * 7 / 3 % group.size();
      const MeshPart part = distribute(group, mesh, ranks);
      std::vector<Primitive> labels;
      for (const int cell : part.mesh_cells) labels.push_back({.density = 1.0 * cell});
      std::map<double, std::vector<double>> rays;
      WallRays(group, part).follow(labels, [&](int, std::span<const RayPoint> points) {
        for (const RayPoint& point : points) rays[points.front().state.density].push_back(point.state.density);
        EXPECT_GT(points.back().height, 0.8);
      });
      return rays;
    };
    const auto serial = cells_on_rays(Communicator::alone());
    const auto shared = cells_on_rays(world);
    EXPECT_EQ(world.sum(count(shared)), count(serial));
    for (const auto& [first, cells] : shared) EXPECT_EQ(cells, serial.at(first)) << static_cast<int>(shape);
  }
}

TEST(SplitMesh, MarksTheSameCellsOnAnyRanksWhetherThinLayersAreMergedOrNot) {
  const Communicator world = Communicator::world();
  for (const auto& [height, crowding] : {std::pair{1.0, 1e-3}, {1e-3, 1e-3}, {1.0, 8.0}}) {
    BoxPlan plan{.shape = CellShape::prism, .blocks = {24, 24, 24}};
    plan.roles[4] = Role::wall;
    plan.map = [scale = height, rate = crowding](const Vec3& p) {
      return Vec3{-scale * std::expm1(rate * p.z) / std::expm1(rate), p.y, p.x};
    };
    Mesh mesh = make_box(plan);
    for (const bool is_generated : {false, true}) {
      mesh.prisms_follow_shock = is_generated;
      const auto irregular_cells = [&](const Communicator& group) {
        const MeshPart part = SplitMesh(group, mesh).part();
        return group.sum(static_cast<double>(std::ranges::count(part.is_irregular, 1)));
      };
      EXPECT_EQ(irregular_cells(world), irregular_cells(Communicator::alone())) << height << crowding << is_generated;
    }
  }
}

TEST(SplitMesh, HoldsNoMoreThanItsShareAndCarriesStatesThroughMergedLayers) {
  const Communicator world = Communicator::world();
  BoxPlan plan{.shape = CellShape::quadrilateral, .blocks = {200, 1, 200}};
  plan.roles[4] = Role::wall;
  plan.map = [](const Vec3& p) { return Vec3{p.x, 0, 0.1 * std::expm1(9 * p.z) / std::expm1(9)}; };
  const SplitMesh split(world, make_box(plan));
  const MeshPart part = split.part();
  const double solved = world.sum(part.owned());
  EXPECT_LT(solved, 0.8 * split.cells());
  EXPECT_LT(part.owned(), 0.52 * solved);
  std::vector<Primitive> own(part.owned());
  for (int cell = 0; cell < part.owned(); ++cell) own[cell] = {1.0 * part.mesh_cells[cell], part.cells[cell].centre};
  const std::vector<Primitive> run = split.to_run(own);
  EXPECT_EQ(count(run), world.share_of(split.cells()).size);
  const std::vector<Primitive> back = split.to_part(run);
  EXPECT_TRUE(std::ranges::equal(back, own, {}, &Primitive::density, &Primitive::density));
}

}  // namespace
}  // namespace aeroheat
