#pragma once

namespace aeroheat {

struct Ambient {
  double pressure = 0;
  double temperature = 0;
  double density = 0;
};

inline constexpr double lowest_altitude = -5e3;  // m
inline constexpr double highest_altitude = 1e6;  // m

/// The U.S. Standard Atmosphere, 1976, at a geometric altitude [m]. Above 86 km the air grows lighter, so that the
/// three values no longer obey the gas constant of cold air. Throws std::out_of_range outside the altitudes above.
Ambient standard_atmosphere(double altitude);

}  // namespace aeroheat
