#include "flight/entry/entry.hpp"

#include <fmt/format.h>

#include <set>

#include "io/results/writers.hpp"
#include "tests/support/jobs.hpp"
#include "tests/support/scratch.hpp"

namespace aeroheat {
namespace {

using testing::Contains;

const std::string mars_probe = R"(
planet: mars
vehicle: {shape: sphere_cone, nose_radius: 0.25, half_angle: 70, length: 0.166, resolution: coarse}
flight:
  entry: {altitude: 125 km, velocity: 5600, flight_path_angle: -14}
  mass: 80 kg
  until: {mach: 8}
flow: {model: newtonian}
wall: {model: isothermal, temperature: 300}
)";

const PathPoint& at_peak_load(const Job& job) { return job.results.entry->path.peak_of(&PathPoint::dynamic_pressure); }

TEST(Entry, OfASphereGoesFromTheFreeMolecularDragToNewtons) {
  const Job job(mars_probe, {"vehicle={shape: sphere, radius: 0.1}", "flight.mass=20", "flight.entry.altitude=160 km"});
  const FreeStream thin = job.results.entry->trajectory.at(0).stream;
  const double ratio = thin.speed / std::sqrt(2 * thin.gas.pressure / thin.gas.density);
  const double exact = 2 + 2 / square(ratio) + 2 * std::sqrt(pi * 300 / thin.gas.temperature) / (3 * ratio);
  EXPECT_THAT(job.results.entry->path.points.front().drag_coefficient, within(0.005, exact));
  const PathPoint& peak = at_peak_load(job);
  const FreeStream dense = job.results.entry->trajectory.at(peak.time).stream;
  const double newton = 0.5 * dense.pitot.pressure / dense.dynamic_pressure();
  EXPECT_GT(peak.drag_coefficient, newton) << "friction adds to it";
  EXPECT_LT(peak.drag_coefficient, 1.06 * newton);
}

TEST(Entry, IsFlownOnTheForcesOfItsEulerSolutions) {
  const Job job(mars_probe, {"flow.model=euler"});
  const PathPoint& peak = at_peak_load(job);
  const HistoryRow& row = *std::ranges::min_element(
      job.results.march.history, {}, [&](const HistoryRow& one) { return std::abs(one.state.time - peak.time); });
  EXPECT_THAT(peak.drag_coefficient, within(0.005, row.forces.total_drag_coefficient()));
  EXPECT_GT(std::abs(peak.drag_coefficient / job.setup.entry->airloads.drag(peak.time) - 1), 0.01);
  EXPECT_THAT(job.stream().mach(), within(1e-6, 8));
  EXPECT_LE(count(job.results.flow.anchors),
            count(AnchorLattice(job.setup.air, job.results.entry->trajectory).route()) + 4);
}

TEST(Entry, TrimsASphereWithItsCentreOfMassIntoTheWind) {
  // Every pressure on a cap of a sphere acts through its centre.
  const auto trimmed = [](double x, double z) {
    return Job(mars_probe, {"vehicle={shape: sphere, radius: 1, resolution: coarse}", "flight.angle_of_attack=trim",
                            "flight.until.mach=15", fmt::format("vehicle.centre_of_mass=[{}, 0, {}]", x, z)});
  };
  const Job stable = trimmed(0.5, -0.1);
  const Trim trim = stable.results.entry->entry.trim.value_or(Trim{});
  EXPECT_NEAR(degrees(trim.angle_of_attack(20)), degrees(std::atan(0.1 / 0.5)), 0.3);
  EXPECT_LT(trim.moment_slope(20), 0);
  EXPECT_NEAR(stable.results.march.forces.moment_coefficient, 0, 0.003);
  EXPECT_THAT(trimmed(1.3, 0).results.warnings, Contains(HasSubstr("statically unstable")));
}

TEST(Entry, LiftsByTheSignOfItsAngleAndSaysWhenThatIsDown) {
  const Job up(mars_probe, {"flight.angle_of_attack=-12"});
  const Job rolled(mars_probe, {"flight.angle_of_attack=12", "flight.bank=180"});
  const Job down(mars_probe, {"flight.angle_of_attack=12"});
  EXPECT_THAT(at_peak_load(rolled).acceleration, within(1e-3, at_peak_load(up).acceleration));
  EXPECT_GT(at_peak_load(down).acceleration, 1.2 * at_peak_load(up).acceleration);
  EXPECT_THAT(down.results.warnings, Contains(HasSubstr("the lift points down")));
  EXPECT_THAT(rolled.results.warnings, testing::Not(Contains(HasSubstr("the lift points down"))));
}

TEST(Entry, LosesTheMassThatAblates) {
  const Job job(mars_probe, {"wall={layers: [{material: pica, thickness: 20 mm}]}", "flight.mass=20"});
  const AblationResult ablation = job.results.march.ablation.value_or(AblationResult{});
  const PathPoint& last = job.results.entry->path.points.back();
  EXPECT_GT(ablation.recession.value, 1e-4) << "CO2 burns carbon";
  EXPECT_THAT(20 - last.mass, within(0.03, ablation.gas_mass + ablation.solid_mass));
  EXPECT_THAT(last.acceleration * last.mass,
              within(1e-9, last.dynamic_pressure * last.drag_coefficient * job.vehicle.reference.area));
  EXPECT_LT(job.results.march.energy_balance_error, 1e-6);
}

TEST(Entry, RunsAgainFromItsHistory) {
  const Job flown(mars_probe, {"flight.atmosphere={density_factor: 1.3}"});
  const Scratch scratch;
  scratch.write("history.csv", history_csv(flown.setup, flown.results));
  const std::string table = (scratch / "history.csv").string();
  const Job again(mars_probe, {fmt::format("flight={{trajectory: '{}'}}", table)});
  EXPECT_THAT(again.results.march.peaks.heat_flux.value, within(0.003, flown.results.march.peaks.heat_flux.value));
  EXPECT_THAT(again.results.march.peaks.heat_load.value, within(0.003, flown.results.march.peaks.heat_load.value));
  EXPECT_THAT(again.setup.warnings, testing::IsEmpty());
}

TEST(Entry, SaysThatItSkipsOut) {
  const Job job(mars_probe, {"flight.entry.flight_path_angle=-7"});
  EXPECT_EQ(job.results.entry->path.ending, Ending::skip_out);
  EXPECT_THAT(job.results.warnings, Contains(HasSubstr("skips out")));
}

const std::string tunnel_sphere = R"(
vehicle: {shape: sphere, radius: 0.5, resolution: coarse}
flight: {velocity: 5000, density: 1e-3, temperature: 200}
flow: {model: newtonian}
wall: {model: isothermal, temperature: 300}
)";

