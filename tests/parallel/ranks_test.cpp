#include <fmt/format.h>

#include "mesh/layers/wall_layers.hpp"
#include "solver/viscous/viscous_field.hpp"
#include "tests/support/flows.hpp"
#include "tests/support/jobs.hpp"
#include "tests/support/scratch.hpp"

// Every rank runs these. An ASSERT would leave the others waiting, so there are only EXPECTs.
namespace aeroheat {
namespace {

/// Slabs in z: only rank 0 touches the low side.
MeshPart slabs(const Communicator& world, const Mesh& mesh) {
  std::vector<int> ranks;
  for (const CellGeometry& cell : cell_geometry(mesh))
    ranks.push_back(static_cast<int>(cell.centre.z / bounding_box(mesh.nodes).high.z * world.size()));
  return distribute(world, mesh, ranks);
}

TEST(Ranks, AnErrorOnOneIsThrownOnAll) {
  const Communicator world = Communicator::world();
  const auto fail_on_last = [&] {
    if (world.rank() == world.size() - 1) throw InputError("from the last");
  };
  EXPECT_EQ(message_of<InputError>([&] { world.together(fail_on_last); }), "from the last");
}

/// `shift` moves the trouble by so many cells, so that its edge lies on a boundary between ranks in some run.
void expect_conserved_through_fallback(int shift) {
  const Communicator world = Communicator::world();
  BoxPlan plan{.shape = CellShape::quadrilateral, .blocks = {3, 1, 12 * world.size()}};
  plan.roles.fill(Role::wall);
  const MeshPart part = slabs(world, make_box(plan));
  // Two streams rush apart and shear at each boundary between ranks. At the ends nothing moves.
  UnsteadyFlow flow(world, part, {1, {}, 1}, [&](const Vec3& p) {
    const double from_boundary =
        p.z * world.size() - shift / 12.0 - std::clamp(std::round(p.z * world.size()), 1.0, world.size() - 1.0);
    if (std::abs(from_boundary) > 0.3) return Primitive{1, {}, 1};
    return from_boundary > 0 ? Primitive{1, {0, 0, 30}, 1e-3} : Primitive{0.5, {30, 0, -10}, 1e-3};
  });
  const auto total = [&](double Conserved::*field) {
    double sum = 0;
    for (int cell = 0; cell < part.owned(); ++cell)
      sum += part.cells[cell].volume * (flow.solver().conserved()[cell].*field);
    return world.sum(sum);
  };
  const double mass = total(&Conserved::mass);
  const double energy = total(&Conserved::energy);
  flow.march(0.008 / world.size(), 30);
  EXPECT_GE(flow.solver().fallback_cells(), 3 * (world.size() - 1));
  EXPECT_THAT(total(&Conserved::mass), within(2e-7, mass));
  EXPECT_THAT(total(&Conserved::energy), within(2e-7, energy));
}

TEST(Ranks, MassAndEnergyAreConservedWhenTheFallbackActsOnTheirBoundaries) {
  for (int shift = -3; shift <= 3; ++shift) expect_conserved_through_fallback(shift);
}

TEST(Ranks, AgreeOnEveryCellShapeWhenOnlyOneOwnsTheWall) {
  const Communicator world = Communicator::world();
  for (const CellShape shape : all_cell_shapes) {
    BoxPlan plan{.shape = shape, .blocks = {6, 2, 14}, .jitter = 0.15};
    plan.roles[2] = plan.roles[3] = Role::symmetry;
    plan.roles[4] = Role::wall;
    const Mesh mesh = make_box(plan);
    const auto pressures = [&](const Communicator& group, const SteadyControl& control) {
      const MeshPart part = slabs(group, mesh);
      FlowSolver solver(group, part, Air(), {1, {900, 0, -150}, 1e5});
      EXPECT_EQ(solver.grid().walls.empty(), !group.is_root());
      EXPECT_TRUE(march_to_steady(group, solver, dimension(mesh.space), control).convergence.converged);
      std::map<int, double> by_cell;
      const std::vector<Primitive> states = solver.states();
      for (int cell = 0; cell < part.owned(); ++cell) by_cell[part.mesh_cells[cell]] = states[cell].pressure;
      return by_cell;
    };
    // Runge-Kutta steps are the same on any ranks. Sweeps are not, so only their end is.
    for (const SteadyControl& control :
         {SteadyControl{.scheme = Scheme::rk4}, {.tolerance = 3e-6, .scheme = Scheme::implicit}}) {
      const auto serial = pressures(Communicator::alone(), control);
      for (const auto& [cell, pressure] : pressures(world, control))
        EXPECT_THAT(pressure, within(2e-5, serial.at(cell))) << static_cast<int>(shape);
    }
  }
}

void expect_same_as_one_rank(const std::string& text, double share = 2e-4, double floor = 1e-9) {
  const Job shared(text, {}, Communicator::world());
  if (!Communicator::world().is_root()) return;
  const Job serial(text);
  for (int node = 0; node < count(serial.nodes()); ++node) {
    for (const WallField& field : wall_fields) {
      const double expected = serial.nodes()[node].values.*field.value;
      EXPECT_NEAR(shared.nodes()[node].values.*field.value, expected, share * std::abs(expected) + floor)
          << field.name << " at node " << node;
    }
  }
  const MarchResults& a = shared.results.march;
  const MarchResults& b = serial.results.march;
  EXPECT_THAT(a.peaks.wall_temperature.value, within(1e-4, b.peaks.wall_temperature.value));
  EXPECT_THAT(a.forces.drag_coefficient, within(1e-4, b.forces.drag_coefficient));
  EXPECT_THAT(a.mass, within(1e-12, b.mass));
  EXPECT_EQ(shared.results.warnings.size(), serial.results.warnings.size());
}

const std::string wall = "wall: {layers: [{material: fused_silica, thickness: 5 mm}]}";

TEST(Ranks, AgreeOnAWholeFlightIn3D) {
  expect_same_as_one_rank(
      fmt::format("{{vehicle: {{shape: sphere, radius: 0.2, resolution: coarse}}, flight: {{trajectory: [{{time: 0, "
                  "mach: 5, altitude: 40 km, "
                  "angle_of_attack: 4}}, {{time: 50, mach: 6, altitude: 45 km, angle_of_attack: 4}}]}}, {}}}",
                  wall));
}

TEST(Ranks, AgreeOnTransitionSwallowingAndTheMarchedLayerInHotAir) {
  for (const char* method : {"reference_enthalpy", "boundary_layer"}) {
    expect_same_as_one_rank(
        fmt::format("{{vehicle: {{shape: sphere_cone, nose_radius: 0.02, half_angle: 10, length: 1, resolution: "
                    "coarse}}, flight: {{mach: 10, altitude: 30 km}}, "
                    "heating: {{method: {}, regime: transitional, transition: {{re_theta_over_mach: 120}}, catalysis: "
                    "none}}, wall: {{model: isothermal}}}}",
                    method));
  }
}

TEST(Ranks, AgreeOnATurbulentViscousFlowWhoseLinesStayWhole) {
  const Communicator world = Communicator::world();
  const Mesh plain =
      make_box({CellShape::prism,
                {10, 3, 6},
                {Role::farfield, Role::farfield, Role::symmetry, Role::symmetry, Role::wall, Role::farfield},
                0.1});
  const LayeredMesh layered = add_wall_layers(plain, {[](const Vec3&, const Vec3&) { return 1e-4; }}).layered;
  const auto heat_fluxes = [&](const Communicator& group) {
    FlowSolver solver(group, measure_cutout(group, cut_mesh(group, layered.mesh, layered.lines)), Air(),
                      {0.01, {900, 0, -100}, 700});
    solver.make_viscous({[](const Vec3&, const Vec3&) { return WallCondition{.intermittency = 1}; }, true});
    const ViscousField field = march_to_steady_heat(group, solver, {.tolerance = 5e-4});
    std::map<int, double> by_face;
    for (int i = 0; i < count(field.wall); ++i) by_face[solver.grid().walls[i].mesh_face] = field.wall[i].heat_flux;
    return by_face;
  };
  const auto serial = heat_fluxes(Communicator::alone());
  for (const auto& [face, flux] : heat_fluxes(world)) EXPECT_THAT(flux, within(2e-3, serial.at(face)));
}

TEST(Ranks, AgreeOnViscousSolutionsThatTeamsShare) {
  expect_same_as_one_rank(
      "{vehicle: {shape: sphere, radius: 0.1, resolution: coarse}, flow: {model: navier_stokes, viscous_solutions: 3}, "
      "flight: {trajectory: [{time: 0, mach: 5, altitude: 40 km}, {time: 50, mach: 8, altitude: 50 km}]}, wall: "
      "{model: steady}}",
      2e-3);
}

TEST(Ranks, AgreeOnLateralConductionAcrossZones) {
  for (const char* model : {"model: steady, back: {temperature: 300}", "model: transient"}) {
    expect_same_as_one_rank(fmt::format(
        "{{vehicle: {{shape: sphere, radius: 0.02, resolution: coarse}}, flight: {{mach: 5, altitude: 40 km, "
        "angle_of_attack: 4, duration: 5}}, flow: {{model: newtonian}}, output: {{interval: 5}}, wall: {{{}, "
        "lateral_conduction: true, tolerance: 0.01, layers: [{{material: steel_304, thickness: 3 mm}}], zones: "
        "[{{name: "
        "cap, where: {{x: [0, 0.005]}}, layers: [{{material: carbon_carbon, thickness: 5 mm}}]}}]}}}}",
        model));
  }
}

TEST(Ranks, AgreeOnAnAblatingFinAndOnARecedingNose) {
  // The columns of a batch iterate together, until each rate of recession is within 0.2%, or is next to nothing.
  expect_same_as_one_rank(
      "{vehicle: {shape: wedge, nose_radius: 2 mm, half_angle: 1, length: 0.3, resolution: coarse}, flow: {model: "
      "newtonian}, flight: {mach: 7, altitude: 35 km, angle_of_attack: 10, duration: 5}, wall: {layers: [{material: "
      "teflon, thickness: 20 mm}]}}",
      4e-3, 1e-7);
  expect_same_as_one_rank(
      "{vehicle: {shape: sphere, radius: 20 mm, resolution: coarse}, flow: {model: newtonian}, flight: {mach: 10, "
      "altitude: 25 km, duration: 3}, wall: {shape_change: true, layers: [{material: teflon, thickness: 8 mm}]}}",
      4e-3, 1e-7);
}

TEST(Ranks, AgreeWhenThereAreFewerCellsAndWallNodesThanRanks) {
  const Scratch scratch;
  const auto path =
      scratch.write("tiny.msh", gmsh_text(make_box({.shape = CellShape::quadrilateral, .blocks = {1, 1, 2}})));
  expect_same_as_one_rank(fmt::format(
      "{{vehicle: {{mesh: {}, boundaries: {{wall: z0, farfield: [x0, x1, z1]}}}}, flight: {{mach: 3, altitude: 30 km, "
      "angle_of_attack: -3, duration: 20}}, {}}}",
      path.string(), "wall: {lateral_conduction: true, layers: [{material: fused_silica, thickness: 5 mm}]}"));
}

}  // namespace
}  // namespace aeroheat
