#include "mesh/triangles/remesher.hpp"

#include "mesh/triangles/edge_sizes.hpp"
#include "mesh/triangles/untangling.hpp"

namespace aeroheat {
namespace {

constexpr double longest_edge = 4.0 / 3;  // of the wanted size
constexpr double shortest_edge = 0.75;
constexpr double safe_agreement = 0.85;  // the cosine between a triangle's normal and the surface's
constexpr int most_sizing_rounds = 24;
constexpr int settling_rounds = 6;
constexpr int polishing_rounds = 4;

class Remesher {
 public:
  using Facet = EditableMesh::Facet;
  static constexpr int no_curve = EditableMesh::no_curve;

  Remesher(const CurvedFacets& surface, const RemeshRules& rules) : surface_(surface), rules_(rules) {
    const TriangleMesh& facets = surface.facets();
    const Creases& creases = surface.creases();
    for (int node = 0; node < count(facets.nodes); ++node)
      work_.nodes.push_back({facets.nodes[node], 0, creases.is_corner[node]});
    for (int face = 0; face < count(facets.triangles); ++face) {
      const auto& nodes = facets.triangles[face];
      work_.add_face({nodes, creases.regions[face], creases.facet_normals[face]});
      for (int i = 0; i < 3; ++i) work_.set_curve(nodes[i], nodes[(i + 1) % 3], creases.side_curves[3 * face + i]);
    }
    if (rules.half_at) cut_in_half(*rules.half_at);
  }

  Remeshed run() {
    double floor = 0;
    for (int round = 0, splits = 0; round < most_sizing_rounds && (round < 5 || 25 * splits > alive_); ++round) {
      floor = choose_sizes(work_, surface_, rules_);
      splits = improve(true);
    }
    for (int round = 0; round < settling_rounds + polishing_rounds; ++round) improve(round < settling_rounds);

    for (int node = 0; node < count(work_.nodes); ++node) recall_if_astray(node);
    untangle(work_, rules_.half_at);
    TriangleMesh mesh = work_.compacted();
    // A region is numbered by one of its facets.
    for (int& part : mesh.parts) part = surface_.facets().parts.empty() ? 0 : surface_.facets().parts[part];
    mesh.part_names = surface_.facets().part_names;
    return {std::move(mesh), floor};
  }

 private:
  const Vec3& position(int node) const { return work_.nodes[node].position; }
  double relative_length(int a, int b) const {
    return 2 * norm(position(a) - position(b)) / (work_.nodes[a].size + work_.nodes[b].size);
  }

  /// Whether a node lies on a crease that is meant to run in the mirror plane, and would leave a sliver beside it. The
  /// root of a thin fin is as near, but so is the rest of that fin.
  bool is_ridge_beside(int node, double y) const {
    const double least_reach = 20 * std::abs(position(node).y - y);
    bool reaches = false;
    for (const int face : work_.nodes[node].faces) {
      const auto is_far = [&](int other) { return std::abs(position(other).y - y) > least_reach; };
      const bool is_wide = std::ranges::any_of(work_.faces[face].nodes, is_far);
      if (!is_wide && std::abs(work_.faces[face].guide.y) > 0.7) return false;
      reaches = reaches || is_wide;
    }
    return reaches && !work_.neighbours_on_curves(node).empty();
  }

  void cut_in_half(double y) {
    const double size = bounding_box(surface_.facets().nodes).diagonal();
    std::vector<int> snapped;
    for (int node = 0; node < count(work_.nodes); ++node) {
      const double offset = std::abs(position(node).y - y);
      if (offset < 1e-5 * size || (offset < mirror_tolerance * size && is_ridge_beside(node, y)))
        snapped.push_back(node);
    }
    for (const int node : snapped) work_.nodes[node].position.y = y;
    for (const auto& [a, b] : work_.edges()) {
      if ((position(a).y - y) * (position(b).y - y) >= 0) continue;
      const Vec3 crossing = mix(position(a), position(b), (y - position(a).y) / (position(b).y - position(a).y));
      work_.split(a, b, {crossing.x, y, crossing.z});
    }
    for (int face = 0; face < count(work_.faces); ++face) {
      const auto is_beyond = [&](int node) { return position(node).y > y; };
      if (!work_.faces[face].is_removed && std::ranges::none_of(work_.faces[face].nodes, is_beyond))
        work_.remove_face(face);
    }
    for (const auto& [a, b] : work_.edges()) {
      if (work_.faces_on(a, b).size() == 1 && work_.curve(a, b) == no_curve)
        work_.set_curve(a, b, EditableMesh::cut_curve);
    }
    for (int node = 0; node < count(work_.nodes); ++node) {
      const FewIndices ends = work_.neighbours_on_curves(node);
      if (!ends.empty() && (ends.size() != 2 || work_.curve(node, ends[0]) != work_.curve(node, ends[1])))
        work_.nodes[node].is_corner = true;
    }
  }