TEST(OtherGases, HeatAsSuttonAndGravesFound) {
  const auto flux = [](const std::vector<std::string>& overrides) {
    return Job(tunnel_sphere, overrides).results.march.peaks.heat_flux.value;
  };
  // Their fit is to similar layers, and is good to about 10%.
  const double similar = flux({"planet=mars", "heating.method=similarity"});
  EXPECT_THAT(similar, within(0.1, 1.9027e-4 * std::sqrt(1e-3 / 0.5) * std::pow(5000, 3)));
  EXPECT_THAT(flux({"planet=mars"}), within(0.1, similar));
  EXPECT_THAT(flux({"planet=titan"}) / flux({}), within(0.05, 1.7407 / 1.7415));
  EXPECT_LT(flux({"planet=mars", "heating.catalysis=none"}), 0.5 * flux({"planet=mars"}));
}

TEST(OtherGases, FindTheStagnationPointOnAWideConesPlateauOfPressure) {
  const auto flown = [](int temperature) {
    return Job(mars_probe,
               {"flow.model=euler",
                "vehicle={shape: sphere_cone, nose_radius: 1.125, half_angle: 70, length: 0.7467, resolution: coarse}",
                fmt::format("flight={{mach: 26.9, pressure: 10.7, temperature: {}, angle_of_attack: -15.5}}",
                            temperature)})
        .results.march;
  };
  // The pressure can be fitted in the first, and only the velocities in the second.
  const MarchResults by_pressure = flown(150);
  const MarchResults by_velocity = flown(152);
  ASSERT_TRUE(by_pressure.stagnation && by_velocity.stagnation);
  EXPECT_THAT(by_velocity.peaks.heat_flux.value, within(0.05, by_pressure.peaks.heat_flux.value));
}

