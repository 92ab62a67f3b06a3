#include <fmt/format.h>

#include <csignal>

#include "flight/checkpoint.hpp"
#include "flight/correction/viscous_plan.hpp"
#include "heating/validity.hpp"
#include "tests/support/boxes.hpp"
#include "tests/support/jobs.hpp"
#include "tests/support/properties.hpp"
#include "tests/support/scratch.hpp"

namespace aeroheat {
namespace {

const std::string viscous_cone = R"(
vehicle: {shape: sphere_cone, nose_radius: 0.05, half_angle: 10, length: 0.4, resolution: coarse}
flight: {mach: 8, altitude: 40 km}
gas: perfect
flow: {model: navier_stokes}
wall: {model: isothermal, temperature: 400}
probes: {nose: {x: 0}, flank: {x: 0.3}}
)";

double band_width(const WallValues& values) {
  return (values.heat_flux_high - values.heat_flux_low) / values.heat_flux;
}

TEST(ViscousTier, CorrectsTheHeatingNarrowsTheBandAndKeepsItsField) {
  const Job viscous(viscous_cone);
  const Job plain(viscous_cone, {"flow.model=euler"});
  for (const int probe : {0, 1}) {
    EXPECT_THAT(viscous.probe(probe).heat_flux,
                within(1e-3, viscous.probe(probe).viscous_ratio * plain.probe(probe).heat_flux));
    EXPECT_NEAR(viscous.probe(probe).viscous_ratio, 1, 0.08);
    EXPECT_LT(band_width(viscous.probe(probe)), 0.8 * band_width(plain.probe(probe)));
    EXPECT_EQ(plain.probe(probe).viscous_ratio, 1);
  }
  const ViscousQuality quality = viscous.results.flow.viscous.at(0).quality;
  EXPECT_THAT(quality.mesh_error, AllOf(testing::Gt(0), testing::Lt(0.02)));
  EXPECT_EQ(count(viscous.results.volume.value_or(KeptFlow{}).flow.states), quality.cells);
  EXPECT_EQ(viscous.results.warnings, plain.results.warnings);
}

TEST(ViscousTier, AgreesWithTheStagnationLawInEveryGas) {
  for (const auto& [gas, flight] : {std::pair{"gas=vibrating", "flight={mach: 8, altitude: 35 km}"},
                                    {"gas=equilibrium", "flight={velocity: 6000, altitude: 45 km}"}}) {
    for (const char* planet : {"planet=earth", "planet=venus"}) {
      const std::string height = fmt::format("flight.altitude={} km", planet == std::string("planet=venus") ? 85 : 42);
      const Job job(viscous_cone, {gas, flight, planet, height});
      EXPECT_NEAR(job.probe(0).viscous_ratio, 1, 0.1) << gas << planet;
      EXPECT_LT(job.results.flow.viscous.at(0).quality.unsettled_share, 0.01) << gas << planet;
    }
  }
}

TEST(ViscousTier, AgreesWithItselfOnTheAxisAndBesideIt) {
  for (const char* vehicle : {"vehicle={shape: sphere_cone, nose_radius: 2, half_angle: 65, length: 0.4}",
                              "vehicle={shape: sphere, radius: 2}"}) {
    const Job job(viscous_cone, {vehicle, "gas=equilibrium", "flight={velocity: 7500, altitude: 65 km}",
                                 "probes={tip: {x: 0}, beside: {x: 0.008}}"});
    EXPECT_THAT(job.probe(0).viscous_ratio, within(0.015, job.probe(1).viscous_ratio)) << vehicle;
  }
}

TEST(ViscousTier, AgreesWithTheDefaultHeatingOnTheSlowFlankOfAnEntryShield) {
  for (const auto& [planet, flight] : {std::pair{"planet=mars", "flight={velocity: 6500, altitude: 42 km}"},
                                       {"planet=earth", "flight={velocity: 6500, altitude: 60 km}"}}) {
    const std::vector<std::string> shield{
        "vehicle={shape: sphere_cone, nose_radius: 0.6625, half_angle: 70, length: 0.4397}",
        "gas=equilibrium",
        "wall.temperature=1500",
        "probes={inner: {x: 0.15}, middle: {x: 0.25}, outer: {x: 0.35}}",
        planet,
        flight};
    const Job job(viscous_cone, shield);
    for (const int probe : {0, 1, 2}) EXPECT_NEAR(job.probe(probe).viscous_ratio, 1, 0.17) << planet << probe;
  }
}

TEST(ViscousTier, ARadiatingWallEndsAtTheSolutionsOwnTemperature) {
  const Job radiating(viscous_cone, {"wall={model: steady, emissivity: 0.8}"});
  const WallValues& nose = radiating.probe(0);
  const Job held(viscous_cone, {fmt::format("wall.temperature={}", nose.wall_temperature)});
  EXPECT_THAT(nose.heat_flux, within(0.02, held.probe(0).heat_flux));
}

TEST(ViscousTier, NeverPassesOffASolutionThatHasNotSettled) {
  const Scratch scratch;
  std::vector<std::string> cone{
      "vehicle={shape: biconic, nose_radius: 0, half_angles: [25, 55], lengths: [0.1, 0.06], resolution: coarse}",
      "flight={mach: 12, altitude: 55 km}", "probes={a: {x: 0.08}}", "flow.database=" + (scratch / "flow.h5").string(),
      "flow.model=euler"};
  const Job stores_euler_solution(viscous_cone, cone);
  cone.back() = "flow.max_iterations=30";
  const Results results = Job(viscous_cone, cone).results;
  EXPECT_FALSE(Job(viscous_cone, cone).results.flow.viscous.at(0).is_reused);
  EXPECT_THAT(results.warnings, testing::Contains(HasSubstr("has not settled")));
  EXPECT_TRUE(std::ranges::any_of(results.march.last_nodes, [](const NodeResult& node) {
    return (node.doubts & doubt::unsteady) != 0 && band_width(node.values) > 0.5;
  }));
}

TEST(ViscousTier, IsStoredAndServesALikeWallButNoOtherRegime) {
  const Scratch scratch;
  const auto flown = [&](const char* change) {
    return Job(viscous_cone, {"flow.database=" + (scratch / "flow.h5").string(), change});
  };
  const Job first = flown("wall.temperature=400");
  const Job again = flown("wall.temperature=420");
  EXPECT_FALSE(first.results.flow.viscous.at(0).is_reused);
  EXPECT_TRUE(again.results.flow.viscous.at(0).is_reused);
  EXPECT_EQ(again.results.flow.work.residual_evaluations, 0);
  EXPECT_THAT(again.probe(1).viscous_ratio, within(1e-6, first.probe(1).viscous_ratio));
  EXPECT_TRUE(again.results.volume.value_or(KeptFlow{}).is_viscous);
  for (const char* other : {"wall.temperature=900", "heating.regime=turbulent", "gas={model: perfect, prandtl: 0.8}"})
    EXPECT_FALSE(flown(other).results.flow.viscous.at(0).is_reused) << other;
}

TEST(ViscousTier, GoesOnAfterASignalInTheMiddleOfASolution) {
  struct Signaller : Progress {
    void status(const std::string& line) override {
      if (line.find("heat flux") != std::string::npos && ++reports == 8) std::raise(SIGUSR1);
    }
    int reports = 0;
  } signaller;
  const Scratch scratch;
  const Job whole(viscous_cone);
  const JobOptions options{false, scratch / "checkpoint", true};
  EXPECT_THROW(run_job(Communicator::alone(), whole.setup, whole.vehicle, signaller, options), Stopped);
  const auto is_partial = [](const auto& file) { return file.path().filename().string().starts_with("partial_"); };
  EXPECT_TRUE(std::ranges::any_of(std::filesystem::directory_iterator(scratch / "checkpoint"), is_partial));
  EXPECT_THAT(Job(viscous_cone, {}, Communicator::alone(), options).probe(1).heat_flux,
              within(3e-3, whole.probe(1).heat_flux));
  EXPECT_FALSE(std::ranges::any_of(std::filesystem::directory_iterator(scratch / "checkpoint"), is_partial));
}

TEST(ViscousTier, TwoSolutionsServeAClimbAndReachTheSizing) {
  const std::vector<std::string> climb{
      "flight={trajectory: [{time: 0, mach: 5, altitude: 45 km}, {time: 60, mach: 9, altitude: 60 km}]}",
      "output.interval=6"};
  const Job flight(viscous_cone, climb);
  EXPECT_THAT(count(flight.results.flow.viscous), AllOf(testing::Ge(2), testing::Le(3)));
  const Job point(viscous_cone, {"flight={mach: 7, altitude: 52.5 km}"});
  EXPECT_THAT(flight.results.march.history.at(5).probes[1].heat_flux, within(0.02, point.probe(1).heat_flux));

  const auto mass = [&](const char* model) {
    const std::vector<std::string> sized{"flight={mach: 8, altitude: 65 km, duration: 100}", model,
                                         "wall={layers: [{material: li900, thickness: 5 mm}, {material: "
                                         "aluminium_2024, thickness: 1 mm}], sizing: {back_temperature: 330}}"};
    const Job job(viscous_cone, sized, Communicator::alone(), {.sizes = true});
    return std::pair{job.results.march.mass, job.probe(0).viscous_ratio};
  };
  const auto [corrected, ratio] = mass("flow.model=navier_stokes");
  EXPECT_GT((corrected - mass("flow.model=euler").first) * (ratio - 1), 0);
}

TEST(ViscousTier, SolvesAnImportedMeshAsItDoesTheBuiltInShape) {
  const Scratch scratch;
  const double slope = std::tan(radians(10));
  const auto wedge = [&](const Vec3& at) {
    const double x = at.x * (0.2 + 0.8 * at.x);
    return Vec3{x, 0, slope * x + at.z * (0.02 + 0.25 * x)};
  };
  const Job built(viscous_cone,
                  {"vehicle={shape: wedge, nose_radius: 0, half_angle: 10, length: 1, resolution: coarse}",
                   "probes={a: {x: 0.7}}"});
  for (const CellShape shape : {CellShape::quadrilateral, CellShape::triangle}) {
    const auto file =
        scratch.write("wedge.msh", gmsh_text(make_box({.shape = shape, .blocks = {50, 1, 24}, .map = wedge})));
    const Job imported(
        viscous_cone,
        {fmt::format("vehicle={{mesh: {}, boundaries: {{wall: z0, farfield: [x0, x1, z1]}}}}", file.string()),
         "probes={a: {x: 0.7}}"});
    EXPECT_THAT(imported.probe(0).heat_flux, within(0.03, built.probe(0).heat_flux));
  }
}

TEST(ViscousTier, TellsTheSidesOfASheetApart) {
  const Job plate(viscous_cone, {"vehicle={shape: flat_plate, length: 1, resolution: coarse}",
                                 "flight.angle_of_attack=5", "probes={}"});
  for (int node = 0; node < count(plate.nodes()); ++node) {
    const double x = plate.vehicle.surface.nodes[node].x;
    EXPECT_TRUE(x < 0.1 || std::abs(plate.nodes()[node].values.viscous_ratio - 1) < 0.1) << x;
  }
}

TEST(ViscousTier, SettlesOnAColdWallAtTheSpeedOfALunarReturn) {
  const Job job(viscous_cone, {"vehicle={shape: sphere, radius: 1.2, resolution: coarse}", "gas=equilibrium",
                               "flight={velocity: 11000, altitude: 60 km}", "wall.temperature=290"});
  EXPECT_LT(job.results.flow.viscous.at(0).quality.unsettled_share, 0.01);
  EXPECT_NEAR(job.probe(0).viscous_ratio, 1, 0.15);
}

TEST(ViscousTier, LeavesARarefiedFlightToTheBridgeAndSaysSo) {
  const Job job(viscous_cone, {"flight={mach: 20, altitude: 100 km}"});
  EXPECT_EQ(job.probe(0).viscous_ratio, 1);
  EXPECT_THAT(job.results.warnings, testing::Contains(HasSubstr("too thin")));
}

TEST(ViscousTier, PlacesItsSolutionsWhereTheHeatIs) {
  const Case setup = parse_case(
      viscous_cone, "case.yaml",
      {"flight={trajectory: [{time: 0, mach: 20, altitude: 80 km}, {time: 100, mach: 0.5, altitude: 10 km}]}"});
  EXPECT_TRUE(rc::check([&] {
    const double peak = any_between(10, 80);
    std::vector<SurveyedTime> survey;
    for (int time = 0; time <= 100; time += 4)
      survey.push_back({setup.trajectory.at(time), std::exp(-square((time - peak) / 8))});
    const std::vector<int> chosen = place_solutions(survey, std::nullopt);
    RC_ASSERT(!chosen.empty() && chosen.size() <= 5U);
    for (const int time : chosen) RC_ASSERT(std::abs(survey[time].state.time - peak) < 20);
    RC_ASSERT(place_solutions(survey, 3).size() == 3U);
  }));
}

TEST(ViscousTier, RefusesWhatItCannotCorrect) {
  for (const auto& [change, remedy] : {std::pair{"flow.viscous_solutions=2.5", "whole number"},
                                       {"flow.viscous_solutions=[7]", "not in the flight"},
                                       {"flow={model: euler, viscous_solutions: 2}", "navier_stokes"},
                                       {"heating={method: prescribed, heat_flux: 1000}", "prescribed"},
                                       {"vehicle={shape: cylinder, radius: 0.1, sweep: 40}", "swept"}}) {
    const std::vector<std::string> overrides{change};
    EXPECT_THAT(message_of<InputError>([&] { parse_case(viscous_cone, "case.yaml", overrides); }), HasSubstr(remedy));
  }
}

}  // namespace
}  // namespace aeroheat
