#pragma once

#include "solver/imbalances.hpp"
#include "solver/viscous/line_sweeps.hpp"

namespace aeroheat {

/// The linear system of a backward-Euler step on a mesh with wall layers. Along each line it is solved exactly, and
/// between lines by sweeps (as in Wright, Candler and Bose, AIAA J. 36, 1998).
class LineSystem {
 public:
  LineSystem(const Grid& grid, const Vec3& wind) : arrays_(grid, wind), imbalances_(grid) {}

  /// Collective.
  void solve(const Grid& grid, Halo& halo, const ViscousLinearisation& flow, int sweeps) {
    imbalances_.work_off(grid, halo, flow.residuals, sweeps, [&](int sweep, std::span<Record> imbalances) {
      sweep_lines(flow, sweep, arrays_, imbalances);
    });
    collect_changes(arrays_);
  }

  /// Of an owned cell's conserved state.
  Conserved change_of(int cell) const {
    const Record& change = arrays_.changes[cell];
    return {change[residual_lane::mass], change.vector(), change[residual_lane::energy]};
  }

 private:
  LineArrays arrays_;
  Imbalances imbalances_;
};

}  // namespace aeroheat
