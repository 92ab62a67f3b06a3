#pragma once

#include <span>

#include "solver/grid.hpp"
#include "solver/state.hpp"

namespace aeroheat {

/// The lanes of a record that describes the medium in a cell. The last five serve implicit steps alone.
namespace medium_lane {
enum : int {
  viscosity,       ///< With the eddies', like the next.
  conduction,      ///< Conductivity over specific heat [kg/(m s)].
  enthalpy,        ///< Static.
  pressure_slope,  ///< Of pressure with internal energy per volume, at constant density.
  shock,           ///< The most damping round it, up to 1.
  diffusion,       ///< The most viscosity or conduction round it.
  courant_number,
  wall_hold,  ///< How firmly the wall under it keeps its temperature, from 0 to 1.
};
}

/// Adds the viscous stress and the conducted heat at all faces but the walls to the residuals. It is compiled for
/// several vector widths and chosen at run time.
void add_viscous_fluxes(const Grid& grid, std::span<const Record> states, std::span<const Gradient> gradients,
                        std::span<const Record> media, std::span<Record> residuals);

}  // namespace aeroheat
