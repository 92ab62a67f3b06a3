#include "tools/cli/calculator.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/numerics.hpp"
#include "gas/atmosphere.hpp"
#include "gas/composition.hpp"
#include "gas/planets/planet.hpp"
#include "gas/shock.hpp"
#include "io/case/case_planet.hpp"
#include "io/case/case_value.hpp"

namespace aeroheat {
namespace {

constexpr double hottest = 15000;  // K

struct Figure {
  std::string_view name;
  double value;
  std::string_view unit;
};

double read_option(const char* option, const std::string& text, Quantity quantity, const Bounds& bounds) {
  return CaseValue{.kind = CaseValue::Kind::scalar, .path = option, .text = text}.quantity(quantity, bounds);
}

Planet read_planet_option(const Query& query) {
  return Planet::named(
      CaseValue{.kind = CaseValue::Kind::scalar, .path = "--planet", .text = query.planet}.choice<PlanetName>(
          {planet_names.begin(), planet_names.end()}));
}

GasState read_state(const Air& air, const Query& query) {
  return air.at_temperature(
      read_option("--pressure", query.pressure, Quantity::pressure, {0.01, 1e8, "between 0.01 Pa and 100 MPa"}),
      read_option("--temperature", query.temperature, Quantity::temperature, {40, hottest, "between 40 and 15000 K"}));
}

/// With the composition of `gas`, if it is given.
std::string present(const Query& query, const std::vector<Figure>& figures, const GasState* gas) {
  nlohmann::ordered_json json;
  std::string text;
  for (const auto& [name, value, unit] : figures) {
    json[std::string(name)] = value;
    text += fmt::format("{:<16}{:.6g}{}{}\n", name, value, unit.empty() ? "" : " ", unit);
  }
  if (gas != nullptr) {
    const GasMixture& mixture = read_planet_option(query).gas();
    const std::vector<double> fractions = EquilibriumSolver(mixture, gas->temperature).mole_fractions(gas->pressure);
    text += "mole fractions\n";
    for (int i = 0; i < count(fractions); ++i) {
      const std::string name(mixture.constituents()[i].name);
      json["mole_fractions"][name] = fractions[i];
      if (fractions[i] > 1e-9) text += fmt::format("  {:<14}{:.4g}\n", name, fractions[i]);
    }
  }
  return query.as_json ? json.dump(2) + '\n' : text;
}

}  // namespace

std::string calculate_air(const Query& query) {
  const Air air(read_planet_option(query).gas(), AirModel::equilibrium);
  const GasState gas = read_state(air, query);
  return present(query,
                 {{"density", gas.density, "kg/m3"},
                  {"enthalpy", gas.enthalpy, "J/kg, from 0 K"},
                  {"specific_heat", gas.specific_heat, "J/kg/K"},
                  {"sound_speed", gas.sound_speed, "m/s"},
                  {"viscosity", gas.viscosity, "Pa s"},
                  {"conductivity", air.conductivity(gas), "W/m/K, with reactions"},
                  {"prandtl", air.prandtl_at(gas), ""},
                  {"enthalpy_298", gas.enthalpy - air.datum(), "J/kg, from the elements at 298.15 K"}},
                 &gas);
}

std::string calculate_shock(const Query& query) {
  const Air air(read_planet_option(query).gas(), AirModel::equilibrium);
  const GasState ahead = read_state(air, query);
  const double speed = read_option(
      "--velocity", query.velocity, Quantity::speed,
      {ahead.sound_speed, 2e4, fmt::format("between the speed of sound, {:.5g} m/s, and 20 km/s", ahead.sound_speed)});
  const auto [behind, slowed] = normal_shock(air, ahead, speed);
  if (behind.temperature > hottest)
    throw InputError("the gas behind this shock is above 15000 K, where the model ends; lower --velocity");
  return present(query,
                 {{"pressure", behind.pressure, "Pa"},
                  {"temperature", behind.temperature, "K"},
                  {"density_ratio", behind.density / ahead.density, ""},
                  {"velocity", slowed, "m/s"},
                  {"pitot_pressure", air.at_rest(behind, slowed).pressure, "Pa"}},
                 &behind);
}

std::string calculate_atmosphere(const Query& query) {
  const Atmosphere atmosphere = read_planet_option(query).atmosphere;
  const Ambient air =
      atmosphere.at(read_option("--altitude", query.altitude, Quantity::length, altitude_bounds(atmosphere)));
  return present(
      query,
      {{"pressure", air.pressure, "Pa"}, {"temperature", air.temperature, "K"}, {"density", air.density, "kg/m3"}},
      nullptr);
}

}  // namespace aeroheat
