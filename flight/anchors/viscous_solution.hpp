#pragma once

#include "flight/anchors/correction_reports.hpp"
#include "flight/flow/flow_domain.hpp"

namespace aeroheat {

/// Raise it with any change that makes stored Navier-Stokes solutions differ from new ones by more than their error.
inline constexpr int viscous_numerics_version = 1;

/// What a Navier-Stokes solution gives a node of the vehicle's wall. It is stored as a row of numbers.
struct ViscousNode {
  double heat_flux = 0;
  double temperature = 0;
  double intermittency = 0;  ///< That it was given.
  double mesh_error = 0;     ///< Estimated from the coarser level, as a share of the heat flux.
  double swing = 0;          ///< As in WallHeat, like the next three.
  double first_share = 0;
  double y_plus = 0;
  double outer_share = 0;
};

struct ViscousSolution {
  FlightState condition;
  ViscousQuality quality;
  std::vector<ViscousNode> nodes;
  SolverWork work;
  VolumeFlow volume;  ///< If it was asked for.

  /// All but the volume.
  void broadcast(const Communicator& communicator, int from) {
    const auto share = [&](auto&... values) { (communicator.broadcast(values, from), ...); };
    share(condition, quality, nodes, work);
  }
};

}  // namespace aeroheat
