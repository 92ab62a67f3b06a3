#pragma once

#include <array>
#include <vector>

#include "mesh/parallel/partition.hpp"

namespace aeroheat {

using Float3 = std::array<float, 3>;

/// One term of a cell's least-squares gradient.
struct StencilEntry {
  int cell = 0;
  Float3 weight{};
};

struct FaceLink {
  int left = 0;
  int right = 0;
  Float3 from_left{};  ///< From each cell's centre to the face's.
  Float3 from_right{};
};

/// The flux is computed for this many faces at a time; any vector width divides it.
inline constexpr int face_batch = 32;

struct alignas(64) FaceBatch {
  std::array<float, face_batch> normal_x{}, normal_y{}, normal_z{}, area{};
  std::array<FaceLink, face_batch> links{};
};

/// What a batch of faces needs besides on a mesh with wall layers.
struct alignas(64) LayeredBatch {
  using Values = std::array<float, face_batch>;
  std::array<Values, 3> apart{};  ///< From the left centre to the right.
  Values closeness{};             ///< One over their distance along the normal; 0 where no viscous flux passes.
  Values curvature{};             ///< One over the radius, when axisymmetric.
  Values is_across{};             ///< 1 between two cells of a line.
  std::array<std::array<Float3, 2>, face_batch> reaches{};  ///< From each side to the other, as its gradient sees it.
};

struct BoundaryFace {
  int cell = 0;
  int ghost = -1;  ///< The slot that stands for the far side; walls have none.
  int mesh_face = 0;
  Vec3 normal;
  double area = 0;
  Vec3 from_cell;
  bool is_beside_layer = false;

  /// One over the cell's distance.
  double closeness() const { return 1 / std::max(dot(from_cell, normal), 0.01 * norm(from_cell)); }
};

/// Triangles, and most cells with triangular faces, are irregular. In wall layers they must leave slow flow alone.
enum class Regularity : std::uint8_t { regular, irregular, irregular_layer };

/// A rank's geometry as the residual reads it. Slots are the owned cells, the halo, a ghost for each symmetry and
/// far-field face, and a last one for the empty faces that fill the last batch.
struct Grid {
  explicit Grid(const MeshPart& part);

  Space space;
  int owned = 0;
  int cells = 0;  ///< Owned and halo.
  int slots = 0;
  std::vector<RemoteIndex> halo_sources;
  Jagged<StencilEntry> stencils;
  std::vector<Regularity> regularities;
  std::vector<int> slivers;        ///< Cells whose gradients would amplify noise, and that stay at first order.
  std::vector<FaceBatch> batches;  ///< Every face but the walls.
  int inner_batches = 0;           ///< These come first, and touch no halo cell.
  std::vector<Slice> inner_cells, rim_cells;  ///< Runs of owned cells whose stencils lack, and have, a halo cell.
  std::vector<BoundaryFace> walls;
  std::vector<BoundaryFace> stings;
  std::vector<BoundaryFace> symmetry;
  std::vector<BoundaryFace> farfield;
  std::vector<double> volumes;      ///< Per radian when axisymmetric.
  std::vector<float> planar_areas;  ///< Only when axisymmetric, for the pressure on a cell's sides.
  std::vector<Vec3> centres;
  Jagged<int> lines;                          ///< Of a mesh with wall layers, like the next.
  std::vector<LayeredBatch> layered_batches;  ///< Beside `batches`.

  bool has_layers() const { return !layered_batches.empty(); }
};

}  // namespace aeroheat
