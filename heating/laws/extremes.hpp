#pragma once

#include "gas/free_stream.hpp"
#include "heating/laws/laminar.hpp"

// The thin air and the high speeds at the ends of a flight.
namespace aeroheat {

/// The free stream's mean free path over `length`.
double knudsen_number(const GasState& gas, double length);

/// The mass of molecules that strike a wall in free-molecular flow [kg/(m^2 s)]. `facing` is the cosine between the
/// wind and the inward normal.
double striking_mass_flux(const FreeStream& stream, double facing);

/// Matting's bridge (J. Spacecraft 8(1), 1971) from a continuum film to free-molecular flow with full accommodation.
/// Until the whole body is rarefied, the bound is that of a wall that faces the wind, so that the lee keeps its
/// heating.
Film bridged(const Film& continuum, const FreeStream& stream, double facing, double knudsen);

}  // namespace aeroheat
