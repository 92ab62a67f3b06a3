#pragma once

#include "flight/anchors/flight_flow.hpp"

namespace aeroheat {

/// What the engineering method gives a node, on a wall whose temperature is known.
struct ExpectedNode {
  double temperature = 0;
  double heat_flux = 0;  ///< Convective, with no factor of the user's.
  double film_coefficient = 0;
  double drive = 0;           ///< The recovery enthalpy less the wall's, over the former.
  double wall_diffusion = 0;  ///< Conductivity over specific heat, of the gas at the wall [kg/(m s)].
  double intermittency = 0;
  bool is_base = false;         ///< Or an edge that is drawn sharp and is really round: no solution has these right.
  bool is_interacting = false;  ///< With a shock or a corner.
};

/// Finds the engineering heating of the whole wall, on all ranks. Calls are collective.
class ExpectedWall {
 public:
  ExpectedWall(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, FlightFlow& flow,
               const std::vector<ColumnSpec>& columns);

  /// For a temperature at each solved node. A `plain` wall is smooth and fully catalytic, as a solution's is.
  std::vector<ExpectedNode> at(const FlightState& state, std::span<const double> temperatures, bool is_plain) const;
  /// A plain wall that is cooled where it is too near recovery for a ratio of heat fluxes to mean anything.
  std::vector<ExpectedNode> cool_enough(const FlightState& state, std::vector<double> temperatures) const;

  const Zone& zone_of(int node) const;

 private:
  Communicator communicator_;
  const Case& setup_;
  const Vehicle& vehicle_;
  FlightFlow& flow_;
  const std::vector<ColumnSpec>& columns_;
};

}  // namespace aeroheat
