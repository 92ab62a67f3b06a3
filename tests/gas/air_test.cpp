#include "core/numerics.hpp"
#include "gas/atmosphere.hpp"
#include "gas/energy_table.hpp"
#include "gas/free_stream.hpp"
#include "gas/shock.hpp"
#include "tests/support/properties.hpp"

namespace aeroheat {
namespace {

class IdealAir : public testing::TestWithParam<AirModel> {
 protected:
  Air air_{GetParam()};
  GasState any_state() const { return air_.at_temperature(any_scale(0.01, 1e7), any_scale(40, 30000)); }
};
INSTANTIATE_TEST_SUITE_P(Gas, IdealAir, testing::Values(AirModel::perfect, AirModel::vibrating));

TEST_P(IdealAir, InvertsEnthalpyAndEntropy) {
  EXPECT_TRUE(rc::check([&] {
    const GasState state = any_state();
    RC_ASSERT(is_close(air_.at_enthalpy(state.pressure, state.enthalpy).temperature, state.temperature, 1e-11));
    RC_ASSERT(is_close(air_.at_entropy(state.pressure, air_.entropy(state)).temperature, state.temperature, 1e-11));
  }));
}

TEST_P(IdealAir, ObeysTheGibbsRelationAndTheDefinitionOfSound) {
  EXPECT_TRUE(rc::check([&] {
    const GasState state = any_state();
    const GasState warmer = air_.at_temperature(state.pressure, state.temperature * (1 + 1e-6));
    RC_ASSERT(is_close(warmer.enthalpy - state.enthalpy,
                       state.temperature * (air_.entropy(warmer) - air_.entropy(state)), 1e-5));
    RC_ASSERT(is_close(warmer.enthalpy - state.enthalpy, state.specific_heat * state.temperature * 1e-6, 1e-5));
    const GasState squeezed = air_.at_entropy(state.pressure * (1 + 1e-6), air_.entropy(state));
    RC_ASSERT(is_close(state.pressure * 1e-6 / (squeezed.density - state.density), square(state.sound_speed), 1e-5));
  }));
}

TEST_P(IdealAir, TheSolversTableAgrees) {
  const EnergyTable& table = EnergyTable::of(Air(GetParam()));
  EXPECT_TRUE(rc::check([&] {
    const GasState state = any_state();
    const double energy = state.enthalpy - state.pressure / state.density;
    RC_ASSERT(
        is_close(table(1, static_cast<float>(energy)).pressure_ratio * state.density * energy, state.pressure, 1e-5));
    RC_ASSERT(is_close(table(1, static_cast<float>(energy)).gamma * state.pressure / state.density,
                       square(state.sound_speed), 1e-5));
  }));
}

TEST_P(IdealAir, ShocksConserveMassMomentumAndEnergy) {
  EXPECT_TRUE(rc::check([&] {
    const GasState ahead = air_.at_temperature(any_scale(1, 1e5), any_scale(40, 1000));
    const double speed = any_scale(1.05, 30) * ahead.sound_speed;
    const ShockedGas shocked = normal_shock(air_, ahead, speed);
    const GasState& behind = shocked.state;
    RC_ASSERT(is_close(behind.density * shocked.speed, ahead.density * speed, 1e-9));
    RC_ASSERT(is_close(behind.pressure + behind.density * square(shocked.speed),
                       ahead.pressure + ahead.density * square(speed), 1e-9));
    RC_ASSERT(is_close(behind.enthalpy + square(shocked.speed) / 2, ahead.enthalpy + square(speed) / 2, 1e-9));
    RC_ASSERT(air_.entropy(behind) > air_.entropy(ahead));
    RC_ASSERT(is_close(shock_to_pressure(air_, ahead, behind.pressure).density, behind.density, 1e-8));
  }));
}

TEST(Gas, PitotPressureIsRayleighs) {
  const Air air(AirModel::perfect);
  const GasState gas = air.at_temperature(1000, 200);
  for (const double mach : {1.2, 3.0, 25.0}) {
    const double exact = std::pow(1.2 * square(mach), 3.5) * std::pow(6 / (7 * square(mach) - 1), 2.5);
    EXPECT_THAT(make_free_stream(air, gas, mach * gas.sound_speed).pitot.pressure, within(1e-9, 1000 * exact));
  }
}

TEST(Gas, MatchesTabulatedAir) {
  const Air air;
  EXPECT_THAT(air.at_temperature(1e5, 300).specific_heat, within(0.005, 1007));
  EXPECT_THAT(air.at_temperature(1e5, 1000).specific_heat, within(0.01, 1141));
  EXPECT_THAT(air.at_temperature(1e5, 288.15).viscosity, within(1e-4, 1.7894e-5));
  EXPECT_THAT(air.at_temperature(1e3, 50).viscosity, within(1e-12, air.at_temperature(1e3, 100).viscosity / 2));
}

TEST(Atmosphere, MatchesThePrintedTables) {
  for (const auto& [altitude, pressure, temperature] : {std::array{0.0, 101325.0, 288.15},
                                                        {-2e3, 127780, 301.154},
                                                        {11e3, 22700, 216.774},
                                                        {30e3, 1197.0, 226.509},
                                                        {50e3, 79.779, 270.65},
                                                        {60e3, 21.958, 247.021},
                                                        {80e3, 1.0524, 198.639}}) {
    EXPECT_THAT(standard_atmosphere(altitude).pressure, within(1e-4, pressure));
    EXPECT_THAT(standard_atmosphere(altitude).temperature, within(1e-5, temperature));
  }
  EXPECT_THROW(standard_atmosphere(1001e3), std::out_of_range);
}

TEST(Atmosphere, IsContinuousAndHydrostaticUpTo1000Km) {
  EXPECT_THAT(standard_atmosphere(86e3 + 1e-3).density, within(2e-4, standard_atmosphere(86e3).density));
  EXPECT_THAT(standard_atmosphere(170e3).density, within(0.003, 7.815e-10));  // Between the levels that it holds.
  EXPECT_THAT(standard_atmosphere(450e3).pressure, within(0.01, 6.4468e-7));
  for (int kilometres = 1; kilometres < 900; kilometres += 3) {
    const double z = 1e3 * kilometres;
    const double weight = standard_atmosphere(z).density * 9.80665 / square(1 + z / 6356766);
    EXPECT_THAT((standard_atmosphere(z - 1).pressure - standard_atmosphere(z + 1).pressure) / 2, within(0.04, weight))
        << kilometres;
  }
}

}  // namespace
}  // namespace aeroheat
