#pragma once

#include "flight/entry/entry.hpp"
#include "gas/planets/planet.hpp"

namespace aeroheat {

/// Integrates three degrees of freedom with the entry's airloads. Throws std::domain_error, with cause and remedy, if
/// the vehicle never meets the atmosphere.
Path fly(const Entry& entry, const Planet& planet, const Air& air);

/// With as few points as give the speed to 0.05% and the density to 0.2%.
Trajectory trajectory_along(const Path& path, const Entry& entry, const Planet& planet, const Air& air);

}  // namespace aeroheat
