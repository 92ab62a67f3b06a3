// Times the solver's kernels on a case's own mesh, and measures its halos. Usage: aeroheat_kernels CASE.yaml
// [OPTION]...
#include <benchmark/benchmark.h>

#include <cstdio>
#include <set>

#include "flight/setup/vehicle.hpp"
#include "io/case/case_file.hpp"
#include "mesh/parallel/graph_parts.hpp"
#include "solver/sequencing.hpp"

namespace aeroheat {
namespace {

template <class T>
double bytes_of(const std::vector<T>& items) {
  return static_cast<double>(items.size() * sizeof(T));
}

/// `bytes` counts each array once for each pass that reads or writes it, which is the least that memory must carry.
template <class Work>
void add_timing(const char* name, double items, double bytes, Work work) {
  benchmark::RegisterBenchmark(name, [=](benchmark::State& state) {
    for ([[maybe_unused]] auto pass : state) work();
    state.counters["items"] = items;
    state.counters["bytes"] = bytes;
  });
}

void measure_halos(benchmark::State& state, const Mesh& mesh) {
  const int ranks = std::max(2, mesh.cells() / static_cast<int>(state.range()));
  std::vector<int> owners;
  const Jagged<int> neighbours = cell_neighbours(mesh);
  for ([[maybe_unused]] auto pass : state)
    owners = spread_ranks(Communicator::alone(), neighbours, ranks, mesh.cells());
  std::vector<std::set<int>> halos(ranks);
  std::vector<std::set<int>> partners(ranks);
  for (const Face& face : std::span(mesh.faces).first(mesh.interior_faces)) {
    if (owners[face.left] == owners[face.right]) continue;
    for (const auto& [cell, other] : {std::pair{face.left, face.right}, {face.right, face.left}}) {
      halos[owners[cell]].insert(other);
      partners[owners[cell]].insert(owners[other]);
    }
  }
  state.counters["items"] = mesh.cells();
  state.counters["halo_cells"] = count(std::ranges::max(halos, {}, &std::set<int>::size));
  state.counters["partners"] = count(std::ranges::max(partners, {}, &std::set<int>::size));
}

void time_kernels(const char* case_file) {
  const Communicator alone = Communicator::alone();
  const Case setup = load_case(alone, case_file, {});
  const Mesh mesh = reassemble(alone, prepare_vehicle(alone, setup).imported);
  if (mesh.cells() == 0) throw InputError("the case must name a 'vehicle.mesh'");
  const FreeStream stream = setup.trajectory.at(setup.trajectory.start()).stream;
  const Primitive outside{stream.gas.density, stream.velocity(), stream.gas.pressure};
  const MeshPart part = distribute(alone, mesh);
  FlowSolver solver(alone, part, setup.air, outside);
  if (const auto guess = sequenced_start(alone, part, setup.air, outside)) solver.set_states(guess->states);

  const Grid& grid = solver.grid();
  const std::vector<Record> states(grid.slots, solver.free_stream());
  std::vector<Record> residuals(grid.slots);
  std::vector<Gradient> gradients(grid.slots);
  LimiterMemory unheld;
  const double gradient_bytes = bytes_of(grid.stencils.items()) + bytes_of(states) + bytes_of(gradients);
  const double flux_bytes = bytes_of(grid.batches) + bytes_of(states) + bytes_of(gradients) + 2 * bytes_of(residuals);
  const double update_bytes = bytes_of(solver.conserved()) + 4 * bytes_of(states);
  add_timing("gradients", grid.owned, gradient_bytes, [&] {
    compute_gradients(grid, {0, grid.owned}, states, gradients);
  });
  add_timing("fluxes", grid.owned, flux_bytes, [&] {
    add_face_fluxes(grid, {0, count(grid.batches)}, states, gradients, unheld, residuals);
  });
  add_timing("implicit_step", grid.owned, 0, [&] { solver.relax({.courant_number = 10}); });
  add_timing("rk4_stage", 4.0 * grid.owned, 4 * (gradient_bytes + flux_bytes + update_bytes), [&] { solver.step({}); });

  // McCalpin's triad, on arrays far larger than a cache.
  std::vector<float> a(1U << 25U);
  const std::vector<float> b(a.size(), 1);
  const std::vector<float> c(a.size(), 2);
  add_timing("triad", count(a), 3 * bytes_of(a), [&] {
    for (std::size_t i = 0; i < a.size(); ++i) a[i] = b[i] + 3 * c[i];
    benchmark::DoNotOptimize(a.data());
  });
  benchmark::RegisterBenchmark("halos", measure_halos, std::cref(mesh))->Arg(8000)->Arg(32000)->Iterations(1);
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace aeroheat

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (argc != 2) throw aeroheat::InputError("usage: aeroheat_kernels CASE.yaml [--benchmark_...]");
  const aeroheat::ParallelSession session;
  aeroheat::time_kernels(argv[1]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
