#include <random>
#include "flight/flow/hybrid_fitter.hpp"
#include "heating/validity.hpp"
#include "mesh/wall/surface_point.hpp"
#include "tests/support/facets.hpp"
#include "tests/support/jobs.hpp"
#include "tests/support/scratch.hpp"

namespace aeroheat {
namespace {

std::string at_mach_six(const std::string& vehicle) {
  return fmt::format(
      "{{vehicle: {{{}, resolution: coarse}}, flight: {{mach: 6, altitude: 30 km}}, wall: {{model: isothermal, "
      "temperature: 300}}}}",
      vehicle);
}

Job flown_from_stl(const TriangleMesh& facets, const std::vector<std::string>& overrides) {
  const Scratch folder;
  return Job(at_mach_six("geometry: " + folder.write("body.stl", as_stl(facets)).string()), overrides);
}

const std::string delta_winged =
    "shape: winged_body, nose_radius: 0.05, radius: 0.08, ogive_length: 0.15, length: 1.1, "
    "wings: {x: 0.2, root_chord: 0.9, tip_chord: 0.2, span: 0.4, sweep: 60, edge_radius: 0.03}";

TEST(Surfaces, AFacetedSphereConeIsHeatedLikeTheBuiltInOneUpToItsRim) {
  const std::vector<std::string> pitched{"flight.angle_of_attack=6"};
  const Job faceted = flown_from_stl(sphere_cone_facets(0.15, radians(9), 1, 40), pitched);
  const Job built_in(at_mach_six("shape: sphere_cone, nose_radius: 0.15, half_angle: 9, length: 1"), pitched);
  EXPECT_THAT(faceted.results.march.peaks.heat_flux.value, within(0.04, built_in.results.march.peaks.heat_flux.value));

  const Surface& wall = faceted.vehicle.surface;
  double squares = 0;
  int compared = 0;
  for (int node = 0; node < wall.solved_nodes; ++node) {
    if (wall.shapes[node].normal.x > 0.9) continue;  // The built-in shape has no base.
    const SurfacePoint twin = nearest_point(built_in.vehicle.surface, wall.nodes[node]);
    const auto error = [&](double WallValues::*field) {
      return faceted.nodes()[node].values.*field / twin.interpolate([&](int other) {
        return built_in.nodes()[other].values.*field;
      }) - 1;
    };
    EXPECT_LT(std::abs(error(&WallValues::pressure)), 0.25) << describe_position(wall.nodes[node]);
    if (wall.nodes[node].x > 0.95) continue;
    squares += square(error(&WallValues::heat_flux));
    ++compared;
  }
  EXPECT_LT(std::sqrt(squares / compared), 0.04);
}

TEST(SharedMesh, IsChosenInAnyOrderAndOnlyAmongLikeShocks) {
  std::vector<FreeStream> streams;
  for (const auto& [mach, incidence] :
       {std::pair{2.0, 0}, {2.6, 0}, {5.7, 0}, {6.3, 0}, {7.0, 0}, {7.0, 4}, {12.0, 0}}) {
    const Case setup =
        parse_case(at_mach_six("shape: sphere_cone, nose_radius: 0.1, half_angle: 9, length: 1"), "case.yaml",
                   {fmt::format("flight.mach={}", mach), fmt::format("flight.angle_of_attack={}", incidence)});
    streams.push_back(setup.trajectory.at(0).stream);
  }
  std::vector<FreeStream> shuffled = streams;
  for (unsigned seed = 0; seed < 8; ++seed) {
    std::ranges::shuffle(shuffled, std::mt19937(seed));
    for (int index = 0; index < count(streams); ++index) {
      const std::optional<FreeStream> fitted = stream_to_fit(shuffled, streams[index]);
      EXPECT_EQ(fitted ? fitted->speed : 0, index >= 2 && index <= 4 ? streams[2].speed : 0) << index;
    }
  }
}

TEST(Surfaces, AMeshFittedAtAnotherMachNumberHeatsAsItsOwnDoes) {
  const TriangleMesh facets = sphere_cone_facets(0.15, radians(9), 0.6, 30);
  const Job own = flown_from_stl(facets, {"flight.mach=7"});
  const Job shared = flown_from_stl(
      facets, {"flight={trajectory: [{time: 0, mach: 5.8, altitude: 30 km}, {time: 9, mach: 7, altitude: 30 km}]}"});
  const std::vector<AnchorReport>& anchors = shared.results.flow.anchors;
  ASSERT_GE(anchors.size(), 2U);
  for (const AnchorReport& anchor : anchors) EXPECT_EQ(anchor.cells, anchors.front().cells);
  EXPECT_NE(anchors.front().cells, own.results.flow.anchors.front().cells);
  double sum = 0;
  int compared = 0;
  for (int node = 0; node < count(own.nodes()); ++node) {
    if (own.vehicle.surface.nodes[node].x > 0.57) continue;
    const double error = std::abs(shared.nodes()[node].values.heat_flux / own.nodes()[node].values.heat_flux - 1);
    EXPECT_LT(error, 0.05) << describe_position(own.vehicle.surface.nodes[node]);
    sum += error;
    ++compared;
  }
  EXPECT_LT(sum / compared, 0.01);
}

TEST(Surfaces, AFlatFaceIsHeatedEvenlyAndLikeTheBuiltInOne) {
  const std::vector<std::string> probes{"probes={up: {at: [0, 0, 0.1]}, side: {at: [0, 0.1, 0]}}"};
  const Job faceted = flown_from_stl(revolved_facets({{0, 0}, {0, 0.2}, {0.4, 0.2}, {0.4, 0}}, 24), probes);
  const Job built_in(at_mach_six("shape: profile, points: [[0, 0], [0, 0.2], [0.4, 0.2]], smooth: false"), probes);
  EXPECT_THAT(faceted.probe(0).heat_flux, within(0.1, faceted.probe(1).heat_flux));
  EXPECT_THAT(faceted.probe(0).heat_flux, within(0.15, built_in.probe(0).heat_flux));
}

TEST(Surfaces, ASharpSweptWedgeSettlesOnTheObliqueShock) {
  // A flat top, and a keel that falls 1 in 10 on a delta of 31 degrees of sweep.
  const TriangleMesh delta{{{0, 0, 0}, {1, 1.7, 0}, {1, -1.7, 0}, {1, 0, -0.1}},
                           {{0, 1, 2}, {0, 3, 1}, {0, 2, 3}, {1, 3, 2}}};
  const Job job =
      flown_from_stl(delta, {"gas=perfect", "probes={under: {at: [0.7, 0.6, -0.1]}, top: {at: [0.7, 0.6, 0.1]}}"});
  const Convergence& convergence = job.results.flow.anchors.front().convergence;
  EXPECT_FALSE(convergence.is_damped);
  EXPECT_LT(convergence.iterations, 400);
  // Across the edge the Mach number is 5.17, and the wall turns the flow by 6.62 degrees (NACA Report 1135).
  EXPECT_THAT(job.probe(0).pressure / job.stream().gas.pressure, within(0.03, 2.206));
  EXPECT_THAT(job.probe(1).pressure / job.stream().gas.pressure, within(0.01, 1));
}

TEST(Surfaces, ALeadingEdgeIsHeatedLikeTheInfiniteSweptCylinder) {
  for (const std::string model : {"flow.model=newtonian", "flow.model=euler"}) {
    const Job winged(at_mach_six(delta_winged), {model});
    const Job cylinder(at_mach_six("shape: cylinder, radius: 0.03, sweep: 60"), {model});
    const Surface& wall = winged.vehicle.surface;
    for (const double y : {0.32, 0.37, 0.42}) {
      double peak = 0;
      for (int node = 0; node < wall.solved_nodes; ++node) {
        if (std::abs(wall.nodes[node].y - y) < 0.01) peak = std::max(peak, winged.nodes()[node].values.heat_flux);
      }
      EXPECT_THAT(peak, within(0.15, cylinder.results.march.peaks.heat_flux.value)) << model << ", y = " << y;
    }
  }
}

TEST(Surfaces, ABuiltInShapeFliesBaseFirstAsAClosedBody) {
  const Job job(at_mach_six("shape: sphere_cone, nose_radius: 0.2, half_angle: 20, length: 0.6"),
                {"flight.angle_of_attack=180", "gas=perfect", "probes={base: {at: [0.6, 0, 0]}}"});
  EXPECT_THAT(job.probe(0).pressure, within(0.04, job.stream().pitot.pressure));
  // A flat disc in hypersonic flow has about 0.9 of the pitot pressure on its face. The nodes of its rim share their
  // value with the lee, which costs a coarse wall some of that.
  EXPECT_THAT(job.results.march.forces.drag_coefficient,
              within(0.1, 0.9 * job.stream().pitot.pressure / job.stream().dynamic_pressure()));
  const auto is_restless = [](const NodeResult& node) { return (node.doubts & doubt::unsteady) != 0; };
  EXPECT_TRUE(std::ranges::any_of(job.nodes(), is_restless));
}

TEST(Surfaces, TheLeeOfWingsAtHighIncidenceDoesNotHoldUpTheRun) {
  const Job job(at_mach_six(delta_winged),
                {"flight={mach: 18, altitude: 60 km, angle_of_attack: 55}", "flow.max_iterations=300",
                 "probes={wing: {at: [0.85, 0.25, -0.03]}}",
                 "vehicle.fins={count: 1, phi: 0, x: 0.7, root_chord: 0.4, tip_chord: 0.2, span: 0.2, sweep: 45, "
                 "edge_radius: 0.02}"});
  for (const NodeResult& node : job.nodes()) {
    if ((node.doubts & doubt::unsteady) == 0) continue;
    EXPECT_LT(node.values.pressure, 0.3 * job.stream().pitot.pressure);
  }
  // Newton's law, for the flat underside of the wing.
  EXPECT_THAT(job.probe(0).pressure, within(0.2, job.stream().pitot.pressure * square(std::sin(radians(55)))));
}

TEST(Surfaces, WideConesAtIncidenceAreHeatedAlikeOnTwoMeshes) {
  for (const auto& [shape, angle] :
       {std::pair{"nose_radius: 0.01, half_angle: 45", 36}, {"nose_radius: 0.33, half_angle: 57", 19}}) {
    const auto peak = [&, cone = shape, incidence = angle](const char* resolution) {
      return Job(at_mach_six(fmt::format("shape: sphere_cone, {}, length: 0.7", cone)),
                 {"flight.mach=5", fmt::format("flight.angle_of_attack={}", incidence), resolution})
          .results.march.peaks.heat_flux.value;
    };
    EXPECT_THAT(peak("vehicle.resolution=coarse"), within(0.08, peak("vehicle.resolution=medium"))) << shape;
  }
}

TEST(Surfaces, PanelsThatDoNotSitOnTheBodyAreRefused) {
  for (const auto& [change, remedy] : {std::pair{"x=0.5", "past the end"},
                                       {"x=0.02", "on the nose"},
                                       {"edge_radius=0.07", "too thick"},
                                       {"tip_chord=0.05", "needs a chord"},
                                       {"count=2.5", "whole number"}}) {
    const std::vector overrides{std::string("vehicle.wings.") + change};
    EXPECT_THAT([&] { parse_case(at_mach_six(delta_winged), "case.yaml", overrides); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(remedy)));
  }
}

}  // namespace
}  // namespace aeroheat
