#include "mesh/parallel/spread_faces.hpp"

#include "core/errors.hpp"
#include "core/subset.hpp"
#include "mesh/cell_layout.hpp"
#include "mesh/mesh_builder.hpp"

namespace aeroheat {
namespace {

// What may lie beyond a side, if not a cell.
constexpr int outside = -1;
constexpr int overlap = -2;

/// Among the places in this rank's run.
Subset nodes_in_use(const Communicator& communicator, const std::vector<int>& node_starts, const Subset& used) {
  const int own = node_starts[communicator.rank() + 1] - node_starts[communicator.rank()];
  const auto places = communicator.exchange(places_by_holder(node_starts, used.members()));
  return {own, [&](auto add) {
            for (const std::vector<int>& letter : places) std::ranges::for_each(letter, add);
          }};
}

/// For each side, what lies beyond it.
std::vector<int> pair_sides(const std::vector<OpenSide>& sides) {
  std::vector<std::pair<std::array<int, 4>, int>> keyed;
  keyed.reserve(sides.size());
  for (const OpenSide& side : sides) std::ranges::sort(keyed.emplace_back(side.nodes, count(keyed)).first);
  std::ranges::sort(keyed);
  std::vector<int> beyond(sides.size(), outside);
  for (int i = 1; i < count(keyed); ++i) {
    if (keyed[i].first != keyed[i - 1].first) continue;
    const int one = keyed[i - 1].second;
    const int other = keyed[i].second;
    const bool overlaps = beyond[one] != outside || sides[one].cell == sides[other].cell ||
                          are_wound_alike(sides[one].corners(), sides[other].corners());
    beyond[one] = overlaps ? overlap : sides[other].cell;
    beyond[other] = sides[one].cell;
  }
  return beyond;
}

/// The same among all ranks' sides, which meet at the holder of their first node.
std::vector<int> pair_across_ranks(const Communicator& communicator, const std::vector<int>& node_starts,
                                   const std::vector<OpenSide>& sides) {
  const auto meeting_place = [&](const OpenSide& side) {
    return holder_of(node_starts, std::ranges::min(side.corners()));
  };
  std::vector<std::vector<OpenSide>> letters(communicator.size());
  for (const OpenSide& side : sides) letters[meeting_place(side)].push_back(side);
  letters = communicator.exchange(std::move(letters));
  std::vector<std::vector<int>> answers;
  answers.reserve(letters.size());
  for (const std::vector<OpenSide>& letter : letters) answers.emplace_back(letter.size());
  const std::vector<int> paired = pair_sides(concatenated(std::move(letters)));
  for (auto next = paired.begin(); std::vector<int> & answer : answers) {
    for (int& cell : answer) cell = *next++;
  }
  answers = communicator.exchange(std::move(answers));
  std::vector<int> taken(communicator.size(), 0);
  std::vector<int> beyond;
  beyond.reserve(sides.size());
  for (const OpenSide& side : sides) {
    const int rank = meeting_place(side);
    beyond.push_back(answers[rank][taken[rank]++]);
  }
  return beyond;
}

/// With the nodes numbered as in the whole.
MeshPiece build_run(const RawMesh& run, const Subset& used, std::vector<Vec3> positions, int& cells_turned) {
  MeshBuilder builder(Space::three_dimensional, std::move(positions), {});
  builder.reserve(run.cells(), run.cell_nodes.items().size());
  std::vector<int> corners;
  for (int cell = 0; cell < run.cells(); ++cell) {
    corners.clear();
    for (const int node : run.cell_nodes[cell]) corners.push_back(used.number_of(node));
    builder.add_cell(run.cell_shapes[cell], corners);
  }
  cells_turned = builder.cells_turned();
  MeshPiece piece = std::move(builder).build_piece();
  piece.mesh.nodes = {};
  for (Jagged<int>* rows : {&piece.sides, &piece.mesh.cell_nodes})
    rows->transform([&](int node) { return used.members()[node]; });
  return piece;
}

}  // namespace

std::optional<SpreadFaces> find_spread_faces(const Communicator& communicator, RawMesh run) {
  const std::vector<int> node_starts = run_starts(communicator, count(run.nodes));
  const int first_cell = run_starts(communicator, run.cells())[communicator.rank()];
  const Subset used(node_starts.back(), [&](auto add) { std::ranges::for_each(run.cell_nodes.items(), add); });
  std::vector<Vec3> positions = fetch_from_runs(communicator, run.nodes, used.members());
  SpreadFaces result{.used_nodes = nodes_in_use(communicator, node_starts, used).members()};
  MeshPiece piece;
  try {
    communicator.together([&] { piece = build_run(run, used, std::move(positions), result.cells_turned); });
  } catch (const InputError&) {
    return std::nullopt;
  }
  run.cell_nodes = {};
  result.cells_turned = nearest_int(communicator.sum(result.cells_turned));

  std::vector<OpenSide> open;
  for (int side = 0; side < piece.sides.size(); ++side) {
    if (piece.twins[side] >= 0) continue;
    open.push_back({.cell = first_cell + piece.side_cells[side]});
    std::ranges::copy(piece.sides[side], open.back().nodes.begin());
  }
  const std::vector<int> beyond = pair_across_ranks(communicator, node_starts, open);

  SpreadMesh& mesh = result.mesh;
  Jagged<int> face_nodes;
  const std::size_t room = (piece.twins.size() + open.size()) / 2;
  mesh.faces.reserve(room);
  face_nodes.reserve(room, 4 * room);
  bool overlaps = std::ranges::count(beyond, overlap) > 0;
  for (int side = 0, next = 0; side < piece.sides.size(); ++side) {
    const int twin = piece.twins[side];
    const int cell = first_cell + piece.side_cells[side];
    const int other = twin >= 0 ? first_cell + piece.side_cells[twin] : beyond[next++];
    if (other == outside) result.outer.push_back(open[next - 1]);
    if (other < cell) continue;
    overlaps = overlaps || other == cell || (twin >= 0 && are_wound_alike(piece.sides[side], piece.sides[twin]));
    mesh.faces.push_back({cell, other});
    face_nodes.push_back(piece.sides[side]);
  }
  if (communicator.any(overlaps)) return std::nullopt;
  result.outer = communicator.gather_to_root(result.outer);
  mesh.nodes = std::move(run.nodes);
  mesh.cell_shapes = std::move(piece.mesh.cell_shapes);
  spread_rows(communicator, std::move(face_nodes), mesh.face_starts, mesh.face_nodes);
  spread_rows(communicator, std::move(piece.mesh.cell_nodes), mesh.cell_starts, mesh.cell_nodes);
  return result;
}

void keep_nodes(const Communicator& communicator, const std::vector<int>& places, SpreadMesh& mesh) {
  if (!communicator.any(places.size() < mesh.nodes.size())) return;
  std::vector<int> numbers(mesh.nodes.size());
  const int first = run_starts(communicator, count(places))[communicator.rank()];
  for (int kept = 0; kept < count(places); ++kept) {
    numbers[places[kept]] = first + kept;
    mesh.nodes[kept] = mesh.nodes[places[kept]];
  }
  mesh.nodes.resize(places.size());
  for (std::vector<int>* corners : {&mesh.cell_nodes, &mesh.face_nodes})
    *corners = fetch_from_runs(communicator, numbers, *corners);
}

}  // namespace aeroheat
