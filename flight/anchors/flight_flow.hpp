#pragma once

#include <map>
#include <optional>

#include "flight/anchors/anchor_plan.hpp"
#include "flight/anchors/correction_reports.hpp"
#include "flight/anchors/heating_correction.hpp"
#include "flight/flow/anchor_solver.hpp"
#include "heating/edge/surface_flow.hpp"
#include "mesh/wall/shade.hpp"

namespace aeroheat {

class FlowStore;
struct ColumnSpec;

struct FlowStatistics {
  std::vector<AnchorReport> anchors;
  SolverWork work;  ///< Coarse meshes included.
  double seconds = 0;
  int reused = 0;  ///< Of the anchors.
  std::optional<double> interpolation_error;
  std::vector<ViscousReport> viscous;
  std::vector<ReferenceReport> references;

  bool is_corrected() const { return !viscous.empty() || !references.empty(); }
};

/// The solution that is written out: the anchor nearest to the end of the flight.
struct KeptFlow {
  FlightState condition;
  int cells = 0;
  VolumeFlow flow;
  bool is_viscous = false;  ///< It then has a mesh of its own, whatever the vehicle.
};

std::string describe_condition(const FlightState& condition);

/// The surface flow at any time of the flight, by the case's flow model. Calls are collective.
class FlightFlow {
 public:
  /// Solutions are taken from a `store`, and added to it.
  FlightFlow(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, Progress& progress,
             const FlowStore* store = nullptr);

  /// Solves the Euler equations at the anchors along the flight. Throws RunError if one diverges or does not settle.
  void solve_anchors();
  /// Solves the Navier-Stokes equations, and reads the user's references, if the case has any. After the anchors.
  void solve_corrections(const std::vector<ColumnSpec>& columns);
  SurfaceFlow at(const FlightState& state);
  const HeatingCorrection& correction() const { return correction_; }

  /// The mesh for the start of the flight.
  SpreadMesh first_mesh();
  const FlowStatistics& statistics() const { return statistics_; }
  std::optional<KeptFlow> take_volume() { return std::move(kept_); }

 private:
  const std::vector<double>& shade_in(const FlightState& state);
  const SurfaceFlow& anchor(const AnchorKey& key);
  void keep(const AnchorKey& key, SurfaceFlow flow);
  /// Returns whether the store had it.
  bool recall(const AnchorKey& key);
  void recall_volume();
  /// Adds anchors where the error of interpolation is too large.
  void refine();
  /// Each team takes a stretch of the `keys`, in their order.
  void solve_all(const std::vector<AnchorKey>& keys);
  /// Solves one anchor on each team, or on the first few.
  void solve_round(AnchorSolver& solver, const std::vector<AnchorKey>& keys);

  Communicator communicator_;
  const Case& setup_;
  const Vehicle& vehicle_;
  Progress& progress_;
  const FlowStore* store_;
  AnchorPlan plan_;
  AnchorKey kept_key_;
  std::map<AnchorKey, SurfaceFlow> anchors_;
  std::optional<KeptFlow> kept_;
  FlowStatistics statistics_;
  HeatingCorrection correction_;
  std::optional<Shade> shade_;
  Vec3 shade_wind_;
  std::vector<double> shaded_shares_;
};

}  // namespace aeroheat
