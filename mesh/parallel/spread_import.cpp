#include "mesh/parallel/spread_import.hpp"

#include <cstring>
#include "core/subset.hpp"
#include "core/text.hpp"
#include "mesh/cell_layout.hpp"
#include "mesh/formats/cgns_reader.hpp"
#include "mesh/formats/file_bytes.hpp"
#include "mesh/formats/file_format.hpp"
#include "mesh/formats/gmsh_reader.hpp"
#include "mesh/formats/su2_reader.hpp"
#include "mesh/geometry.hpp"
#include "mesh/import_notes.hpp"
#include "mesh/parallel/spread_faces.hpp"

namespace aeroheat {
namespace {

ClaimedMesh read_share(const MeshFile& file, FileFormat format, Share share) {
  if (format == FileFormat::cgns) return read_cgns_share(file.path, share);
  const MappedFile mapped(file.path);
  RawMesh raw = (format == FileFormat::gmsh ? read_gmsh_share : read_su2_share)(mapped.bytes(), share);
  for (std::string& name : raw.boundary_names) name = decode_text(std::move(name));
  return {std::move(raw)};
}

/// A node's own disk may have no file at the path, or another.
bool is_one_file_for_all(const Communicator& communicator, const std::filesystem::path& path) {
  std::error_code error;
  const std::pair own{std::filesystem::file_size(path, error), std::filesystem::last_write_time(path, error)};
  auto first = own;
  communicator.broadcast(first.first);
  communicator.broadcast(first.second);
  return !communicator.any(own != first);
}

/// Each rank's boundary faces move to rank 0, in their order.
RawMesh gather_boundaries(const Communicator& communicator, RawMesh& run) {
  std::vector<char> letters;
  for (const std::string& name : run.boundary_names)
    letters.insert(letters.end(), name.c_str(), name.c_str() + std::strlen(name.c_str()) + 1);
  const int first_name = run_starts(communicator, count(run.boundary_names))[communicator.rank()];
  std::vector<int> rows;  // Each is its name, its size and its nodes.
  for (int face = 0; face < run.boundary_faces.size(); ++face) {
    rows.insert(rows.end(), {first_name + run.face_boundaries[face], count(run.boundary_faces[face])});
    rows.insert(rows.end(), run.boundary_faces[face].begin(), run.boundary_faces[face].end());
  }
  letters = communicator.gather_to_root(letters);
  rows = communicator.gather_to_root(rows);
  RawMesh gathered{.dimension = 3};
  std::vector<int> boundaries;
  for (std::size_t at = 0; at < letters.size(); at += std::strlen(&letters[at]) + 1)
    boundaries.push_back(gathered.boundary_named(&letters[at]));
  for (int at = 0; at < count(rows); at += rows[at + 1] + 2)
    gathered.add_boundary_face(std::span(rows).subspan(at + 2, rows[at + 1]), boundaries[rows[at]]);
  return gathered;
}

/// Gives the outer faces their boundaries, on rank 0.
class BoundaryMatcher {
 public:
  BoundaryMatcher(std::vector<OpenSide> outer, int all_nodes)
      : outer_(std::move(outer)), nodes_(all_nodes, [&](auto add) {
          for (const OpenSide& side : outer_) std::ranges::for_each(side.corners(), add);
        }) {}

  /// Those of the outer faces, as the whole mesh numbers them.
  const std::vector<int>& nodes() const { return nodes_.members(); }

  /// Empty unless each outer face is in just one boundary, and no other face in any.
  std::optional<Mesh> match(RawMesh listed, std::vector<FaceClaim> claims, std::vector<Vec3> positions,
                            const MeshFile& file, std::vector<std::string>& notes) const {
    // One more node stands for all those inside the mesh.
    const auto number_of = [&](int node) { return nodes_.contains(node) ? nodes_.number_of(node) : nodes_.size(); };
    listed.nodes = std::move(positions);
    listed.nodes.emplace_back();
    listed.boundary_faces.transform(number_of);
    Jagged<int> faces;
    for (const OpenSide& side : outer_) faces.push_back(side.corners());
    faces.transform(number_of);
    settle_claims(std::move(claims), faces, number_of, listed);

    const RawMesh named = without_empty_boundaries(listed);
    if (named.boundary_faces.size() != count(outer_)) return std::nullopt;
    for (int face = 0; face < count(outer_); ++face) faces.push_back(named.boundary_faces[face]);
    const std::vector<int> firsts = first_equal_rows(faces, count(named.nodes));
    Mesh boundary{.nodes = {named.nodes.begin(), named.nodes.end() - 1}};
    std::vector<bool> is_taken(outer_.size());
    for (int face = 0; face < count(outer_); ++face) {
      const int side = firsts[count(outer_) + face];
      if (side >= count(outer_) || is_taken[side]) return std::nullopt;
      is_taken[side] = true;
      boundary.faces.push_back({outer_[side].cell, -1, named.face_boundaries[face]});
      boundary.face_nodes.push_back(faces[side]);
    }
    boundary.patches = patches_with_roles(named, file, choose_roles(named.boundary_names, file.boundaries, notes));
    return boundary;
  }

