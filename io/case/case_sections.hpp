#pragma once

#include <filesystem>

#include "core/communicator.hpp"
#include "flight/setup/case.hpp"
#include "io/case/case_value.hpp"
#include "io/tables/trajectory_table.hpp"

// Readers of the larger sections of a case file.
namespace aeroheat {

/// `folder` is that of the case file.
VehicleSpec read_vehicle(const CaseValue& section, const std::filesystem::path& folder);
/// Checks the section's keys, and has rank 0 read the table that it names. With no table, the result is empty.
TrajectoryTable read_flight_table(const Communicator& communicator, const CaseValue& section,
                                  const std::filesystem::path& folder, const Air& air, const Atmosphere& atmosphere);
/// `points` are the table's, if there is one. The case has its vehicle, planet and gas.
Trajectory read_flight(const CaseValue& section, std::vector<FlightPoint> points, const Case& setup);
/// Rows of a time and a value. A time that is given twice is a step, which takes `shortest_step`.
std::vector<Table::Point> read_rows_in_time(const CaseValue& entry, Quantity quantity, const Bounds& bounds,
                                            double shortest_step);
/// `formula` may stand in the catalysis or beside it.
std::optional<FiniteCatalysis> read_catalysis(const CaseValue& entry, const CaseValue* formula);
/// `roughness` and `factor`, of the heating or of a zone.
void read_surface_keys(const CaseValue& entry, Finish& finish);
/// Sets the case's heating, once its vehicle and wall are read.
void read_heating(const CaseValue& section, Case& setup);

}  // namespace aeroheat
