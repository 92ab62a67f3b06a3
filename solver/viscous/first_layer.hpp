#pragma once

#include "gas/air.hpp"
#include "solver/grid.hpp"
#include "solver/state.hpp"
#include "solver/viscous/wall_condition.hpp"

namespace aeroheat {

/// Puts a boundary layer into an inviscid flow, with the heat flux that the setup expects at each point of the wall.
void add_boundary_layers(const Grid& grid, const Air& air, const ViscousSetup& setup, std::span<Primitive> states);

}  // namespace aeroheat
