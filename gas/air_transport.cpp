#include "gas/air_transport.hpp"

#include "core/numerics.hpp"
#include "gas/composition.hpp"
#include "gas/equilibrium_table.hpp"

namespace aeroheat {
namespace {

constexpr EquilibriumTable::Axis prandtl_pressures{-6, 0.6, 46};
constexpr EquilibriumTable::Axis prandtl_temperatures{6.85, 0.025, 148};

/// Each species but the atoms and the electron, made from those.
std::vector<Reaction> reactions_of(const GasMixture& gas) {
  const auto& all = gas.constituents();
  const auto index_of = [&](std::string_view name) {
    return std::ranges::find(all, name, &GasMixture::Constituent::name) - all.begin();
  };
  std::vector<Reaction> reactions;
  for (int i = 0; i < count(all); ++i) {
    if (all[i].charge < 0 || std::ranges::count(element_symbols, all[i].name) > 0) continue;
    Reaction& reaction = reactions.emplace_back(all.size());
    reaction[i] = 1;
    reaction[index_of("e-")] = all[i].charge;
    for (int k = 0; k < element::total; ++k) {
      if (all[i].atoms[k] > 0) reaction[index_of(element_symbols[k])] = -nearest_int(all[i].atoms[k]);
    }
  }
  return reactions;
}

}  // namespace

double reacting_share(double temperature) { return smoothstep(temperature, coolest_reacting, 2500); }

MixtureTransport transport_of(const GasMixture& gas, double temperature) {
  std::vector<Particle> particles;
  particles.reserve(gas.constituents().size());
  for (const auto& one : gas.constituents()) particles.push_back({one.name, one.molar_mass / avogadro, one.charge});
  return {std::move(particles), temperature};
}

PrandtlTable::PrandtlTable(const GasMixture& gas)
    : ratios_(static_cast<std::size_t>(prandtl_pressures.nodes) * prandtl_temperatures.nodes) {
  const std::vector<Reaction> reactions = reactions_of(gas);
  const EquilibriumTable& states = gas.states(AirModel::equilibrium);
  for (int row = 0; row < prandtl_temperatures.nodes; ++row) {
    const double temperature = prandtl_temperatures.value(row);
    const MixtureTransport transport = transport_of(gas, temperature);
    EquilibriumSolver solver(gas, temperature);
    const std::vector<SpeciesThermo> warmer = gas.thermo(1.001 * temperature);
    std::vector<ParticleHeat> heats(warmer.size());
    for (int i = 0; i < count(heats); ++i)
      heats[i] = {solver.thermo()[i].enthalpy, (1.001 * warmer[i].enthalpy - solver.thermo()[i].enthalpy) / 0.001};
    // The densest gas is the nearest to the cold one, which the solver starts from.
    for (int column = prandtl_pressures.nodes - 1; column >= 0; --column) {
      const double pressure = prandtl_pressures.value(column);
      const std::vector<double>& fractions = solver.mole_fractions(pressure);
      const double prandtl = transport.viscosity(pressure, fractions) *
                             states.at(pressure, temperature)[EquilibriumTable::specific_heat] /
                             transport.conductivity(pressure, fractions, heats, reactions);
      ratios_[row * prandtl_pressures.nodes + column] =
          mix(1.0, prandtl / gas.usual_prandtl(), reacting_share(temperature));
    }
  }
}

double PrandtlTable::operator()(double pressure, double temperature) const {
  const double across = prandtl_pressures.position(pressure);
  const double along = prandtl_temperatures.position(temperature);
  const auto in_row = [&](int row) {
    const double* at = &ratios_[row * prandtl_pressures.nodes + static_cast<int>(across)];
    return mix(at[0], at[1], across - std::floor(across));
  };
  return mix(in_row(static_cast<int>(along)), in_row(static_cast<int>(along) + 1), along - std::floor(along));
}

}  // namespace aeroheat
