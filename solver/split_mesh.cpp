#include "solver/split_mesh.hpp"

#include "solver/thin_layers.hpp"

namespace aeroheat {

int useful_ranks(int cells) {
  constexpr int fewest_cells = 8000;  // Below it a rank waits more than it works, and sweeps lose their reach.
  return std::max(1, cells / fewest_cells);
}

SplitMesh::SplitMesh(const Communicator& communicator, const Mesh& whole, const Jagged<int>& lines)
    : all_(communicator), solvers_(communicator), cells_(whole.cells()) {
  if (all_.any(all_.is_root() && lines.size() == 0 && may_have_thin_layers(whole))) {
    merge_and_cut(deal_out(all_, flatten(whole)));
  } else {
    all_.broadcast(cells_);
    solved_cells_ = cells_;
    choose_solvers();
    cut_on_root(whole, lines);
  }
  order_wall();
}

SplitMesh::SplitMesh(const Communicator& communicator, const SpreadMesh& mesh)
    : all_(communicator), solvers_(communicator) {
  merge_and_cut(mesh);
  order_wall();
}

void SplitMesh::choose_solvers() {
  has_part_ = all_.rank() < useful_ranks(solved_cells_);
  if (useful_ranks(solved_cells_) < all_.size()) solvers_ = all_.split(has_part_ ? 0 : 1);
}

void SplitMesh::cut_on_root(const Mesh& solved, const Jagged<int>& lines) {
  all_.together([&] {
    if (has_part_) cutout_ = cut_mesh(solvers_, solved, lines);
  });
}

void SplitMesh::merge_and_cut(const SpreadMesh& mesh) {
  std::optional<ThickenedMesh> thick = merge_thin_layers(all_, mesh);
  const SpreadMesh& solved = thick ? thick->mesh : mesh;
  cells_ = run_starts(all_, count(mesh.cell_shapes)).back();
  solved_cells_ = run_starts(all_, count(solved.cell_shapes)).back();
  choose_solvers();
  const int ranks = std::min(all_.size(), useful_ranks(solved_cells_));
  // A generated mesh's prisms are told apart by their corners, which only rank 0's cutter has.
  if (ranks > 1 && !outline_of(all_, solved).prisms_follow_shock) {
    cutout_ = cut_mesh(all_, solved, ranks);
  } else {
    cut_on_root(reassemble(all_, solved), {});
  }
  if (thick) parents_ = std::move(thick->parents);
}

void SplitMesh::order_wall() {
  std::vector<int> walls;
  for (const CutFace& face : cutout_.faces) {
    if (face.is_boundary && face.role == Role::wall) walls.push_back(face.right);
  }
  walls = all_.gather_to_all(walls);
  wall_order_.resize(walls.size());
  std::iota(wall_order_.begin(), wall_order_.end(), 0);
  std::ranges::sort(wall_order_, {}, [&](int place) { return walls[place]; });
}

std::vector<Primitive> SplitMesh::to_run(const std::vector<Primitive>& own) const {
  std::vector<Primitive> run = sort_into_runs(all_, solved_cells_, cutout_.part.mesh_cells, own);
  if (solved_cells_ < cells_) run = fetch_from_runs(all_, run, parents_);
  return run;
}

std::vector<Primitive> SplitMesh::to_part(const std::vector<Primitive>& run) const {
  if (solved_cells_ == cells_) return fetch_from_runs(all_, run, cutout_.part.mesh_cells);
  return fetch_from_runs(all_, sort_into_runs(all_, solved_cells_, parents_, run), cutout_.part.mesh_cells);
}

}  // namespace aeroheat
