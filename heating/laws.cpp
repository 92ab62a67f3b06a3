#include "heating/laws.hpp"

#include "core/numerics.hpp"

namespace aeroheat {
namespace {

/// Beyond this the flow turns a corner, and similar solutions no longer say more.
constexpr double highest_falkner_skan = 4;

/// 1 + 0.09 sqrt(beta), with the root's infinite slope at zero taken off so that it does not magnify noise.
double heating_gain(double beta) { return 1 + 0.09 * beta / std::sqrt(beta + 0.03); }

/// Wall shear over the plate's, fitted to Cohen and Reshotko's similar solutions (NACA Report 1293) for a cold and an
/// adiabatic wall, and linear in the wall's share of the total enthalpy between them.
double shear_gain(double beta, double wall_share) {
  return mix(1 + 0.38 * std::pow(beta, 0.65), std::sqrt(1 + 5.85 * beta), std::min(wall_share, 2.0));
}

}  // namespace

double recovery_enthalpy(const EdgeState& edge, double prandtl) {
  return edge.gas.enthalpy + 0.5 * std::sqrt(prandtl) * square(edge.speed);
}

double reference_density_viscosity(const Air& air, const EdgeState& edge, const GasState& wall) {
  const GasState reference = air.at_enthalpy(
      edge.gas.pressure, reference_enthalpy(edge, wall.enthalpy, recovery_enthalpy(edge, air.prandtl())));
  return reference.density * viscosity(reference);
}

double fay_riddell(const GasState& edge, const GasState& wall, double prandtl, double divergence,
                   double largest_share) {
  // 0.763 sqrt(du/dx) on a sphere and 0.570 sqrt(du/dx) on a cylinder, here per root of the divergence.
  const double sphere = 0.763 * std::sqrt(0.5);
  const double shape = mix(sphere, 0.570, (std::sqrt(largest_share) - std::sqrt(0.5)) / (1 - std::sqrt(0.5)));
  const double at_edge = edge.density * viscosity(edge);
  return shape * std::pow(prandtl, -0.6) * std::pow(wall.density * viscosity(wall) / at_edge, 0.1) *
         std::sqrt(at_edge * divergence);
}

LaminarLayer laminar_layer(const EdgeState& edge, const GasState& wall, double prandtl, double density_viscosity,
                           double growth) {
  const double divergence = density_viscosity / (2 * growth);  // What a stagnation point with this layer would have.
  const double falkner_skan = edge.acceleration / divergence * edge.total_enthalpy() / edge.gas.enthalpy;
  const double beta = std::clamp(falkner_skan, 0.0, highest_falkner_skan);
  const double plate = 0.332 * density_viscosity / std::sqrt(growth);
  double coefficient = plate * heating_gain(beta) / std::cbrt(square(prandtl));
  if (const double moving = smoothstep(edge.mach(), 0, 1); moving < 1) {
    const double largest_share = std::clamp(edge.stretching / divergence, 0.0, 1.0);
    coefficient = mix(fay_riddell(edge.gas, wall, prandtl, divergence, largest_share), coefficient, moving);
  }
  return {{coefficient, recovery_enthalpy(edge, prandtl)},
          plate * edge.speed * shear_gain(beta, wall.enthalpy / edge.total_enthalpy()),
          0.664 * std::sqrt(growth) / edge.gas.density,
          falkner_skan};
}

double lees_distribution(double angle, double mach) {
  const double ambient = 1 / (1.4 * square(mach));
  if (angle < 0.02) return 1 - (0.722 - 0.667 * ambient) * square(angle);  // The closed form cancels to round-off here.
  const double growth =
      (1 - ambient) * (square(angle) - angle * std::sin(4 * angle) / 2 + (1 - std::cos(4 * angle)) / 8) +
      4 * ambient * (square(angle) - angle * std::sin(2 * angle) + (1 - std::cos(2 * angle)) / 2);
  return 2 * angle * std::sin(angle) * mix(square(std::cos(angle)), 1.0, ambient) / std::sqrt(growth);
}

}  // namespace aeroheat
