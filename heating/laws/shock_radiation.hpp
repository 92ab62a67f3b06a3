#pragma once

#include <string_view>

#include "gas/air.hpp"

// The radiation of the shock layer onto a stagnation point [W/m^2], from the nose's radius and the free stream.
namespace aeroheat {

/// In air, by Tauber and Sutton (J. Spacecraft 28(1), 1991). It is nil below 8.75 km/s.
double tauber_sutton(double nose_radius, double density, double speed);
/// At Mars, from the same paper. It is nil below 5.95 km/s, and leaves out the infrared of CO2.
double tauber_sutton_mars(double nose_radius, double density, double speed);
/// At Venus, by Tauber, Palmer and Prabhu (NASA report ARC-E-DAA-TN2887, 2012).
double tauber_palmer_prabhu(double nose_radius, double density, double speed);

/// A correlation, and what it was fitted for.
struct RadiationLaw {
  struct Range {
    double low, high;
    bool holds(double value) const { return value >= low && value <= high; }
  };

  double (*flux)(double nose_radius, double density, double speed);
  std::string_view authors;
  Range speeds, densities, radii;
  double faint_speed;    ///< Below this it is too faint for its range to matter.
  double notable_speed;  ///< Above this it should not be left out.
};

/// Null for a gas that has none.
const RadiationLaw* radiation_law(const GasMixture& gas);

}  // namespace aeroheat
