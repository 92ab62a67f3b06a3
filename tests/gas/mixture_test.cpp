#include "gas/mixture.hpp"

#include <array>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "core/numerics.hpp"
#include "gas/composition.hpp"
#include "gas/energy_table.hpp"
#include "gas/planets/planet.hpp"
#include "gas/shock.hpp"
#include "tests/support/properties.hpp"

namespace aeroheat {
namespace {

Air gas_of_planet(PlanetName name, AirModel model = AirModel::equilibrium) {
  return {Planet::named(name).gas(), model};
}

TEST(PlanetGases, AreMutations) {
  struct Row {
    PlanetName planet;
    double pressure, temperature, density, enthalpy, sound_speed, viscosity, conductivity;
  };
  using enum PlanetName;
  for (const Row& row : std::vector<Row>{{mars, 100, 300, 0.00174446, -8.65305e6, 272.199, 1.527e-05, 0.01879},
                                         {mars, 100, 2000, 0.000244141, -5.68002e6, 665.544, 6.748e-05, 0.6281},
                                         {mars, 10000, 3000, 0.0120299, 367956, 960.509, 9.396e-05, 1.535},
                                         {mars, 10000, 7000, 0.00271713, 3.22823e7, 2048.79, 0.0001916, 3.36},
                                         {mars, 1e6, 12000, 0.139937, 5.06043e7, 2994.41, 0.0002671, 2.285},
                                         {titan, 1000, 3000, 0.00104571, 4.31431e6, 1082.14, 8.327e-05, 0.3205},
                                         {titan, 10000, 5000, 0.00590292, 9.26946e6, 1384.57, 0.0001203, 1.41},
                                         {titan, 10000, 12000, 0.00098833, 1.00302e8, 3413.49, 7.568e-05, 2.951}}) {
    const Air gas = gas_of_planet(row.planet);
    const GasState state = gas.at_temperature(row.pressure, row.temperature);
    SCOPED_TRACE(gas.mixture().description() + " at " + std::to_string(row.temperature));
    EXPECT_THAT(state.density, within(1e-3, row.density));
    EXPECT_NEAR(state.enthalpy - gas.datum(), row.enthalpy, 1e-3 * state.enthalpy);
    EXPECT_THAT(state.sound_speed, within(3e-3, row.sound_speed));
    EXPECT_THAT(state.viscosity, within(0.06, row.viscosity));
    EXPECT_THAT(gas.conductivity(state), within(0.12, row.conductivity));
  }
}

TEST(PlanetGases, HaveTheShocksOfAnIndependentSolver) {
  const auto ratio = [](PlanetName planet, double pressure, double temperature, double speed) {
    const Air gas = gas_of_planet(planet);
    const GasState ahead = gas.at_temperature(pressure, temperature);
    return normal_shock(gas, ahead, speed).state.density / ahead.density;
  };
  EXPECT_THAT(ratio(PlanetName::mars, 33.4393, 175, 2000), within(2e-3, 10.504));
  EXPECT_THAT(ratio(PlanetName::mars, 9.17192, 160, 7500), within(2e-3, 19.0623));
  EXPECT_THAT(ratio(PlanetName::venus, 103.334, 180, 10500), within(2e-3, 17.1005));
  EXPECT_THAT(ratio(PlanetName::titan, 15.8961, 177, 5126), within(2e-3, 12.3502));
}

TEST(GasMixture, CountsItsEnthalpyFromZeroKelvin) {
  const Air dioxide(GasMixture::of({{"CO2", 1}}), AirModel::vibrating);
  EXPECT_THAT(dioxide.at_temperature(1e5, 298.15).enthalpy, within(2e-3, 9.364e6 / 44.0095));  // JANAF
  EXPECT_THAT(dioxide.at_temperature(1e5, 60).enthalpy, within(1e-3, 3.5 * dioxide.cold_gas_constant() * 60));
  EXPECT_THAT(dioxide.at_temperature(1e5, 298.15).enthalpy - dioxide.datum(), within(1e-4, -393.51e6 / 44.0095));
  EXPECT_EQ(Air().datum(), Air().at_temperature(101325, 298.15).enthalpy);
}

TEST(GasMixture, OfPerfectArgonHasRankineAndHugoniotsShock) {
  const Air argon(GasMixture::of({{"Ar", 1}}), AirModel::perfect);
  const GasState ahead = argon.at_temperature(100, 200);
  EXPECT_THAT(ahead.sound_speed, within(1e-4, std::sqrt(5.0 / 3 * 8314.46 / 39.948 * 200)));
  EXPECT_THAT(normal_shock(argon, ahead, 5 * ahead.sound_speed).state.density / ahead.density,
              within(1e-4, 100.0 / 28));
}

TEST(GasMixture, FromFitsIsTheAirOfPartitionFunctions) {
  const Air fitted(GasMixture::of({{"N2", 0.78079}, {"O2", 0.2095}, {"Ar", 0.00971}}), AirModel::equilibrium);
  const Air air(AirModel::equilibrium);
  EXPECT_TRUE(rc::check([&] {
    const double pressure = any_scale(10, 1e6);
    const double temperature = any_scale(100, 10000);
    const GasState a = fitted.at_temperature(pressure, temperature);
    const GasState b = air.at_temperature(pressure, temperature);
    RC_ASSERT(is_close(a.density, b.density, 0.01) && is_close(a.enthalpy, b.enthalpy, 0.015));
    RC_ASSERT(std::abs(a.dissociation_energy() - b.dissociation_energy()) < 0.05 * b.enthalpy);
  }));
}

TEST(GasMixture, KeepsItsElementsAndItsChargeFromAnyStart) {
  EXPECT_TRUE(rc::check([] {
    const std::array<std::vector<std::string>, 3> families{
        {{"CO2", "N2", "Ar", "O2"}, {"N2", "CH4", "Ar"}, {"CO2", "CO", "N2"}}};
    ColdComposition composition;
    for (const std::string& name : families.at(any_index(3))) composition[name] = any_scale(1e-3, 1);
    const GasMixture& gas = GasMixture::of(composition);
    const std::vector<double> x = EquilibriumSolver(gas, any_scale(400, 30000)).mole_fractions(any_scale(1e-6, 1e9));
    Elements atoms{};
    double charge = 0;
    for (int i = 0; i < count(x); ++i) {
      charge += x[i] * gas.constituents()[i].charge;
      for (int k = 0; k < element::total; ++k) atoms[k] += x[i] * gas.constituents()[i].atoms[k];
    }
    RC_ASSERT(std::abs(charge) < 1e-9 && is_close(std::accumulate(x.begin(), x.end(), 0.0), 1, 1e-9));
    for (int k = 0; k < element::total; ++k)
      RC_ASSERT(is_close(atoms[k] / mass_of(atoms), gas.elements()[k] / mass_of(gas.elements()), 1e-6));
  }));
}

TEST(GasMixture, GivesOneStateByEveryRoute) {
  for (const AirModel model : {AirModel::perfect, AirModel::vibrating, AirModel::equilibrium}) {
    const Air gas = gas_of_planet(PlanetName::mars, model);
    EXPECT_TRUE(rc::check([&] {
      const GasState state = gas.at_temperature(any_scale(1, 1e6), any_scale(100, 12000));
      const double entropy = gas.entropy(state);
      RC_ASSERT(is_close(gas.at_enthalpy(state.pressure, state.enthalpy).temperature, state.temperature, 1e-6));
      RC_ASSERT(is_close(gas.at_density(state.pressure, state.density).temperature, state.temperature, 1e-6));
      GasState in_lanes;
      gas.at_each({Given::entropy, {&state.pressure, 1}, {&entropy, 1}}, {&in_lanes, 1});
      RC_ASSERT(is_close(in_lanes.temperature, state.temperature, 1e-6));
      const double energy = state.enthalpy - state.pressure / state.density;
      const auto [ratio, gamma] = EnergyTable::of(gas)(static_cast<float>(state.density), static_cast<float>(energy));
      RC_ASSERT(is_close(ratio * state.density * energy, state.pressure, 0.005));
      // T ds = dh - dp / rho
      const GasState squeezed = gas.at_entropy(1.01 * state.pressure, entropy);
      RC_ASSERT(is_close(squeezed.enthalpy - state.enthalpy, 0.02 * state.pressure / (state.density + squeezed.density),
                         0.005));
    }));
  }
}

TEST(GasMixture, IsOneGasHoweverItIsWrittenAndRefusesWhatWouldBurn) {
  EXPECT_EQ(&GasMixture::of({{"CO2", 96.5}, {"N2", 3.5}, {"Ar", 0}}), &Planet::named(PlanetName::venus).gas());
  EXPECT_THAT(message_of<std::invalid_argument>([] { GasMixture::of({{"CH4", 1}, {"O2", 2}}); }), HasSubstr("react"));
  EXPECT_THAT(message_of<std::invalid_argument>([] { GasMixture::of({{"Xe", 1}}); }), HasSubstr("N2, O2"));
}

TEST(Atmospheres, AreHydrostaticWhereVehiclesSlow) {
  for (const auto& [name, top] : {std::pair{PlanetName::earth, 100e3},
                                  {PlanetName::mars, 100e3},
                                  {PlanetName::venus, 100e3},
                                  {PlanetName::titan, 500e3}}) {
    const Planet planet = Planet::named(name);
    const double step = top / 5000;
    for (int layer = 0; layer < 5; ++layer) {
      double weight = 0;
      for (int i = 0; i < 1000; ++i) {
        const double altitude = (1000 * layer + i + 0.5) * step;
        weight += step * planet.atmosphere.at(altitude).density * planet.gravitational_parameter /
                  square(planet.radius + altitude);
      }
      const auto pressure = [&](int level) { return planet.atmosphere.at(1000 * level * step).pressure; };
      EXPECT_THAT(weight, within(0.03, pressure(layer) - pressure(layer + 1))) << planet.key() << layer;
    }
  }
}

TEST(Atmospheres, OfTheUserJoinThePlanetsAndTakeADay) {
  const Atmosphere own = Atmosphere().with_levels({{20e3, {6000, 220, 0.1}}, {40e3, {240, 250, 0.004}}});
  EXPECT_THAT(own.at(30e3).density, within(1e-12, 0.02));
  EXPECT_THAT(own.at(60e3).density,
              within(1e-12, 0.004 * standard_atmosphere(60e3).density / standard_atmosphere(40e3).density));
  EXPECT_THAT(own.at(20e3 - 1e-3).pressure, within(1e-6, 6000));
  const Ambient hot = Atmosphere().on_day(15, 1.1).at(0);
  EXPECT_THAT(hot.temperature, within(1e-12, 303.15));
  EXPECT_THAT(hot.pressure, within(1e-12, 1.1 * 101325));
  EXPECT_THAT(hot.density, within(1e-12, hot.pressure / (gas_constant * 303.15)));
}

}  // namespace
}  // namespace aeroheat
