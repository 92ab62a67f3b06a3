#include "core/numerics.hpp"
#include "heating/laws/catalysis.hpp"
#include "heating/laws/extremes.hpp"
#include "heating/laws/shock_radiation.hpp"
#include "tests/support/properties.hpp"

namespace aeroheat {
namespace {

const Air hot_air(AirModel::equilibrium);

/// The heat flux over that to a fully catalytic wall.
double catalytic_share(const GasState& edge, const GasState& wall, double coefficient,
                       const FiniteCatalysis& catalysis) {
  const Film film{coefficient, edge.enthalpy};
  const double drive = edge.enthalpy - wall.enthalpy;
  return (drive + recombination_enthalpy(edge, wall, film, catalysis, 0)) /
         (drive + recombination_enthalpy(edge, wall, film, std::nullopt, 0));
}

TEST(Catalysis, ReproducesGoulardAndJiAndWang) {
  const GasState edge = hot_air.at_temperature(8000, 6000);
  const GasState wall = hot_air.at_temperature(8000, 1000);
  const double gradient = 17000;
  const double schmidt = 0.71 / 1.4;
  const double coefficient = 0.664 * std::pow(0.71, -2.0 / 3) * std::sqrt(density_viscosity(edge) * gradient);
  const double oxygen = edge.oxygen_energy / (edge.enthalpy - wall.enthalpy);
  const double nitrogen = edge.nitrogen_energy / (edge.enthalpy - wall.enthalpy);
  const auto ratio = [&](double lewis, const GasState& at) {
    const auto phi = [&](double rate) {
      return 1 / (1 + 0.664 * std::pow(schmidt, -2.0 / 3) * std::sqrt(density_viscosity(at) * gradient) /
                          (wall.density * rate));
    };
    return (1 + (lewis * phi(2) - 1) * oxygen + (lewis * phi(5) - 1) * nitrogen) /
           (1 + (lewis - 1) * (oxygen + nitrogen));
  };
  EXPECT_THAT(catalytic_share(edge, wall, coefficient, {0, 2, 5}), within(1e-6, ratio(std::pow(1.4, 2.0 / 3), edge)));
  EXPECT_THAT(catalytic_share(edge, wall, coefficient, {0, 2, 5, CatalysisFormula::ji_wang}),
              within(1e-6, std::sqrt(ratio(1.4, wall))));
}

TEST(Catalysis, HeatingRisesWithTheRateToTheFullValue) {
  EXPECT_TRUE(rc::check([] {
    const double pressure = any_scale(10, 1e6);
    const GasState edge = hot_air.at_temperature(pressure, any_between(3000, 12000));
    const GasState wall = hot_air.at_temperature(pressure, any_between(300, 2000));
    const auto formula = static_cast<CatalysisFormula>(any_index(2));
    const auto share = [&](double rate) { return catalytic_share(edge, wall, 0.1, {0, rate, rate, formula}); };
    const double rate = any_scale(0.01, 1000);
    RC_ASSERT((share(0) > 0 && share(0) < share(rate) && share(rate) < share(2 * rate)));
    RC_ASSERT(is_close(share(1e12), 1, 1e-6));
  }));
}

TEST(ThinAir, TheBridgeJoinsBothLimits) {
  const GasState gas = Air().at_temperature(1e-3, 300);
  const FreeStream stream = make_free_stream(Air(), gas, 7500);
  const double flux = gas.density * 7500;
  EXPECT_THAT(bridged({1e4 * flux, 1}, stream, 0.5, 100).coefficient, within(1e-3, 0.5 * flux));
  EXPECT_THAT(bridged({1e4 * flux, 1}, stream, 0.5, 100).recovery_enthalpy, within(1e-3, stream.pitot.enthalpy));
  EXPECT_THAT(bridged({0.03 * flux, 1}, stream, -0.5, 1e-3).coefficient, within(1e-9, 0.03 * flux));
  // At rest it is the effusion flux, a quarter of density times mean speed.
  EXPECT_THAT(striking_mass_flux(make_free_stream(Air(), gas, 0), 1),
              within(1e-9, gas.density * std::sqrt(8 * gas_constant * 300 / pi) / 4));
}

TEST(Radiation, IsTauberAndSuttons) {
  EXPECT_THAT(tauber_sutton(1, 3e-4, 11000), within(1e-9, 4.736e8 * std::pow(3e-4, 1.22) * 151));
  EXPECT_THAT(tauber_sutton(0.5, 3e-4, 11000) / tauber_sutton(1, 3e-4, 11000), within(0.005, std::pow(0.5, 0.378)));
  EXPECT_EQ(tauber_sutton(1, 3e-4, 8000), 0);
}

}  // namespace
}  // namespace aeroheat
