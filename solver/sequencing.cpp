#include "solver/sequencing.hpp"

#include "solver/agglomeration.hpp"

namespace aeroheat {
namespace {

/// Second order puts the shock much nearer to where the finer mesh has it.
void settle_roughly(FlowSolver& solver) {
  constexpr int first_order_steps = 8;
  constexpr int most_steps = 60;
  constexpr double rough_residual = 5e-4;
  for (int step = 0; step < most_steps; ++step) {
    solver.relax({std::min(30.0, ramped_courant_number(step)), step < first_order_steps, 1e-5});
    if (step > first_order_steps + 4 && solver.unsteadiness().rms < rough_residual) return;
  }
}

}  // namespace

std::optional<FirstGuess> sequenced_start(const Communicator& communicator, const MeshPart& part, const Air& air,
                                          const Primitive& free_stream) {
  const double fewest_cells = dimension(part.space) == 3 ? 4000 : 400;
  const double cells = communicator.sum(part.owned());
  if (cells < std::max(fewest_cells, 16.0 * communicator.size())) return std::nullopt;
  const Agglomeration coarse = agglomerate(communicator, part);
  const double share = communicator.sum(coarse.part.owned()) / cells;
  if (share > 0.6) return std::nullopt;

  const auto coarser = sequenced_start(communicator, coarse.part, air, free_stream);
  FlowSolver solver(communicator, coarse.part, air, free_stream);
  if (coarser) solver.set_states(coarser->states);
  settle_roughly(solver);
  std::vector<Primitive> states = solver.states();
  for (Primitive& state : states) {  // A finer mesh makes its own vacuum, if there is one.
    state.density = std::max(state.density, 1e-3 * free_stream.density);
    state.pressure = std::max(state.pressure, 1e-3 * free_stream.pressure);
  }
  FirstGuess start{std::vector<Primitive>(part.owned()), solver.work()};
  for (int cell = 0; cell < part.owned(); ++cell) start.states[cell] = states[coarse.parents[cell]];
  if (coarser) start.work += coarser->work;
  start.work.residual_evaluations = std::lround(share * static_cast<double>(start.work.residual_evaluations));
  return start;
}

}  // namespace aeroheat
