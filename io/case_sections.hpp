#pragma once

#include <filesystem>

#include "flight/case.hpp"
#include "io/entry.hpp"

// Readers of the larger sections of a case file.
namespace aeroheat {

/// `folder` is that of the case file.
VehicleSpec read_vehicle(const Entry& section, const std::filesystem::path& folder);
Trajectory read_flight(const Entry& section, const Air& air, double sweep);
WallSpec read_wall(const Entry& section);
/// Sets the case's heating, once its vehicle and wall are read.
void read_heating(const Entry& section, Case& setup);

}  // namespace aeroheat
