#pragma once

#include <span>

#include "gas/air.hpp"

// The iterations behind `Air::at_each`, with one state in each vector lane. They are compiled for several vector widths
// and chosen at run time. A state does not depend on those beside it.
namespace aeroheat {

class EquilibriumTable;

inline constexpr double vibration_temperature = 3030;  // K
inline constexpr double rigid_specific_heat = 3.5;     // of translation and rotation, over R
inline constexpr double newton_tolerance = 1e-7;       // on the last step; the error left is its square
inline constexpr int newton_limit = 30;

/// Sets only each state's temperature, enthalpy and specific heat. With no `vibration`, the air is perfect.
void find_ideal_states(bool vibration, const StateQuery& query, std::span<GasState> states);
void find_tabulated_states(const EquilibriumTable& table, const StateQuery& query, std::span<GasState> states);

}  // namespace aeroheat
