#pragma once

#include <string_view>

namespace aeroheat {

enum class Quantity {
  number,
  length,
  area,
  time,
  angle,
  temperature,
  speed,
  pressure,
  density,
  heat_flux,
  specific_heat,
  conductivity,
  heat_transfer_coefficient,
};

/// Reads "60 km" into SI, with angles in radians. A bare number is SI, or degrees for an angle.
/// Throws std::invalid_argument with the cause and the remedy.
double parse_quantity(std::string_view text, Quantity quantity);

}  // namespace aeroheat
