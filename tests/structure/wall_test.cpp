#include "structure/transient_wall.hpp"
#include "tests/support/properties.hpp"

namespace aeroheat {
namespace {

const Material glass{"glass", Table(2200), Table(750), Table(1.5)};

/// One column under a steady load.
struct March {
  March(const WallSpec& spec, const SurfaceLoad& load, double duration, const Curvature& curvature = {})
      : grid(transient_grid(spec, duration / 100, duration)),
        wall(
            Communicator::alone(), spec, grid, std::vector{curvature}, [=](double, auto) { return std::vector{load}; },
            0) {}

  const std::vector<double>& to(double time) {
    while (wall.time() < time) wall.advance(time);
    return wall.states()[0].temperatures;
  }

  WallGrid grid;
  TransientWall wall;
};

std::vector<double> steady(const WallSpec& spec, const SurfaceLoad& load, const Curvature& curvature = {}) {
  const WallGrid grid = steady_grid(spec);
  Column column(grid, curvature);
  ColumnState state = column.uniform(300);
  EXPECT_TRUE(column.solve(load, 1, {}, state));
  return state.temperatures;
}

/// The rise in an insulated slab under a steady flux, over q L / k (Carslaw and Jaeger, section 3.8).
double slab_rise(double depth, double fourier) {
  double rise = fourier + 1.0 / 3 - depth + square(depth) / 2;
  for (int n = 1; n < 400; ++n)
    rise -= 2 * std::cos(n * pi * depth) * std::exp(-square(n * pi) * fourier) / square(n * pi);
  return rise;
}

TEST(TransientWall, MeetsItsStatedErrorOnASlab) {
  for (const double tolerance : {1e-2, 1e-3, 1e-4}) {
    March march({.temperature = 300, .emissivity = 0, .layers = {{glass, 0.02}}, .tolerance = tolerance},
                {.imposed_flux = 5e4}, 300);
    for (const double time : {3.0, 30.0, 100.0, 300.0}) {
      const double fourier = 1.5 / (2200 * 750) * time / square(0.02);
      const double scale = 5e4 * 0.02 / 1.5;
      const double allowed = 1.5 * tolerance * scale * slab_rise(0, fourier);
      EXPECT_NEAR(march.to(time).front() - 300, scale * slab_rise(0, fourier), allowed) << tolerance << " at " << time;
      EXPECT_NEAR(march.to(time).back() - 300, scale * slab_rise(1, fourier), allowed) << tolerance << " at " << time;
    }
  }
}

TEST(TransientWall, MatchesAConvectivelyHeatedHalfSpace) {
  March march({.temperature = 300, .emissivity = 0, .layers = {{glass, 0.2}}}, {400, 1300}, 50);
  const double biot = 400 * std::sqrt(50 / (1.5 * 2200 * 750));
  EXPECT_THAT(march.to(50).front() - 300, within(1e-3, 1000 * (1 - std::exp(square(biot)) * std::erfc(biot))));
}

TEST(TransientWall, AFoilNeverPassesTheRecoveryTemperature) {
  const Material nickel{"nickel", Table(8200), Table(450), Table(15)};
  March march({.temperature = 300, .emissivity = 0, .layers = {{nickel, 1e-5}}}, {5000, 1500}, 1000);
  while (march.wall.time() < 1000) {
    march.wall.advance(1000);
    ASSERT_LT(march.wall.states()[0].temperatures.front(), 1500.2);
  }
  EXPECT_NEAR(march.to(1000).front(), 1500, 1e-3);
}

TEST(TransientWall, ACurvedWallHoldsLessHeat) {
  const Material metal{"metal", Table(2000), Table(500), Table(1e4)};
  March march({.temperature = 300, .emissivity = 0, .layers = {{metal, 0.05}}}, {.imposed_flux = 1e3}, 1000, {10, 10});
  EXPECT_THAT(march.to(1000).back() - 300, within(1e-3, 1e6 / (1e6 * (1 - 0.125) * 0.1 / 3)));
}

TEST(TransientWall, AnyStackConservesEnergyAndStaysInBounds) {
  EXPECT_TRUE(rc::check([] {
    WallSpec spec{.temperature = 300, .emissivity = any_between(0, 1), .tolerance = 3e-3};
    for (int i = any_index(3); i >= 0; --i) {
      const auto varying = [](double low, double high) {
        const double value = any_scale(low, high);
        return Table({{300, value}, {700, value * any_scale(0.4, 2.5)}, {1500, value * any_scale(0.4, 2.5)}});
      };
      spec.layers.push_back(
          {{"any", varying(100, 8000), varying(400, 1500), varying(0.03, 200)}, any_scale(1e-5, 0.03)});
    }
    const int back = any_index(3);
    if (back > 0) spec.back = {back == 1, 350, back == 1 ? 0 : any_scale(1, 1e4), back == 1 ? 0 : any_between(0, 1)};
    const double duration = any_scale(0.1, 3000);
    March march(spec, {any_scale(10, 1e4), 2500, 0, 300}, duration, {any_between(-20, 200), any_between(0, 200)});
    const auto [coldest, hottest] = std::ranges::minmax(march.to(duration));
    const FaceHeat& total = march.wall.totals()[0];
    RC_ASSERT(std::abs(march.wall.energy_gain(0) - (total.heating - total.radiated - total.back_loss)) <
              1e-6 * total.heating);
    RC_ASSERT(coldest > 299.5);
    RC_ASSERT(hottest < 2503);
  }));
}

TEST(SteadyWall, IsExactForSphericalAndCylindricalShells) {
  const WallSpec spec{.emissivity = 0, .layers = {{glass, 0.02}}, .back = {true, 300}};
  EXPECT_THAT(steady(spec, {.imposed_flux = 1e4}, {20, 20}).front() - 300,
              within(1e-9, 1e4 * square(0.05) / 1.5 * (1 / 0.03 - 1 / 0.05)));
  EXPECT_THAT(steady(spec, {.imposed_flux = 1e4}, {20, 0}).front() - 300,
              within(1e-4, 1e4 * 0.05 / 1.5 * std::log(0.05 / 0.03)));
}

TEST(SteadyWall, FollowsAConductivityThatVaries) {
  // k = T / 300, so the flux times the thickness is (T^2 - 300^2) / 600.
  const Material rising{"rising", Table(1), Table(1), Table({{300, 1}, {3000, 10}})};
  EXPECT_THAT(
      steady({.emissivity = 0, .layers = {{rising, 0.01}}, .back = {true, 300}}, {.imposed_flux = 1.2e5}).front(),
      within(1e-8, 900));
}

TEST(SteadyWall, AddsResistancesInSeries) {
  const Material metal{"metal", Table(1), Table(1), Table(20)};
  const auto temperatures =
      steady({.emissivity = 0, .layers = {{glass, 0.015}, {metal, 0.1}}, .back = {false, 300, 50}}, {100, 1200});
  const double flux = 900 / (0.01 + 0.01 + 0.005 + 0.02);
  EXPECT_NEAR(temperatures.front(), 1200 - flux / 100, 1e-6);
  EXPECT_NEAR(temperatures.back(), 300 + flux / 50, 1e-6);
}

TEST(SteadyWall, RadiatesFromEitherFace) {
  const double expected = std::pow(5e5 / (0.5 * stefan_boltzmann) + std::pow(200, 4), 0.25);
  EXPECT_THAT(steady({.emissivity = 0.5}, {.imposed_flux = 5e5, .environment_temperature = 200}).front(),
              within(1e-8, expected));
  EXPECT_THAT(
      steady({.emissivity = 0, .layers = {{glass, 0.001}}, .back = {false, 200, 0, 0.5}}, {.imposed_flux = 5e5}).back(),
      within(1e-8, expected));
}

}  // namespace
}  // namespace aeroheat
