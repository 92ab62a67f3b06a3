#include "mesh/formats/import.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "mesh/formats/cgns_reader.hpp"
#include "mesh/formats/file_bytes.hpp"
#include "mesh/formats/file_format.hpp"
#include "mesh/formats/gmsh_reader.hpp"
#include "mesh/formats/mesh_repair.hpp"
#include "mesh/formats/single_layer.hpp"
#include "mesh/formats/su2_reader.hpp"
#include "mesh/geometry.hpp"
#include "mesh/import_notes.hpp"
#include "mesh/mesh_builder.hpp"

namespace aeroheat {
namespace {

RawMesh read_any_format(const MeshFile& file) {
  const std::string source = file.path.string();
  switch (detect_format(file.path, file.where)) {
    case FileFormat::cgns:
      return read_cgns(read_cgns_tree(file.path), source);
    case FileFormat::gmsh:
      return read_gmsh(read_file_bytes(file.path, file.where), source);
    case FileFormat::su2:
      return read_su2(decode_text(read_file_bytes(file.path, file.where)), source);
    case FileFormat::stl:
    case FileFormat::step:
      throw InputError(file.where, fmt::format("'{}' is a surface; give it as 'geometry', not 'mesh'", source));
    default:
      throw InputError(file.where, fmt::format("'{}' is not a CGNS, Gmsh or SU2 mesh; export it as one", source));
  }
}

void settle_in_plane(RawMesh& raw, const MeshFile& file) {
  const Box box = bounding_box(raw.nodes);
  const double tolerance = 1e-7 * box.diagonal();
  if (box.high.y - box.low.y > tolerance) {
    throw InputError(file.where,
                     "the mesh has no volume cells and does not lie in one plane with 'downstream' and 'up'; "
                     "export the fluid's cells too, or set 'vehicle.axes'");
  }
  if (file.axisymmetric && box.low.z < -tolerance) {
    throw InputError(file.where,
                     "an axisymmetric mesh must lie above the x axis; mesh one side only, or set 'vehicle.axes'");
  }
  for (Vec3& node : raw.nodes) node = {node.x, 0, std::abs(node.z) <= 1e-3 * tolerance ? 0 : node.z};
}

MeshBuilder builder_for(const RawMesh& raw, Space space, const std::vector<Patch>& patches) {
  MeshBuilder builder(space, raw.nodes, patches);
  builder.reserve(raw.cells(), raw.cell_nodes.items().size());
  for (int cell = 0; cell < raw.cells(); ++cell) {
    if (raw.cell_shapes[cell] != CellShape::polyhedron) {
      builder.add_cell(raw.cell_shapes[cell], raw.cell_nodes[cell]);
      continue;
    }
    Jagged<int> faces;
    raw.append_sides(cell, faces);
    builder.add_polyhedron(faces);
  }
  for (int face = 0; face < raw.boundary_faces.size(); ++face)
    builder.add_boundary_face(raw.boundary_faces[face], raw.face_boundaries[face]);
  return builder;
}

Mesh build_unfolded(RawMesh& raw, Space space, const std::vector<Patch>& patches, std::vector<std::string>& notes) {
  constexpr int most_attempts = 6;
  std::string first_fold;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    MeshBuilder builder = builder_for(raw, space, patches);
    // A plane has no side from which its cells must be seen.
    const int turned = raw.dimension == 3 ? builder.cells_turned()
                                          : std::min(builder.cells_turned(), raw.cells() - builder.cells_turned());
    std::vector<int> folded;
    Mesh mesh = std::move(builder).build(&folded);
    if (folded.empty()) {
      note_turned_cells(notes, turned);
      if (attempt > 0)
        notes.push_back(fmt::format("moved nodes to unfold cells that overlapped, as at {}", first_fold));
      return mesh;
    }
    if (attempt == 0) first_fold = describe_position(mean_position(mesh.nodes, mesh.face_nodes[folded[0]]));
    raw.nodes = relaxed_at_folds(mesh, folded);
  }
  throw InputError(fmt::format("cells are folded over each other, as at {}; mend them in the mesher", first_fold));
}

/// The mesh is in the vehicle's frame.
Mesh build_in_frame(RawMesh& raw, const MeshFile& file, const std::vector<Patch>& patches,
                    std::vector<std::string>& notes) {
  if (raw.dimension == 3 && file.axisymmetric)
    throw InputError(file.where, "this mesh is 3D; remove 'axisymmetric: true'");
  if (raw.dimension == 2) settle_in_plane(raw, file);
  const Space flat = file.axisymmetric ? Space::axisymmetric : Space::planar;
  try {
    return build_unfolded(raw, raw.dimension == 3 ? Space::three_dimensional : flat, patches, notes);
  } catch (const InputError& error) {
    throw InputError({file.path.string()}, error.what());
  }
}

/// Puts the section in place of a mesh that is one cell thick. Its planes need no role.
Flattening flatten_single_layer(RawMesh& raw, MeshFile& file, std::vector<std::optional<Role>>& roles,
                                std::vector<std::string>& notes) {
  std::optional<SingleLayer> layer = raw.dimension == 3 ? as_single_layer(raw) : std::nullopt;
  if (!layer) return Flattening::none;
  for (int i = 0; i < count(roles); ++i) {
    if (layer->is_on_planes[i] && roles[i].value_or(Role::symmetry) != Role::symmetry &&
        has_rule(raw.boundary_names[i], file.boundaries))
      return Flattening::none;
  }
  if (file.keeps_depth) return Flattening::declined;
  raw = std::move(layer->section);
  drop_unused_nodes(raw);
  roles.resize(raw.boundary_names.size(), Role::symmetry);
  for (int i = 0; i < count(roles); ++i) {
    if (!layer->is_on_section[i]) roles[i] = Role::symmetry;
  }
  const bool is_wedge = layer->kind == SingleLayer::Kind::wedge;
  const bool is_turned = layer->kind == SingleLayer::Kind::across_z;
  file.axisymmetric |= is_wedge;
  notes.push_back(fmt::format("the mesh is {}one cell thick, so it is solved as {} one{}", is_wedge ? "a wedge " : "",
                              file.axisymmetric ? "an axisymmetric" : "a planar", is_turned ? ", with its y up" : ""));
  return is_turned ? Flattening::turned : Flattening::done;
}

}  // namespace

