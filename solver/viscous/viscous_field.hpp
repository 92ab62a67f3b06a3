#pragma once

#include <vector>

#include "gas/free_stream.hpp"
#include "solver/flow_solver.hpp"
#include "solver/split_mesh.hpp"

namespace aeroheat {

struct HeatConvergence {
  int iterations = 0;
  double moving_share = 1;  ///< Of the wall's faces, those whose heat flux has not settled.
  bool has_ended = false;   ///< It has settled, or will come no nearer to that.
};

struct ViscousControl {
  bool has_boundary_layers = false;  ///< The first guess has.
  double tolerance = 5e-3;           ///< On the change of heat flux over the last quarter of the steps.
  int most_iterations = 20000;
  std::function<void(const HeatConvergence&)> on_progress;
  std::function<bool()> should_pause;  ///< If it says so on any rank, the march ends early.
  int steps_before = 0;                ///< Of a march that goes on after a pause.
};

/// A viscous solution on this rank's part of a mesh. All but the first two members are alike on all ranks.
struct ViscousField {
  std::vector<Primitive> cells;
  std::vector<WallHeat> wall;
  HeatConvergence convergence;
  SolverWork work;
};

/// Marches a viscous solver until its wall's heat flux has settled. Where that goes on moving, its mean is given.
ViscousField march_to_steady_heat(const Communicator& communicator, FlowSolver& solver, const ViscousControl& control);

/// The same from a first guess for each cell of the mesh's part. Collective.
ViscousField solve_viscous_flow(const SplitMesh& mesh, const Air& air, const FreeStream& stream,
                                const ViscousSetup& setup, std::vector<Primitive> first_guess,
                                const ViscousControl& control);

}  // namespace aeroheat
