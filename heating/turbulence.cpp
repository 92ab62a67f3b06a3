#include "heating/turbulence.hpp"

#include "core/numerics.hpp"

namespace aeroheat {
namespace {

/// Half the skin friction of the 1/7 power law is this over the fourth root of Re_theta.
constexpr double power_law = 0.0128;

/// Half the incompressible skin friction, by Karman and Schoenherr. The power law is low beyond Re_theta = 10,000, so
/// it serves only for the growth, and where this formula has no meaning.
double half_friction(double reynolds) {
  constexpr double lowest = 300;
  const double log = std::log10(std::max(reynolds, lowest));
  return 0.5 / (17.08 * square(log) + 25.11 * log + 6.012) *
         (reynolds < lowest ? std::pow(lowest / reynolds, 0.25) : 1);
}

}  // namespace

TurbulentReference turbulent_reference(const Air& air, const EdgeState& edge, const GasState& wall) {
  const double recovery = edge.gas.enthalpy + 0.5 * std::cbrt(air.prandtl()) * square(edge.speed);
  const GasState reference = air.at_enthalpy(edge.gas.pressure, reference_enthalpy(edge, wall.enthalpy, recovery));
  return {reference.density, reference.viscosity, recovery};
}

double turbulent_source(const EdgeState& edge, const TurbulentReference& reference) {
  return reference.density * std::sqrt(std::sqrt(reference.viscosity * edge.speed) * edge.speed);
}

BoundaryLayer with_turbulence(const BoundaryLayer& laminar, const EdgeState& edge, const TurbulentReference& reference,
                              double prandtl, double growth, double inherited_thickness, double intermittency) {
  const double grown =
      turbulent_spreading * power_law * growth + std::pow(edge.gas.density * inherited_thickness, turbulent_spreading);
  const double mass_thickness = std::pow(grown, 1 / turbulent_spreading);
  const double reynolds = mass_thickness * edge.speed / reference.viscosity;
  if (intermittency == 0 || !(reynolds > 0)) return laminar;

  const double friction = reference.density * edge.speed * half_friction(reynolds);
  // Near a stagnation point the turbulent law gives less than the laminar one, which then holds.
  const auto larger = [](double a, double b) { return a * std::pow(1 + std::pow(b / a, 8), 1.0 / 8); };
  const double turbulent = intermittency * larger(laminar.film.coefficient, friction / std::cbrt(square(prandtl)));
  const double coefficient = turbulent + (1 - intermittency) * laminar.film.coefficient;
  return {{coefficient, mix(laminar.film.recovery_enthalpy, reference.recovery_enthalpy, turbulent / coefficient)},
          mix(laminar.shear_stress, std::max(laminar.shear_stress, friction * edge.speed), intermittency),
          std::max(laminar.momentum_thickness, mass_thickness / edge.gas.density),
          laminar.falkner_skan};
}

double intermittency(double progress) { return progress > 0 ? 1 - std::exp(-4.6 * square(progress)) : 0; }

}  // namespace aeroheat
