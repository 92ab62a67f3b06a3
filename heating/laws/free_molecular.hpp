#pragma once

#include "gas/free_stream.hpp"

namespace aeroheat {

/// [Pa]. The shear acts along the wind's part in the wall.
struct WallStress {
  double pressure = 0;
  double shear = 0;
};

/// In free-molecular flow with full accommodation, by Schaaf and Chambre. `facing` is the cosine between the wind and
/// the inward normal.
WallStress free_molecular_stress(const FreeStream& stream, double facing, double wall_temperature);

/// How far the forces have gone from a continuum's to those: the sine-squared bridge, between Knudsen numbers of 0.001
/// and 10.
double rarefied_share(double knudsen);

}  // namespace aeroheat
