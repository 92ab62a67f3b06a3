#pragma once

#include "flight/flow/anchor_solver.hpp"
#include "flight/flow/hybrid_fitter.hpp"
#include "flight/flow/shock_fitter.hpp"

namespace aeroheat {

/// Meshes with wall layers round a vehicle at one condition, each with a first guess. Calls are collective over the
/// solver's team, and what they give is on its rank 0.
class LayeredMeshes {
 public:
  /// `imported` is the vehicle's own mesh, if it has one.
  LayeredMeshes(AnchorSolver& euler, const Case& setup, const Vehicle& vehicle, const Mesh& imported,
                const FlightState& condition);

  /// `scale` is that of the cells each way, over the vehicle's resolution. Only a built-in shape follows it fully:
  /// below 1 a surface takes its coarse wall, and an imported mesh stays as it is but for its layers.
  ShockFitter::Layered lay_out(double scale, const Crowding& crowding);
  /// Whether the last first guess came from a viscous solution.
  bool guesses_boundary_layers() const { return has_learnt_; }
  /// From this rank's run of a solution on the last mesh. False if it must be solved again, on a mesh that fits better.
  bool learn(const std::vector<Primitive>& states, bool must_fit);

 private:
  Communicator team_;
  const Vehicle& vehicle_;
  const Mesh& imported_;
  std::optional<ShockFitter> rays_;
  std::optional<HybridFitter> hybrid_;
  std::vector<Primitive> imported_states_;
  bool has_learnt_ = false;
};

}  // namespace aeroheat
