#pragma once

#include "flight/flow/flow_domain.hpp"
#include "flight/flow/teams.hpp"
#include "flight/flow/warm_start.hpp"
#include "flight/progress.hpp"
#include "heating/edge/surface_flow.hpp"

namespace aeroheat {

struct AnchorReport {
  FlightState condition;
  int cells = 0;
  Convergence convergence;
  bool lacks_stagnation_point = false;  ///< Though the body is blunt.
  std::vector<Convergence> trace;       ///< On the last mesh, for the report.
};

struct SolvedAnchor {
  SurfaceFlow flow;
  AnchorReport report;
  SolverWork work;  ///< Coarse meshes included.
  VolumeFlow volume;

  /// All but the volume.
  void broadcast(const Communicator& communicator, int from);
};

/// One team's Euler solutions round a vehicle, at one condition after another. The constructor is collective over all
/// teams, and the rest over this one.
class AnchorSolver {
 public:
  AnchorSolver(Teams teams, const Case& setup, const Vehicle& vehicle, Progress& progress,
               Checkpoint* checkpoint = nullptr);

  const Teams& teams() const { return teams_; }
  /// Throws RunError if the flow diverges, does not settle or outgrows the mesh. A hybrid mesh is shared with some of
  /// the `others` of the flight, if it holds their shocks.
  SolvedAnchor solve(const FlightState& condition, bool with_volume, const std::vector<FreeStream>& others = {});
  /// The mesh that `solve` would first try for a vehicle that has none of its own, on rank 0.
  Mesh fitted_mesh(const FreeStream& stream);

  /// For a fitter of the caller's own, with `walls` if the vehicle has them.
  SolveRound rounds_in(const FreeStream& stream) { return std::bind_front(&AnchorSolver::solve_round, this, stream); }
  const std::optional<BodyWalls>& walls() const { return walls_; }

 private:
  struct SharedMesh {
    FreeStream fitted_to;
    FittedFlow flow;
  };

  /// Calls `use` with the fitter of a vehicle that has no mesh of its own.
  template <class Use>
  void with_fitter(const FreeStream& stream, Use use);
  SteadyControl control_of(bool is_cold, bool is_rough) const;
  /// Empty if the last solution does not suit, or leads to trouble.
  std::optional<FlowField> solve_from_last(FlowDomain& domain, const FreeStream& stream);
  /// `round` has no mesh any more, and this rank's run of the first guess.
  FlowField solve_on(FlowDomain& domain, const FreeStream& stream, FittingRound round);
  FittedFlow solve_round(const FreeStream& stream, FittingRound round);
  /// Leaves the solution in `shared_`. False if its mesh does not serve.
  bool solve_on_shared_mesh(const FreeStream& fitted_to, const FreeStream& stream);
  SolvedAnchor read_anchor(const FlowDomain& domain, const FlowField& field, const FlightState& condition) const;

  Teams teams_;
  const Case& setup_;
  const Vehicle& vehicle_;
  Progress& progress_;
  Checkpoint* checkpoint_;
  std::optional<BodyWalls> walls_;
  std::optional<FlowDomain> imported_;
  std::optional<SharedMesh> shared_;
  std::optional<WarmStart> last_;
  SolverWork work_;  ///< For the present anchor.
};

}  // namespace aeroheat
