#pragma once

#include "flight/anchors/flight_flow.hpp"
#include "flight/entry/entry.hpp"

// The searches are collective.
namespace aeroheat {

/// By Newton's theory, at a hypersonic `state`: the stable balance nearest to nose first within `widest_angle`, or else
/// the nearest. Throws InputError if there is none.
Trim newtonian_trim(const Communicator& communicator, const Case& setup, const Vehicle& vehicle,
                    const FlightState& state, double widest_angle);

/// Corrects that by the case's own flow model, at a few Mach numbers along its trajectory. Adds its solutions to
/// `spent`.
Trim refined_trim(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, const Trim& first,
                  const FlowStore& store, Progress& progress, FlowStatistics& spent);

/// Counts solutions that served only to find the path.
void add_spent(FlowStatistics& total, const FlowStatistics& part);

}  // namespace aeroheat
