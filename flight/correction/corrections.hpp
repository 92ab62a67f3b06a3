#pragma once

#include "flight/anchors/flight_flow.hpp"

namespace aeroheat {

/// What a case's Navier-Stokes solutions and references make of its heating.
struct Corrections {
  HeatingCorrection heating;
  std::vector<ViscousReport> viscous;
  std::vector<ReferenceReport> references;
  std::optional<KeptFlow> volume;  ///< Of the last solution.
  SolverWork work;
};

/// Solves or recalls the solutions, and reads the references, against a flow that has its anchors and no correction
/// yet. What is doubtful becomes a warning of the store's checkpoint. Collective.
Corrections find_corrections(const Communicator& communicator, const Case& setup, const Vehicle& vehicle,
                             FlightFlow& flow, const std::vector<ColumnSpec>& columns, const FlowStore& store,
                             Progress& progress);

}  // namespace aeroheat
