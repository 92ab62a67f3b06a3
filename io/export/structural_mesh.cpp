#include "io/export/structural_mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "core/numerics.hpp"
#include "core/text.hpp"
#include "io/export/deck_readers.hpp"

namespace aeroheat {
namespace {

using CornerLists = std::vector<std::vector<int>>;

/// The corners of each side, in the order of Abaqus's numbers.
CornerLists sides_of(const Element& element) {
  if (element.shape == ElementShape::tetrahedron) return {{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}};
  if (element.shape == ElementShape::wedge) return {{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}};
  if (element.shape == ElementShape::hexahedron)
    return {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1}, {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}};
  if (element.shape == ElementShape::shell)
    return element.corners == 3 ? CornerLists{{0, 2, 1}, {0, 1, 2}} : CornerLists{{0, 3, 2, 1}, {0, 1, 2, 3}};
  return element.corners == 3 ? CornerLists{{0, 1}, {1, 2}, {2, 0}} : CornerLists{{0, 1}, {1, 2}, {2, 3}, {3, 0}};
}

/// The node between two corners, or -1.
int middle_of(const Element& element, int a, int b) {
  const std::string_view edges = element.shape == ElementShape::tetrahedron  ? "011202031323"
                                 : element.shape == ElementShape::wedge      ? "011202344535031425"
                                 : element.shape == ElementShape::hexahedron ? "011223034556674704152637"
                                 : element.corners == 3                      ? "011202"
                                                                             : "01122303";
  for (int edge = 0; 2 * edge < count(edges) && element.corners + edge < count(element.nodes); ++edge) {
    if (edges[2 * edge] - '0' == std::min(a, b) && edges[2 * edge + 1] - '0' == std::max(a, b))
      return element.nodes[element.corners + edge];
  }
  return -1;
}

/// Without the repeated corners of a collapsed element.
OuterFace face_of(const StructuralMesh& mesh, int index, int side, std::vector<int> corners) {
  const Element& element = mesh.elements[index];
  const auto place_of = [&](int corner) { return mesh.nodes[element.nodes[corner]].position; };
  Vec3 inside, area;
  for (int corner = 0; corner < element.corners; ++corner) inside += (place_of(corner) - place_of(corners[0]));
  for (int k = 2; k < count(corners); ++k)
    area += cross(place_of(corners[k - 1]) - place_of(corners[0]), place_of(corners[k]) - place_of(corners[0]));
  if (count(corners) == 2) area = cross(place_of(corners[1]) - place_of(corners[0]), {0, 0, 1});
  if (element.shape != ElementShape::shell && dot(area, inside) > 0) std::ranges::reverse(corners);

  OuterFace face{index, side};
  for (int k = 0; k < count(corners); ++k) {
    const int next = corners[(k + 1) % count(corners)];
    if (element.nodes[corners[k]] == element.nodes[next]) continue;
    face.corners.push_back(element.nodes[corners[k]]);
    face.middles.push_back(middle_of(element, corners[k], next));
  }
  return face;
}

struct SideKey {
  std::array<int, 4> nodes{-1, -1, -1, -1};
  int element = 0;
  int side = 0;
};

std::vector<SideKey> sorted_sides(const StructuralMesh& mesh) {
  std::vector<SideKey> keys;
  for (int index = 0; index < count(mesh.elements); ++index) {
    const Element& element = mesh.elements[index];
    const CornerLists sides = sides_of(element);
    for (int side = 0; side < count(sides); ++side) {
      SideKey key{.element = index, .side = side + 1};
      std::set<int> nodes;
      for (const int corner : sides[side]) nodes.insert(element.nodes[corner]);
      std::ranges::copy(nodes, key.nodes.begin());
      if (count(nodes) >= std::min(3, count(sides[side]))) keys.push_back(key);
    }
  }
  std::ranges::stable_sort(keys, {}, &SideKey::nodes);
  return keys;
}

}  // namespace

bool MeshGroup::holds(const OuterFace& face) const {
  return sides.contains({face.element, face.side}) || elements.contains(face.element) ||
         std::ranges::all_of(face.corners, [&](int node) { return nodes.contains(node); });
}

DeckFormat deck_format_of(const std::filesystem::path& path) {
  const std::string suffix = lower_case(path.extension().string());
  if (suffix == ".inp" || suffix == ".msh") return DeckFormat::abaqus;  // CalculiX GraphiX writes all.msh.
  for (const std::string_view known : {".bdf", ".dat", ".nas", ".blk", ".fem", ".bulk"}) {
    if (suffix == known) return DeckFormat::nastran;
  }
  throw InputError({path.string()}, "name an Abaqus or CalculiX .inp file, or a Nastran .bdf, .dat or .nas file");
}

StructuralMesh read_structural_mesh(const std::filesystem::path& path, const std::filesystem::path& loads) {
  DeckFiles files(loads);
  StructuralMesh mesh =
      deck_format_of(path) == DeckFormat::abaqus ? read_abaqus(path, files) : read_nastran(path, files);
  mesh.files.assign(files.names().begin(), files.names().end());
  if (!mesh.elements.empty()) return mesh;
  std::vector<std::string> types;
  for (const auto& entry : mesh.left_out) types.push_back(entry.first);
  throw InputError({path.string()},
                   fmt::format("this has no solid, shell or 2D elements{}; export the mesh as an Abaqus .inp or a "
                               "Nastran .bdf file, with its nodes and elements",
                               types.empty() ? "" : ", only " + joined(types)));
}

std::vector<OuterFace> outer_faces(const StructuralMesh& mesh) {
  const std::vector<SideKey> keys = sorted_sides(mesh);
  const auto is_shell = [&](const SideKey& key) { return mesh.elements[key.element].shape == ElementShape::shell; };
  std::vector<OuterFace> faces;
  const auto make = [&](const SideKey& key) {
    return face_of(mesh, key.element, key.side, sides_of(mesh.elements[key.element])[key.side - 1]);
  };
  for (auto first = keys.begin(); first != keys.end();) {
    const auto last = std::find_if(first, keys.end(), [&](const SideKey& key) { return key.nodes != first->nodes; });
    const std::span<const SideKey> same(first, last);
    first = last;
    // A shell that shares a solid's face would take its heat a second time, and so would one that lies on another.
    const auto solids = count(same) - std::ranges::count_if(same, is_shell);
    if (solids == 1) faces.push_back(make(*std::ranges::find_if_not(same, is_shell)));
    for (int k = 0; solids == 0 && k < std::min(2, count(same)); ++k) faces.push_back(make(same[k]));
  }
  std::ranges::sort(faces, {}, [](const OuterFace& face) { return std::pair{face.element, face.side}; });
  return faces;
}

}  // namespace aeroheat
