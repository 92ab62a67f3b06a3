#include <fmt/format.h>

#include "flight/checkpoint.hpp"
#include "tests/support/jobs.hpp"
#include "tests/support/properties.hpp"
#include "tests/support/scratch.hpp"

namespace aeroheat {
namespace {

using testing::Contains;

TEST(Scattered, BlendsOntoAnyTargetAmongThePointsWithNoMoreSpreadThanItWasMadeWith) {
  EXPECT_TRUE(rc::check([] {
    std::vector<FlightPlace> points(1 + any_index(12));
    const int axes = 1 + any_index(4);
    FlightPlace target{};
    for (FlightPlace& point : points) {
      for (int k = 0; k < axes; ++k) target.at(k) += (point.at(k) = any_index(4)) / count(points);
    }
    const ScatteredBlend blend = blend_scattered(points, target);
    FlightPlace reached{};
    for (const auto& [index, share] : blend.weights) {
      for (int k = 0; k < 4; ++k) reached.at(k) += share * points[index].at(k);
    }
    double spread = 0;
    for (const FlightPlace& point : points) spread += square(distance_between(point, target)) / count(points);
    RC_ASSERT(distance_between(reached, target) < 1e-6);
    RC_ASSERT(blend.spread() < spread + 1e-5);
    RC_ASSERT(blend_scattered(points, {4, 0, 0, 0}).miss > 0.999);
  }));
}

const std::string climbing_nose = R"(
vehicle: {shape: sphere, radius: 0.1, resolution: coarse}
flight: {trajectory: [{time: 0, mach: 4, altitude: 30 km}, {time: 40, mach: 6, altitude: 40 km}]}
gas: perfect
wall: {layers: [{material: li900, thickness: 5 mm}, {material: aluminium_2024, thickness: 1 mm}],
       sizing: {back_temperature: 330}}
probes: {side: {x: 0.05}}
output: {interval: 4}
)";

TEST(AnchorPlan, EstimatesTheErrorOfAKnownBendAndHalvesTheWorstStep) {
  const Case setup = parse_case(climbing_nose, "case.yaml");
  AnchorPlan plan(setup.air, setup.trajectory);
  std::map<AnchorKey, SurfaceFlow> flows;
  const auto flow_at = [&](const AnchorKey& key) -> const SurfaceFlow& {
    return flows[key] = {{{.log_pressure = square(std::log(plan.condition(key).stream.mach() - 0.5))}}};
  };
  const double step = std::log(5.5 / 3.5) / 2;
  for (const double widest : {step, step, step / 2}) {
    const InterpolationError worst = plan.estimate_error(std::vector{1.0}, flow_at).value_or(InterpolationError{});
    EXPECT_THAT(worst.error, within(0.12, square(widest) / 4));
    plan.add(worst.condition);
  }
}

TEST(FlowDatabase, ServesOtherWallsAndFlightsButNoOtherShapeGasOrFile) {
  const Scratch scratch;
  const auto flown = [&](std::vector<std::string> overrides) {
    overrides.push_back("flow.database=" + (scratch / "new/flow.h5").string());
    return Job(climbing_nose, overrides);
  };
  const Job first = flown({});
  const Job again = flown({"wall.tolerance=1e-3"});
  EXPECT_EQ(first.results.flow.reused, 0);
  EXPECT_EQ(again.results.flow.reused, count(first.results.flow.anchors));
  EXPECT_EQ(again.results.flow.work.residual_evaluations, 0);
  EXPECT_NEAR(again.probe(0).wall_temperature, first.probe(0).wall_temperature, 1e-9);
  EXPECT_EQ(count(again.results.volume.value_or(KeptFlow{}).flow.mesh.cell_shapes),
            first.results.flow.anchors.back().cells);
  EXPECT_LT(first.results.flow.interpolation_error.value_or(1), most_interpolation_error);

  const std::string between = "flight={mach: 4.4, altitude: 20 km, duration: 1}";
  const Job inside = flown({between});
  EXPECT_EQ(inside.results.flow.work.residual_evaluations, 0);
  EXPECT_THAT(inside.probe(0).heat_flux, within(0.01, Job(climbing_nose, {between}).probe(0).heat_flux));
  const FlowStatistics further = flown({"flight.trajectory.1.mach=7"}).results.flow;
  EXPECT_EQ(count(further.anchors) - further.reused, 1);
  for (const char* other : {"vehicle.radius=0.1001", "gas=vibrating"})
    EXPECT_EQ(flown({between, other}).results.flow.reused, 0) << other;

  const auto notes = scratch.write("notes.h5", "not to be lost");
  EXPECT_THAT(message_of<InputError>([&] { Job(climbing_nose, {"flow.database=" + notes.string()}); }),
              HasSubstr("no aeroheat flow database"));
}

TEST(AnchorPlan, ARunAddsAnchorsWhereTheFlowBendsUntilItsErrorIsWithinTheLimit) {
  // At Mach 20 the pressure on a plate about triples in the first step of incidence.
  const std::string plate = R"({vehicle: {shape: flat_plate, length: 1, resolution: coarse}, gas: perfect,
      flight: {trajectory: [{time: 0, mach: 20, altitude: 50 km}, {time: 8, mach: 20, altitude: 50 km, angle_of_attack: 8}]},
      wall: {model: isothermal}, probes: {a: {x: 0.8, phi: 180}}, output: {interval: 1}})";
  const Job job(plate);
  EXPECT_GT(job.results.flow.anchors.size(), AnchorLattice(job.setup.air, job.setup.trajectory).route().size());
  EXPECT_LT(job.results.flow.interpolation_error.value_or(1), most_interpolation_error);
  for (const int angle : {1, 2, 4, 7}) {
    const Job exact(plate, {fmt::format("flight={{mach: 20, altitude: 50 km, angle_of_attack: {}}}", angle)});
    EXPECT_THAT(job.results.march.history.at(angle).probes[0].pressure,
                within(most_interpolation_error, exact.probe(0).pressure));
  }
}

