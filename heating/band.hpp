#pragma once

#include "heating/steps/heated_wall.hpp"

namespace aeroheat {

/// What should hold the true value nine times in ten.
struct Band {
  double low = 1;
  double high = 1;
};

/// Of a node's film coefficient, as factors: a base width, widened by each sign that the method is under strain there.
Band film_band(const HeatedWall& wall, const OuterFlow& outer, const NodeHeating& node, int own_node);

/// The same where a Navier-Stokes solution gives the film, with an `error` of its own: what the gas, the wall's finish,
/// the turbulence model and transition leave open.
Band solved_film_band(const HeatingSpec& spec, const Finish& finish, const NodeHeating& node, double error);

/// Of the convective heat flux [W/m^2], with the doubt of the recovery enthalpy, which counts on a hot wall.
Band convection_band(const Band& film, const NodeHeating& node, double flux);

/// Of Tauber and Sutton's correlation, and of its spread over the wall, as factors.
inline constexpr Band radiation_band{0.6, 1.5};

}  // namespace aeroheat
