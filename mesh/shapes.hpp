#pragma once

#include <vector>

#include "mesh/meridian.hpp"

namespace aeroheat {

/// The forward quarter of a circle: a sphere's or a cylinder's outline.
Meridian round_nose(double radius);

struct ConeSection {
  double half_angle = 0;  ///< [rad]
  double length = 0;      ///< Along x; the first section's is from the actual nose.
};

/// Straight sections behind a tangent round nose; a radius of 0 is sharp. A flat plate is one section of no angle.
/// Throws std::invalid_argument if the nose is longer than the first section or the outline reaches the axis again.
Meridian cone_sections(double nose_radius, const std::vector<ConeSection>& sections);

}  // namespace aeroheat
