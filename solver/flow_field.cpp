#include "solver/flow_field.hpp"

#include "solver/sequencing.hpp"

namespace aeroheat {
namespace {

FlowField solve_part(const Communicator& communicator, MeshPart part, const Air& air, const FreeStream& stream,
                     std::vector<Primitive> first_guess, SteadyControl control) {
  const Primitive free_stream{stream.gas.density, stream.velocity(), stream.gas.pressure};
  std::optional<FirstGuess> start;
  if (!control.is_cold_start) {
    start = {std::move(first_guess)};
  } else if (control.scheme != Scheme::rk4) {
    start = sequenced_start(communicator, part, air, free_stream);
  }
  Grid grid(part);
  part = {part.space};  // Before the solver's arrays are made, to lower the peak of memory.
  FlowSolver solver(communicator, std::move(grid), air, free_stream);
  control.is_cold_start = !start;
  SolverWork work;
  if (start) {
    solver.set_states(start->states);
    work = start->work;
    start.reset();
  }
  auto [convergence, wall, trace] = march_to_steady(communicator, solver, dimension(part.space), control);
  solver.release_workspace();
  return {solver.states(), std::move(wall), convergence, work += solver.work(), std::move(trace)};
}

}  // namespace

FlowField solve_flow(const SplitMesh& mesh, MeshPart part, const Air& air, const FreeStream& stream,
                     std::vector<Primitive> first_guess, SteadyControl control) {
  FlowField field;
  mesh.all().together([&] {
    if (mesh.has_part())
      field = solve_part(mesh.solvers(), std::move(part), air, stream, std::move(first_guess), std::move(control));
  });
  mesh.all().broadcast(field.convergence);
  mesh.all().broadcast(field.work);
  mesh.all().broadcast(field.trace);
  return field;
}

}  // namespace aeroheat
