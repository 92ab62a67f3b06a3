#pragma once

#include <string>
#include <vector>

#include "flight/entry/entry.hpp"
#include "flight/setup/case.hpp"

namespace aeroheat {

/// Of how it ends, its trim and its lift.
std::vector<std::string> warnings_of_entry(const Case& setup, const FlownEntry& flown);

}  // namespace aeroheat
