#include <fmt/core.h>

#include "io/case_sections.hpp"

namespace aeroheat {
namespace {

const Bounds temperature_bounds{4, 6000, "between 4 and 6000 K"};
const Bounds surroundings_bounds{0, 6000, "between 0 and 6000 K"};
const Bounds emissivity_bounds{0, 1, "between 0 and 1"};
constexpr int most_layers = 200;

/// A number, a list of [temperature, value] pairs, or a map from temperature to value.
Table read_property(const Entry& entry, Quantity quantity, const Bounds& bounds) {
  if (!entry.is_list() && !entry.is_map()) return Table(entry.quantity(quantity, bounds));
  std::vector<Table::Point> points;
  for (const Entry& row : entry.children) {
    const Entry temperature =
        entry.is_map() ? Entry{.kind = Entry::Kind::scalar, .path = entry.path, .text = row.key, .mark = row.key_mark}
                       : row.items(2)[0];
    points.push_back({temperature.quantity(Quantity::temperature, surroundings_bounds),
                      (entry.is_map() ? row : row.items(2)[1]).quantity(quantity, bounds)});
    if (points.size() > 1 && points.back().x <= points[points.size() - 2].x)
      temperature.fail("temperatures must rise; reorder the rows or remove this one");
  }
  if (points.empty()) entry.fail("the table is empty; give a number, or rows such as [[300, 750], [600, 1040]]");
  return Table(points);
}

Material read_material(const Entry& entry) {
  if (!entry.is_map()) {
    Names names;
    for (const Material& material : material_library()) names.push_back(material.name);
    return material_library()[entry.word(names)];
  }
  entry.with_keys({"name", "density", "specific_heat", "conductivity", "emissivity"});
  const Entry* name = entry.find("name");
  return {
      name != nullptr ? name->scalar() : "given in the case",
      read_property(entry.require("density", "2200"), Quantity::density, {1e-3, 1e5, "between 0.001 and 1e5 kg/m3"}),
      read_property(entry.require("specific_heat", "750"), Quantity::specific_heat,
                    {1e-1, 1e7, "between 0.1 and 1e7 J/kg/K"}),
      read_property(entry.require("conductivity", "1.5"), Quantity::conductivity,
                    {1e-5, 1e6, "between 1e-5 and 1e6 W/m/K"}),
      entry.quantity_of("emissivity", Quantity::number, emissivity_bounds)};
}

std::vector<Layer> read_layers(const Entry& list) {
  if (list.is_list() && list.children.empty()) return {};
  if (count(list.items()) > most_layers)
    list.fail(fmt::format("there are more than {} layers; merge those of one material", most_layers));
  std::vector<Layer> layers;
  for (const Entry& item : list.items()) {
    item.with_keys({"material", "thickness"});
    layers.push_back(
        {read_material(item.require("material", "fused_silica")),
         item.require("thickness", "20 mm")
             .quantity(Quantity::length, {1e-7, 1.5, "between 0.1 um and 1.5 m (a bare number is in metres)"})});
  }
  return layers;
}

BackCondition read_back(const Entry& entry) {
  if (!entry.is_map()) {
    if (lower_case(entry.scalar()) != "adiabatic") {
      entry.fail(
          "write 'adiabatic', '{temperature: ...}' or '{heat_transfer_coefficient: ..., temperature: ..., emissivity: "
          "...}'");
    }
    return {};
  }
  entry.with_keys({"temperature", "heat_transfer_coefficient", "emissivity"});
  const auto coefficient = entry.quantity_of("heat_transfer_coefficient", Quantity::heat_transfer_coefficient,
                                             {0, 1e8, "between 0 and 1e8 W/m2/K"});
  const auto emissivity = entry.quantity_of("emissivity", Quantity::number, emissivity_bounds);
  const bool is_held = !coefficient && !emissivity;
  return {is_held,
          entry.require("temperature", "300 K")
              .quantity(Quantity::temperature, is_held ? temperature_bounds : surroundings_bounds),
          coefficient.value_or(0), emissivity.value_or(0)};
}

}  // namespace

WallSpec read_wall(const Entry& section) {
  section.with_keys({"model", "temperature", "emissivity", "environment_temperature", "layers", "back", "tolerance",
                     "lateral_conduction"},
                    {"zones", "sizing"});
  WallSpec wall;
  if (const Entry* model = section.find("model"))
    wall.model = model->choice<WallModel>({"transient", "steady", "isothermal", "adiabatic"});
  if (const Entry* layers = section.find("layers")) wall.layers = read_layers(*layers);
  if (const Entry* back = section.find("back")) wall.back = read_back(*back);
  if (const Entry* lateral = section.find("lateral_conduction"); lateral != nullptr && lateral->boolean()) {
    lateral->fail("lateral conduction is not available in this version; remove the key");
  }
  wall.temperature =
      section.quantity_of("temperature", Quantity::temperature, temperature_bounds).value_or(wall.temperature);
  if (!wall.layers.empty()) wall.emissivity = wall.layers.front().material.emissivity.value_or(wall.emissivity);
  wall.emissivity = section.quantity_of("emissivity", Quantity::number, emissivity_bounds).value_or(wall.emissivity);
  wall.environment_temperature =
      section.quantity_of("environment_temperature", Quantity::temperature, surroundings_bounds);
  wall.tolerance =
      section.quantity_of("tolerance", Quantity::number, {1e-5, 0.1, "between 1e-5 and 0.1"}).value_or(wall.tolerance);

  if (wall.layers.empty() && wall.model == WallModel::transient) {
    section.fail(
        "a transient wall needs 'layers', as in 'layers: [{material: fused_silica, thickness: 20 mm}]'; or set 'model' "
        "to steady, "
        "isothermal or adiabatic");
  }
  if (wall.layers.empty() && wall.back.is_held)
    section.find("back")->fail("a back temperature needs 'layers' in front of it; add them");
  return wall;
}

}  // namespace aeroheat