  /// The point of the true surface near `point`, which lies by an edge that shows its curve, region and outer side.
  Vec3 settle(const Vec3& point, int a, int b, int curve) const {
    const FewIndices faces = work_.faces_on(a, b);
    const Facet& face = work_.faces[faces.front()];
    Vec3 result = curve >= 0 ? surface_.project_on_crease(point, curve)
                             : surface_.project(point, face.guide, face.region).position;
    if (curve != no_curve && faces.size() == 1) result.y = rules_.half_at.value_or(0);
    return result;
  }

  /// How well a face lies along the true surface: 1 at best, and negative if it has folded over.
  double agreement(const Facet& face) const {
    const Triangle corners = work_.corners(face.nodes);
    if (rules_.half_at) {
      const auto [low, high] = std::minmax({corners[0].y, corners[1].y, corners[2].y});
      if (low < *rules_.half_at || high == *rules_.half_at) return -2;
    }
    return dot(unit(area_of(corners)), face.guide) * std::min(1.0, 0.5 + 10 * shape_quality(corners));
  }

  double worst_agreement(const FewIndices& faces) const {
    double worst = safe_agreement;
    for (const int face : faces) worst = std::min(worst, agreement(work_.faces[face]));
    return worst;
  }

  int improve(bool changes_nodes) {
    const int splits = changes_nodes ? split_long_edges() : 0;
    if (changes_nodes) collapse_short_edges();
    for (int pass = 0; pass < 2; ++pass) {
      for (const auto& [a, b] : work_.edges()) flip_if_better(a, b);
    }
    for (int node = 0; node < count(work_.nodes); ++node) relax(node);
    alive_ = 0;
    for (Facet& face : work_.faces) {
      if (face.is_removed) continue;
      face.guide = surface_.project(centre_of(work_.corners(face.nodes)), face.guide, face.region).normal;
      ++alive_;
    }
    return splits;
  }

  std::vector<EditableMesh::Edge> edges_by_length() const {
    const std::vector<EditableMesh::Edge> all = work_.edges();
    std::vector<std::pair<double, int>> lengths;
    lengths.reserve(all.size());
    for (const auto& [a, b] : all) lengths.emplace_back(norm(position(a) - position(b)), count(lengths));
    std::ranges::sort(lengths);
    std::vector<EditableMesh::Edge> edges;
    edges.reserve(all.size());
    for (const auto& [length, edge] : lengths) edges.push_back(all[edge]);
    return edges;
  }

  int split_long_edges() {
    std::vector<EditableMesh::Edge> edges = edges_by_length();
    std::ranges::reverse(edges);
    int splits = 0;
    for (const auto& [a, b] : edges) {
      const int curve = work_.curve(a, b);
      // An edge that spans the mirror plane would join the wall to its own image.
      const bool bridges = curve == no_curve && position(a).y == rules_.half_at && position(b).y == rules_.half_at;
      if (relative_length(a, b) <= longest_edge && !bridges) continue;
      const Vec3 middle = 0.5 * (position(a) + position(b));
      const Vec3 settled = settle(middle, a, b, curve);
      const double before = worst_agreement(work_.faces_on(a, b));
      EditableMesh::Node& added = work_.nodes[work_.split(a, b, settled)];
      if (worst_agreement(added.faces) < std::min(before, 0.3)) added.position = middle;
      ++splits;
    }
    return splits;
  }

  void collapse_short_edges() {
    for (const auto& [a, b] : edges_by_length()) {
      if (relative_length(a, b) >= shortest_edge || work_.faces_on(a, b).empty()) continue;
      const bool a_may_go = work_.can_collapse(a, b);
      const bool b_may_go = work_.can_collapse(b, a);
      if (a_may_go && b_may_go &&
          try_collapse(a, b, settle(0.5 * (position(a) + position(b)), a, b, work_.curve(a, b))))
        continue;
      if (a_may_go && try_collapse(a, b, position(b))) continue;
      if (b_may_go) try_collapse(b, a, position(a));
    }
  }

  bool try_collapse(int gone, int kept, Vec3 target) {
    FewIndices faces = work_.nodes[gone].faces;
    faces.insert(faces.end(), work_.nodes[kept].faces.begin(), work_.nodes[kept].faces.end());
    const auto longest = [&] {
      double length = 0;
      for (const int end : {gone, kept}) {
        for (const int other : work_.neighbours(end)) length = std::max(length, relative_length(end, other));
      }
      return length;
    };
    // A very short edge does more harm than the long one that its removal leaves.
    const double allowed = relative_length(gone, kept) < 0.3 ? std::max(1.6, 1.2 * longest()) : longest_edge;
    const double before = worst_agreement(faces);
    for (const int face : work_.faces_on(gone, kept))
      faces.erase(std::remove(faces.begin(), faces.end(), face), faces.end());

    const std::array old{std::exchange(work_.nodes[gone].position, target),
                         std::exchange(work_.nodes[kept].position, target)};
    if (longest() <= allowed && worst_agreement(faces) >= before) {
      work_.collapse(gone, kept);
      return true;
    }
    work_.nodes[gone].position = old[0];
    work_.nodes[kept].position = old[1];
    return false;
  }

