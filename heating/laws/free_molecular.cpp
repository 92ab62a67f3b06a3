#include "heating/laws/free_molecular.hpp"

#include "core/numerics.hpp"
#include "heating/laws/extremes.hpp"

namespace aeroheat {

WallStress free_molecular_stress(const FreeStream& stream, double facing, double wall_temperature) {
  const GasState& gas = stream.gas;
  const double flux = striking_mass_flux(stream, facing);
  const double flow_work = gas.pressure / gas.density;
  const double inward = facing * stream.speed;
  const double arriving = flux * inward + 0.5 * gas.pressure * std::erfc(-inward / std::sqrt(2 * flow_work));
  const double leaving = flux * std::sqrt(0.5 * pi * flow_work * wall_temperature / gas.temperature);
  return {arriving + leaving, flux * stream.speed * std::sqrt(std::max(0.0, 1 - square(facing)))};
}

double rarefied_share(double knudsen) {
  return square(std::sin(pi / 8 * std::clamp(3 + std::log10(knudsen), 0.0, 4.0)));
}

}  // namespace aeroheat
