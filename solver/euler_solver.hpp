#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/halo.hpp"
#include "gas/energy_table.hpp"
#include "solver/boundaries.hpp"
#include "solver/kernels.hpp"

namespace aeroheat {

struct StepControl {
  double courant_number = 1;
  std::optional<double> time_step;  ///< [s] One step for all cells, for an unsteady flow; else each takes its own.
  bool first_order = false;
};

/// How fast the solution still changes: each cell's relative change of density at a Courant number of 1.
struct Unsteadiness {
  double rms = 0;
  double largest = 0;
  Vec3 where;
};

struct SolverWork {
  long residual_evaluations = 0;
  double seconds = 0;  ///< In whole stages: residuals, exchanges and updates.
};

/// The Euler equations on one rank's part of a mesh, by cell-centred finite volumes. Calls are collective.
class EulerSolver {
 public:
  /// Starts from the free stream.
  EulerSolver(const Communicator& communicator, const MeshPart& part, const Air& air, const Primitive& free_stream);

  /// One state for each owned cell.
  void set_states(std::span<const Primitive> states);
  std::vector<Primitive> states() const;
  const std::vector<Conserved>& conserved() const { return conserved_; }
  const Grid& grid() const { return grid_; }
  /// For each of the grid's wall faces, after a step.
  std::vector<WallState> wall_states() const;

  /// One four-stage Runge-Kutta step. A cell whose update would be unphysical has its faces redone at first order, on
  /// both sides. Throws RunError, with the place, on all ranks if that does not help.
  void step(const StepControl& control);

  /// From now on the limiters loosen only by this share of the way at each stage; 0 freezes them.
  void hold_limiters(double release);
  /// From now on every face takes the shock's dissipative flux, and slow flow is damped, which stills shear layers and
  /// eddies.
  void damp_everywhere();

  Unsteadiness unsteadiness() const;
  /// Cells on all ranks that have ever fallen back to first order.
  int fallback_cells() const;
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
  SolverWork work_;
};

}  // namespace aeroheat