  /// How many more faces a node has than equilateral ones would need.
  double excess_faces(int node) const {
    const auto& here = work_.nodes[node];
    if (!here.is_corner) return count(here.faces) - (position(node).y == rules_.half_at ? 3 : 6);
    double excess = count(here.faces);
    for (const int face : here.faces) {
      const auto& nodes = work_.faces[face].nodes;
      const int other = nodes[0] == node ? nodes[1] : nodes[0];
      const Vec3 a = position(other) - here.position;
      const Vec3 b = position(work_.third_node(face, node, other)) - here.position;
      excess -= angle_between(a, b) / radians(60);
    }
    return excess;
  }

  void flip_if_better(int a, int b) {
    const FewIndices before = work_.faces_on(a, b);
    if (before.size() != 2) return;
    const int c = work_.third_node(before[0], a, b);
    const int d = work_.third_node(before[1], a, b);
    if (position(c).y == rules_.half_at && position(d).y == rules_.half_at) return;
    const auto quality = [&](const Facet& first, const Facet& second) {
      return std::min(shape_quality(work_.corners(first.nodes)), shape_quality(work_.corners(second.nodes)));
    };
    const double old_quality = quality(work_.faces[before[0]], work_.faces[before[1]]);
    const double old_agreement = worst_agreement(before);
    const bool evens_out = excess_faces(a) + excess_faces(b) - excess_faces(c) - excess_faces(d) > 2.01;
    if (!evens_out && old_quality >= 0.45 && old_agreement >= 0.5) return;
    const auto after = work_.flipped(a, b);
    if (!after) return;
    const double new_quality = quality((*after)[0], (*after)[1]);
    const double new_agreement = std::min(agreement((*after)[0]), agreement((*after)[1]));
    const bool is_better = (evens_out && new_quality > 0.45) ||
                           (old_quality < 0.45 && new_quality > 1.05 * old_quality) ||
                           (old_agreement < 0.5 && new_agreement > old_agreement + 0.1);
    if (!is_better || new_agreement < old_agreement) return;
    for (const int face : before) work_.remove_face(face);
    for (const Facet& face : *after) work_.add_face(face);
  }

  /// A node is left on a chord where the surface would fold its faces. If it is still there, it would be a pit.
  void recall_if_astray(int node) {
    EditableMesh::Node& here = work_.nodes[node];
    if (here.faces.empty() || here.is_corner) return;
    const FewIndices ends = work_.neighbours_on_curves(node);
    const int other = (ends.empty() ? work_.neighbours(node) : ends).front();
    const Vec3 settled = settle(here.position, node, other, work_.curve(node, other));
    if (std::abs(dot(settled - here.position, work_.faces[here.faces.front()].guide)) > 0.05 * here.size)
      here.position = settled;
  }

  void relax(int node) {
    EditableMesh::Node& here = work_.nodes[node];
    if (here.faces.empty() || here.is_corner) return;
    FewIndices others = work_.neighbours_on_curves(node);
    if (others.empty()) others = work_.neighbours(node);
    Vec3 pull;
    double weights = 0;
    for (const int other : others) {
      const double weight = 1 / (here.size + work_.nodes[other].size);
      pull += weight * (position(other) - here.position);
      weights += weight;
    }
    Vec3 normal;
    for (const int face : here.faces) normal += work_.faces[face].guide;
    const int curve = work_.curve(node, others.front());
    const Vec3 way = unit(position(others.front()) - position(others.back()));
    const Vec3 move = curve == no_curve ? tangential(pull / weights, unit(normal)) : dot(pull / weights, way) * way;

    // A node whose faces are folded already has nothing to lose.
    const double now = worst_agreement(here.faces);
    const double before = now < 0.1 ? -1 : now;
    const Vec3 old = here.position;
    for (const double share : {0.9, 0.3}) {
      here.position = settle(old + share * move, node, others.front(), curve);
      if (worst_agreement(here.faces) >= before) return;
    }
    here.position = old;
  }

  const CurvedFacets& surface_;
  const RemeshRules& rules_;
  EditableMesh work_;
  int alive_ = 0;
};

}  // namespace

Remeshed remesh(const CurvedFacets& surface, const RemeshRules& rules) { return Remesher(surface, rules).run(); }

}  // namespace aeroheat
