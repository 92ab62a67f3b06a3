#pragma once

#include <span>

#include "gas/atmosphere.hpp"

// Altitudes are above each planet's mean radius. The molar mass falls with height, so all three values are given.
namespace aeroheat {

std::span<const AtmosphereLevel> mars_levels();
std::span<const AtmosphereLevel> venus_levels();
std::span<const AtmosphereLevel> titan_levels();

}  // namespace aeroheat
