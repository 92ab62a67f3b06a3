#include "mesh/generators/prism_columns.hpp"

#include "core/errors.hpp"
#include "mesh/triangles/disjoint_sets.hpp"

namespace aeroheat {
namespace {

/// A column on a thinner edge or tip would lie almost in the wall. It gets no height, and the layers fan out from
/// there.
constexpr double least_visibility = 0.35;
constexpr double steepest_top = 0.45;   // the rise of height with distance along the wall
constexpr double share_of_gap = 0.38;   // to the wall opposite
constexpr double narrowest_top = 0.2;   // of the area of a prism's foot
constexpr double clearance = 1.15;      // tops must stay apart even on columns this much higher
constexpr double lowest_column = 1e-3;  // of the spacing; a lower one is dropped
constexpr int leaning_passes = 300;
constexpr int most_lowering_rounds = 80;

double least_agreement(const std::vector<Vec3>& normals, const Vec3& direction) {
  double least = 1;
  for (const Vec3& normal : normals) least = std::min(least, dot(normal, direction));
  return least;
}

/// The centre of the smallest cap that holds all normals, which two or three of them fix.
Vec3 most_visible_direction(const std::vector<Vec3>& normals) {
  std::vector<Vec3> candidates;
  for (int i = 0; i < count(normals); ++i) {
    for (int j = 0; j < i; ++j) {
      candidates.push_back(unit(normals[i] + normals[j], normals[i]));
      for (int k = 0; k < j; ++k) {
        const Vec3 axis = unit(cross(normals[j] - normals[i], normals[k] - normals[i]), normals[i]);
        candidates.push_back(dot(axis, normals[i]) < 0 ? -axis : axis);
      }
    }
  }
  return std::ranges::max(candidates, {}, [&](const Vec3& direction) { return least_agreement(normals, direction); });
}

}  // namespace

PrismColumns::PrismColumns(const TriangulatedWall& wall)
    : wall_(wall), links_(wall.mesh), tree_(tree_of_triangles(wall.mesh.nodes, wall.mesh.triangles)) {
  const std::vector<Vec3>& nodes = wall.mesh.nodes;
  for (const auto& triangle : wall.mesh.triangles) face_normals_.push_back(unit(area_of(corners_of(nodes, triangle))));
  const Surface surface = surface_of(wall);
  for (int node = 0; node < count(nodes); ++node) {
    double spacing = 0;
    for (const int other : links_.neighbours[node]) spacing += norm(nodes[other] - nodes[node]);
    spacings_.push_back(spacing / count(links_.neighbours[node]));
    Vec3 normal = surface.shapes[node].normal;
    if (visibility(node, normal) < 0.9) normal = most_visible_direction(faces_round(node));
    if (links_.is_open[node]) normal = unit({normal.x, 0, normal.z});
    normals_.push_back(normal);
    visibilities_.push_back(visibility(node, normal));
  }
  DisjointSets bodies(count(nodes));
  for (int side = 0; side < count(links_.starts); ++side)
    bodies.join(links_.starts[side], links_.starts[TriangleLinks::next(side)]);
  for (int node = 0; node < count(nodes); ++node) body_of_.push_back(bodies.set_of(node));
}

std::vector<Vec3> PrismColumns::faces_round(int node) const {
  std::vector<Vec3> normals;
  for (const int side : links_.node_sides[node]) {
    normals.push_back(face_normals_[side / 3]);
    if (links_.is_open[node]) normals.push_back(reflected(normals.back(), {0, 1, 0}));
  }
  return normals;
}

double PrismColumns::visibility(int node, const Vec3& direction) const {
  double least = 1;
  for (const int side : links_.node_sides[node]) least = std::min(least, dot(face_normals_[side / 3], direction));
  return least;
}

double PrismColumns::free_height(int node, const Vec3& direction, double height) const {
  const Vec3& foot = wall_.mesh.nodes[node];
  const Vec3 end = foot + height / share_of_gap * direction;
  double free = 1;
  tree_.for_each_in(bounding_box(std::array{foot, end}), [&](int face) {
    const auto& triangle = wall_.mesh.triangles[face];
    if (std::ranges::count(triangle, node) > 0) return;
    free = std::min(free, crossing_share(corners_of(wall_.mesh.nodes, triangle), foot, end).value_or(1));
  });
  return free * height;
}

/// A column turns towards its neighbours' mean while it converges on one of them, or fans out from it by much.
void PrismColumns::lean(std::vector<Vec3>& directions, const std::vector<double>& heights) const {
  const std::vector<Vec3>& nodes = wall_.mesh.nodes;
  std::vector<std::uint8_t> is_stirred(nodes.size(), 1);  // It or a neighbour has turned since it was last looked at.
  for (int pass = 0; pass < leaning_passes; ++pass) {
    for (int node = 0; node < count(nodes); ++node) {
      if (std::exchange(is_stirred[node], 0) == 0) continue;
      double urge = 0;
      Vec3 mean;
      for (const int other : links_.neighbours[node]) {
        if (heights[other] == 0) continue;
        const Vec3 edge = nodes[other] - nodes[node];
        const Vec3 turn = directions[other] - directions[node];
        const double widening = heights[node] * dot(turn, edge) / dot(edge, edge);
        urge = std::max({urge, smoothstep(-widening, 0.25, 0.5), smoothstep(norm(turn), 0.55, 0.8)});
        mean += directions[other];
      }
      if (urge == 0 || heights[node] == 0) continue;
      if (links_.is_open[node]) mean.y = 0;
      const Vec3 leaned = unit(mix(directions[node], unit(mean), urge));
      if (!(visibility(node, leaned) > 0.6 * visibilities_[node])) continue;
      directions[node] = leaned;
      is_stirred[node] = 1;
      for (const int other : links_.neighbours[node]) is_stirred[other] = 1;
    }
  }
}

std::vector<bool> PrismColumns::find_faults(const std::vector<Vec3>& directions, const std::vector<double>& heights,
                                            double stretch) const {
  const std::vector<Vec3>& feet = wall_.mesh.nodes;
  const std::vector<std::array<int, 3>>& triangles = wall_.mesh.triangles;
  std::vector<Vec3> tops = feet;
  std::vector<bool> is_faulty(feet.size());
  for (int node = 0; node < count(feet); ++node) {
    tops[node] += stretch * heights[node] * directions[node];
    is_faulty[node] = wall_.mirror_y && tops[node].y - *wall_.mirror_y < 0.25 * (feet[node].y - *wall_.mirror_y);
  }
  const BoxTree top_tree = tree_of_triangles(tops, triangles);
  for (const auto& triangle : triangles) {
    const Triangle foot = corners_of(feet, triangle);
    const Triangle top = corners_of(tops, triangle);
    const Triangle middle{0.5 * (foot[0] + top[0]), 0.5 * (foot[1] + top[1]), 0.5 * (foot[2] + top[2])};
    bool is_bad = shape_quality(top) < 0.1 * shape_quality(foot);
    for (const int node : triangle) {
      const double least = narrowest_top * dot(area_of(foot), directions[node]);
      is_bad = is_bad || (heights[node] > 0 && std::min(dot(area_of(top), directions[node]),
                                                        dot(area_of(middle), directions[node])) < least);
    }
    top_tree.for_each_in(bounding_box(top), [&](int other) {
      is_bad =
          is_bad || piercing_side(tops, triangle, triangles[other]) || piercing_side(tops, triangles[other], triangle);
    });
    for (const int node : triangle) is_faulty[node] = is_faulty[node] || is_bad;
  }
  // A small body may lie wholly within another's prisms. The way out then leads through the back of a top.
  for (int node = 0; node < count(feet); ++node) {
    if (body_of_[node] != node) continue;
    const Vec3 end = feet[node] + 2 * bounding_box(tops).diagonal() * unit({0.31, 0.83, 0.46});
    double nearest = 1;
    int met = -1;
    for (int face = 0; face < count(triangles); ++face) {
      if (body_of_[triangles[face][0]] == node) continue;
      if (const double share = crossing_share(corners_of(tops, triangles[face]), feet[node], end).value_or(1);
          share < nearest)
        std::tie(nearest, met) = std::pair{share, face};
    }
    if (met < 0 || dot(area_of(corners_of(tops, triangles[met])), end - feet[node]) < 0) continue;
    for (const int other : triangles[met]) is_faulty[other] = true;
  }
  return is_faulty;
}

std::vector<Vec3> PrismColumns::grow(std::vector<double> heights) const {
  const std::vector<Vec3>& nodes = wall_.mesh.nodes;
  std::vector<Vec3> directions = normals_;
  const auto level_tops = [&] {
    limit_rise(links_.neighbours, heights, [&](int a, int b) {
      const Vec3 edge = nodes[b] - nodes[a];
      return steepest_top * std::max(norm(edge), norm(edge + heights[a] * (directions[b] - directions[a])));
    });
  };
  for (int node = 0; node < count(nodes); ++node) {
    if (visibilities_[node] < least_visibility) heights[node] = 0;
  }
  level_tops();
  lean(directions, heights);
  for (int node = 0; node < count(nodes); ++node) heights[node] = free_height(node, directions[node], heights[node]);

  for (int round = 0;; ++round) {
    level_tops();
    std::vector<bool> is_faulty = find_faults(directions, heights, clearance);
    if (std::find(is_faulty.begin(), is_faulty.end(), true) == is_faulty.end())
      is_faulty = find_faults(directions, heights, 1);
    const auto fault = std::find(is_faulty.begin(), is_faulty.end(), true);
    if (fault == is_faulty.end()) break;
    if (round == most_lowering_rounds) {
      throw RunError(
          "no layer of cells fits on the wall at " + describe_position(nodes[fault - is_faulty.begin()]) +
          "; close the gap or thicken the sheet there, or try 'vehicle.symmetry: none' or another 'resolution'");
    }
    for (int node = 0; node < count(nodes); ++node) {
      if (is_faulty[node]) heights[node] *= heights[node] > lowest_column * spacings_[node] ? 0.75 : 0;
    }
  }
  for (int node = 0; node < count(nodes); ++node) directions[node] = heights[node] * directions[node];
  return directions;
}

}  // namespace aeroheat
