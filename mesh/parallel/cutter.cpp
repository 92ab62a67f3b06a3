#include "mesh/parallel/cutter.hpp"

#include <unordered_map>

namespace aeroheat {
namespace {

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
    if (visits[seed] > 0 || cell_ranks[seed] < 0) continue;
    for (const int cell : sweep(sweep(seed).back())) ordered.emplace_back(cell_ranks[cell], cell);
  }
  return Jagged<int>::grouped(ranks, ordered);
}

}  // namespace

Ownership in_order(const Jagged<int>& neighbours, std::vector<int> cell_ranks, int ranks) {
  Jagged<int> rank_cells = order_cells(neighbours, cell_ranks, ranks);
  return {std::move(cell_ranks), std::move(rank_cells)};
}

Cutter::Cutter(const Mesh& mesh, const Jagged<int>& neighbours, const Ownership& ownership, const Jagged<int>& lines)
    : mesh_(mesh),
      cell_ranks_(ownership.cell_ranks),
      neighbours_(neighbours),
      rank_cells_(ownership.rank_cells),
      lines_(lines),
      local_index_(mesh.cells()),
      cell_faces_(faces_of_cells(mesh)),
      node_index_(mesh.nodes.size()) {
  std::iota(local_index_.begin(), local_index_.end(), 0);
  for (int rank = 0; rank < rank_cells_.size(); ++rank) {
    for (int i = 0; i < count(rank_cells_[rank]); ++i) local_index_[rank_cells_[rank][i]] = i;
  }
  if (lines.size() > 0) layer_of_.assign(mesh.cells(), -1);
  for (int line = 0; line < lines.size(); ++line) {
    for (int layer = 0; layer < count(lines[line]); ++layer) layer_of_[lines[line][layer]] = layer;
  }
}

Cutout Cutter::cut_out(int rank) {
  Cutout cutout{{mesh_.space, {rank_cells_[rank].begin(), rank_cells_[rank].end()}}};
  MeshPart& part = cutout.part;
  const double share = 1.125 * part.owned() / std::max(1, count(rank_cells_.items()));
  const auto room = [&](int whole) { return static_cast<std::size_t>(std::min(share, 1.0) * whole); };
  cutout.faces.reserve(room(count(mesh_.faces)));
  cutout.face_nodes.reserve(room(count(mesh_.faces)), room(count(mesh_.face_nodes.items())));
  std::unordered_map<int, int> halo_index;
  const auto local = [&](int cell) {
    if (cell_ranks_[cell] == rank) return local_index_[cell];
    const auto [entry, is_new] = halo_index.emplace(cell, part.owned() + count(part.halo_sources));
    if (is_new) part.halo_sources.push_back({cell_ranks_[cell], local_index_[cell]});
    return entry->second;
  };

  std::vector<int> ring;
  for (int cell = 0; cell < part.owned(); ++cell) {
    prefetch_after(part.mesh_cells, cell);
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
    find_second_neighbours(part.mesh_cells[cell], ring);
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

/// Cells come in another order than the mesh's, and each step from one to its nodes would wait for memory.
void Cutter::prefetch_after(const std::vector<int>& cells, int place) const {
  if (place + 16 >= count(cells)) return;
  __builtin_prefetch(&cell_faces_.starts()[cells[place + 16]]);
  __builtin_prefetch(cell_faces_[cells[place + 12]].data());
  for (const int face : cell_faces_[cells[place + 8]]) {
    __builtin_prefetch(&mesh_.faces[face]);
    __builtin_prefetch(&mesh_.face_nodes.starts()[face]);
  }
  for (const int face : cell_faces_[cells[place + 4]]) __builtin_prefetch(mesh_.face_nodes[face].data());
}

/// A shock along the layers of windward prisms is not jagged, so they need no more damping than hexahedra.
bool Cutter::follows_shock(int cell) const {
  if (!mesh_.prisms_follow_shock || mesh_.cell_shapes[cell] != CellShape::prism) return false;
  const auto nodes = mesh_.cell_nodes[cell];
  return unit(mesh_.nodes[nodes[3]] - mesh_.nodes[nodes[0]]).x < -0.3;
}

void Cutter::find_second_neighbours(int cell, std::vector<int>& found) const {
  const CellShape shape = mesh_.cell_shapes[cell];
  found.clear();
  if (shape == CellShape::quadrilateral || shape == CellShape::hexahedron || shape == CellShape::polyhedron) return;
  const auto lacks = [](const auto& cells, int other) { return std::ranges::find(cells, other) == cells.end(); };
  for (const int neighbour : neighbours_[cell]) {
    for (const int other : neighbours_[neighbour]) {
      const bool is_in_reach = layer_of_.empty() || layer_of_[cell] < 0 || layer_of_[other] == layer_of_[cell];
      if (other != cell && is_in_reach && lacks(neighbours_[cell], other) && lacks(found, other))
        found.push_back(other);
    }
  }
}

void Cutter::add_face(const CutFace& cut, int face, Cutout& cutout) {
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

}  // namespace aeroheat
