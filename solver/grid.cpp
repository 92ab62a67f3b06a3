#include "solver/grid.hpp"

#include "core/least_squares.hpp"
#include "solver/unfolding.hpp"

namespace aeroheat {
namespace {

Float3 to_floats(const Vec3& v) { return {static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)}; }

/// For each owned cell, the slots round it. Until they are weighed, each has its offset in place of its weight.
Jagged<StencilEntry> stencil_offsets(const MeshPart& part, const Grid& grid, const Unfolding& unfolding) {
  return Jagged<StencilEntry>::grouped(part.owned(), [&](auto add) {
    const auto add_side = [&](int cell, int other, const PartFace& face) {
      if (cell < part.owned()) add(cell, {other, to_floats(unfolding.to_neighbour(cell, other, face))});
    };
    for (const PartFace& face : part.faces) {
      add_side(face.left, face.right, face);
      add_side(face.right, face.left, face);
    }
    for (const auto& [cell, other] : part.second_neighbours)
      add(cell, {other, to_floats(unfolding.to_second_neighbour(cell, other))});
    int mirror = 0;
    for (const auto& [face, role] : part.boundary_faces) {
      if (role == Role::symmetry) add_side(face.left, grid.symmetry[mirror++].ghost, face);
    }
  });
}

Jagged<StencilEntry> weighed(Jagged<StencilEntry> stencils) {
  std::vector<Vec3> offsets;
  for (int cell = 0; cell < stencils.size(); ++cell) {
    offsets.clear();
    for (const auto& [other, offset] : stencils[cell]) offsets.push_back({offset[0], offset[1], offset[2]});
    for (int i = 0; const Vec3& weight : gradient_weights(offsets, 2))
      stencils.edit(cell)[i++].weight = to_floats(weight);
  }
  return stencils;
}

/// Fills a grid's batches, face by face.
class Batcher {
 public:
  Batcher(const MeshPart& part, const Unfolding& unfolding, Grid& grid)
      : part_(part), unfolding_(unfolding), grid_(grid), lines_(part.layer_normals.size(), -1) {
    const std::size_t batches = (part.faces.size() + part.boundary_faces.size()) / face_batch + 1;
    grid.batches.reserve(batches);
    if (!lines_.empty()) grid.layered_batches.reserve(batches);
    for (int line = 0; line < part.lines.size(); ++line) {
      for (const int cell : part.lines[line]) lines_[cell] = line;
    }
  }

  int faces() const { return faces_; }

  void add(const PartFace& face, bool is_viscous = true) {
    const int lane = faces_++ % face_batch;
    FaceBatch& batch = lane == 0 ? grid_.batches.emplace_back() : grid_.batches.back();
    const Float3 normal = to_floats(face.normal);
    batch.normal_x[lane] = normal[0];
    batch.normal_y[lane] = normal[1];
    batch.normal_z[lane] = normal[2];
    batch.area[lane] = static_cast<float>(face.area);
    batch.links[lane] = {face.left, face.right, to_floats(unfolding_.to_face(face.left, face.right, face)),
                         to_floats(unfolding_.to_face(face.right, face.left, face))};
    if (lines_.empty()) return;
    LayeredBatch& layered = lane == 0 ? grid_.layered_batches.emplace_back() : grid_.layered_batches.back();
    layered.reaches[lane] = {to_floats(unfolding_.to_neighbour(face.left, face.right, face)),
                             to_floats(unfolding_.to_neighbour(face.right, face.left, face))};
    if (face.right >= grid_.cells) {  // A ghost sees the mirror image.
      batch.links[lane].from_right = to_floats(reflected(unfolding_.to_face(face.left, face.right, face), face.normal));
      layered.reaches[lane][1] =
          to_floats(reflected(unfolding_.to_neighbour(face.left, face.right, face), face.normal));
    }
    if (is_viscous && face.area > 0) measure(face, lane, layered);
  }

 private:
  void measure(const PartFace& face, int lane, LayeredBatch& batch) const {
    constexpr double least_cosine = 0.1;
    const Vec3 apart = grid_.centres[face.right] - grid_.centres[face.left];
    for (int axis = 0; const float component : to_floats(apart)) batch.apart[axis++][lane] = component;
    const bool is_across =
        face.right < grid_.owned && lines_[face.left] >= 0 && lines_[face.left] == lines_[face.right];
    const double distance = std::max(dot(apart, face.normal), (is_across ? 0.1 : 1) * least_cosine * norm(apart));
    batch.closeness[lane] = static_cast<float>(1 / distance);
    batch.is_across[lane] = is_across ? 1 : 0;
    if (part_.space == Space::axisymmetric) batch.curvature[lane] = static_cast<float>(1 / face.centre.z);
  }