struct NoteKeeper : Progress {
  void note(const std::string& line) override { text += line; }
  std::string text;
};

void expect_same_history(const MarchResults& resumed, const MarchResults& fresh) {
  ASSERT_EQ(resumed.history.size(), fresh.history.size());
  for (int row = 0; row < count(fresh.history); ++row) {
    for (const WallField& field : wall_fields) {
      EXPECT_THAT(resumed.history[row].probes.at(0).*field.value,
                  within(2e-3, fresh.history[row].probes[0].*field.value))
          << field.name;
      EXPECT_THAT(resumed.snapshots.at(row).nodes.at(2).values.*field.value,
                  within(2e-3, fresh.snapshots[row].nodes.at(2).values.*field.value))
          << field.name;
    }
  }
}

TEST(StoredFormats, Version1OfTheDatabaseAndOfTheCheckpointOpensWhole) {
  const Scratch scratch;
  std::filesystem::copy(STORED_FILES "/version_1", scratch / "", std::filesystem::copy_options::recursive);
  NoteKeeper notes;
  const Communicator alone = Communicator::alone();
  const Case setup = load_case(alone, scratch / "ramp.yaml", {});
  const Vehicle vehicle = prepare_vehicle(alone, setup);
  const Results resumed = run_job(alone, setup, vehicle, notes, {false, scratch / "checkpoint", true});
  EXPECT_THAT(notes.text, HasSubstr("Stored solution"));
  EXPECT_EQ(resumed.flow.work.residual_evaluations, 0);
  EXPECT_EQ(resumed.volume.value_or(KeptFlow{}).cells, vehicle.cells);

  const Results fresh = run_job(alone, setup, vehicle, notes);
  EXPECT_THAT(resumed.warnings, Contains(HasSubstr("heating has since been corrected")));
  EXPECT_EQ(resumed.warnings.size(), fresh.warnings.size() + 1);
  expect_same_history(resumed.march, fresh.march);
}

