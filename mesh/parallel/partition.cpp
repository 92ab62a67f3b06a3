#include "mesh/parallel/partition.hpp"

#include <metis.h>

#include <array>
#include <unordered_map>

#include "core/errors.hpp"
#include "core/system/stop_signals.hpp"
#include "mesh/parallel/cutout.hpp"

namespace aeroheat {
namespace {

/// Orders each rank's cells breadth first (Cuthill-McKee), from a cell at one end of its part.
Jagged<int> order_cells(const Jagged<int>& neighbours, const std::vector<int>& cell_ranks, int ranks) {
  std::vector<int> visits(neighbours.size(), 0);
  const auto sweep = [&](int seed) {
    const int visit = ++visits[seed];
    std::vector<int> queue{seed};
    for (int next = 0; next < count(queue); ++next) {
      for (const int cell : neighbours[queue[next]]) {
        if (cell_ranks[cell] != cell_ranks[seed] || visits[cell] == visit) continue;
        visits[cell] = visit;
        queue.push_back(cell);
      }
    }
    return queue;
  };
  std::vector<std::pair<int, int>> ordered;
  ordered.reserve(neighbours.size());
  for (int seed = 0; seed < neighbours.size(); ++seed) {
    if (visits[seed] > 0) continue;
    for (const int cell : sweep(sweep(seed).back())) ordered.emplace_back(cell_ranks[cell], cell);
  }
  return Jagged<int>::grouped(ranks, ordered);
}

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

/// Which rank has each cell, and in what order.
struct Ownership {
  std::vector<int> cell_ranks;
  Jagged<int> rank_cells;
};

/// Cuts parts out of the whole mesh, one at a time.
class Cutter {
 public:
  Cutter(const Mesh& mesh, const Jagged<int>& neighbours, const Ownership& ownership, const Jagged<int>& lines)
      : mesh_(mesh),
        cell_ranks_(ownership.cell_ranks),
        neighbours_(neighbours),
        rank_cells_(ownership.rank_cells),
        lines_(lines),
        local_index_(mesh.cells()),
        cell_faces_(faces_of_cells(mesh)),
        node_index_(mesh.nodes.size()) {
    for (int rank = 0; rank < rank_cells_.size(); ++rank) {
      for (int i = 0; i < count(rank_cells_[rank]); ++i) local_index_[rank_cells_[rank][i]] = i;
    }
    if (lines.size() > 0) layer_of_.assign(mesh.cells(), -1);
    for (int line = 0; line < lines.size(); ++line) {
      for (int layer = 0; layer < count(lines[line]); ++layer) layer_of_[lines[line][layer]] = layer;
    }
  }

  Cutout cut_out(int rank) {
    Cutout cutout{{mesh_.space, {rank_cells_[rank].begin(), rank_cells_[rank].end()}}};
    MeshPart& part = cutout.part;
    cutout.faces.reserve(mesh_.faces.size() * part.mesh_cells.size() / mesh_.cell_shapes.size() * 9 / 8);
    std::unordered_map<int, int> halo_index;
    const auto local = [&](int cell) {
      if (cell_ranks_[cell] == rank) return local_index_[cell];
      const auto [entry, is_new] = halo_index.emplace(cell, part.owned() + count(part.halo_sources));
      if (is_new) part.halo_sources.push_back({cell_ranks_[cell], local_index_[cell]});
      return entry->second;
    };

    for (int cell = 0; cell < part.owned(); ++cell) {
      for (const int face : cell_faces_[part.mesh_cells[cell]]) {
        if (face >= mesh_.interior_faces) {
          add_face({cell, face, true, mesh_.role(face)}, face, cutout);
          continue;
        }
        // A face keeps its direction on both ranks that hold it, so both compute the same flux.
        const int left = local(mesh_.faces[face].left);
        const int right = local(mesh_.faces[face].right);
        if (std::min(left, right) == cell) add_face({left, right}, face, cutout);
      }
      const std::vector<int> ring = second_neighbours(part.mesh_cells[cell]);
      part.is_irregular.push_back(ring.empty() || follows_shock(part.mesh_cells[cell]) ? 0 : 1);
      for (const int other : ring) part.second_neighbours.push_back({cell, local(other)});
    }
    for (int line = 0; line < lines_.size(); ++line) {
      if (cell_ranks_[lines_[line].front()] != rank) continue;
      std::vector<int> cells(lines_[line].size());
      std::ranges::transform(lines_[line], cells.begin(), local);
      part.lines.push_back(cells);
    }
    return cutout;
  }

