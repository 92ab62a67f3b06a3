#pragma once

#include <functional>

#include "core/vec3.hpp"

namespace aeroheat {

/// What a viscous flow is told of a point of its wall.
struct WallCondition {
  double temperature = 300;  ///< Held, or where a radiating wall starts.
  double radiation = 0;      ///< Emissivity times Stefan and Boltzmann's constant; 0 holds the temperature.
  double environment_temperature = 0;
  double intermittency = 0;     ///< The share of the eddy viscosity that acts over it.
  double film_coefficient = 0;  ///< An estimate, for the first guess [kg/(m^2 s)].
  bool must_settle = true;      ///< A base need not.
};

struct ViscousSetup {
  /// Of the wall's point nearest to a place, on the side that a normal leaves.
  std::function<WallCondition(const Vec3&, const Vec3&)> wall_at;
  bool is_turbulent = false;  ///< Anywhere.
};

/// What a viscous flow does to a face of its wall.
struct WallHeat {
  double heat_flux = 0;  ///< Into the wall.
  double temperature = 0;
  double shear_stress = 0;
  double pressure = 0;
  /// The share of the total enthalpy, above the wall's, that the first cell's centre has. It is that cell's height in
  /// thicknesses of the layer, which must be small.
  double first_share = 0;
  double y_plus = 0;  ///< Of that centre.
  /// How much of that enthalpy the last cell of the line still lacks, if the boundary layer has outgrown the layers.
  double outer_share = 0;
  double swing = 0;  ///< How far the heat flux still moved at the end, as a share of it.
};

}  // namespace aeroheat
