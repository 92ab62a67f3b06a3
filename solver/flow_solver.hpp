#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/halo.hpp"
#include "gas/energy_table.hpp"
#include "solver/boundaries.hpp"
#include "solver/kernels.hpp"
#include "solver/upwind_system.hpp"
#include "solver/viscous/wall_condition.hpp"

namespace aeroheat {

class LineSystem;
class ViscousTerms;

struct StepControl {
  double courant_number = 1;
  std::optional<double> time_step;  ///< [s] One step for all cells, for an unsteady flow; else each takes its own.
  bool first_order = false;
};

struct RelaxControl {
  double courant_number = 1;  ///< At most: a cell whose change had to be cut takes shorter steps for a while.
  bool first_order = false;
  double negligible = 0;  ///< Cells that change less than this, as in Unsteadiness, are left alone.
  /// Twice the sweeps, of which most visit only the cells with the largest imbalances. It needs `negligible`.
  bool presses_on_worst = false;
};

/// The Courant number that implicit steps can take so many steps after a rough start.
inline double ramped_courant_number(int step) { return 2 * std::pow(1.4, std::min(step, 100)); }

/// How fast the solution still changes: each cell's relative change of density at a Courant number of 1.
struct Unsteadiness {
  double rms = 0;
  double largest = 0;
  Vec3 where;
};

struct SolverWork {
  long residual_evaluations = 0;
  double seconds = 0;  ///< In whole stages: residuals, exchanges and updates.

  SolverWork& operator+=(const SolverWork& more) {
    residual_evaluations += more.residual_evaluations;
    seconds += more.seconds;
    return *this;
  }
};

/// The Euler or the Navier-Stokes equations on one rank's part of a mesh, by cell-centred finite volumes. Calls are
/// collective.
class FlowSolver {
 public:
  /// Starts from the free stream.
  FlowSolver(const Communicator& communicator, Grid grid, const Air& air, const Primitive& free_stream);
  FlowSolver(const Communicator& communicator, const MeshPart& part, const Air& air, const Primitive& free_stream)
      : FlowSolver(communicator, Grid(part), air, free_stream) {}
  FlowSolver(const FlowSolver&) = delete;
  FlowSolver& operator=(const FlowSolver&) = delete;
  ~FlowSolver();

  /// From now on the flow is viscous, and takes only implicit steps. The grid must have wall layers.
  void make_viscous(const ViscousSetup& setup);
  /// Null unless the flow is viscous.
  const ViscousTerms* viscous_terms() const { return viscous_.get(); }
  /// What is added to each owned cell in unit time, as a manufactured solution needs.
  void set_sources(std::vector<Conserved> sources) { sources_ = std::move(sources); }

  /// One state for each owned cell.
  void set_states(std::span<const Primitive> states);
  std::vector<Primitive> states() const;
  const std::vector<Conserved>& conserved() const { return conserved_; }
  const Grid& grid() const { return grid_; }
  const Record& free_stream() const { return free_stream_; }
  /// For each of the grid's wall faces, after a step.
  std::vector<WallState> wall_states() const;

  /// One four-stage Runge-Kutta step. A cell whose update would be unphysical has its faces redone at first order, on
  /// both sides. Throws RunError, with the place, on all ranks if that does not help.
  void step(const StepControl& control);
  /// One implicit step in pseudo-time, towards the same steady flow. It cuts any change that would be unphysical.
  void relax(const RelaxControl& control);

  /// From now on the limiters loosen only by this share of the way at each stage; 0 freezes them.
  void hold_limiters(double release);
  /// From now on every face takes the shock's dissipative flux, and slow flow is damped, which stills shear layers and
  /// eddies.
  void damp_everywhere();

  /// Frees what implicit steps need, until the next.
  void release_workspace();

  Unsteadiness unsteadiness() const;
  /// Cells on all ranks that have ever fallen back to first order.
  int fallback_cells() const;
  /// This rank's cells that could take none of their change in the last implicit step.
  const std::vector<int>& stuck_cells() const { return stuck_cells_; }
  const SolverWork& work() const { return work_; }

 private:
  /// A cell stays at first order for longer each time it fails, so that a steady flow can settle.
  struct Fallback {
    int cell = 0;
    int steps_left = 0;
    int next_duration = 16;
  };

  Conserved to_conserved(const Primitive& state) const;
  /// False, leaving `record` alone, if the state has next to no mass or internal energy beside `before`.
  bool to_record(const Conserved& state, const Record& before, Record& record) const;
  void evaluate_residual(bool first_order);
  void choose_time_steps(const StepControl& control);
  bool update_cell(int cell, double share, bool is_last_stage);
  void run_stage(const StepControl& control, int stage);
  /// Returns whether any of the cells was still at second order.
  bool fall_back(const std::vector<int>& cells);
  void rescue(const std::vector<int>& cells, const StepControl& control, int stage);
  void solve_implicit_step(const RelaxControl& control);
  /// Applies as much of an implicit change as is safe, and returns that share.
  double apply_change(int cell, const Conserved& change);
  void age_fallbacks();

  Record free_stream_;
  Communicator communicator_;
  Air air_;
  const EnergyTable& energy_table_;
  Grid grid_;
  Halo halo_;
  std::vector<Conserved> conserved_, next_conserved_;
  std::vector<Record> records_, next_records_, residuals_;
  std::vector<Gradient> gradients_;
  std::vector<double> step_over_volume_;
  std::vector<Fallback> fallbacks_;  ///< Sorted by cell.
  LimiterMemory limiter_memory_;
  std::optional<UpwindSystem> upwind_;  ///< While steps are implicit.
  std::unique_ptr<ViscousTerms> viscous_;
  std::unique_ptr<LineSystem> lines_;  ///< In place of `upwind_`, in a viscous flow.
  std::vector<Conserved> sources_;
  std::vector<LocalPace> paces_;
  std::vector<int> stuck_cells_;
  SolverWork work_;
};

}  // namespace aeroheat
