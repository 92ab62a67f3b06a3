#pragma once

#include "flight/anchors/viscous_solution.hpp"

namespace aeroheat {

/// From the faces of the wall that a flow was solved on to the solved nodes of the vehicle's, which had `conditions`.
std::vector<ViscousNode> read_viscous_wall(const Surface& wall, std::span<const WallHeat> faces, const Surface& vehicle,
                                           std::span<const WallCondition> conditions);

}  // namespace aeroheat
