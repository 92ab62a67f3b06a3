#include "mesh/triangles/editable_mesh.hpp"

namespace aeroheat {

void EditableMesh::add_face(const Facet& face) {
  for (const int node : face.nodes) nodes[node].faces.push_back(count(faces));
  faces.push_back(face);
}

void EditableMesh::remove_face(int face) {
  for (const int node : faces[face].nodes) nodes[node].faces.erase(std::ranges::find(nodes[node].faces, face));
  faces[face].is_removed = true;
}

void EditableMesh::drop_removed_faces() {
  for (Node& node : nodes) node.faces.clear();
  for (const Facet& face : std::exchange(faces, {})) {
    if (!face.is_removed) add_face(face);
  }
}

void EditableMesh::set_curve(int a, int b, int curve) {
  if (curve == no_curve) {
    curves_.erase(std::minmax(a, b));
  } else {
    curves_[std::minmax(a, b)] = curve;
    nodes[a].may_be_on_curve = nodes[b].may_be_on_curve = true;
  }
}

int EditableMesh::curve(int a, int b) const {
  if (!nodes[a].may_be_on_curve || !nodes[b].may_be_on_curve) return no_curve;
  const auto found = curves_.find(std::minmax(a, b));
  return found == curves_.end() ? no_curve : found->second;
}

std::vector<EditableMesh::Edge> EditableMesh::edges() const {
  std::vector<Edge> result;
  result.reserve(3 * nodes.size());
  std::vector<int> last_seen_from(nodes.size(), -1);
  for (int node = 0; node < count(nodes); ++node) {
    for (const int face : nodes[node].faces) {
      for (const int other : faces[face].nodes) {
        if (other > node && std::exchange(last_seen_from[other], node) != node) result.emplace_back(node, other);
      }
    }
  }
  return result;
}

FewIndices EditableMesh::faces_on(int a, int b) const {
  FewIndices result;
  for (const int face : nodes[a].faces) {
    const auto& [first, second, third] = faces[face].nodes;
    if (first == b || second == b || third == b) result.push_back(face);
  }
  return result;
}

FewIndices EditableMesh::neighbours(int node) const {
  FewIndices result;
  for (const int face : nodes[node].faces) {
    for (const int other : faces[face].nodes) {
      if (other != node && std::ranges::find(result, other) == result.end()) result.push_back(other);
    }
  }
  return result;
}

FewIndices EditableMesh::neighbours_on_curves(int node) const {
  FewIndices result = nodes[node].may_be_on_curve ? neighbours(node) : FewIndices();
  const auto is_plain = [&](int other) { return curve(node, other) == no_curve; };
  result.erase(std::remove_if(result.begin(), result.end(), is_plain), result.end());
  return result;
}

int EditableMesh::third_node(int face, int a, int b) const {
  const auto& [first, second, third] = faces[face].nodes;
  return first + second + third - a - b;
}

int EditableMesh::split(int a, int b, const Vec3& position) {
  const int middle = count(nodes);
  nodes.push_back({.position = position,
                   .size = 0.5 * (nodes[a].size + nodes[b].size),
                   .least_size = 0.5 * (nodes[a].least_size + nodes[b].least_size)});
  for (const int face : faces_on(a, b)) {
    remove_face(face);
    for (const int end : {a, b}) {
      Facet half{faces[face].nodes, faces[face].region, faces[face].guide};
      std::ranges::replace(half.nodes, end, middle);
      add_face(half);
    }
  }
  for (const int end : {a, b}) set_curve(end, middle, curve(a, b));
  set_curve(a, b, no_curve);
  return middle;
}

bool EditableMesh::can_collapse(int gone, int kept) const {
  const FewIndices on_curves = neighbours_on_curves(gone);
  if (nodes[gone].is_corner || (!on_curves.empty() && curve(gone, kept) == no_curve)) return false;
  const FewIndices shared_faces = faces_on(gone, kept);
  const FewIndices round_kept = neighbours(kept);
  int shared = 0;
  for (const int other : neighbours(gone)) {
    if (std::ranges::find(round_kept, other) == round_kept.end()) continue;
    ++shared;
    if (curve(gone, other) != no_curve && curve(kept, other) != no_curve) return false;
    if (nodes[other].faces.size() <= (is_open(other) ? 1U : 3U)) return false;
  }
  return shared == count(shared_faces) && shared > 0;
}

void EditableMesh::collapse(int gone, int kept) {
  for (const int other : neighbours_on_curves(gone)) {
    if (other != kept) set_curve(kept, other, curve(gone, other));
    set_curve(gone, other, no_curve);
  }
  for (const int face : faces_on(gone, kept)) remove_face(face);
  for (const int face : std::exchange(nodes[gone].faces, {})) {
    std::ranges::replace(faces[face].nodes, gone, kept);
    nodes[kept].faces.push_back(face);
  }
}

std::optional<std::array<EditableMesh::Facet, 2>> EditableMesh::flipped(int a, int b) const {
  const FewIndices pair = faces_on(a, b);
  if (pair.size() != 2 || curve(a, b) != no_curve) return std::nullopt;
  const int c = third_node(pair[0], a, b);
  const int d = third_node(pair[1], a, b);
  if (!faces_on(c, d).empty()) return std::nullopt;
  std::array result{faces[pair[0]], faces[pair[1]]};
  std::ranges::replace(result[0].nodes, b, d);
  std::ranges::replace(result[1].nodes, a, c);
  result[0].guide = result[1].guide = unit(result[0].guide + result[1].guide);
  return result;
}

TriangleMesh EditableMesh::compacted() const {
  TriangleMesh mesh;
  std::vector<int> numbers(nodes.size());
  for (int node = 0; node < count(nodes); ++node) {
    numbers[node] = count(mesh.nodes);
    if (!nodes[node].faces.empty()) mesh.nodes.push_back(nodes[node].position);
  }
  for (const Facet& face : faces) {
    if (face.is_removed) continue;
    mesh.triangles.push_back({numbers[face.nodes[0]], numbers[face.nodes[1]], numbers[face.nodes[2]]});
    mesh.parts.push_back(face.region);
  }
  return mesh;
}

}  // namespace aeroheat
