#include "flight/flow/flow_domain.hpp"

#include "flight/flow/unfinished_flow.hpp"

namespace aeroheat {
namespace {

Digest digest_of_nodes(const Communicator& communicator, const SpreadMesh& mesh) {
  RunServer server(communicator);
  const ServedMesh served(server, mesh);
  Digest digest;
  server.on_root([&] { add_to_digest(digest, served.nodes); });
  return digest.add(served.cell_shapes.size());
}

}  // namespace

FlowDomain::FlowDomain(const Communicator& communicator, const Mesh& whole)
    : digest_(Digest().add(whole.nodes, whole.cells())),
      connectivity_(Digest().add(whole.faces).text()),
      mesh_(communicator, whole),
      measured_(mesh_.part()),
      sampler_(mesh_, *measured_) {
  communicator.broadcast(connectivity_);
}

FlowDomain::FlowDomain(const Communicator& communicator, const SpreadMesh& mesh)
    : digest_(digest_of_nodes(communicator, mesh)),
      connectivity_("imported"),
      mesh_(communicator, mesh),
      measured_(mesh_.part()),
      sampler_(mesh_, *measured_) {}

MeshPart FlowDomain::take_part() {
  std::optional<MeshPart> part = std::exchange(measured_, std::nullopt);
  return part ? std::move(*part) : mesh_.part();
}

FlowField FlowDomain::solve(const Air& air, const FreeStream& stream, std::vector<Primitive> first_guess,
                            SteadyControl control, Checkpoint* checkpoint) {
  if (checkpoint == nullptr || !checkpoint->is_kept())
    return solve_flow(mesh_, take_part(), air, stream, std::move(first_guess), control);
  UnfinishedFlow unfinished(mesh_, *checkpoint,
                            Digest(digest_).add(stream.velocity(), stream.gas.pressure, stream.gas.temperature).text());
  FlowField field{std::move(first_guess)};
  if (auto states = unfinished.load()) {
    field.cells = std::move(*states);
    control.is_cold_start = false;
  }

  control.should_pause = [&] { return unfinished.is_due(); };
  for (SolverWork work;;) {
    field = solve_flow(mesh_, take_part(), air, stream, std::move(field.cells), control);
    field.work = work += field.work;
    if (field.convergence.converged || field.convergence.iterations >= control.most_iterations) break;
    control.most_iterations -= field.convergence.iterations;
    control.is_cold_start = false;
    unfinished.save(field.cells);
  }
  unfinished.remove();
  return field;
}

}  // namespace aeroheat