TEST(StoredFormats, Version2OfTheCheckpointAndOfTheMaterialFileOpensWhole) {
  const Scratch scratch;
  std::filesystem::copy(STORED_FILES "/version_2", scratch / "", std::filesystem::copy_options::recursive);
  const Communicator alone = Communicator::alone();
  const Case setup = load_case(alone, scratch / "plug.yaml", {});
  const Vehicle vehicle = prepare_vehicle(alone, setup);
  NoteKeeper notes;
  const Results resumed = run_job(alone, setup, vehicle, notes, {false, scratch / "checkpoint", true});
  EXPECT_THAT(notes.text, HasSubstr("going on from"));
  const Results fresh = run_job(alone, setup, vehicle, notes);
  EXPECT_EQ(resumed.warnings, fresh.warnings);
  expect_same_history(resumed.march, fresh.march);
  EXPECT_GT(resumed.march.history.back().probes[0].recession, 1e-4);
}

TEST(StoredFormats, Version3OfTheCheckpointOpensWholeWithItsViscousSolution) {
  const Scratch scratch;
  std::filesystem::copy(STORED_FILES "/version_3", scratch / "", std::filesystem::copy_options::recursive);
  const Communicator alone = Communicator::alone();
  const Case setup = load_case(alone, scratch / "ramp.yaml", {});
  const Vehicle vehicle = prepare_vehicle(alone, setup);
  NoteKeeper notes;
  const Results resumed = run_job(alone, setup, vehicle, notes, {false, scratch / "checkpoint", true});
  EXPECT_THAT(notes.text, AllOf(HasSubstr("going on from"), HasSubstr("Stored Navier-Stokes solution")));
  EXPECT_EQ(resumed.flow.work.residual_evaluations, 0);
  EXPECT_TRUE(resumed.volume.value_or(KeptFlow{}).is_viscous);
  expect_same_history(resumed.march, run_job(alone, setup, vehicle, notes).march);
}

/// Sends this process a signal at one of the run's reports of progress.
struct Interrupter : Progress {
  explicit Interrupter(int after) : left(after) {}
  void status(const std::string& /*line*/) override { tick(); }
  void note(const std::string& /*line*/) override { tick(); }
  void tick() {
    if (--left == 0) std::raise(SIGUSR1);
  }
  int left;
};

/// Resumes until the run ends, and stops it every so many reports.
Results in_pieces(const std::vector<std::string>& overrides, bool sizes, int reports) {
  const Scratch scratch;
  const Case setup = parse_case(climbing_nose, "case.yaml", overrides);
  const Vehicle vehicle = prepare_vehicle(Communicator::alone(), setup);
  for (int piece = 0;; ++piece) {
    try {
      Interrupter interrupter(piece < 6 ? reports + piece : 0);
      Results results =
          run_job(Communicator::alone(), setup, vehicle, interrupter, {sizes, scratch / "checkpoint", true});
      EXPECT_GT(piece, 1);
      return results;
    } catch (const Stopped&) {  // The next piece goes on.
    }
  }
}

TEST(Checkpoint, ARunThatIsStoppedAgainAndAgainEndsAsAnUnbrokenOne) {
  for (const char* variant : {"flow.model=euler", "flow.model=newtonian"}) {
    const MarchResults whole = Job(climbing_nose, {variant}).results.march;
    const MarchResults pieced = in_pieces({variant}, false, 23).march;
    ASSERT_EQ(pieced.history.size(), whole.history.size());
    ASSERT_EQ(pieced.snapshots.size(), whole.snapshots.size());
    for (int row = 0; row < count(whole.history); ++row) {
      EXPECT_EQ(pieced.history[row].state.time, whole.history[row].state.time);
      EXPECT_NEAR(pieced.history[row].interface_temperatures.at(0), whole.history[row].interface_temperatures[0], 0.1);
      EXPECT_THAT(pieced.snapshots[row].nodes.at(0).values.heat_load,
                  within(1e-3, whole.snapshots[row].nodes.at(0).values.heat_load));
      EXPECT_THAT(pieced.profiles[0].temperatures.at(row).at(2), within(1e-3, whole.profiles[0].temperatures[row][2]));
    }
    EXPECT_THAT(pieced.peaks.heat_flux.value, within(1e-3, whole.peaks.heat_flux.value));
    EXPECT_THAT(pieced.layers[0].hottest.value, within(1e-3, whole.layers[0].hottest.value));
    EXPECT_LT(std::abs(pieced.energy_balance_error), 1e-6);
  }
  const Job sized(climbing_nose, {"flow.model=newtonian"}, Communicator::alone(), {.sizes = true});
  EXPECT_EQ(in_pieces({"flow.model=newtonian"}, true, 3).march.mass, sized.results.march.mass);
}

