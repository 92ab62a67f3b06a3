#include "tools/cli/estimate.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <set>

#include "flight/entry/entry.hpp"
#include "flight/flow/hybrid_fitter.hpp"
#include "flight/results.hpp"

namespace aeroheat {
namespace {

// On one core.
constexpr double seconds_per_solved_cell = 2.5e-5;
constexpr double seconds_per_hybrid_cell = 4.5e-5;  // For Gmsh, and the meshes that find the shocks.
constexpr double ablation_cost = 8;                 // in cells, steps and the work of each
constexpr double seconds_per_node_step = 4e-6;
constexpr double viscous_cells_per_cell = 3;
constexpr double seconds_per_viscous_cell = 1.5e-4;
constexpr int most_chosen_viscous_solutions = 5;
constexpr int usual_trim_solutions = 10;
constexpr double parallel_efficiency = 0.85;

constexpr double bytes_per_cell_at_set_up = 650;  // on rank 0
constexpr double bytes_per_solved_cell = 1250;
constexpr double bytes_per_viscous_cell = 2000;
constexpr double bytes_per_kept_cell = 200;
constexpr double bytes_per_node_and_time = 100;
constexpr double spare_heap_bytes = 40e6;  // freed, but kept for the next arrays

struct Memory {
  double mapped = 0;
  double resident = 0;
};

Memory memory_in_use() {
  Memory pages;
  std::ifstream("/proc/self/statm") >> pages.mapped >> pages.resident;
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  return {page * pages.mapped, page * pages.resident};
}

/// Schedulers and containers set theirs on the process's control group (version 2), or on one above it.
double machine_memory() {
  struct sysinfo machine {};
  sysinfo(&machine);
  double least = static_cast<double>(machine.totalram + machine.totalswap) * machine.mem_unit;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (!line.starts_with("0::/")) continue;
    for (std::filesystem::path group = line.substr(3);; group = group.parent_path()) {
      if (double limit = 0; std::ifstream("/sys/fs/cgroup" / group.relative_path() / "memory.max") >> limit)
        least = std::min(least, limit);
      if (!group.has_relative_path()) break;
    }
  }
  return least;
}

int viscous_solutions_of(const Case& setup) {
  const std::optional<ViscousSpec>& viscous = setup.flow.viscous;
  if (!viscous) return 0;
  if (setup.trajectory.is_steady()) return 1;
  return viscous->times.empty() ? viscous->count.value_or(most_chosen_viscous_solutions) : count(viscous->times);
}

/// Anchors may share a hybrid mesh, which each team then makes once.
double meshes_per_anchor(const Case& setup, int teams) {
  const AnchorLattice lattice(setup.air, setup.trajectory);
  std::vector<FreeStream> streams;
  for (const AnchorKey& key : lattice.route()) streams.push_back(lattice.condition(key).stream);
  std::set<std::array<double, 4>> meshes;
  for (const FreeStream& stream : streams) {
    const FreeStream fitted = stream_to_fit(streams, stream).value_or(stream);
    meshes.insert({fitted.speed, fitted.gas.pressure, fitted.direction.y, fitted.direction.z});
  }
  return std::min(1.0, (count(meshes) + teams - 1.0) / count(streams));
}

std::string describe_bytes(double bytes) {
  return bytes < 0.995e9 ? fmt::format("{:.0f} MB", 10 * std::ceil(bytes / 1e7))
                         : fmt::format("{:.1f} GB", bytes / 1e9);
}

}  // namespace

