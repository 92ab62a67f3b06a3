#pragma once

#include <functional>

#include "solver/flow_field.hpp"
#include "solver/flow_solver.hpp"
#include "tests/support/boxes.hpp"

namespace aeroheat {

/// From cold, with the states of all cells and wall faces in the mesh's order, on every rank.
inline FlowField whole_flow(const Communicator& communicator, const Mesh& mesh, const Air& air,
                            const FreeStream& stream, const SteadyControl& control) {
  const SplitMesh split(communicator, mesh);
  FlowField field = solve_flow(split, split.part(), air, stream, {}, control);
  field.cells = communicator.gather_to_all(split.to_run(field.cells));
  field.wall = split.whole_wall(field.wall);
  return field;
}

/// Marches a perfect-gas flow in time from a given field.
class UnsteadyFlow {
 public:
  using Field = std::function<Primitive(const Vec3&)>;

  UnsteadyFlow(const Communicator& communicator, const MeshPart& part, const Primitive& outside, const Field& start)
      : solver_(communicator, part, Air(AirModel::perfect), outside) {
    std::vector<Primitive> states(part.owned());
    for (int cell = 0; cell < part.owned(); ++cell) states[cell] = start(part.cells[cell].centre);
    solver_.set_states(states);
  }
  UnsteadyFlow(const Mesh& mesh, const Primitive& outside, const Field& start)
      : UnsteadyFlow(Communicator::alone(), distribute(Communicator::alone(), mesh), outside, start) {}

  void march(double duration, int steps, bool first_order = false) {
    for (int step = 0; step < steps; ++step) solver_.step({.time_step = duration / steps, .first_order = first_order});
  }

  /// The volume-weighted mean error of density, on this rank.
  double density_error(const Field& exact) const {
    const Grid& grid = solver_.grid();
    double error = 0;
    double volume = 0;
    for (int cell = 0; cell < grid.owned; ++cell) {
      error += grid.volumes[cell] * std::abs(solver_.conserved()[cell].mass - exact(grid.centres[cell]).density);
      volume += grid.volumes[cell];
    }
    return error / volume;
  }

  FlowSolver& solver() { return solver_; }

 private:
  FlowSolver solver_;
};

}  // namespace aeroheat
