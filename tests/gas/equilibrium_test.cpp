#include "core/numerics.hpp"
#include "gas/composition.hpp"
#include "gas/energy_table.hpp"
#include "gas/free_stream.hpp"
#include "gas/shock.hpp"
#include "tests/support/properties.hpp"

namespace aeroheat {
namespace {

const Air air(AirModel::equilibrium);

GasState any_state() {
  return air.at_temperature(any_scale(0.01, 1e8), any_index(4) == 0 ? any_scale(40, 1000) : any_between(1000, 15000));
}

TEST(EquilibriumAir, MatchesNasaCea) {
  // CEA's air has no argon, which makes it 0.4% to 0.8% lighter. Its enthalpy is zero at 298.15 K.
  for (const auto& [pressure, temperature, density, enthalpy, sound] :
       {std::array{1e3, 3000.0, 1.01241e-3, 5865.5e3, 1064.5},
        {1e3, 5500, 3.95047e-4, 23540e3, 1679.0},
        {101325, 1500, 0.23439, 1351.1e3, 750.5},
        {101325, 4000, 0.0763701, 7427.2e3, 1263.1}}) {
    const GasState state = air.at_temperature(pressure, temperature);
    EXPECT_THAT(state.density, within(0.008, density));
    EXPECT_THAT(state.enthalpy - air.at_temperature(pressure, 298.15).enthalpy, within(0.012, enthalpy));
    EXPECT_THAT(state.sound_speed, within(0.006, sound));
  }
}

TEST(EquilibriumAir, MatchesMutationWhenIonised) {
  EXPECT_THAT(air.at_temperature(3e4, 12000).density, within(0.015, 3.57831e-3));
  EXPECT_THAT(EquilibriumSolver(GasMixture::air(), 12000).mole_fractions(3e4)[species::electron],
              within(0.03, 0.17507));
  EXPECT_THAT(air.at_temperature(3e4, 12000).viscosity, within(0.15, 1.54033e-4));
  EXPECT_THAT(air.at_temperature(1e5, 7000).viscosity, within(0.05, 1.87201e-4));
}

TEST(EquilibriumAir, KeepsItsElementsAndItsCharge) {
  EXPECT_TRUE(rc::check([] {
    const GasState state = any_state();
    const std::vector<double> x =
        EquilibriumSolver(GasMixture::air(), state.temperature).mole_fractions(state.pressure);
    Vec3 atoms;
    double molar_mass = 0;
    for (int i = 0; i < species::total; ++i) {
      atoms += x[i] * Vec3{1.0 * all_species[i].nitrogen, 1.0 * all_species[i].oxygen, 1.0 * all_species[i].charge};
      molar_mass += x[i] * all_species[i].molar_mass;
    }
    RC_ASSERT(is_close(atoms.x / atoms.y, 0.78079 / 0.2095, 1e-8));
    RC_ASSERT(std::abs(atoms.z) < 1e-9);
    RC_ASSERT(is_close(state.density, state.pressure * molar_mass / (8314.32 * state.temperature), 5e-4));
  }));
}

TEST(EquilibriumAir, IsInvertibleAndItsSlopesAreThermodynamic) {
  EXPECT_TRUE(rc::check([] {
    const GasState state = any_state();
    RC_ASSERT(is_close(air.at_enthalpy(state.pressure, state.enthalpy).temperature, state.temperature, 1e-9));
    RC_ASSERT(is_close(air.at_density(state.pressure, state.density).temperature, state.temperature, 1e-9));
    const GasState squeezed = air.at_entropy(state.pressure * 1.001, air.entropy(state));
    RC_ASSERT(is_close(squeezed.enthalpy - state.enthalpy, 1e-3 * state.pressure / state.density, 0.01));
    RC_ASSERT(is_close(1e-3 * state.pressure / (squeezed.density - state.density), square(state.sound_speed), 0.01));
  }));
}

TEST(EquilibriumAir, TheSolversTableAgrees) {
  EXPECT_TRUE(rc::check([] {
    const GasState state = any_state();
    const double energy = state.enthalpy - state.pressure / state.density;
    const auto entry = EnergyTable::of(air)(static_cast<float>(state.density), static_cast<float>(energy));
    RC_ASSERT(is_close(entry.pressure_ratio * state.density * energy, state.pressure, 5e-3));
  }));
}

TEST(EquilibriumAir, ShocksInColdOrHotAirConserveMassAndStopWithoutLoss) {
  EXPECT_TRUE(rc::check([] {
    const GasState ahead = air.at_temperature(any_scale(0.1, 1e4), any_scale(100, 6000));
    const double speed = ahead.sound_speed * 1.1 + any_between(0, 9000);
    const ShockedGas shocked = normal_shock(air, ahead, speed);
    RC_ASSERT(is_close(shocked.state.density * shocked.speed, ahead.density * speed, 1e-8));
    const GasState pitot = make_free_stream(air, ahead, speed).pitot;
    RC_ASSERT(is_close(air.entropy(pitot), air.entropy(shocked.state), 1e-8));
    RC_ASSERT(is_close(pitot.enthalpy, ahead.enthalpy + square(speed) / 2, 1e-8));
  }));
}

}  // namespace
}  // namespace aeroheat