Estimate estimate_run(const Case& setup, const Vehicle& vehicle, int ranks) {
  const bool is_solved = setup.flow.model == FlowModel::euler;
  const double cells = is_solved ? vehicle.cells : 0;
  const double nodes = vehicle.surface.solved_nodes;
  const int for_trim = setup.entry && setup.entry->trim ? usual_trim_solutions : 0;
  const int anchors = is_solved ? count(AnchorLattice(setup.air, setup.trajectory).route()) + for_trim : 0;
  const double rows = 1 + setup.trajectory.duration() / setup.output_interval + count(setup.heating_times.added);
  const bool is_transient = setup.wall.model == WallModel::transient;
  const double steps =
      setup.trajectory.is_steady() && !is_transient ? 3 : std::max(rows, 100.0) + count(setup.trajectory.points());
  const bool ablates = setup.wall.ablates() || std::ranges::any_of(setup.zones, &Zone::ablates);
  const double speed = ranks == 1 ? 1 : parallel_efficiency * ranks;

  Estimate estimate{.ranks = ranks};
  const int teams = best_team_count(ranks, vehicle, anchors);
  const double meshing = vehicle.walls && is_solved ? seconds_per_hybrid_cell * meshes_per_anchor(setup, teams) : 0;
  estimate.flow_seconds =
      duration_in_teams(ranks, teams, vehicle, anchors) * cells * (seconds_per_solved_cell + meshing);
  const double viscous_cells = setup.flow.viscous ? viscous_cells_per_cell * cells : 0;
  estimate.flow_seconds += viscous_solutions_of(setup) * viscous_cells * seconds_per_viscous_cell / speed;
  estimate.wall_seconds = steps * nodes * seconds_per_node_step * (is_exact(setup.heating.method) ? 20 : 1) *
                          (ablates ? ablation_cost : 1) / speed;
  // A probe's row is held as numbers, and twice as text while that grows.
  const double row_bytes =
      sizeof(HistoryRow) + count(setup.probes) * (sizeof(WallValues) + 2.0 * 11 * count(wall_fields));
  const double march_bytes = std::min(rows, 101.0) * nodes * bytes_per_node_and_time + rows * row_bytes;
  const int team_size = std::min(ranks / teams, useful_ranks(vehicle.cells));
  const bool is_held_whole = !vehicle.has_own_mesh() || setup.flow.viscous;
  estimate.bytes =
      (is_solved ? spare_heap_bytes : 0) +
      std::max({is_held_whole ? cells * bytes_per_cell_at_set_up : 0,
                viscous_cells * bytes_per_viscous_cell / std::min(ranks, useful_ranks(vehicle.cells)),
                cells * bytes_per_solved_cell / team_size, cells * bytes_per_kept_cell / team_size + march_bytes});
  return estimate;
}

std::string describe_duration(double seconds) {
  if (seconds < 95) return fmt::format("{:.0f} s", seconds < 20 ? std::ceil(seconds) : 5 * std::round(seconds / 5));
  return seconds < 5700 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

std::string describe_estimate(const Estimate& estimate, double seconds_so_far) {
  return fmt::format("  Cost     roughly {} on {} rank{}, and {} of memory{}\n",
                     describe_duration(seconds_so_far + estimate.flow_seconds + estimate.wall_seconds), estimate.ranks,
                     estimate.ranks == 1 ? "" : "s", describe_bytes(memory_in_use().resident + estimate.bytes),
                     estimate.ranks == 1 ? "" : " on the first");
}

std::optional<std::string> memory_shortage(const Estimate& estimate) {
  const Memory used = memory_in_use();
  const auto shortage = [](double needed, const char* limiter, double limit) {
    return fmt::format(
        "the run needs about {} of memory, but {} {}; use a coarser mesh, fewer probes or a longer "
        "'output.interval', or give it more",
        describe_bytes(needed), limiter, describe_bytes(limit));
  };
  rlimit space{};
  if (getrlimit(RLIMIT_AS, &space) == 0 && used.mapped + estimate.bytes > static_cast<double>(space.rlim_cur))
    return shortage(used.mapped + estimate.bytes, "'ulimit -v' allows", static_cast<double>(space.rlim_cur));
  if (const double limit = machine_memory(); used.resident + estimate.bytes > limit)
    return shortage(used.resident + estimate.bytes, "this machine offers", limit);
  return std::nullopt;
}

}  // namespace aeroheat
