#include <hwy/targets.h>

#include "core/errors.hpp"
#include "solver/agglomeration.hpp"
#include "solver/flow_field.hpp"
#include "solver/wall_watch.hpp"
#include "tests/support/boxes.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/flows.hpp"

namespace aeroheat {
namespace {

/// A wall along the low side that turns by `slope` a quarter of the way along.
Mesh ramp_mesh(CellShape shape, double slope, int blocks, bool axisymmetric = false) {
  BoxPlan plan{.shape = shape, .blocks = {blocks, 2, blocks}, .jitter = 0.15, .axisymmetric = axisymmetric};
  plan.roles[2] = plan.roles[3] = Role::symmetry;
  plan.roles[4] = Role::wall;
  plan.map = [=](const Vec3& p) {
    return Vec3{p.x, 0.1 * p.y, 1 + p.z + (1 - p.z) * slope * std::max(0.0, p.x - 0.25)};
  };
  return make_box(plan);
}

FlowField ramp_flow(const Mesh& mesh, const SteadyControl& control, double mach = 3) {
  const Air air(AirModel::perfect);
  const GasState gas = air.at_temperature(1000, 250);
  return whole_flow(Communicator::alone(), mesh, air, make_free_stream(air, gas, mach * gas.sound_speed), control);
}

class SteadyShape : public testing::TestWithParam<CellShape> {};
INSTANTIATE_TEST_SUITE_P(Steady, SteadyShape, testing::ValuesIn(all_cell_shapes));

TEST_P(SteadyShape, BothSchemesFindTheObliqueShockAndImplicitStepsAreFewer) {
  const Mesh mesh = ramp_mesh(GetParam(), std::tan(radians(10)), 24);
  const FlowField implicit = ramp_flow(mesh, {.scheme = Scheme::implicit});
  const FlowField rk4 = ramp_flow(mesh, {.scheme = Scheme::rk4});
  ASSERT_TRUE(implicit.convergence.converged && rk4.convergence.converged);
  EXPECT_LT(8 * implicit.work.residual_evaluations, rk4.work.residual_evaluations);
  const std::vector<int> faces = mesh.faces_with(Role::wall);
  for (int i = 0; i < count(faces); ++i) {
    EXPECT_THAT(implicit.wall[i].pressure, within(1e-3, rk4.wall[i].pressure));
    if (mean_position(mesh.nodes, mesh.face_nodes[faces[i]]).x < 0.8) continue;
    EXPECT_THAT(implicit.wall[i].pressure, within(0.02, 2054.5));  // NACA Report 1135
  }
}

TEST(Steady, TheSweepsOfALargeMeshFindTheSameFlowInNoMoreSteps) {
  for (const CellShape shape : {CellShape::hexahedron, CellShape::prism}) {
    const Mesh mesh = ramp_mesh(shape, std::tan(radians(10)), 24);
    const FlowField plain = ramp_flow(mesh, {});
    const FlowField pressed = ramp_flow(mesh, {.large_mesh_width = 0});
    ASSERT_TRUE(plain.convergence.converged && pressed.convergence.converged);
    EXPECT_LE(pressed.convergence.iterations, plain.convergence.iterations);
    EXPECT_NE(pressed.trace.front().unsteadiness.rms, plain.trace.front().unsteadiness.rms);
    for (int i = 0; i < count(plain.wall); ++i)
      EXPECT_THAT(pressed.wall[i].pressure, within(1e-3, plain.wall[i].pressure));
  }
}

TEST_P(SteadyShape, SettlesRoundACornerThatEmptiesTheFlow) {
  const FlowField flow = ramp_flow(ramp_mesh(GetParam(), -1.2, 16), {.most_iterations = 3000}, 8);
  EXPECT_TRUE(flow.convergence.converged && !flow.convergence.is_damped);
  EXPECT_LT(flow.wall.back().pressure, 50);
}

TEST_P(SteadyShape, AgglomeratesAreClosedAndKeepTheVolume) {
  const MeshPart fine = distribute(Communicator::alone(), ramp_mesh(GetParam(), 0.3, 12));
  const auto [coarse, parents] = agglomerate(Communicator::alone(), fine);
  EXPECT_GT(fine.owned(), 0.6 * (1 << dimension(fine.space)) * coarse.owned());
  std::vector<double> volumes(coarse.owned());
  for (int cell = 0; cell < fine.owned(); ++cell) volumes[parents[cell]] += fine.cells[cell].volume;
  std::vector<Vec3> gaps(coarse.owned());
  for (const PartFace& face : coarse.faces) {
    gaps[face.left] += face.area * face.normal;
    gaps[face.right] += -face.area * face.normal;
  }
  for (const auto& [face, role] : coarse.boundary_faces) gaps[face.left] += face.area * face.normal;
  for (int cell = 0; cell < coarse.owned(); ++cell) {
    EXPECT_THAT(coarse.cells[cell].volume, within(1e-12, volumes[cell]));
    EXPECT_LT(norm(gaps[cell]), 1e-13);
  }
}

TEST(Steady, AMeshForAViscousSolverGivesTheSameShock) {
  for (const CellShape shape : {CellShape::quadrilateral, CellShape::hexahedron}) {
    BoxPlan plan{.shape = shape, .blocks = {24, 2, 70}};
    plan.roles[2] = plan.roles[3] = Role::symmetry;
    plan.roles[4] = Role::wall;
    plan.map = [](const Vec3& p) {
      const double height = 0.6 * std::expm1(12 * p.z) / std::expm1(12);  // The first layer is 7e-7 thick.
      return Vec3{p.x, 0.1 * p.y, height + std::tan(radians(10)) * std::max(0.0, p.x - 0.25)};
    };
    const Mesh mesh = make_box(plan);
    const FlowField flow = ramp_flow(mesh, {.most_iterations = 300});
    EXPECT_TRUE(flow.convergence.converged);
    const std::vector<int> faces = mesh.faces_with(Role::wall);
    for (int i = 0; i < count(faces); ++i) {
      if (mean_position(mesh.nodes, mesh.face_nodes[faces[i]]).x < 0.8) continue;
      EXPECT_THAT(flow.wall[i].pressure, within(0.01, 2054.5));
      EXPECT_THAT(flow.cells.at(mesh.faces[faces[i]].left).pressure, within(0.01, 2054.5));
    }
  }
}

TEST(Steady, OnlyDistortedCellsAreTakenForSlivers) {
  const auto slivers = [](double jitter) {
    const Mesh mesh = make_box({.shape = CellShape::tetrahedron, .blocks = {8, 8, 8}, .jitter = jitter});
    return count(Grid(distribute(Communicator::alone(), mesh)).slivers);
  };
  EXPECT_EQ(slivers(0.1), 0);
  EXPECT_GT(slivers(0.3), 0);
  EXPECT_LT(slivers(0.3), 0.02 * 6 * 8 * 8 * 8);
}

TEST(Steady, OnlyAutoTurnsToRungeKuttaWhenImplicitStepsStall) {
  const Mesh mesh = ramp_mesh(CellShape::quadrilateral, 0.2, 12, true);
  const FlowField settled = ramp_flow(mesh, {.scheme = Scheme::rk4});
  for (const Scheme scheme : {Scheme::automatic, Scheme::implicit}) {
    // Round-off keeps this tolerance out of reach.
    const FlowField flow = ramp_flow(mesh, {.tolerance = 1e-12, .most_iterations = 400, .scheme = scheme});
    EXPECT_FALSE(flow.convergence.converged);
    EXPECT_TRUE(flow.trace.front().is_implicit);
    EXPECT_EQ(flow.convergence.is_implicit, scheme == Scheme::implicit);
    if (scheme == Scheme::implicit) continue;
    EXPECT_THAT(flow.wall.back().pressure, within(1e-3, settled.wall.back().pressure));
  }
}

TEST(Steady, SweepsAreTheSameForEveryVectorWidth) {
  const Mesh mesh = ramp_mesh(CellShape::prism, 0.2, 7);
  const SteadyControl unfinished{.most_iterations = 4, .scheme = Scheme::implicit};
  const FlowField widest = ramp_flow(mesh, unfinished);
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    const FlowField flow = ramp_flow(mesh, unfinished);
    for (int cell = 0; cell < mesh.cells(); ++cell)
      EXPECT_THAT(flow.cells[cell].pressure, within(1e-4, widest.cells[cell].pressure)) << hwy::TargetName(target);
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Steady, StartsFromAnyVacuumButNotFromWhatIsNoNumber) {
  const MeshPart part =
      distribute(Communicator::alone(), make_box({.shape = CellShape::quadrilateral, .blocks = {2, 1, 2}}));
  FlowSolver solver(Communicator::alone(), part, Air(), {1, {900, 0, 0}, 1e5});
  for (int power = 0; power < 30; ++power) {
    const double share = std::pow(0.1, power);
    for (const double density : {1.0, share}) {
      solver.set_states(std::vector<Primitive>(part.owned(), {density, {900, 0, 0}, 1e5 * share}));
      EXPECT_GT(solver.states().front().pressure, 0);
      EXPECT_LT(solver.states().front().pressure, 1e5 * std::max(1.01 * share, 1e-3));
    }
  }
  EXPECT_THROW(solver.set_states(std::vector<Primitive>(part.owned(), {1, {}, std::nan("")})), RunError);
}

TEST(Steady, ABaseIsJudgedByItsMeanPressureAndAFrontByEachFace) {
  for (const int side : {0, 1}) {  // The wall on the low side in x faces downstream.
    BoxPlan plan{.shape = CellShape::quadrilateral, .blocks = {2, 1, 2}};
    plan.roles.at(side) = Role::wall;
    const MeshPart part = distribute(Communicator::alone(), make_box(plan));
    FlowSolver solver(Communicator::alone(), part, Air(), {1, {900, 0, 0}, 1e5});
    std::vector<Primitive> states(part.owned(), {1, {}, 1e5});
    solver.set_states(states);
    WallWatch watch(Communicator::alone(), solver);
    for (int cell = 0; cell < part.owned(); ++cell)
      states[cell].pressure += part.cells[cell].centre.z < 0.5 ? 5e3 : -5e3;
    solver.set_states(states);
    watch.sample();
    const WallChange change = watch.close_window();
    EXPECT_NEAR(change.anywhere, 5.0 / 95, 1e-5);
    EXPECT_NEAR(change.outside_wake, side == 0 ? 0 : change.anywhere, 1e-5);
  }
}

}  // namespace
}  // namespace aeroheat
