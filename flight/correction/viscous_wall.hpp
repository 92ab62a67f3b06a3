#pragma once

#include "flight/anchors/viscous_solution.hpp"

namespace aeroheat {

/// The nearest point on the side of the wall that `outward` leaves, since a sheet has two in one place.
SurfacePoint nearest_on_side(const WallFinder& finder, const Vec3& place, const Vec3& outward);

/// From the faces of the wall that a flow was solved on to the solved nodes of the vehicle's, which had `conditions`.
std::vector<ViscousNode> read_viscous_wall(const Surface& wall, std::span<const WallHeat> faces, const Surface& vehicle,
                                           std::span<const WallCondition> conditions);

}  // namespace aeroheat