TEST(OtherGases, NeverShareStoredSolutions) {
  const auto key = [](const std::string& gas) {
    return prepare_vehicle(Communicator::alone(), parse_case(tunnel_sphere, "case.yaml", {gas})).flow_key;
  };
  const std::set keys{key("planet=earth"), key("planet=mars"), key("planet=venus"), key("gas.composition={CO2: 1}")};
  EXPECT_EQ(count(keys), 4);
}

TEST(OtherGases, RadiateByTheirOwnLawsOrSayThatTheyHaveNone) {
  const Job venus(tunnel_sphere, {"planet=venus", "vehicle.radius=0.363", "heating.shock_radiation=true",
                                  "flight={velocity: 10880, density: 3.26e-3, temperature: 180}"});
  EXPECT_THAT(venus.nodes().front().values.radiative_heat_flux, within(0.03, 2.45e7));  // Their table 1
  const Job mars(tunnel_sphere,
                 {"planet=mars", "vehicle.radius=1", "heating.shock_radiation=true", "flight.velocity=7000"});
  EXPECT_THAT(mars.nodes().front().values.radiative_heat_flux, within(0.03, 2.35e8 * std::pow(1e-3, 1.19) * 8.1));
  EXPECT_THAT(Job(tunnel_sphere, {"planet=titan"}).results.warnings,
              Contains(HasSubstr("no correlation for shock-layer radiation")));
}

TEST(EntryCase, RefusesWhatCannotBeMeant) {
  for (const auto& [change, complaint] : std::vector<std::pair<std::string, std::string>>{
           {"planet=jupiter", "earth, mars, venus, titan"},
           {"flight.mass=", "has no 'mass'"},
           {"flight.mass=80 m", "is not a mass"},
           {"flight.entry.altitude=125", "a bare number is in metres"},
           {"flight.entry.velocity=5.6", "a bare number is in m/s"},
           {"flight.entry.radius=3522 km", "cannot go with 'radius'"},
           {"flight.entry.flight_path_angle=14", "skips out"},
           {"flight.mach=5", "cannot go with 'entry'"},
           {"flight.angle_of_attack=trim", "needs 'vehicle.centre_of_mass'"},
           {"flight.until={altitude: 200 km}", "starts below"},
           {"flight={mach: 5, altitude: 30 km, bank: 10}", "goes only with 'entry'"},
           {"flight={mach: 5, temperature: 200, pressure: 9, atmosphere: {density_factor: 2}}", "has no effect"},
           {"flight.atmosphere={temperature_offset: -150}", "out of range"},
           {"vehicle={shape: cylinder, radius: 1}", "planar body"},
           {"flow.model=freestream", "no pressure to fly"},
           {"gas.composition={CO2: 0.5}", "add up to 0.5"},
           {"gas.composition={He: 1}", "no data for the gas 'He'"},
           {"heating.method=reference_temperature", "constants of air"}}) {
    EXPECT_THAT(message_of<InputError>([&, change = change] { parse_case(mars_probe, "case.yaml", {change}); }),
                HasSubstr(complaint))
        << change;
  }
}

}  // namespace
}  // namespace aeroheat
