#pragma once

#include "flight/anchors/viscous_solution.hpp"
#include "flight/correction/expected_wall.hpp"

namespace aeroheat {

/// For each solved node, those at the other ends of its edges.
Jagged<int> node_neighbours(const SurfaceStencil& stencil);

/// Sets a solution's errors, from a level whose cells were `ratio` times as large, and its quality.
void judge_solution(const Vehicle& vehicle, std::span<const ExpectedNode> expected,
                    std::span<const ViscousNode> coarser, double ratio, ViscousSolution& solution);

/// `expected` is at the solution's own wall temperatures. Where the solution is not good, it is flagged, and counts
/// for less.
std::vector<KnownRatio> ratios_of(const Vehicle& vehicle, const ViscousSolution& solution,
                                  std::span<const ExpectedNode> expected);

RatioRange range_of(const Surface& surface, std::span<const KnownRatio> ratios);

/// What a user must know of a solution that is not good.
std::vector<std::string> doubts_about(const ViscousSolution& solution, std::span<const ExpectedNode> expected,
                                      const Vehicle& vehicle);

}  // namespace aeroheat