 private:
  /// And without collapsed faces.
  static RawMesh without_empty_boundaries(const RawMesh& listed) {
    RawMesh named{.dimension = 3, .nodes = listed.nodes};
    std::vector<int> corners;
    for (int face = 0; face < listed.boundary_faces.size(); ++face) {
      corners.assign(listed.boundary_faces[face].begin(), listed.boundary_faces[face].end());
      if (remove_collapsed_edges(corners, 3)) named.add_boundary_face(corners, listed.face_boundaries[face]);
    }
    const Subset used(count(listed.boundary_names),
                      [&](auto add) { std::ranges::for_each(named.face_boundaries, add); });
    for (const int boundary : used.members()) named.boundary_names.push_back(listed.boundary_names[boundary]);
    for (int& boundary : named.face_boundaries) boundary = used.number_of(boundary);
    return named;
  }

  std::vector<OpenSide> outer_;
  Subset nodes_;
};

/// Rank 0's boundary faces follow the last rank's interior ones. `nodes` gives the mesh's for each of the boundary's.
void append_boundary(const Communicator& communicator, Mesh boundary, const std::vector<int>& nodes, SpreadMesh& mesh) {
  set_outline(communicator,
              {.interior_faces = run_starts(communicator, count(mesh.faces)).back(), .patches = boundary.patches},
              mesh);
  boundary.face_nodes.transform([&](int node) { return nodes[node]; });
  SpreadMesh added = flatten(std::move(boundary));
  const int corners = run_starts(communicator, count(mesh.face_nodes)).back();
  added.face_starts.erase(added.face_starts.begin());
  for (int& start : added.face_starts) start += corners;
  const auto append = [&]<class T>(std::vector<T>& run, std::vector<T>& items) {
    std::vector<std::vector<T>> letters(communicator.size());
    if (communicator.is_root()) letters.back() = std::move(items);
    items = communicator.exchange(std::move(letters)).front();
    run.insert(run.end(), items.begin(), items.end());
  };
  append(mesh.faces, added.faces);
  append(mesh.face_starts, added.face_starts);
  append(mesh.face_nodes, added.face_nodes);
}

std::optional<ImportedMesh> import_in_shares(const Communicator& communicator, const MeshFile& file) {
  FileFormat format{};
  communicator.on_root([&] { format = detect_format(file.path, file.where); });
  communicator.broadcast(format);
  if (!is_volume_mesh(format) || file.axisymmetric || !is_one_file_for_all(communicator, file.path))
    return std::nullopt;
  ClaimedMesh share;
  std::vector<std::string> frame_notes;
  try {
    communicator.together([&] {
      share = read_share(file, format, {communicator.rank(), communicator.size()});
      if (share.mesh.dimension != 3 || share.mesh.nodes.empty()) throw InputError("it has no share");
      move_to_vehicle_frame(share.mesh, file, frame_notes);
    });
  } catch (const InputError&) {
    return std::nullopt;  // The reader of the whole takes more, and says what is wrong.
  }
  ImportedMesh result{.was_read_in_shares = true};
  if (communicator.any(share.mesh.has_curved_cells)) result.notes.emplace_back(curved_cells_note);
  RawMesh listed = gather_boundaries(communicator, share.mesh);
  std::optional<SpreadFaces> faces = find_spread_faces(communicator, std::move(share.mesh));
  if (!faces) return std::nullopt;

  const int nodes = run_starts(communicator, count(faces->mesh.nodes)).back();
  const BoundaryMatcher matcher(std::move(faces->outer), nodes);
  const int used_nodes = run_starts(communicator, count(faces->used_nodes)).back();
  if (communicator.any(count(matcher.nodes()) == used_nodes)) return std::nullopt;  // It may be one cell thick.
  std::vector<Vec3> positions = fetch_from_runs(communicator, faces->mesh.nodes, matcher.nodes());
  bool is_matched = false;
  communicator.on_root([&] {
    auto boundary = matcher.match(std::move(listed), std::move(share.claims), std::move(positions), file, result.notes);
    is_matched = boundary.has_value();
    if (boundary) result.boundary = std::move(*boundary);
  });
  if (!communicator.any(is_matched)) return std::nullopt;
  result.notes.insert(result.notes.end(), frame_notes.begin(), frame_notes.end());
  note_turned_cells(result.notes, faces->cells_turned);
  if (!communicator.is_root()) result.notes.clear();
  result.mesh = std::move(faces->mesh);
  append_boundary(communicator, result.boundary, matcher.nodes(), result.mesh);
  keep_nodes(communicator, faces->used_nodes, result.mesh);
  return result;
}

}  // namespace

ImportedMesh import_spread_mesh(const Communicator& communicator, const MeshFile& file) {
  if (std::optional<ImportedMesh> imported = import_in_shares(communicator, file)) return std::move(*imported);
  ImportedMesh result;
  Mesh whole;
  communicator.on_root([&] {
    whole = import_mesh(file, result.notes, &result.flattening);
    result.boundary = boundary_of(whole);
  });
  communicator.broadcast(result.flattening);
  result.mesh = deal_out(communicator, flatten(std::move(whole)));
  return result;
}

}  // namespace aeroheat
