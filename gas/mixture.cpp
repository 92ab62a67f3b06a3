#include "gas/mixture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>

#include "core/numerics.hpp"
#include "core/text.hpp"
#include "gas/air_transport.hpp"
#include "gas/composition.hpp"
#include "gas/energy_table.hpp"
#include "gas/equilibrium_table.hpp"

namespace aeroheat {
namespace {

constexpr double room_temperature = 298.15;  // K
constexpr double fits_pressure = 1e5;        // Pa
constexpr double electron_molar_mass = all_species[species::electron].molar_mass;
constexpr double most_cold_change = 0.005;  // of a mole fraction

/// With Lennard and Jones's potential, as GRI-Mech 3.0 has it.
struct ColdSpecies {
  std::string_view name;
  double well_depth;  ///< [K]
  double diameter;    ///< [1e-10 m]
};

constexpr auto cold_gases = std::to_array<ColdSpecies>({{"N2", 97.53, 3.621},
                                                        {"O2", 107.4, 3.458},
                                                        {"CO2", 244, 3.763},
                                                        {"CO", 98.1, 3.65},
                                                        {"Ar", 136.5, 3.33},
                                                        {"CH4", 141.4, 3.746},
                                                        {"H2", 38, 2.92}});

/// These form only in gas as rich in carbon as that over a char.
constexpr auto char_vapours =
    std::to_array<std::string_view>({"C4", "C5", "C4H2", "C6H6", "CH2OH", "CNN", "CNC", "CNCOCN"});

const FittedSpecies& fit_named(std::string_view name) {
  return *std::ranges::find(all_fitted_gases(), name, &FittedSpecies::name);
}

/// Over R [K].
double fitted_enthalpy(const FittedSpecies& fit, double temperature) {
  return temperature * fit.at(temperature).enthalpy;
}

/// Chapman and Enskog's, with the collision integral of Neufeld, Janzen and Aziz (J. Chem. Phys. 57, 1972).
double pure_viscosity(const ColdSpecies& gas, double molar_mass, double temperature) {
  const double reduced = temperature / gas.well_depth;
  const double integral = 1.16145 * std::pow(reduced, -0.14874) + 0.52487 * std::exp(-0.7732 * reduced) +
                          2.16178 * std::exp(-2.43787 * reduced);
  return 2.6696e-6 * std::sqrt(molar_mass * temperature) / (square(gas.diameter) * integral);
}

}  // namespace

GasMixture::GasMixture() {
  for (const Species& one : all_species) {
    const bool is_atom = one.nitrogen + one.oxygen == 1;
    constituents_.push_back({one.name,
                             one.molar_mass,
                             {0, 0, 1.0 * one.nitrogen, 1.0 * one.oxygen, 1.0 * one.argon},
                             one.charge,
                             is_atom ? one.oxygen * oxygen_formation : 0,
                             is_atom ? one.nitrogen * nitrogen_formation : 0});
  }
  // With the trace gases counted as argon, this has the molar mass of the 1976 atmosphere.
  cold_ = {0.78079, 0.20950, 0, 0, 0, 0.00971};
  cold_.resize(species::total);
}

GasMixture::GasMixture(const ColdComposition& fractions, int index) : index_(index) {
  Elements present{};
  for (const auto& [name, fraction] : fractions)
    std::ranges::transform(present, fit_named(name).atoms, present.begin(), std::plus{});
  for (const FittedSpecies& fit : all_fitted_gases()) {
    bool can_form = std::ranges::count(char_vapours, fit.name) == 0;
    for (int k = 0; k < element::total; ++k) can_form = can_form && (fit.atoms[k] == 0 || present[k] > 0);
    if (!can_form) continue;
    fits_.push_back(&fit);
    constituents_.push_back({fit.name, mass_of(fit.atoms) - fit.charge * electron_molar_mass, fit.atoms, fit.charge});
    const auto given = fractions.find(std::string(fit.name));
    cold_.push_back(given != fractions.end() ? given->second : 0);
  }
  settle_cold_gas();

  const double molar_mass = cold_molar_mass();
  double formation = 0;
  for (int i = 0; i < count(cold_); ++i) {
    formation += cold_[i] * fitted_enthalpy(*fits_[i], room_temperature) / molar_mass;
    zero_point_ += cold_[i] * fitted_enthalpy(*fits_[i], 1e-6) / molar_mass;
  }
  gas_constant_ = gas_constant * air_molar_mass / molar_mass;
  formation_enthalpy_ = gas_constant * air_molar_mass * formation;
  for (Constituent& one : constituents_) {
    if (one.charge < 0) continue;
    // An ion counts as its parent.
    const FittedSpecies& parent = fit_named(one.name.substr(0, one.name.size() - one.charge));
    const double own = fitted_enthalpy(parent, room_temperature);
    one.nitrogen_release = parent.name == "N" ? own : 0;
    one.oxygen_release = own - one.nitrogen_release - mass_of(one.atoms) * formation;
  }
}

GasMixture::~GasMixture() = default;

/// Traces that would react, as the CO and O2 of Mars would, are taken to have done so.
void GasMixture::settle_cold_gas() {
  const std::vector<double> settled = EquilibriumSolver(*this, coldest_reaction).mole_fractions(fits_pressure);
  double change = 0;
  for (int i = 0; i < count(cold_); ++i) change = std::max(change, std::abs(settled[i] - cold_[i]));
  if (change > most_cold_change) {
    throw std::invalid_argument(
        "these gases would react with each other in equilibrium, even when cold; give what they would become");
  }
  if (change > 1e-6) std::ranges::transform(settled, cold_.begin(), [](double x) { return x > 1e-9 ? x : 0; });
}

const GasMixture& GasMixture::air() {
  static const GasMixture mixture;
  return mixture;
}

std::vector<std::string> GasMixture::cold_species() {
  std::vector<std::string> names(cold_gases.size());
  std::ranges::transform(cold_gases, names.begin(), &ColdSpecies::name);
  return names;
}

const GasMixture& GasMixture::of(const ColdComposition& composition) {
  double total = 0;
  for (const auto& [name, share] : composition) {
    if (std::ranges::count(cold_gases, name, &ColdSpecies::name) == 0)
      throw std::invalid_argument(fmt::format("there are no data for '{}'; use {}", name, joined(cold_species())));
    if (!(share >= 0)) throw std::invalid_argument("a mole fraction cannot be negative");
    total += share;
  }
  if (total == 0) throw std::invalid_argument("give at least one gas, as in '{N2: 1}'");
  ColdComposition fractions;
  for (const auto& [name, share] : composition) {
    // Rounded, so that percentages and fractions name the same gas.
    if (const double fraction = std::round(1e9 * share / total) / 1e9; fraction > 0) fractions[name] = fraction;
  }
  static std::mutex mutex;
  static std::map<ColdComposition, std::unique_ptr<const GasMixture>> known;
  const std::scoped_lock lock(mutex);
  if (!known.contains(fractions)) {
    std::unique_ptr<const GasMixture> mixture(new GasMixture(fractions, 1 + count(known)));
    known.emplace(fractions, std::move(mixture));
  }
  return *known.at(fractions);
}

std::string GasMixture::description() const {
  if (is_air()) return "air";
  std::multimap<double, std::string_view, std::greater<>> by_share;
  for (int i = 0; i < count(cold_); ++i) {
    if (cold_[i] > 0) by_share.emplace(cold_[i], constituents_[i].name);
  }
  if (by_share.size() == 1) return std::string(by_share.begin()->second);
  std::string text;
  for (const auto& [share, name] : by_share)
    text += fmt::format("{}{:.4g}% {}", text.empty() ? "" : ", ", 100 * share, name);
  return text;
}

double GasMixture::cold_fraction(std::string_view name) const {
  const auto found = std::ranges::find(constituents_, name, &Constituent::name);
  return found == constituents_.end() ? 0 : cold_[found - constituents_.begin()];
}

double GasMixture::cold_molar_mass() const {
  double sum = 0;
  for (int i = 0; i < count(cold_); ++i) sum += cold_[i] * constituents_[i].molar_mass;
  return sum;
}

Elements GasMixture::elements() const {
  Elements sum{};
  for (int i = 0; i < count(cold_); ++i) {
    for (int k = 0; k < element::total; ++k) sum[k] += cold_[i] * constituents_[i].atoms[k];
  }
  return sum;
}

double GasMixture::cold_viscosity(double temperature) const {
  if (is_air()) return sutherland_viscosity(temperature);
  // Herning and Zipperer's rule.
  double sum = 0;
  double weights = 0;
  for (const ColdSpecies& gas : cold_gases) {
    const double molar_mass = mass_of(fit_named(gas.name).atoms);
    const double weight = cold_fraction(gas.name) * std::sqrt(molar_mass);
    sum += weight * pure_viscosity(gas, molar_mass, temperature);
    weights += weight;
  }
  return sum / weights;
}

double GasMixture::usual_prandtl() const {
  // Molecules have about air's at the temperatures of a wall, and atoms 2/3.
  return is_air() ? 0.71 : std::round(100 * mix(0.71, 2.0 / 3, cold_fraction("Ar"))) / 100;
}

std::vector<SpeciesThermo> GasMixture::thermo(double temperature) const {
  if (is_air()) {
    const PerSpecies<SpeciesThermo> all = species_thermo(temperature);
    return {all.begin(), all.end()};
  }
  std::vector<SpeciesThermo> all(fits_.size());
  for (int i = 0; i < count(all); ++i) {
    const auto [enthalpy, gibbs] = fits_[i]->at(temperature);
    // A shift in proportion to mass moves no equilibrium.
    const double shift = zero_point_ * constituents_[i].molar_mass / temperature;
    all[i] = {std::log(fits_pressure) - (gibbs - shift), enthalpy - shift};
  }
  return all;
}

const EquilibriumTable& GasMixture::states(AirModel model) const {
  Lazy<EquilibriumTable>& lazy = states_[static_cast<int>(model)];
  std::call_once(lazy.once, [&] { lazy.table = std::make_unique<EquilibriumTable>(*this, model); });
  return *lazy.table;
}

const EnergyTable& GasMixture::energies(AirModel model) const {
  Lazy<EnergyTable>& lazy = energies_[static_cast<int>(model)];
  std::call_once(lazy.once, [&] { lazy.table = std::make_unique<EnergyTable>(Air(*this, model)); });
  return *lazy.table;
}

const PrandtlTable& GasMixture::prandtl_numbers() const {
  std::call_once(prandtl_numbers_.once, [&] { prandtl_numbers_.table = std::make_unique<PrandtlTable>(*this); });
  return *prandtl_numbers_.table;
}

}  // namespace aeroheat
