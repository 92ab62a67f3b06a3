#pragma once

#include "flight/anchors/flight_flow.hpp"

namespace aeroheat {

/// The uncorrected wall at one time.
struct SurveyedTime {
  FlightState state;
  double doubtful_heat = 0;  ///< The heat that the band leaves open, until the next time [J]; or its rate.
  std::vector<double> own_temperatures;
  bool can_be_solved = true;  ///< It is fast enough for the solver, and dense enough for a wall with no slip.
};

/// Flies the case with its engineering heating. Collective.
std::vector<SurveyedTime> survey_flight(const Communicator& communicator, const Case& setup, const Vehicle& vehicle,
                                        FlightFlow& flow, const std::vector<ColumnSpec>& columns);

/// The times, by their places in a survey, whose conditions best stand for those at which heat is in doubt: as many
/// as asked for, or as few as serve.
std::vector<int> place_solutions(const std::vector<SurveyedTime>& survey, std::optional<int> wanted);

}  // namespace aeroheat