void move_to_vehicle_frame(RawMesh& raw, const MeshFile& file, std::vector<std::string>& notes) {
  const Box own = bounding_box(raw.nodes);
  const double round_off = 1e-7 * own.diagonal();
  const bool lies_in_xy = raw.dimension == 2 && own.high.z - own.low.z <= round_off;
  const Axes axes = file.axes.value_or(Axes{{1, 0, 0}, lies_in_xy ? Vec3{0, 1, 0} : Vec3{0, 0, 1}});
  const double scale = file.unit.value_or(raw.unit.value_or(1));
  if (!file.unit && scale != 1) notes.push_back(describe_own_unit(scale));
  notes.push_back(describe_axes(axes));
  const Mat3 rotation = axes.rotation();
  for (Vec3& node : raw.nodes) node = scale * (rotation * node);
  if (const double size = scale * own.diagonal(); !(size > 1e-12 && size < 1e12))
    throw InputError(file.where, fmt::format("the mesh is {:.3g} m across; check the file and 'vehicle.unit'", size));
}

std::vector<Patch> patches_with_roles(const RawMesh& raw, const MeshFile& file,
                                      const std::vector<std::optional<Role>>& roles) {
  if (std::count(roles.begin(), roles.end(), std::nullopt) > 0)
    throw InputError(file.where, describe_missing_roles(raw, roles));
  std::vector<Patch> patches(roles.size());
  for (int i = 0; i < count(patches); ++i) patches[i] = {raw.boundary_names[i], roles[i].value_or(Role::wall)};
  if (std::ranges::count(patches, Role::wall, &Patch::role) == 0 ||
      std::ranges::count(patches, Role::farfield, &Patch::role) == 0)
    throw InputError(file.where, "'vehicle.boundaries' needs at least one wall and one farfield boundary");
  return patches;
}

RawMesh read_mesh(const MeshFile& file, std::vector<std::string>& notes) {
  RawMesh raw = read_any_format(file);
  tidy_mesh(
      raw, [&](const std::string& name) { return is_meant_as_boundary(name, file.boundaries); }, notes);
  return raw;
}

Mesh assemble_mesh(RawMesh raw, const MeshFile& file, const std::vector<Patch>& patches,
                   std::vector<std::string>& notes) {
  move_to_vehicle_frame(raw, file, notes);
  return build_in_frame(raw, file, patches, notes);
}

Mesh import_mesh(const MeshFile& named, std::vector<std::string>& notes, Flattening* flattening) {
  MeshFile file = named;
  RawMesh raw = read_mesh(file, notes);
  std::vector<std::optional<Role>> roles = choose_roles(raw.boundary_names, file.boundaries, notes);
  move_to_vehicle_frame(raw, file, notes);
  const Flattening done = flatten_single_layer(raw, file, roles, notes);
  if (flattening != nullptr) *flattening = done;
  return build_in_frame(raw, file, patches_with_roles(raw, file, roles), notes);
}

}  // namespace aeroheat
