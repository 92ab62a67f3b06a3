#include "heating/laws/extremes.hpp"

#include "core/numerics.hpp"

namespace aeroheat {

double knudsen_number(const GasState& gas, double length) {
  return gas.viscosity * std::sqrt(0.5 * pi / (gas.density * gas.pressure)) / length;
}

double striking_mass_flux(const FreeStream& stream, double facing) {
  const double thermal_speed = std::sqrt(2 * stream.gas.pressure / stream.gas.density);
  const double ratio =
      std::max(facing * stream.speed / thermal_speed, -5.0);         // Further into the lee it cancels to round-off.
  if (ratio > 6) return stream.gas.density * facing * stream.speed;  // To round-off.
  return 0.5 * stream.gas.density * thermal_speed *
         (std::exp(-square(ratio)) / std::sqrt(pi) + ratio * std::erfc(-ratio));
}

Film bridged(const Film& continuum, const FreeStream& stream, double facing, double knudsen) {
  const double shadowing = knudsen > 0.01 ? smoothstep(std::log10(knudsen), -2, 1) : 0;
  if (shadowing == 0 && stream.gas.density * stream.speed > 40 * continuum.coefficient) return continuum;
  const double head_on = striking_mass_flux(stream, 1);
  const double bound = shadowing > 0 ? mix(head_on, striking_mass_flux(stream, facing), shadowing) : head_on;
  const double kept = -std::expm1(-bound / continuum.coefficient);
  return {kept * continuum.coefficient, mix(stream.pitot.enthalpy, continuum.recovery_enthalpy, kept)};
}

}  // namespace aeroheat
