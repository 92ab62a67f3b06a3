#pragma once

namespace aeroheat {

struct Ambient {
  double pressure = 0;
  double temperature = 0;
};

inline constexpr double lowest_altitude = -5e3;   // m
inline constexpr double highest_altitude = 86e3;  // m

/// The U.S. Standard Atmosphere, 1976, at a geometric altitude [m]. The temperature is the molecular-scale one, which
/// gives the right density with a fixed gas constant; it is the kinetic one to 80 km and 0.04% above it at 86 km.
/// Throws std::out_of_range outside the altitudes above.
Ambient standard_atmosphere(double altitude);

}  // namespace aeroheat
