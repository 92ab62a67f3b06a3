#pragma once

#include <vector>

#include "flight/results.hpp"

namespace aeroheat {

/// The times of the history's rows: every interval from the start, and the end.
std::vector<double> output_times(const Trajectory& trajectory, double interval);

/// Advances the heating and the wall together along the flight, each rank with its share of the nodes. Collective.
MarchResults march(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, FlightFlow& flight_flow,
                   Progress& progress);

}  // namespace aeroheat
