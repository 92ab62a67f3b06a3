#include "gas/planets/planet.hpp"

#include "gas/mixture.hpp"
#include "gas/planets/mean_atmospheres.hpp"

namespace aeroheat {

Planet Planet::named(PlanetName name) {
  const auto mean = [](std::span<const AtmosphereLevel> levels, double highest, double thermosphere_base) {
    return Atmosphere({levels.begin(), levels.end()}, highest, thermosphere_base);
  };
  switch (name) {
    case PlanetName::mars:
      return {name, 3389500, 4.282837e13, 7.088218e-5, 125e3, mean(mars_levels(), 1000e3, 100e3)};
    case PlanetName::venus:
      return {name, 6051800, 3.248599e14, -2.99237e-7, 150e3, mean(venus_levels(), 1000e3, 100e3)};
    case PlanetName::titan:
      return {name, 2575000, 8.978e12, 4.5607e-6, 1000e3, mean(titan_levels(), 3000e3, 600e3)};
    case PlanetName::earth:
      break;
  }
  return {};
}

const GasMixture& Planet::gas() const {
  switch (name) {
    case PlanetName::mars:
      return GasMixture::of({{"CO2", 0.957}, {"N2", 0.027}, {"Ar", 0.016}});
    case PlanetName::venus:
      return GasMixture::of({{"CO2", 0.965}, {"N2", 0.035}});
    case PlanetName::titan:
      return GasMixture::of({{"N2", 0.98}, {"CH4", 0.02}});
    case PlanetName::earth:
      break;
  }
  return GasMixture::air();
}

}  // namespace aeroheat
