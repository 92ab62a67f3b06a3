#include <fmt/format.h>

#include "io/results/writers.hpp"
#include "tests/support/jobs.hpp"
#include "tests/support/properties.hpp"
#include "tests/support/scratch.hpp"

namespace aeroheat {
namespace {

const std::string gauged_cone = R"(
vehicle: {shape: sphere_cone, nose_radius: 0.05, half_angle: 10, length: 1, resolution: coarse}
flight: {mach: 8, altitude: 40 km}
gas: perfect
flow: {model: newtonian}
wall: {model: isothermal, temperature: 400}
probes: {a: {x: 0.01}, b: {x: 0.2}, c: {x: 0.3}, d: {x: 0.4}, between: {x: 0.25}, far: {x: 0.95}}
)";

double gauge_ratio(double x) { return 1.2 + x; }

/// The first four probes' heat flux, times `gauge_ratio`. `row` takes x, z and the heat flux.
template <class Row>
std::string gauge_table(const Job& plain, std::string header, Row row) {
  for (int probe = 0; probe < 4; ++probe) {
    const Vec3& at = plain.vehicle.probes[probe].position;
    header += '\n' + row(at.x, at.z, gauge_ratio(at.x) * plain.probe(probe).heat_flux);
  }
  return header + '\n';
}

std::string plain_gauge_row(double x, double z, double flux) {
  return fmt::format("{:.6f},0,{:.6f},{:.1f}", x, z, flux);
}

Job tied_to(const std::filesystem::path& file, const std::string& keys = "", std::vector<std::string> more = {}) {
  more.push_back(fmt::format("heating.references=[{{file: {}{}}}]", file.string(), keys));
  return Job(gauged_cone, more);
}

TEST(References, AreMetHoweverTheTableIsWrittenAndFadeAwayFromTheGauges) {
  const Scratch scratch;
  const Job plain(gauged_cone);
  const auto in_units = [](double x, double z, double flux) {
    return fmt::format("{:.5f}\t{:.4f}\t0\t{:.4f}", flux / 1e4, 1e3 * x, 1e3 * z);
  };
  const auto turned = [](double x, double z, double flux) {
    std::string row = fmt::format("0;{:.4f};{:.4f};{:.1f};400", z / 0.0254, -x / 0.0254, -flux);
    std::ranges::replace(row, '.', ',');
    return row;
  };
  for (const auto& [text, keys] : {std::pair{gauge_table(plain, "x,y,z,heat_flux", plain_gauge_row), ""},
                                   {gauge_table(plain, "Heat Flux (W/cm2)\tX [mm]\tY [mm]\tZ_mm", in_units), ""},
                                   {gauge_table(plain, "x;y;z;wallHeatFlux;Tw", turned),
                                    ", unit: in, axes: {downstream: [0, 0, -1], up: [0, 1, 0]}"}}) {
    const Job tied = tied_to(scratch.write("gauges.csv", text), keys);
    for (int probe = 0; probe < 5; ++probe)
      EXPECT_THAT(tied.probe(probe).heat_flux,
                  within(0.01, gauge_ratio(tied.vehicle.probes[probe].position.x) * plain.probe(probe).heat_flux))
          << text;
    EXPECT_EQ(tied.probe(5).viscous_ratio, 1);
    EXPECT_LT(tied.probe(2).heat_flux_high / tied.probe(2).heat_flux, 1.07);
    EXPECT_EQ(tied.results.flow.references.at(0).points, 4);
  }
}

TEST(References, CarryTheirRatioToAnotherWallAndANearConditionButNotToAFarOne) {
  const Scratch scratch;
  const auto file = scratch.write("gauges.csv", gauge_table(Job(gauged_cone), "x,y,z,heat_flux", plain_gauge_row));
  const std::string keys = ", flight: {mach: 8, altitude: 40 km}, wall_temperature: 400";
  const Job near = tied_to(file, keys, {"flight.mach=9", "wall={model: steady}", "heating.factor=2"});
  EXPECT_THAT(near.probe(2).viscous_ratio, within(0.01, gauge_ratio(0.3)));
  const Job far = tied_to(file, keys, {"flight={mach: 1.5, altitude: 95 km}"});
  EXPECT_EQ(far.probe(2).viscous_ratio, 1);
  EXPECT_THAT(far.results.warnings, testing::Contains(HasSubstr("not at all")));
}

TEST(References, MayBeAnotherRunsCgnsFile) {
  const Scratch scratch;
  const Job hotter(gauged_cone, {"heating.factor=1.4", "wall.temperature=700"});
  write_surface_cgns(scratch / "surface.cgns", hotter.vehicle.surface, hotter.results);
  const Job tied = tied_to(scratch / "surface.cgns");
  for (int probe = 0; probe < 6; ++probe) EXPECT_THAT(tied.probe(probe).viscous_ratio, within(0.02, 1.4));
}

TEST(References, ThatCannotBeRightAreRefusedWithTheRemedy) {
  const Scratch scratch;
  const Job plain(gauged_cone);
  const auto scaled = [&](double length, double flux_factor) {
    return gauge_table(plain, "x,y,z,heat_flux", [&](double x, double z, double flux) {
      return plain_gauge_row(length * x, length * z, flux_factor * flux);
    });
  };
  for (const auto& [text, remedy] : std::vector<std::pair<std::string, std::string>>{
           {scaled(1000, 1), "'unit' and 'axes'"},
           {scaled(1, 1e-3), "W/m^2"},
           {"x,y,z,pressure\n0,0,0,1\n", "heat_flux"},
           {"x,y,z,heat_flux [furlong]\n0,0,0,1\n", "furlong"},
           {"x,y,z,heat_flux\n0,0,0,1e5\n0.1,,0.06,2e4\n", "gauges.csv:3"},
           {"x,y,z,heat_flux,wall_temperature\n0,0,0,1e5,12\n", "kelvin"}}) {
    const auto file = scratch.write("gauges.csv", text);
    EXPECT_THAT(message_of<InputError>([&] { tied_to(file); }), HasSubstr(remedy));
  }
  const auto file = scratch.write("gauges.csv", scaled(1, 1));
  const std::string climb =
      "flight={trajectory: [{time: 0, mach: 5, altitude: 45 km}, {time: 60, mach: 9, altitude: 60 km}]}";
  EXPECT_THAT(message_of<InputError>([&] { tied_to(file, "", {climb}); }), HasSubstr("at what condition"));
}

TEST(HeatingCorrection, MeetsEachSourceAndStaysBetweenThemWithNoJump) {
  const Case setup =
      parse_case(gauged_cone, "case.yaml",
                 {"flight={trajectory: [{time: 0, mach: 5, altitude: 35 km}, {time: 1, mach: 8, altitude: 45 km}]}"});
  EXPECT_TRUE(rc::check([&] {
    HeatingCorrection correction;
    const int sources = 2 + any_index(4);
    std::vector<double> ratios;
    for (int source = 0; source < sources; ++source) {
      ratios.push_back(any_scale(0.5, 2));
      correction.add(setup.trajectory.at(source / (sources - 1.0)), {{static_cast<float>(std::log(ratios.back())), 1}},
                     false);
    }
    const auto at = [&](double time, double intermittency = 0) {
      return correction.at(setup.trajectory.at(time), {0, 1}, std::array{intermittency}).front().ratio;
    };
    const int source = any_index(sources);
    const double time = any_between(0, 0.999);
    RC_ASSERT(is_close(at(source / (sources - 1.0)), ratios[source], 2e-3));
    RC_ASSERT(at(time) > 0.999 * std::ranges::min(ratios) && at(time) < 1.001 * std::ranges::max(ratios));
    RC_ASSERT(is_close(at(time + 1e-3), at(time), 0.02));
    RC_ASSERT(at(time, 1) == 1);
  }));
}

}  // namespace
}  // namespace aeroheat
