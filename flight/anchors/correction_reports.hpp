#pragma once

#include <string>

#include "flight/setup/trajectory.hpp"

namespace aeroheat {

/// How good a Navier-Stokes solution is. Shares and errors are weighted by heat, and leave out bases.
struct ViscousQuality {
  double cells = 0;
  double iterations = 0;
  double mesh_error = 0;        ///< The mean size of the heat flux's error, estimated from the coarser level.
  double peak_mesh_error = 0;   ///< That of its peak.
  double unsettled_share = 0;   ///< Where the heat flux still moves.
  double unresolved_share = 0;  ///< Where the first cell is too thick, or the layers end too soon.
  double y_plus = 0;            ///< The mean, at the first cells' centres.
};

/// How far a corrected heat flux is from the engineering one, by area.
struct RatioRange {
  double mean_change = 0;  ///< In size.
  double low = 1;          ///< That a twentieth of the wall lies under.
  double high = 1;
};

struct ViscousReport {
  FlightState condition;
  ViscousQuality quality;
  RatioRange ratios;
  bool is_reused = false;
};

struct ReferenceReport {
  std::string name;
  int points = 0;            ///< That were used.
  double covered_share = 0;  ///< Of the wall's area.
  double mean_misfit = 0;    ///< In size, of the corrected heat flux at the points.
  double worst_misfit = 0;
  RatioRange ratios;
};

}  // namespace aeroheat
