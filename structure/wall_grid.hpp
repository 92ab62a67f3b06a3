#pragma once

#include <vector>

#include "structure/wall_spec.hpp"

namespace aeroheat {

/// The points through the wall, shared by all columns. There is one on each face and on each interface.
struct WallGrid {
  struct Span {
    int first_point = 0;
    int last_point = 0;
    Table heat_capacity;  ///< Per unit volume.
    Table conductivity;
  };

  std::vector<double> depths{0};
  std::vector<Span> layers;
  double emissivity = 0;
  BackCondition back;

  int points() const { return count(depths); }
};

/// Cells that grow inwards from one that resolves `shortest_time`, with `refinement` times as many as the coarsest.
WallGrid graded_grid(const WallSpec& wall, double shortest_time, double refinement);

/// Refines until the front and back temperatures after a step in heat flux are within the wall's tolerance of those on
/// a grid twice as fine, at all times from `shortest_time` to `duration`.
WallGrid transient_grid(const WallSpec& wall, double shortest_time, double duration);

/// A steady flat or spherical wall is exact on any grid; this one keeps other curvatures within the tolerance.
WallGrid steady_grid(const WallSpec& wall);

}  // namespace aeroheat
