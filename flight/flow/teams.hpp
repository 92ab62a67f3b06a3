#pragma once

#include "flight/setup/vehicle.hpp"

namespace aeroheat {

/// How long so many ranks in so many teams take over the solutions, in units of one solution on one rank.
double duration_in_teams(int ranks, int teams, const Vehicle& vehicle, int solutions);
/// The number of teams with which so many ranks finish so many solutions soonest, if each has `cell_ratio` times the
/// vehicle's cells.
int best_team_count(int ranks, const Vehicle& vehicle, int solutions, int cell_ratio = 1);
inline constexpr int viscous_cell_ratio = 3;

/// Ranks that are split into teams, which each solve their own anchors. Calls are collective over all.
class Teams {
 public:
  Teams(const Communicator& all, int size);

  int size() const { return size_; }
  int index() const { return index_; }  ///< Of this rank's team.
  const Communicator& all() const { return all_; }
  const Communicator& mine() const { return mine_; }
  /// The rank, among all, that is a team's rank 0.
  int leader_of(int team) const { return team * all_.size() / size_; }

  /// The whole of these, on each leader.
  Mesh for_leaders(const SpreadMesh& mesh) const;
  BodyWalls for_leaders(BodyWalls walls) const;

 private:
  Communicator all_;
  int size_;
  int index_;
  Communicator mine_;
  Communicator leaders_;
};

}  // namespace aeroheat
