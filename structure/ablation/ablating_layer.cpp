#include "structure/ablation/ablating_layer.hpp"

namespace aeroheat {
namespace {

void move_to_datum(SolidCurves& curves, const Material& material, double enthalpy) {
  const Table heat_capacity = product(material.density, material.specific_heat);
  const double sensible = heat_capacity.sample(enthalpy_datum).integral - heat_capacity.sample(0).integral;
  for (Knot& knot : curves.heat_capacity) knot.integral += material.density(enthalpy_datum) * enthalpy - sensible;
}

}  // namespace

AblatingLayer::AblatingLayer(const Material& material, SolidCurves& virgin, const Table& char_emissivity)
    : ablator(material.ablation), density(material.density(enthalpy_datum)), char_density(density) {
  const std::optional<Charring>& charring = ablator->charring;
  move_to_datum(virgin, material, charring ? charring->virgin_enthalpy : 0);
  if (ablator->is_carbon)
    carbon = CarbonChemistry::with(charring ? charring->gas_elements : std::nullopt, ablator->edge_gas);
  if (!charring) return;
  char_density = charring->charred.density(enthalpy_datum);
  charred = curves_of(charring->charred, char_emissivity);
  move_to_datum(charred, charring->charred, charring->char_enthalpy);
  gas = GasEnthalpy(*charring);
  for (const Reaction& reaction : charring->reactions) {
    const double loss = reaction.virgin_density - reaction.char_density;
    decays.push_back({loss / (density - char_density),
                      reaction.factor * std::pow(loss / reaction.virgin_density, reaction.order - 1),
                      reaction.activation_temperature, reaction.order, reaction.onset});
  }
}

}  // namespace aeroheat
