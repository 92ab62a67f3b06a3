#include "mesh/parallel/partition.hpp"

#include <array>

#include "mesh/parallel/cutter.hpp"
#include "mesh/parallel/graph_parts.hpp"

namespace aeroheat {
namespace {

/// A mesh's cells in groups that stay together: its lines, and then each other cell alone.
struct CellGroups {
  CellGroups(const Jagged<int>& lines, const Jagged<int>& cell_neighbours)
      : cells(lines), group_of(cell_neighbours.size(), -1) {
    for (int line = 0; line < lines.size(); ++line) {
      for (const int cell : lines[line]) group_of[cell] = line;
    }
    for (int cell = 0; cell < count(group_of); ++cell) {
      if (group_of[cell] >= 0) continue;
      group_of[cell] = cells.size();
      cells.push_back(std::array{cell});
    }
    std::vector<int> found;
    for (int group = 0; group < cells.size(); ++group) {
      found.clear();
      for (const int cell : cells[group]) {
        for (const int other : cell_neighbours[cell]) {
          if (group_of[other] != group && std::ranges::find(found, group_of[other]) == found.end())
            found.push_back(group_of[other]);
        }
      }
      neighbours.push_back(found);
    }
  }

  Jagged<int> cells;
  std::vector<int> group_of;
  Jagged<int> neighbours;
};

Ownership share_out_lines(const Jagged<int>& neighbours, const Jagged<int>& lines, int ranks) {
  const CellGroups groups(lines, neighbours);
  std::vector<int> weights(groups.cells.size());
  for (int group = 0; group < count(weights); ++group) weights[group] = count(groups.cells[group]);
  const Ownership of_groups = in_order(groups.neighbours, metis_ranks(groups.neighbours, ranks, weights), ranks);
  Ownership ownership;
  for (const int group : groups.group_of) ownership.cell_ranks.push_back(of_groups.cell_ranks[group]);
  ownership.rank_cells = Jagged<int>::grouped(ranks, [&](auto add) {
    for (const int group : of_groups.rank_cells.items()) {
      for (const int cell : groups.cells[group]) add(of_groups.cell_ranks[group], cell);
    }
  });
  return ownership;
}

/// `share_out` takes the cells' neighbours.
template <class ShareOut>
Cutout cut_and_send(const Communicator& communicator, const Mesh& mesh, const Jagged<int>& lines, ShareOut share_out) {
  Jagged<int> neighbours;
  Ownership ownership;
  communicator.on_root([&] {
    neighbours = cell_neighbours(mesh);
    ownership = share_out(neighbours);
  });
  Cutout cutout;
  if (communicator.is_root()) {
    Cutter cutter(mesh, neighbours, ownership, lines);
    for (int rank = communicator.size() - 1; rank >= 0; --rank) {
      cutout = cutter.cut_out(rank);
      if (rank > 0) cutout.for_each_array([&](const auto& array) { communicator.send(array, rank); });
    }
  } else {
    cutout.for_each_array([&](auto& array) { communicator.receive(array, 0); });
  }
  communicator.broadcast(cutout.part.space);
  return cutout;
}

}  // namespace

std::vector<int> partition_cells(const Mesh& mesh, int ranks) { return metis_ranks(cell_neighbours(mesh), ranks); }

MeshPart distribute(const Communicator& communicator, const Mesh& mesh, const std::vector<int>& cell_ranks) {
  return measure_cutout(communicator, cut_and_send(communicator, mesh, {}, [&](const Jagged<int>& neighbours) {
                          return in_order(neighbours, cell_ranks, communicator.size());
                        }));
}

MeshPart distribute(const Communicator& communicator, const Mesh& mesh) {
  return measure_cutout(communicator, cut_mesh(communicator, mesh));
}

Cutout cut_mesh(const Communicator& communicator, const Mesh& mesh, const Jagged<int>& lines) {
  const int ranks = communicator.size();
  return cut_and_send(communicator, mesh, lines, [&](const Jagged<int>& neighbours) {
    return lines.size() > 0 ? share_out_lines(neighbours, lines, ranks)
                            : in_order(neighbours, metis_ranks(neighbours, ranks), ranks);
  });
}

}  // namespace aeroheat
