#pragma once

#include <span>

#include "solver/grid.hpp"
#include "solver/state.hpp"

namespace aeroheat {

/// Sets the symmetry ghosts' states, which the gradients need.
void mirror_states(const Grid& grid, std::span<Record> states);

/// Sets the symmetry ghosts' gradients and the far-field ghosts' states, which the fluxes need. A far-field ghost holds
/// the free stream, so the flux picks inflow or outflow; where the outflow is supersonic, or that of
/// wall layers, it continues the inside.
void complete_ghosts(const Grid& grid, const Record& free_stream, std::span<Record> states,
                     std::span<Gradient> gradients);

struct WallState {
  double pressure = 0;
  Vec3 velocity;     ///< Along the wall.
  double swing = 0;  ///< In a mean: how far the pressure still moves, as a share of it.
};

/// The cell's state carried to a slip wall, with the acoustic pressure that stops any flow into it.
WallState wall_state(const BoundaryFace& face, const Record& state, const Gradient& gradient);

/// Adds the pressure of walls and stings, and of an axisymmetric cell's sides, to the residuals.
void add_pressure_forces(const Grid& grid, std::span<const Record> states, std::span<const Gradient> gradients,
                         std::span<Record> residuals);

}  // namespace aeroheat
