#pragma once

#include <vector>

#include "core/communicator.hpp"
#include "flight/setup/trajectory.hpp"

namespace aeroheat {

/// How unlike two conditions are for the ratio of true to engineering heating. 1 is a factor of 1.6 in Mach number, or
/// of 10 in Reynolds number, or 10 degrees of incidence.
double viscous_distance(const FlightState& a, const FlightState& b);

/// What a solution or a user's data say of a node, at one condition.
struct KnownRatio {
  float log_ratio = 0;      ///< Of the film coefficient over the engineering one.
  float coverage = 0;       ///< 0 where they say nothing, 1 where they hold.
  float error = 0;          ///< Of their own numerics or scatter, as a share.
  float intermittency = 0;  ///< That the engineering layer had.
  unsigned doubts = 0;
};

struct NodeCorrection {
  double ratio = 1;
  double closeness = 0;  ///< From 0 to 1: how far the sources speak for this node now.
  double error = 0;
  double given_share = 0;  ///< Of the closeness, that is owed to a user's data.
  unsigned doubts = 0;
};

/// Ratios that are known at some conditions, for any condition. A user's data go before the solutions.
class HeatingCorrection {
 public:
  /// `nodes` are all that are solved.
  void add(const FlightState& condition, std::vector<KnownRatio> nodes, bool is_given);
  bool empty() const { return solved_.empty() && given_.empty(); }

  /// For a run of nodes, whose layers now have these intermittencies.
  std::vector<NodeCorrection> at(const FlightState& state, Slice nodes, std::span<const double> intermittencies) const;

 private:
  struct Source {
    FlightState condition;
    std::vector<KnownRatio> nodes;
  };

  static NodeCorrection blend(const std::vector<Source>& sources, std::span<const double> distances, int node,
                              double intermittency);

  std::vector<Source> solved_, given_;
};

}  // namespace aeroheat
