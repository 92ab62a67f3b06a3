#pragma once

#include "heating/edge/surface_flow.hpp"

namespace aeroheat {

struct FittedVelocity {
  int node = 0;
  Vec3 velocity;     ///< [m/s]
  double share = 0;  ///< How far to trust it: 1 near the stagnation point, 0 at the patch's rim.
};

struct StagnationPatch {
  StagnationPoint point;
  double misfit = 0;  ///< Of the squared speed over the patch, as a share of its root mean square.
  int rings = 0;      ///< Of nodes round its seed.
  double rim_mach = 0;
  std::vector<FittedVelocity> nodes;  ///< Solved nodes only.
};

/// Near a stagnation point the speed is the root of a small, noisy difference of pressures. This fits a quadratic to
/// the squared speed over a patch whose size does not depend on the mesh; its curvatures are the squares of the
/// principal velocity gradients. The patch with the highest pressure comes first, but one behind several shocks comes
/// last.
std::vector<StagnationPatch> fit_stagnation_patches(const Surface& surface, const SurfaceStencil& stencil,
                                                    const Air& air, const FreeStream& stream,
                                                    std::span<const WallSample> samples);

/// On the flank of a wide cone at incidence, under a thin shock layer, the pressure is too flat to fit. This fits the
/// velocities of a solved flow round its slowest node instead.
std::optional<StagnationPatch> fit_plateau_patch(const Surface& surface, const SurfaceStencil& stencil, const Air& air,
                                                 const FreeStream& stream, std::span<const WallSample> samples);

}  // namespace aeroheat
