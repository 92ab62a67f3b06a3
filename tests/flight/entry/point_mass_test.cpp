#include "flight/entry/point_mass.hpp"

#include <stdexcept>

#include "tests/support/properties.hpp"

namespace aeroheat {
namespace {

Entry given_entry(const EntryState& start, double ballistic_coefficient, double lift_to_drag = 0) {
  Entry entry{.start = start, .until = {.mach = 2}, .mass = ballistic_coefficient};
  entry.airloads.drag = Table(1);
  entry.airloads.lift = Table(lift_to_drag);
  return entry;
}

Planet isothermal_planet(double scale_height, double surface_density) {
  Planet planet;
  const double thinning = std::exp(-1e4 / scale_height);
  const Ambient ground{surface_density * gas_constant * 250, 250, surface_density};
  planet.atmosphere = {{{0, ground}, {1e4, {thinning * ground.pressure, 250, thinning * surface_density}}}, 1e6, 1e6};
  return planet;
}

TEST(PointMass, WithoutGravityIsAllenAndEggers) {
  Planet planet = isothermal_planet(7000, 1.2);
  planet.radius = 1e10;
  planet.gravitational_parameter = planet.rotation = 0;
  EXPECT_TRUE(rc::check([&] {
    const double speed = any_between(4e3, 12e3);
    const double dive = radians(any_between(10, 90));
    const Path path = fly(given_entry({140e3, speed, -dive}, any_scale(20, 1000)), planet, Air());
    const PathPoint& peak = path.peak_of(&PathPoint::acceleration);
    RC_ASSERT(is_close(peak.acceleration, square(speed) * std::sin(dive) / (2 * std::numbers::e * 7000), 5e-4));
    RC_ASSERT(is_close(peak.velocity, speed / std::sqrt(std::numbers::e), 0.005));
  }));
}

TEST(PointMass, InAVacuumKeepsKeplersOrbitOverATurningPlanet) {
  const Planet planet = isothermal_planet(7000, 1e-14);
  EXPECT_TRUE(rc::check([&] {
    const EntryState start{100e3,
                           any_between(3e3, 6e3),
                           radians(any_between(15, 30)),
                           radians(any_between(0, 360)),
                           radians(any_between(-90, 90)),
                           0,
                           true};
    Entry entry = given_entry(start, 100);
    entry.until = {.altitude = 50e3};
    const Path path = fly(entry, planet, Air());
    const double radius = planet.radius + start.altitude;
    const double ratio = radius * square(start.velocity) / planet.gravitational_parameter;
    const double eccentricity =
        std::hypot((ratio - 1) * std::cos(start.flight_path_angle), std::sin(start.flight_path_angle));
    const double apoapsis = radius / (2 - ratio) * (1 + eccentricity) - planet.radius;
    RC_PRE(apoapsis > 130e3 && apoapsis < 900e3);
    RC_ASSERT(is_close(path.peak_of(&PathPoint::altitude).altitude, apoapsis, 1e-4));
    RC_ASSERT(is_close(path.skip_out.value_or(SkipOut{}).apoapsis.value_or(0), apoapsis, 1e-6));
    RC_ASSERT(path.ending == Ending::altitude && is_close(path.points.back().altitude, 50e3, 1e-9));
  }));
}

TEST(PointMass, FliesStardustAsAnIndependentProgramDoes) {
  Entry entry = given_entry({132140, 12900, radians(-8.21), radians(102.9), radians(42), 0, true},
                            45.8 / (1.49 * pi * square(0.4064)));
  entry.until = {.time = 140};
  const Path path = fly(entry, Planet(), Air());
  EXPECT_THAT(path.points.front().velocity, within(1e-5, 12560.3));
  EXPECT_THAT(path.peak_of(&PathPoint::acceleration).acceleration, within(0.002, 323.81));
  EXPECT_THAT(path.points.back().altitude, within(0.002, 30168));
  EXPECT_THAT(path.points.back().range, within(0.002, 847140));
}

TEST(PointMass, BanksTheMarsScienceLaboratoryAsAnIndependentProgramDoes) {
  Planet mars = Planet::named(PlanetName::mars);
  mars.radius = 3396200;
  const Air gas(mars.gas(), AirModel::vibrating);
  Entry entry = given_entry({126e3, 6083.3, radians(-15.4892), radians(93.2065), radians(-3.9186), 0, true},
                            3152 / (1.45 * pi * square(2.25)), 0.24);
  entry.until = {.time = 200};
  entry.bank = Table(radians(60));
  const Path path = fly(entry, mars, gas);
  EXPECT_THAT(path.peak_of(&PathPoint::acceleration).acceleration, within(0.005, 118.53));
  EXPECT_THAT(path.points.back().velocity, within(0.005, 429.1));
  EXPECT_THAT(path.points.back().altitude, within(0.005, 7507));
  EXPECT_THAT(path.points.back().range, within(0.005, 572705));
  EXPECT_GT(path.points.back().crossrange, 3e4);

  const Trajectory trajectory = trajectory_along(path, entry, mars, gas);
  EXPECT_LT(count(trajectory.points()), 200);
  for (const PathPoint& point : path.points)
    EXPECT_THAT(trajectory.at(point.time).stream.dynamic_pressure(),
                within(point.altitude > 124e3 ? 0.03 : 0.005, point.dynamic_pressure));
}

TEST(PointMass, EndsAtASkipOutAndRefusesAnOrbit) {
  const Path skip = fly(given_entry({125e3, 11000, radians(-4.5)}, 300), Planet(), Air());
  EXPECT_EQ(skip.ending, Ending::skip_out);
  EXPECT_THAT(skip.points.back().altitude, within(1e-9, 120e3));
  EXPECT_THAT(message_of<std::domain_error>([] {
                fly(given_entry({.altitude = 400e3, .velocity = 7673, .is_inertial = true}, 300), Planet(), Air());
              }),
              HasSubstr("stays in orbit"));
}

}  // namespace
}  // namespace aeroheat
