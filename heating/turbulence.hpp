#pragma once

#include "heating/laws.hpp"

// The laws of a turbulent layer at one point. It grows by the equation in layer_growth.hpp, with V for W:
//   u . grad V + (1 + m) (div u) V = rho* mu*^m |u|^(1 - m),   where m = 1/4.
namespace aeroheat {

inline constexpr double turbulent_spreading = 1.25;  // 1 + m

/// Eckert's reference state, with the turbulent recovery factor.
struct TurbulentReference {
  double density = 0;
  double viscosity = 0;
  double recovery_enthalpy = 0;
};

TurbulentReference turbulent_reference(const Air& air, const EdgeState& edge, const GasState& wall);

/// The right-hand side of the equation.
double turbulent_source(const EdgeState& edge, const TurbulentReference& reference);

/// The layer that is turbulent for the share `intermittency` of the time. `inherited_thickness` is the momentum
/// thickness that it has besides its turbulent growth.
BoundaryLayer with_turbulence(const BoundaryLayer& laminar, const EdgeState& edge, const TurbulentReference& reference,
                              double prandtl, double growth, double inherited_thickness, double intermittency);

/// Dhawan and Narasimha's (J. Fluid Mech. 3, 1958), which is 0.99 at the end of the transition, where `progress` is 1.
double intermittency(double progress);

}  // namespace aeroheat
