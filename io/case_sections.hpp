#pragma once

#include <filesystem>

#include "flight/case.hpp"
#include "io/entry.hpp"

// Readers of the larger sections of a case file.
namespace aeroheat {

/// `folder` is that of the case file.
VehicleSpec read_vehicle(const Entry& section, const std::filesystem::path& folder);
Trajectory read_flight(const Entry& section, const Air& air);
WallSpec read_wall(const Entry& section);

}  // namespace aeroheat
