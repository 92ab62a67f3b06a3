#pragma once

#include <array>
#include <string_view>

#include "gas/air.hpp"
#include "gas/atmosphere.hpp"

namespace aeroheat {

enum class PlanetName { earth, mars, venus, titan };
inline constexpr std::array<std::string_view, 4> planet_names{"earth", "mars", "venus", "titan"};

/// A turning sphere with inverse-square gravity, and an atmosphere that turns with it.
struct Planet {
  static Planet named(PlanetName name);

  PlanetName name = PlanetName::earth;
  double radius = 6371000;                       ///< The mean one, from which altitudes count.
  double gravitational_parameter = 3.986004e14;  ///< [m^3/s^2]
  double rotation = 7.292115e-5;                 ///< [rad/s]
  double entry_interface = 120e3;                ///< The altitude that is by custom the top of the atmosphere.
  Atmosphere atmosphere;

  std::string_view key() const { return planet_names.at(static_cast<int>(name)); }
  const GasMixture& gas() const;
};

}  // namespace aeroheat
