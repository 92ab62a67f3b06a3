#include "io/case/case_planet.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "core/numerics.hpp"
#include "gas/mixture.hpp"
#include "io/tables/atmosphere_table.hpp"

namespace aeroheat {
namespace {

constexpr int largest_atmosphere_file = 64;  // MB

const GasMixture& read_composition(const CaseValue& entry) {
  if (!entry.is_map()) entry.fail("give mole fractions by species, as in '{CO2: 0.96, N2: 0.04}'");
  const Names species = GasMixture::cold_species();
  ColdComposition composition;
  double total = 0;
  for (const CaseValue& child : entry.children) {
    const auto name =
        std::ranges::find(species, lower_case(child.key), [](const std::string& one) { return lower_case(one); });
    if (name == species.end())
      throw InputError(child.key_mark.location(),
                       fmt::format("there are no data for the gas '{}'; {}", child.key, suggest(child.key, species)));
    total += composition[*name] =
        child.quantity(Quantity::number, {0, 100, "a mole fraction from 0 to 1, or a percentage"});
  }
  if (std::abs(total - 1) > 0.011 && std::abs(total - 100) > 1.1)
    entry.fail(fmt::format("the mole fractions add up to {:.6g}; make that 1, or 100", total));
  try {
    return GasMixture::of(composition);
  } catch (const std::invalid_argument& error) {
    entry.fail(error.what());
  }
}

std::vector<AtmosphereLevel> read_levels(const CaseValue& list, const Planet& planet, double gas_constant_of_gas) {
  std::vector<AtmosphereRow> rows;
  for (const CaseValue& item : list.items()) {
    item.with_keys({"altitude", "temperature", "pressure", "density"});
    rows.push_back({item.require("altitude", "30 km").quantity(Quantity::length),
                    item.quantity_of("temperature", Quantity::temperature),
                    item.quantity_of("pressure", Quantity::pressure), item.quantity_of("density", Quantity::density),
                    item.location()});
  }
  return complete_levels(std::move(rows), planet.atmosphere, gas_constant_of_gas);
}

Atmosphere read_atmosphere(const Communicator& communicator, const CaseValue& entry, const Planet& planet,
                           double gas_constant_of_gas, const std::filesystem::path& folder) {
  if (entry.is_map()) entry.with_keys({"table", "temperature_offset", "density_factor"});
  Atmosphere atmosphere = planet.atmosphere;
  if (const CaseValue* table = entry.is_map() ? entry.find("table") : &entry) {
    std::vector<AtmosphereLevel> levels;
    communicator.on_root([&] {
      if (table->is_list()) {
        levels = read_levels(*table, planet, gas_constant_of_gas);
        return;
      }
      const std::filesystem::path path = table->file_in(folder);
      limit_file_size(path, largest_atmosphere_file, "export fewer rows");
      levels = complete_levels(read_atmosphere_rows(read_text_file(path, table->location()), path.string()),
                               planet.atmosphere, gas_constant_of_gas);
    });
    communicator.broadcast(levels);
    atmosphere = atmosphere.with_levels(std::move(levels));
  }
  if (!entry.is_map()) return atmosphere;
  double offset = 0;
  if (const CaseValue* warmer = entry.find("temperature_offset")) {
    // A difference of temperatures has no zero to shift.
    CaseValue zero = *warmer;
    std::string_view unit = warmer->scalar();
    take_number(unit);
    zero.text = fmt::format("0{}", unit);
    offset = warmer->quantity(Quantity::temperature) - zero.quantity(Quantity::temperature);
    double coldest = atmosphere.at(0).temperature;
    for (int km = 0; km < 1000; ++km) coldest = std::min(coldest, atmosphere.at(1e3 * km).temperature);
    if (offset > 200 || coldest + offset < 40)
      warmer->fail(fmt::format("{} is out of range; it must be between {:.0f} and 200 K", warmer->text,
                               std::ceil(40 - coldest)));
  }
  return atmosphere.on_day(
      offset, entry.quantity_of("density_factor", Quantity::number, {0.1, 10, "between 0.1 and 10"}).value_or(1));
}

}  // namespace

Bounds altitude_bounds(const Atmosphere& atmosphere) {
  return {atmosphere.lowest(), atmosphere.highest(),
          fmt::format("between {:.6g} and {:.6g} km", atmosphere.lowest() / 1e3, atmosphere.highest() / 1e3)};
}

Planet read_planet(const Communicator& communicator, const CaseValue& root, const std::filesystem::path& folder) {
  const CaseValue* name = root.find("planet");
  Planet planet =
      name != nullptr ? Planet::named(name->choice<PlanetName>({planet_names.begin(), planet_names.end()})) : Planet{};
  const CaseValue* flight = root.find("flight");
  if (const CaseValue* atmosphere = flight != nullptr ? flight->find("atmosphere") : nullptr) {
    const double gas_constant_of_gas = read_gas(root.find("gas"), planet).mixture->cold_gas_constant();
    planet.atmosphere = read_atmosphere(communicator, *atmosphere, planet, gas_constant_of_gas, folder);
  }
  return planet;
}

GasChoice read_gas(const CaseValue* section, const Planet& planet) {
  GasChoice choice{&planet.gas()};
  if (section == nullptr) return choice;
  const CaseValue* model =
      section->is_map() ? section->with_keys({"model", "prandtl", "composition"}).find("model") : section;
  if (const int word = model != nullptr ? model->word({"auto", "perfect", "vibrating", "equilibrium"}) : 0; word > 0)
    choice.model = static_cast<AirModel>(word - 1);
  choice.prandtl = section->quantity_of("prandtl", Quantity::number, {0.4, 1.5, "between 0.4 and 1.5"}).value_or(0);
  if (const CaseValue* composition = section->find("composition")) choice.mixture = &read_composition(*composition);
  return choice;
}

}  // namespace aeroheat