  const MeshPart& part_;
  const Unfolding& unfolding_;
  Grid& grid_;
  std::vector<int> lines_;  ///< That each cell is in; empty if the mesh has no wall layers.
  int faces_ = 0;
};

/// Among the cells with a second ring, those that may carry to a face more than their neighbours differ from them.
std::vector<int> find_slivers(const MeshPart& part, const Grid& grid, const Unfolding& unfolding) {
  constexpr double highest_gain = 1.5;  // At 2, flows round thin edges still stall.
  std::vector<std::uint8_t> is_suspect(grid.owned, 0);
  for (const CellPair& pair : part.second_neighbours) is_suspect[pair.cell] = unfolding.is_in_layer(pair.cell) ? 0 : 1;
  std::vector<int> slivers;
  const auto examine = [&](int cell, const PartFace& face) {
    if (cell >= grid.owned || is_suspect[cell] == 0) return;
    const Vec3 offset = face.centre - grid.centres[cell];
    double gain = 0;
    for (const auto& [other, weight] : grid.stencils[cell])
      gain += std::abs(dot(offset, {weight[0], weight[1], weight[2]}));
    if (gain <= highest_gain) return;
    slivers.push_back(cell);
    is_suspect[cell] = 0;
  };
  for (const PartFace& face : part.faces) {
    examine(face.left, face);
    examine(face.right, face);
  }
  for (const PartBoundaryFace& boundary : part.boundary_faces) examine(boundary.face.left, boundary.face);
  return slivers;
}

void sort_into_runs(Grid& grid) {
  const auto is_in_halo = [&](const StencilEntry& entry) {
    return entry.cell >= grid.owned && entry.cell < grid.cells;
  };
  for (int cell = 0; cell < grid.owned; ++cell) {
    std::vector<Slice>& runs = std::ranges::any_of(grid.stencils[cell], is_in_halo) ? grid.rim_cells : grid.inner_cells;
    if (runs.empty() || runs.back().first + runs.back().size != cell) runs.push_back({cell, 0});
    ++runs.back().size;
  }
}

}  // namespace

Grid::Grid(const MeshPart& part)
    : space(part.space),
      owned(part.owned()),
      cells(count(part.cells)),
      halo_sources(part.halo_sources),
      lines(part.lines) {
  const Unfolding unfolding(part, centres);
  const bool is_revolved = part.space == Space::axisymmetric;
  centres.reserve(cells + part.boundary_faces.size() + 1);
  for (const CellGeometry& cell : part.cells) centres.push_back(cell.centre);
  for (int cell = 0; cell < owned; ++cell) {
    volumes.push_back(part.cells[cell].volume * (is_revolved ? centres[cell].z : 1));
    const Regularity irregular = unfolding.is_in_layer(cell) ? Regularity::irregular_layer : Regularity::irregular;
    regularities.push_back(part.is_irregular[cell] != 0 ? irregular : Regularity::regular);
    if (is_revolved) planar_areas.push_back(static_cast<float>(part.cells[cell].volume));
  }

  Batcher batcher(part, unfolding, *this);
  const auto is_inner = [&](const PartFace& face) { return std::max(face.left, face.right) < owned; };
  for (const PartFace& face : part.faces) {
    if (is_inner(face)) batcher.add(face);
  }
  for (const auto& [face, role] : part.boundary_faces) {
    BoundaryFace boundary{face.left, -1, face.right, face.normal, face.area, face.centre - centres[face.left]};
    if (role == Role::wall || role == Role::sting) {
      (role == Role::wall ? walls : stings).push_back(boundary);
      continue;
    }
    // A symmetry ghost is the cell's mirror image in every respect, so that a half model is the full one.
    const bool mirrors = role == Role::symmetry;
    boundary.ghost = count(centres);
    centres.push_back(face.centre + (mirrors ? -reflected(boundary.from_cell, face.normal) : boundary.from_cell));
    boundary.is_beside_layer = unfolding.is_side(face.left, boundary.ghost, face);
    boundary.from_cell = unfolding.to_face(face.left, boundary.ghost, face);
    batcher.add({face.left, boundary.ghost, face.normal, face.area, face.centre}, mirrors);
    (mirrors ? symmetry : farfield).push_back(boundary);
  }
  inner_batches = batcher.faces() / face_batch;
  for (const PartFace& face : part.faces) {
    if (!is_inner(face)) batcher.add(face);
  }

  const int filler = count(centres);
  centres.emplace_back();
  while (batcher.faces() % face_batch != 0) batcher.add({filler, filler, {1, 0, 0}});
  slots = count(centres);
  stencils = weighed(stencil_offsets(part, *this, unfolding));
  slivers = find_slivers(part, *this, unfolding);
  sort_into_runs(*this);
}

}  // namespace aeroheat