 private:
  /// A shock along the layers of windward prisms is not jagged, so they need no more damping than hexahedra.
  bool follows_shock(int cell) const {
    if (!mesh_.prisms_follow_shock || mesh_.cell_shapes[cell] != CellShape::prism) return false;
    const auto nodes = mesh_.cell_nodes[cell];
    return unit(mesh_.nodes[nodes[3]] - mesh_.nodes[nodes[0]]).x < -0.3;
  }

  std::vector<int> second_neighbours(int cell) const {
    const CellShape shape = mesh_.cell_shapes[cell];
    std::vector<int> found;
    if (shape == CellShape::quadrilateral || shape == CellShape::hexahedron || shape == CellShape::polyhedron)
      return found;
    const auto lacks = [](const auto& cells, int other) { return std::ranges::find(cells, other) == cells.end(); };
    for (const int neighbour : neighbours_[cell]) {
      for (const int other : neighbours_[neighbour]) {
        const bool is_in_reach = layer_of_.empty() || layer_of_[cell] < 0 || layer_of_[other] == layer_of_[cell];
        if (other != cell && is_in_reach && lacks(neighbours_[cell], other) && lacks(found, other))
          found.push_back(other);
      }
    }
    return found;
  }

  void add_face(const CutFace& cut, int face, Cutout& cutout) {
    cutout.faces.push_back(cut);
    corners_.clear();
    for (const int node : mesh_.face_nodes[face]) {
      // An index that an earlier part left behind is told by the node that it leads to.
      int& index = node_index_[node];
      if (index >= count(cutout.nodes) || cut_nodes_[index] != node) {
        index = count(cutout.nodes);
        cut_nodes_.resize(index);
        cut_nodes_.push_back(node);
        cutout.nodes.push_back(mesh_.nodes[node]);
      }
      corners_.push_back(index);
    }
    cutout.face_nodes.push_back(corners_);
  }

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

/// `weights` may be empty.
std::vector<int> metis_ranks(const Jagged<int>& neighbours, int ranks, std::vector<idx_t> weights = {}) {
  const int cells = neighbours.size();
  std::vector<int> cell_ranks(cells, 0);
  if (ranks == 1) return cell_ranks;
  if (cells < 8 * ranks) {  // Too few for METIS, which then prints and leaves parts empty.
    for (int cell = 0; cell < cells; ++cell) cell_ranks[cell] = static_cast<int>(1L * cell * ranks / cells);
    return cell_ranks;
  }
  std::vector<idx_t> starts(neighbours.starts().begin(), neighbours.starts().end());
  std::vector<idx_t> items(neighbours.items().begin(), neighbours.items().end());
  std::vector<idx_t> parts(cells);
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_UFACTOR] = 10;  // 1% imbalance
  idx_t vertices = cells;
  idx_t constraints = 1;
  idx_t part_count = ranks;
  idx_t cut = 0;
  const StopSignalMask held(true);  // METIS takes SIGTERM for an error of its own, and jumps out of its work.
  if (METIS_PartGraphKway(&vertices, &constraints, starts.data(), items.data(),
                          weights.empty() ? nullptr : weights.data(), nullptr, nullptr, &part_count, nullptr, nullptr,
                          options.data(), &cut, parts.data()) != METIS_OK) {
    throw RunError("METIS could not partition the mesh");
  }
  return {parts.begin(), parts.end()};
}

Ownership in_order(const Jagged<int>& neighbours, std::vector<int> cell_ranks, int ranks) {
  Jagged<int> rank_cells = order_cells(neighbours, cell_ranks, ranks);
  return {std::move(cell_ranks), std::move(rank_cells)};
}

Ownership share_out_lines(const Jagged<int>& neighbours, const Jagged<int>& lines, int ranks) {
  const CellGroups groups(lines, neighbours);
  std::vector<idx_t> weights(groups.cells.size());
  for (int group = 0; group < count(weights); ++group) weights[group] = count(groups.cells[group]);
  const Ownership of_groups =
      in_order(groups.neighbours, metis_ranks(groups.neighbours, ranks, std::move(weights)), ranks);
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
