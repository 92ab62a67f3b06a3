#pragma once

#include <memory>
#include <vector>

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

struct AtmosphereLevel {
  double altitude = 0;
  Ambient air;
};

/// The ambient gas over altitude: the 1976 standard or a table, on a usual day or another. It is cheap to copy.
class Atmosphere {
 public:
  /// The 1976 standard.
  Atmosphere() = default;
  /// At least two levels, which rise. Between them the logarithms are linear; above, the last slope goes on.
  Atmosphere(std::vector<AtmosphereLevel> levels, double highest, double thermosphere_base);

  /// Likewise from levels. Beyond them it follows this atmosphere, scaled to meet them.
  Atmosphere with_levels(std::vector<AtmosphereLevel> levels) const;
  /// A warmer day has the same pressure, and so lighter gas. The factor is on density and pressure alike.
  Atmosphere on_day(double temperature_offset, double density_factor) const;

  double lowest() const { return lowest_; }
  double highest() const { return highest_; }
  bool is_standard() const { return !levels_ && temperature_offset_ == 0 && density_factor_ == 1; }
  /// Empty unless it was made `with_levels`.
  const std::vector<AtmosphereLevel>& own_levels() const;

  /// It is held beyond its range.
  Ambient at(double altitude) const;
  /// Above this the gas is hot, but too thin to glow [m].
  double thermosphere_base() const { return thermosphere_base_; }

 private:
  Ambient on_usual_day(double altitude) const;

  std::shared_ptr<const std::vector<AtmosphereLevel>> levels_;
  std::shared_ptr<const Atmosphere> beyond_;
  double lowest_ = lowest_altitude;
  double highest_ = highest_altitude;
  double thermosphere_base_ = 86e3;
  double temperature_offset_ = 0;
  double density_factor_ = 1;
};

}  // namespace aeroheat
