#pragma once

#include <array>
#include <vector>

#include "flight/trajectory.hpp"

namespace aeroheat {

/// A place on the lattice, in Mach number, angle of attack and sideslip.
using AnchorKey = std::array<int, 3>;

struct AnchorShare {
  AnchorKey key{};
  double share = 0;
};

/// The conditions at which the Euler equations are solved: a lattice that spans a flight, cut into simplices. Only the
/// corners of the simplices that the flight passes through are needed.
class AnchorLattice {
 public:
  AnchorLattice(const Air& air, const Trajectory& trajectory);

  /// The anchors that the flight needs, in the order in which it reaches them.
  const std::vector<AnchorKey>& route() const { return route_; }
  /// Linear weights that add up to 1. Throws RunError rather than extrapolate.
  std::vector<AnchorShare> shares(const FlightState& state) const;
  /// The ambient air, which matters little, is that of the flight where it is nearest in Mach number.
  FlightState condition(const AnchorKey& key) const;

 private:
  struct Axis {
    double first = 0;
    double last = 0;  ///< Below `first` if the flight tends to run down this axis as its Mach number rises.
    int intervals = 0;
  };

  Air air_;
  std::vector<FlightState> samples_;
  std::array<Axis, 3> axes_;
  std::vector<AnchorKey> route_;
};

}  // namespace aeroheat
