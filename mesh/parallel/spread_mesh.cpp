#include "mesh/parallel/spread_mesh.hpp"

#include <cstring>
#include <tuple>

namespace aeroheat {
namespace {

/// Sets each array of `to` to what `convert` makes of its fellow in `from`.
template <class From, class To, class Convert>
void convert_arrays(From& from, To& to, Convert convert) {
  auto& [layout, nodes, shapes, cell_starts, cell_nodes, faces, face_starts, face_nodes, roles, names] = from;
  to = {convert(layout), convert(nodes),       convert(shapes),     convert(cell_starts), convert(cell_nodes),
        convert(faces),  convert(face_starts), convert(face_nodes), convert(roles),       convert(names)};
}

/// `read_starts` and `read_items` take a Slice.
template <class ReadStarts, class ReadItems>
Jagged<int> read_rows(ReadStarts read_starts, ReadItems read_items, Slice rows) {
  std::vector<int> own_starts = read_starts(Slice{rows.first, rows.size + 1});
  const int first = own_starts.front();
  for (int& start : own_starts) start -= first;
  std::vector<int> own_items = read_items(Slice{first, own_starts.back()});
  return {std::move(own_starts), std::move(own_items)};
}

auto reader_of(const Served<int>& array) { return std::bind_front(&Served<int>::read, &array); }

Mesh make_outline(const std::vector<int>& layout, const std::vector<Role>& roles, const std::vector<char>& names) {
  Mesh mesh{.space = static_cast<Space>(layout.at(0)),
            .interior_faces = layout.at(1),
            .prisms_follow_shock = layout.size() > 2 && layout[2] != 0};
  auto name = names.begin();
  for (const Role role : roles) {
    const auto end = std::find(name, names.end(), '\0');
    mesh.patches.push_back({std::string(name, end), role});
    name = end == names.end() ? end : end + 1;
  }
  return mesh;
}

}  // namespace

ServedMesh::ServedMesh(RunServer& server, const SpreadMesh& mesh) {
  convert_arrays(mesh, static_cast<MeshArrays<Served>&>(*this), [&](const auto& run) { return server.offer(run); });
}

Jagged<int> ServedMesh::nodes_of_cells(Slice cells) const {
  return read_rows(reader_of(cell_starts), reader_of(cell_nodes), cells);
}

Jagged<int> ServedMesh::nodes_of_faces(Slice some_faces) const {
  return read_rows(reader_of(face_starts), reader_of(face_nodes), some_faces);
}

Mesh ServedMesh::outline() const { return make_outline(layout.whole(), patch_roles.whole(), patch_names.whole()); }

Mesh ServedMesh::whole() const {
  Mesh mesh = outline();
  mesh.nodes = nodes.whole();
  mesh.cell_shapes = cell_shapes.whole();
  mesh.cell_nodes = nodes_of_cells({0, cell_shapes.size()});
  mesh.faces = faces.whole();
  mesh.face_nodes = nodes_of_faces({0, faces.size()});
  return mesh;
}

SpreadMesh flatten(Mesh mesh) {
  SpreadMesh flat{.layout = {static_cast<int>(mesh.space), mesh.interior_faces, mesh.prisms_follow_shock ? 1 : 0},
                  .nodes = std::move(mesh.nodes),
                  .cell_shapes = std::move(mesh.cell_shapes),
                  .faces = std::move(mesh.faces)};
  std::tie(flat.cell_starts, flat.cell_nodes) = std::move(mesh.cell_nodes).release();
  std::tie(flat.face_starts, flat.face_nodes) = std::move(mesh.face_nodes).release();
  for (const auto& [name, role] : mesh.patches) {
    flat.patch_roles.push_back(role);
    flat.patch_names.insert(flat.patch_names.end(), name.c_str(), name.c_str() + std::strlen(name.c_str()) + 1);
  }
  return flat;
}

SpreadMesh deal_out(const Communicator& communicator, SpreadMesh whole) {
  SpreadMesh mine;
  convert_arrays(whole, mine, [&](auto& array) { return deal_out(communicator, std::move(array)); });
  return mine;
}

SpreadMesh copy_to_teams(const Communicator& all, const Communicator& team, const SpreadMesh& mesh) {
  SpreadMesh mine;
  convert_arrays(mesh, mine, [&](const auto& run) {
    return slice_of_runs(all, run, team.share_of(run_starts(all, count(run)).back()));
  });
  return mine;
}

Mesh outline_of(const Communicator& communicator, const SpreadMesh& mesh) {
  const std::vector<int> layout = communicator.gather_to_all(mesh.layout);
  const std::vector<Role> roles = communicator.gather_to_all(mesh.patch_roles);
  return make_outline(layout, roles, communicator.gather_to_all(mesh.patch_names));
}

Jagged<int> rows_of_runs(const Communicator& communicator, const std::vector<int>& starts,
                         const std::vector<int>& items, Slice wanted) {
  return read_rows([&](Slice some) { return slice_of_runs(communicator, starts, some); },
                   [&](Slice some) { return slice_of_runs(communicator, items, some); }, wanted);
}

Jagged<int> rows_of_runs(const Communicator& communicator, const std::vector<int>& starts,
                         const std::vector<int>& items, const std::vector<int>& wanted) {
  std::vector<int> bounds;
  for (const int row : wanted) bounds.insert(bounds.end(), {row, row + 1});
  bounds = fetch_from_runs(communicator, starts, bounds);
  std::vector<int> own_starts{0};
  std::vector<int> places;
  for (int at = 0; at < count(bounds); at += 2) {
    for (int place = bounds[at]; place < bounds[at + 1]; ++place) places.push_back(place);
    own_starts.push_back(count(places));
  }
  return {std::move(own_starts), fetch_from_runs(communicator, items, places)};
}

void spread_rows(const Communicator& communicator, Jagged<int> rows, std::vector<int>& starts,
                 std::vector<int>& items) {
  std::tie(starts, items) = std::move(rows).release();
  if (communicator.rank() < communicator.size() - 1) starts.pop_back();
  const int first = run_starts(communicator, count(items))[communicator.rank()];
  for (int& start : starts) start += first;
}

void set_outline(const Communicator& communicator, Mesh outline, SpreadMesh& mesh) {
  if (!communicator.is_root()) return;
  SpreadMesh flat = flatten(std::move(outline));
  mesh.layout = std::move(flat.layout);
  mesh.patch_roles = std::move(flat.patch_roles);
  mesh.patch_names = std::move(flat.patch_names);
}

Jagged<int> spread_links(const Communicator& communicator, const SpreadMesh& mesh, LinkTo kind) {
  struct Link {
    int cell, to;
  };
  const Slice own = communicator.share_of(run_starts(communicator, count(mesh.cell_shapes)).back());
  const std::vector<int> starts = run_starts(communicator, own.size);
  const int first_face = run_starts(communicator, count(mesh.faces))[communicator.rank()];
  const auto for_each_link = [&](auto visit) {
    for (int index = 0; index < count(mesh.faces) && mesh.faces[index].right >= 0; ++index) {
      const Face& face = mesh.faces[index];
      visit(face.left, kind == LinkTo::face ? first_face + index : face.right);
      visit(face.right, kind == LinkTo::face ? first_face + index : face.left);
    }
  };
  std::vector<std::vector<Link>> letters(communicator.size());
  for_each_link([&](int cell, int to) {
    if (!own.contains(cell)) letters[holder_of(starts, cell)].push_back({cell, to});
  });
  letters = communicator.exchange(std::move(letters));
  return Jagged<int>::grouped(own.size, [&](auto add) {
    const auto add_own = [&](int cell, int to) {
      if (own.contains(cell)) add(cell - own.first, to);
    };
    for (int rank = 0; rank < communicator.size(); ++rank) {
      if (rank == communicator.rank()) for_each_link(add_own);
      for (const Link& link : letters[rank]) add_own(link.cell, link.to);
    }
  });
}

Subset cells_beside(const std::vector<Face>& faces, int cells) {
  return {cells, [&](auto add) {
            for (const Face& face : faces) {
              add(face.left);
              if (face.right >= 0) add(face.right);
            }
          }};
}

Mesh reassemble(const Communicator& communicator, const SpreadMesh& mesh) {
  RunServer server(communicator);
  const ServedMesh served(server, mesh);
  Mesh whole;
  server.on_root([&] { whole = served.whole(); });
  return whole;
}

}  // namespace aeroheat
