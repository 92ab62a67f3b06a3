#include "flight/flow/teams.hpp"

#include "mesh/parallel/broadcast.hpp"
#include "solver/split_mesh.hpp"

namespace aeroheat {

double duration_in_teams(int ranks, int teams, const Vehicle& vehicle, int solutions) {
  // The share of a solution that more ranks do not speed up, chiefly the making of its meshes.
  const double serial_share = vehicle.walls ? 0.4 : vehicle.plan ? 0.2 : 0.1;
  const int rounds = (solutions + teams - 1) / teams;
  return rounds * mix(1.0 / std::min(ranks / teams, useful_ranks(vehicle.cells)), 1.0, serial_share);
}

int best_team_count(int ranks, const Vehicle& vehicle, int solutions, int cell_ratio) {
  constexpr int most_cells_per_rank = 400000;  // About 0.5 GB, so that teams do not make a run short of memory.
  const auto duration = [&](int teams) { return duration_in_teams(ranks, teams, vehicle, solutions); };
  int best = 1;
  for (int teams = 2; teams <= std::min(ranks, solutions); ++teams) {
    if (vehicle.cells / (ranks / teams) <= most_cells_per_rank / cell_ratio && duration(teams) < duration(best))
      best = teams;
  }
  return best;
}

Teams::Teams(const Communicator& all, int size)
    : all_(all),
      size_(size),
      index_(((all.rank() + 1) * size - 1) / all.size()),
      mine_(size == 1 ? all : all.split(index_)),
      leaders_(size == 1 ? Communicator::alone() : all.split(mine_.is_root() ? 0 : 1)) {}

Mesh Teams::for_leaders(const SpreadMesh& mesh) const { return reassemble(mine_, copy_to_teams(all_, mine_, mesh)); }

BodyWalls Teams::for_leaders(BodyWalls walls) const {
  if (mine_.is_root()) {
    broadcast(leaders_, walls.wall);
    broadcast(leaders_, walls.scouting);
  }
  return walls;
}

}  // namespace aeroheat