TEST(Checkpoint, KeepsWhatHasAblatedAndTheShapeThatItLeft) {
  const std::vector<std::string> burning{
      "vehicle={shape: sphere, radius: 0.05, resolution: coarse}", "flow.model=newtonian",
      "probes={tip: {x: 0, depths: [8 mm]}}",
      "flight={trajectory: [{time: 0, mach: 12, altitude: 35 km}, {time: 30, mach: 13, altitude: 38 km}]}",
      "wall={shape_change: true, layers: [{material: teflon, thickness: 2 mm}, {material: pica, thickness: 20 mm}]}"};
  const MarchResults whole = Job(climbing_nose, burning).results.march;
  const MarchResults pieced = in_pieces(burning, false, 13).march;
  EXPECT_THAT(pieced.layers[0].first_burnt.time, within(2e-3, whole.layers[0].first_burnt.time));
  for (const auto field : {&WallValues::recession, &WallValues::pyrolysis_depth, &WallValues::film_coefficient})
    EXPECT_THAT(pieced.history.back().probes[0].*field, within(2e-3, whole.history.back().probes[0].*field));
  EXPECT_THAT(pieced.history.at(1).depth_temperatures.at(0), within(1e-3, whole.history[1].depth_temperatures[0]));
  EXPECT_THAT(pieced.profiles[0].depths_at(1).front(), within(2e-3, whole.profiles[0].depths_at(1).front()));
  EXPECT_LT(std::abs(pieced.energy_balance_error), 1e-4);
  EXPECT_LT(std::abs(pieced.ablation.value_or(AblationResult{}).mass_balance_error), 1e-9);
}

TEST(Checkpoint, TakesNothingThatAnotherCaseWroteInItsFolder) {
  const Scratch scratch;
  const auto run = [&](const char* folder, int mach) {
    return Job(climbing_nose,
               {"flow.model=newtonian", "output.checkpoint_interval=0", "wall.tolerance=0.05",
                fmt::format("flight={{mach: {}, altitude: 50 km, duration: 4}}", mach)},
               Communicator::alone(), {false, scratch / folder, true});
  };
  const Job slow = run("slow", 4);
  const Job fast = run("fast", 7);
  std::filesystem::rename(scratch / "slow/wall.h5", scratch / "fast/wall.h5");
  const Job resumed = run("fast", 7);
  EXPECT_EQ(resumed.probe(0).heat_load, fast.probe(0).heat_load);
  EXPECT_THAT(resumed.results.warnings, Contains(HasSubstr("another case")));
  Checkpoint::mark_finished(scratch / "fast", slow.setup, slow.vehicle);
  EXPECT_TRUE(std::filesystem::exists(scratch / "fast/wall.h5"));
}

TEST(Checkpoint, RefusesAChangedCaseAndOutlivesADamagedFile) {
  const Scratch scratch;
  const JobOptions resuming{false, scratch / "checkpoint", true};
  const auto run = [&](const char* change) {
    return Job(climbing_nose,
               {"flow.model=newtonian", "output.checkpoint_interval=0",
                "flight={mach: 5, altitude: 50 km, duration: 4}", "wall.tolerance=0.05", change},
               Communicator::alone(), resuming);
  };
  const Job first = run("wall.emissivity=0.8");
  EXPECT_THAT(message_of<InputError>([&] { run("wall.emissivity=0.7"); }),
              AllOf(HasSubstr("has changed"), HasSubstr("emissivity: 0.7")));
  std::filesystem::resize_file(scratch / "checkpoint/wall.h5", 3000);
  const Job second = run("wall.emissivity=0.8");
  EXPECT_EQ(second.probe(0).wall_temperature, first.probe(0).wall_temperature);
  EXPECT_THAT(second.results.warnings, Contains(HasSubstr("done again")));
}

}  // namespace
}  // namespace aeroheat
