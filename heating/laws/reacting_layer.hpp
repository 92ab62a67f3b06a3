#pragma once

#include "gas/air.hpp"

namespace aeroheat {

/// The heat flux of the similar stagnation layer in equilibrium, with its real conductivity, over Fay and Riddell's
/// at a constant Prandtl number and a Lewis number of 1. It is 1 for air that does not react. Each entry of its table
/// is solved at its first use, for a wall at 1,000 K.
double reacting_gain(const Air& air, double pressure, double total_enthalpy);

}  // namespace aeroheat
