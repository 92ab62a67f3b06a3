#pragma once

#include "mesh/parallel/cutout.hpp"

namespace aeroheat {

/// Which rank has each cell, and in what order.
struct Ownership {
  std::vector<int> cell_ranks;
  Jagged<int> rank_cells;
};

/// Orders each rank's cells breadth first (Cuthill-McKee), from a cell at one end of its part. A cell whose rank is
/// negative is left out.
Ownership in_order(const Jagged<int>& neighbours, std::vector<int> cell_ranks, int ranks);

/// Cuts parts out of a mesh, one at a time. The mesh need have only the faces of their cells.
class Cutter {
 public:
  Cutter(const Mesh& mesh, const Jagged<int>& neighbours, const Ownership& ownership, const Jagged<int>& lines);

  /// A halo cell that no rank has in the ownership is named by its index in the mesh.
  Cutout cut_out(int rank);

 private:
  void prefetch_after(const std::vector<int>& cells, int place) const;
  bool follows_shock(int cell) const;
  void find_second_neighbours(int cell, std::vector<int>& found) const;
  void add_face(const CutFace& cut, int face, Cutout& cutout);

  const Mesh& mesh_;
  const std::vector<int>& cell_ranks_;
  const Jagged<int>& neighbours_;
  const Jagged<int>& rank_cells_;
  const Jagged<int>& lines_;
  std::vector<int> layer_of_;  ///< Each cell's place in its line, or -1; empty if there are none.
  std::vector<int> local_index_;
  Jagged<int> cell_faces_;
  std::vector<int> node_index_, cut_nodes_;  ///< From the mesh's nodes to the present part's, and back.
  std::vector<int> corners_;
};

}  // namespace aeroheat
