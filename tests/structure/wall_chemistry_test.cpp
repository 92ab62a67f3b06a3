#include "structure/ablation/wall_chemistry.hpp"

#include "gas/mixture.hpp"
#include "gas/planets/planet.hpp"
#include "structure/ablation/surface_balance.hpp"
#include "tests/support/properties.hpp"

namespace aeroheat {
namespace {

constexpr Elements phenolic_gas{0.206, 0.679, 0, 0.115, 0};
const double one_atmosphere = std::log(101325);

TEST(CarbonChemistry, BurnsToMonoxideAndThenSublimes) {
  const auto carbon = CarbonChemistry::with(std::nullopt);
  const double oxygen_atoms = air_elements[element::oxygen] / mass_of(air_elements);
  for (const double pressure : {30.0, 1e4, 3e6})
    EXPECT_THAT(carbon->at(std::log(pressure), 0, 1900).char_share, within(2e-3, oxygen_atoms * atomic_masses[0]));
  // By Mutation++, in air with no argon.
  EXPECT_THAT(carbon->at(one_atmosphere, 0, 3500).char_share, within(0.02, 0.2463));
  EXPECT_THAT(carbon->at(one_atmosphere, 0, 3750).char_share, within(0.02, 0.6684));
  EXPECT_THAT(carbon->at(one_atmosphere, 0, 3750).enthalpy, within(0.02, 1.1241e7));
  EXPECT_THAT(carbon->at(std::log(1013.25), 0, 3250).char_share, within(0.02, 1.4584));
}

TEST(CarbonChemistry, BurnsInTheGasOfMarsAndNotInTitans) {
  const Elements mars = Planet::named(PlanetName::mars).gas().elements();
  // By an independent solver, which Mutation++ confirms.
  const WallGas plateau = CarbonChemistry::with(std::nullopt, mars)->at(one_atmosphere, 0, 1500);
  EXPECT_THAT(plateau.char_share, within(0.005, 0.26381));
  EXPECT_THAT(plateau.enthalpy, within(0.005, -2.4733e6));
  const WallGas blown = CarbonChemistry::with(phenolic_gas, mars)->at(std::log(10132.5), 0.5 / 1.5, 2500);
  EXPECT_THAT(1.5 * blown.char_share, within(0.02, 0.16712));
  const Elements titan = Planet::named(PlanetName::titan).gas().elements();
  EXPECT_LT(CarbonChemistry::with(std::nullopt, titan)->at(one_atmosphere, 0, 1500).char_share, 1e-6);
}

TEST(CarbonChemistry, GivesTacotsTablesFromItsElements) {
  const auto carbon = CarbonChemistry::with(phenolic_gas);
  for (const auto& [blowing, temperature, char_blowing, enthalpy] :
       std::vector<std::array<double, 4>>{{0.1, 2500, 0.16771, 1.7637e6},
                                          {0.1, 3200, 0.21122, 3.979e6},
                                          {0.5, 2500, 0.10378, 2.7247e6},
                                          {0.5, 3200, 0.24258, 6.7904e6}}) {
    const WallGas gas = carbon->at(one_atmosphere, blowing / (1 + blowing), temperature);
    EXPECT_THAT(gas.char_share * (1 + blowing), within(0.04, char_blowing));
    EXPECT_THAT(gas.enthalpy, within(0.02, enthalpy));
  }
  const GasEnthalpy table(Charring{.charred = {"char", Table(), Table(), Table()}, .gas_elements = phenolic_gas});
  const auto at_a_bar = [&](int temperature) {
    return table.values.at(10 * GasEnthalpy::temperatures + (temperature - 200) / 25);
  };
  EXPECT_NEAR(at_a_bar(300), -7.090e6, 3e4);
  EXPECT_NEAR(at_a_bar(1200), -1.316e6, 5e4);
  EXPECT_NEAR(at_a_bar(2000), 4.991e6, 5e4);
}

TEST(CarbonChemistry, IsBuiltForAnyGasAndNeverTakesUpCarbon) {
  for (const Elements& gas :
       {Elements{0, 2, 0, 1, 0}, {1, 0, 0, 2, 0}, {1, 1, 0, 0, 0}, {1, 0, 1, 0, 0}, {0, 1, 0, 0, 0}}) {
    const CarbonChemistry carbon(gas);
    EXPECT_TRUE(rc::check([&] {
      const WallGas found = carbon.at(any_between(-3, 18), any_between(0, 1), any_between(100, 6000));
      RC_ASSERT(found.char_share >= 0 && std::isfinite(found.char_share) && std::abs(found.enthalpy) < 2.5e8);
    }));
  }
}

TEST(SurfaceBalance, BlowsAsTheLogarithmicLawSaysAndKnowsItsOwnSlopes) {
  Material material{"carbon", Table(1600), Table(1500), Table(30)};
  material.ablation = std::make_shared<Ablator>(Ablator{.is_carbon = true});
  SolidCurves curves = curves_of(material, Table(0.8));
  const AblatingLayer layer(material, curves, Table(0.8));
  EXPECT_TRUE(rc::check([&] {
    const double film = any_scale(0.01, 5);
    const double lambda = any_between(0.3, 0.5);
    const SurfaceLoad load{1200 * film, 9000, 0, 0, 101325, film, 1e7, lambda};
    const double temperature = any_between(1800, 3950);
    const SurfaceBalance here = balance_surface(layer, load, {temperature, one_atmosphere});
    const double blowing = 2 * lambda * layer.carbon->at(one_atmosphere, 0, temperature).char_share;
    RC_ASSERT(is_close(here.heating.value, std::log1p(blowing) / blowing * load.convection(temperature), 1e-4));
    RC_ASSERT(is_close(here.solid_flux.value, film * std::log1p(blowing) / (2 * lambda), 1e-4));
    const SurfaceBalance hotter = balance_surface(layer, load, {temperature + 1e-3, one_atmosphere});
    RC_ASSERT(is_close(1e3 * (hotter.absorbed.value - here.absorbed.value), here.absorbed.slope, 0.02));
  }));
}

}  // namespace
}  // namespace aeroheat
