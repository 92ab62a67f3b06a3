#pragma once

#include <functional>
#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace aeroheat {

/// How a mesh's layers crowd towards the wall.
struct Crowding {
  /// Wanted at a point of the wall [m], on the side that a direction leaves: a sheet has two in one place.
  std::function<double(const Vec3&, const Vec3&)> first_height;
  double growth = 0.2;  ///< Of thickness from layer to layer, far from the first.
};

/// A mesh with thin layers on its wall.
struct LayeredMesh {
  Mesh mesh;
  Jagged<int> lines;  ///< Its stacks of cells, each from the wall outward.
};

/// How many layers to add to columns of these heights, so that most grow no faster than asked.
int layers_to_add(std::span<const double> heights, std::span<const double> first_heights, double growth);

/// From the distances of a column's nodes off the wall, which start at 0, to those of `added` more. The density of
/// nodes is the old one plus a geometric series, so a shock along an old layer lies along a new one.
std::vector<double> crowd_column(std::span<const double> distances, int added, double first_height);

}  // namespace aeroheat
