#pragma once

#include <vector>

#include "core/runs.hpp"
#include "mesh/parallel/cutout.hpp"
#include "solver/state.hpp"

namespace aeroheat {

/// The most ranks that are worth using on a mesh of so many cells.
int useful_ranks(int cells);

/// A mesh that is cut into parts for the first ranks, as many as are useful, with its thin layers merged. Nothing of
/// the whole is kept. Calls are collective over all ranks; those with no part pass and get empty arrays.
class SplitMesh {
 public:
  /// `whole` is read on rank 0. If it has `lines`, for a viscous flow, they stay whole and no layers are merged.
  SplitMesh(const Communicator& communicator, const Mesh& whole, const Jagged<int>& lines = {});
  /// Of an imported mesh. Rank 0 puts it together only if it is the one solver.
  SplitMesh(const Communicator& communicator, const SpreadMesh& mesh);

  const Communicator& all() const { return all_; }
  bool has_part() const { return has_part_; }
  /// The ranks that have a part, if this one has.
  const Communicator& solvers() const { return solvers_; }
  /// Of the whole mesh.
  int cells() const { return cells_; }
  /// It takes twice the memory of what is kept, so it is measured anew at each call.
  MeshPart part() const { return measure_cutout(all_, cutout_); }

  /// From a state for each cell of the part to an even run of the whole mesh's, and back.
  std::vector<Primitive> to_run(const std::vector<Primitive>& own) const;
  std::vector<Primitive> to_part(const std::vector<Primitive>& run) const;

  /// From a value for each wall face of the part to those of the whole mesh, in its order, on all ranks.
  template <Plain T>
  std::vector<T> whole_wall(const std::vector<T>& own) const {
    const std::vector<T> by_rank = all_.gather_to_all(own);
    std::vector<T> values;
    values.reserve(by_rank.size());
    for (const int place : wall_order_) values.push_back(by_rank[place]);
    return values;
  }

 private:
  void choose_solvers();
  void cut_on_root(const Mesh& solved, const Jagged<int>& lines);
  void merge_and_cut(const SpreadMesh& mesh);
  void order_wall();

  Communicator all_;
  Communicator solvers_;
  bool has_part_ = true;
  int cells_ = 0;
  int solved_cells_ = 0;      ///< Fewer if layers were merged.
  std::vector<int> parents_;  ///< Then, a run of the solved cell that each cell is a part of.
  Cutout cutout_;
  std::vector<int> wall_order_;
};

}  // namespace aeroheat
