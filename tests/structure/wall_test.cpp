#include "structure/cooled_nose.hpp"
#include "structure/taper.hpp"
#include "structure/transient_wall.hpp"
#include "tests/support/properties.hpp"

namespace aeroheat {
namespace {

const Material glass{"glass", Table(2200), Table(750), Table(1.5)};

/// One column under a steady load.
struct March {
  March(const WallSpec& spec, const SurfaceLoad& load, double duration, const Curvature& curvature = {})
      : layout{{choose_grid(spec, duration / 100, duration)}, {{0, curvature}}},
        loads{load},
        conduction(Communicator::alone(), layout, {}),
        history{{}, conduction.columns().initial_state(), {}, {{}}},
        wall(
            conduction, [this](double, auto) { return std::span<const SurfaceLoad>(loads); }, history) {
    conduction.evaluate(loads, history.state);
  }

  std::vector<double> to(double time) {
    while (history.clock.time < time) wall.advance(time);
    return conduction.columns().unpacked(history.state.temperatures);
  }

  double energy_gain() const {
    const Columns& columns = conduction.columns();
    return columns.stored_energies(history.state)[0] - columns.stored_energies(columns.initial_state())[0];
  }

  WallLayout layout;
  std::vector<SurfaceLoad> loads;
  Conduction conduction;
  WallHistory history;
  TransientWall wall;
};

std::vector<double> steady(WallSpec spec, const SurfaceLoad& load, const Curvature& curvature = {}) {
  spec.model = WallModel::steady;
  March march(spec, load, 1, curvature);
  EXPECT_TRUE(march.conduction.settle(march.loads, march.history.state));
  return march.to(0);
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
  while (march.history.clock.time < 1000) {
    march.wall.advance(1000);
    ASSERT_LT(march.to(0).front(), 1500.2);
  }
  EXPECT_NEAR(march.to(1000).front(), 1500, 1e-3);
}

TEST(TransientWall, AFoilOfAnyThicknessIsWithinTheToleranceAtEveryStepFromTheStart) {
  EXPECT_TRUE(rc::check([] {
    const double thickness = any_scale(1e-6, 1e-2);
    const Material metal{"metal", Table(8000), Table(500), Table(1e6)};
    March march({.temperature = 300, .emissivity = 0, .layers = {{metal, thickness}}}, {500, 1300}, 1000);
    while (march.history.clock.time < 10) {
      march.wall.advance(10);
      const double rise = -1000 * std::expm1(-500 * march.history.clock.time / (4e6 * thickness));
      RC_ASSERT(std::abs(march.to(0).front() - 300 - rise) < 2e-3 * (rise + 10));
      RC_ASSERT(march.to(0).front() < 1301);
    }
  }));
}

TEST(TransientWall, AConstantPropertyIsTheSameAsATableThatDoesNotVary) {
  const auto level = [](double value) { return Table({{200, value}, {500, value}, {3000, value}}); };
  const auto temperatures = [](const Material& material) {
    return March({.temperature = 300, .layers = {{material, 0.01}}}, {300, 1500}, 100).to(100);
  };
  EXPECT_THAT(temperatures({"level", level(2200), level(750), level(1.5)}),
              testing::Pointwise(testing::DoubleNear(1e-6), temperatures(glass)));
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
      if (i > 0 && any_index(2) == 0)
        spec.layers.back().behind = {any_scale(1, 1e5), any_between(0, 1), any_between(0, 0.01)};
    }
    const int back = any_index(3);
    if (back > 0) spec.back = {back == 1, 350, back == 1 ? 0 : any_scale(1, 1e4), back == 1 ? 0 : any_between(0, 1)};
    const double duration = any_scale(0.1, 3000);
    March march(spec, {any_scale(10, 1e4), 2500, 0, 300}, duration, {any_between(-20, 200), any_between(0, 200)});
    const auto [coldest, hottest] = std::ranges::minmax(march.to(duration));
    const FaceHeat& total = march.history.accounts[0].faces;
    RC_ASSERT(std::abs(march.energy_gain() - total.net()) < 1e-6 * total.heating);
    RC_ASSERT(!spec.back.is_held || march.to(duration).back() == 350);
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

TEST(SteadyWall, CrossesAContactResistanceAndARadiationGap) {
  const auto front = [](const Joint& joint) {
    return steady({.emissivity = 0, .layers = {{glass, 0.003, joint}, {glass, 0.003}}, .back = {true, 300}},
                  {.imposed_flux = 1e4})
        .front();
  };
  EXPECT_NEAR(front({.conductance = 200}), 300 + 20 + 50 + 20, 1e-6);
  EXPECT_NEAR(front({.emissivity = 0.25, .width = 0.01}),
              20 + std::pow(std::pow(320, 4) + 1e4 / (0.25 * stefan_boltzmann), 0.25), 1e-6);
}

TEST(SteadyWall, FollowsAnEmissivityThatVaries) {
  // The emissivity is 0.5 at 1000 K.
  EXPECT_NEAR(
      steady({.varying_emissivity = Table({{500, 0.8}, {1500, 0.2}})}, {.imposed_flux = 0.5e12 * stefan_boltzmann})
          .front(),
      1000, 1e-4);
}

TEST(SteadyWall, EachColumnOfABatchHasItsOwnPressureAndItsOwnPlaceInTheTables) {
  EXPECT_TRUE(rc::check([] {
    Material tile = glass;
    for (const double pressure : {10.0, 1e3, 1e5}) {
      std::vector<Table::Point> points;
      double temperature = any_between(100, 400);
      while (temperature < 2500) {
        points.push_back({temperature, any_scale(0.5, 1)});
        temperature += any_between(20, 500);
      }
      tile.isobars.push_back({pressure, Table(points)});
    }
    const WallSpec spec{.model = WallModel::steady, .emissivity = 0, .layers = {{tile, 0.01}}, .back = {true, 300}};
    std::vector<SurfaceLoad> loads(1 + any_index(20));
    for (SurfaceLoad& load : loads) load = {.imposed_flux = any_between(1, 1e5), .pressure = any_scale(0.1, 1e7)};
    const WallLayout layout{{choose_grid(spec, 1, 1)}, std::vector<ColumnSpec>(loads.size())};
    Conduction conduction(Communicator::alone(), layout, {});
    ThermalState state = conduction.columns().initial_state();
    RC_ASSERT(conduction.settle(loads, state));
    for (int i = 0; i < count(loads); ++i) {
      const auto [index, share] = bracket(std::vector<double>{1, 3, 5}, std::log10(loads[i].pressure));
      const auto carried = [&](const Isobar& isobar) {
        return isobar.conductivity.sample(conduction.columns().front(state.temperatures, i)).integral -
               isobar.conductivity.sample(300).integral;
      };
      RC_ASSERT(is_close(mix(carried(tile.isobars[index]), carried(tile.isobars[index + 1]), share) / 0.01,
                         loads[i].imposed_flux, 1e-6));
    }
  }));
}

TEST(Taper, AWallAsThickAsItsRadiusIsSolidAndNoVolumeIsNegative) {
  EXPECT_THAT(volume_between({20, 20}, 0, 0.05), within(1e-4, 0.05 / 3));
  EXPECT_THAT(volume_between({0, 20}, 0, 0.05), within(1e-3, 0.05 / 2));
  EXPECT_TRUE(rc::check([] {
    const Curvature curvature{any_between(-100, 1000), any_between(-100, 1000)};
    const double top = any_scale(1e-5, 0.1);
    const double bottom = top + any_scale(1e-5, 0.1);
    RC_ASSERT(volume_between(curvature, top, bottom) > 0);
    RC_ASSERT(conducting_area(curvature, top, bottom) > 0);
    RC_ASSERT(is_close(volume_between(curvature, 0, top) + volume_between(curvature, top, bottom),
                       volume_between(curvature, 0, bottom), 1e-12));
  }));
}

TEST(CooledNose, TheFitAndTheSeriesAgreeOnAQuarticAndMeetTheBoundaryConditions) {
  const FluxShape quartic = [](double angle) {
    return 0.1 + 0.3 * square(std::cos(angle)) + 0.6 * std::pow(std::cos(angle), 4);
  };
  const EvenSeries fit = fourth_order_fit(quartic);
  const EvenSeries series = legendre_series(quartic, 8);
  for (int k = 0; k < 8; ++k) EXPECT_NEAR(series[k], k < 3 ? fit[k] : 0, 1e-9);
  const HollowNose nose{0.05, 0.03, 20, 1e6};
  for (const double angle : {0.0, 0.6, pi / 2}) {
    const auto rise = [&](double radius) { return cooled_nose_rise(nose, fit, radius, angle); };
    EXPECT_NEAR(rise(0.03), 0, 1e-9);
    EXPECT_THAT(20 * (rise(0.05 + 1e-6) - rise(0.05 - 1e-6)) / 2e-6, within(1e-6, 1e6 * quartic(angle)));
  }
}

/// A square of jittered triangles, many of them obtuse.
Surface any_sheet(int side) {
  Surface sheet{.solved_nodes = side * side};
  for (int node = 0; node < side * side; ++node) {
    const auto place = [&](int i) { return i + (i % (side - 1) == 0 ? 0 : any_between(-0.24, 0.24)); };
    const double y = place(node / side);
    sheet.nodes.push_back({place(node % side), 0.7 * y, 0});
    sheet.node_images.push_back({node});
    sheet.shapes.push_back({{0, 0, 1}});
    if (node < side || node % side == 0) continue;
    const int below = node - side;
    const bool rises = any_index(2) == 0;
    sheet.faces.push_back(std::array{below - 1, below, rises ? node : node - 1});
    sheet.faces.push_back(std::array{node, node - 1, rises ? below - 1 : below});
  }
  return sheet;
}

TEST(SurfaceLinks, ArePositiveAndPassALinearFieldOnAnyTriangles) {
  EXPECT_TRUE(rc::check([] {
    constexpr int side = 9;
    const Surface sheet = any_sheet(side);
    std::vector<Vec3> inflows(sheet.nodes.size());
    for (const SurfaceLink& link : surface_links(sheet)) {
      RC_ASSERT(link.weight > 0);
      inflows[link.first] += link.weight * (sheet.nodes[link.second] - sheet.nodes[link.first]);
      inflows[link.second] += link.weight * (sheet.nodes[link.first] - sheet.nodes[link.second]);
    }
    for (int node = side; node < side * (side - 1); ++node)
      RC_ASSERT(node % side % (side - 1) == 0 || norm(inflows[node]) < 1e-6);
  }));
}

}  // namespace
}  // namespace aeroheat
