#include "core/subset.hpp"
#include "mesh/parallel/cutter.hpp"
#include "mesh/parallel/graph_parts.hpp"

namespace aeroheat {
namespace {

/// The faces that go to the owners of their cells, one after another: for each the cells, the patch, its index, its
/// size and its nodes.
std::vector<std::vector<int>> send_faces(const Communicator& communicator, const SpreadMesh& mesh,
                                         const std::vector<int>& cell_ranks, int cells) {
  const Slice own{run_starts(communicator, count(mesh.faces))[communicator.rank()], count(mesh.faces)};
  const Jagged<int> nodes = rows_of_runs(communicator, mesh.face_starts, mesh.face_nodes, own);
  const Subset touched = cells_beside(mesh.faces, cells);
  const std::vector<int> owners = fetch_from_runs(communicator, cell_ranks, touched.members());
  const auto for_each_delivery = [&](auto deliver) {
    for (int face = 0; face < own.size; ++face) {
      const int owner = owners[touched.number_of(mesh.faces[face].left)];
      const int other = mesh.faces[face].right < 0 ? owner : owners[touched.number_of(mesh.faces[face].right)];
      deliver(face, owner);
      if (other != owner) deliver(face, other);
    }
  };
  std::vector<int> sizes(communicator.size(), 0);
  for_each_delivery([&](int face, int rank) { sizes[rank] += 5 + count(nodes[face]); });
  std::vector<std::vector<int>> letters(communicator.size());
  for (int rank = 0; rank < communicator.size(); ++rank) letters[rank].reserve(sizes[rank]);
  for_each_delivery([&](int face, int rank) {
    const auto [left, right, patch] = mesh.faces[face];
    for (const int number : {left, right, patch, own.first + face, count(nodes[face])}) letters[rank].push_back(number);
    for (const int node : nodes[face]) letters[rank].push_back(node);
  });
  return communicator.exchange(std::move(letters));
}

/// Fills the faces of `piece`, and returns the index in the whole mesh of each on the boundary.
std::vector<int> take_faces(std::vector<std::vector<int>> letters, Mesh& piece) {
  std::size_t numbers = 0;
  for (const std::vector<int>& letter : letters) numbers += letter.size();
  piece.faces.reserve(numbers / 8);
  piece.face_nodes.reserve(numbers / 8, numbers / 2);
  std::vector<int> boundary_faces;
  for (std::vector<int>& letter : letters) {
    for (int at = 0; at < count(letter); at += 5 + letter[at + 4]) {
      piece.faces.push_back({letter[at], letter[at + 1], letter[at + 2]});
      piece.face_nodes.push_back(std::span(letter).subspan(at + 5, letter[at + 4]));
      if (piece.faces.back().right < 0) boundary_faces.push_back(letter[at + 3]);
    }
    letter = {};
  }
  piece.interior_faces = count(piece.faces) - count(boundary_faces);
  return boundary_faces;
}

/// The neighbours of the cells of `near`, which follow each other in `rows`, for all the cells of `known`.
Jagged<int> renumbered_neighbours(Jagged<int> rows, const Subset& near, const Subset& known) {
  rows.transform([&](int cell) { return known.number_of(cell); });
  auto [near_starts, items] = std::move(rows).release();
  std::vector<int> starts{0};
  starts.reserve(known.size() + 1);
  for (int row = 0; const int cell : known.members()) starts.push_back(near_starts[near.contains(cell) ? ++row : row]);
  return {std::move(starts), std::move(items)};
}

}  // namespace

Cutout cut_mesh(const Communicator& communicator, const SpreadMesh& mesh, int ranks) {
  const int cells = run_starts(communicator, count(mesh.cell_shapes)).back();
  Jagged<int> neighbours = spread_links(communicator, mesh, LinkTo::neighbour);
  const std::vector<int> cell_ranks = spread_ranks(communicator, neighbours, ranks);
  Mesh piece = outline_of(communicator, mesh);
  const std::vector<int> boundary_faces = take_faces(send_faces(communicator, mesh, cell_ranks, cells), piece);

  // The piece has the rank's cells and two rings round them, in the order of the whole, so it is cut out alike.
  const Subset near = cells_beside(piece.faces, cells);
  neighbours = fetch_rows(communicator, neighbours, near.members());
  const Subset known(cells, [&](auto add) {
    std::ranges::for_each(near.members(), add);
    std::ranges::for_each(neighbours.items(), add);
  });
  neighbours = renumbered_neighbours(std::move(neighbours), near, known);
  for (Face& face : piece.faces)
    face = {known.number_of(face.left), face.right < 0 ? -1 : known.number_of(face.right), face.patch};
  piece.cell_shapes = fetch_from_runs(communicator, mesh.cell_shapes, known.members());
  const Subset nodes(run_starts(communicator, count(mesh.nodes)).back(),
                     [&](auto add) { std::ranges::for_each(piece.face_nodes.items(), add); });
  piece.face_nodes.transform([&](int node) { return nodes.number_of(node); });
  piece.nodes = fetch_from_runs(communicator, mesh.nodes, nodes.members());

  const std::vector<int> owners = fetch_from_runs(communicator, cell_ranks, known.members());
  std::vector<int> only_own = owners;
  for (int& owner : only_own) owner = owner == communicator.rank() ? 0 : -1;
  Cutout cutout = Cutter(piece, neighbours, in_order(neighbours, std::move(only_own), 1), {}).cut_out(0);

  MeshPart& part = cutout.part;
  for (CutFace& face : cutout.faces) {
    if (face.is_boundary) face.right = boundary_faces[face.right - piece.interior_faces];
  }
  for (int& cell : part.mesh_cells) cell = known.members()[cell];
  std::vector<int> places(part.owned());
  std::iota(places.begin(), places.end(), 0);
  std::vector<int> halo_cells;
  halo_cells.reserve(part.halo_sources.size());
  for (const RemoteIndex& source : part.halo_sources) halo_cells.push_back(known.members()[source.index]);
  places = fetch_from_runs(communicator, sort_into_runs(communicator, cells, part.mesh_cells, places), halo_cells);
  for (int i = 0; RemoteIndex & source : part.halo_sources) source = {owners[source.index], places[i++]};
  return cutout;
}

}  // namespace aeroheat
