#include "io/export/load_map.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "mesh/triangles/box_tree.hpp"
#include "mesh/triangles/triangle.hpp"

namespace aeroheat {
namespace {

constexpr double least_alignment = 0.6;  // the cosine between a face's normal and the wall's
constexpr double no_limit = std::numeric_limits<double>::infinity();

/// The point of the wall that a point of the structure takes its loads from.
struct Footing {
  Vec3 position;
  std::array<Weight, 3> weights;
  double distance = 0;
  double mesh_size = 0;  ///< The shortest side of the wall's triangle there.
};

class WallSearch {
 public:
  explicit WallSearch(const StoredWall& wall) : wall_(wall), box_(bounding_box(wall.nodes)) {
    std::vector<Box> boxes;
    for (int index = 0; index < count(wall.triangles); ++index) {
      const Triangle corners = triangle(index);
      boxes.push_back(bounding_box(corners));
      normals_.push_back(unit(area_of(corners)));
    }
    tree_ = BoxTree(boxes);
  }

  const Box& box() const { return box_; }

  /// The nearest point, within `reach`, of the wall that looks along `normal`; of any wall if that is zero.
  std::optional<Footing> find(const Vec3& place, const Vec3& normal, double reach) const {
    // A 2D wall is searched where its facets are exact: half-way across, or on one of the meridians it was turned to.
    Vec3 sought = place;
    Vec3 facing = normal;
    const double azimuth = wall_.space == Space::axisymmetric ? std::atan2(place.y, place.z) : 0;
    const Mat3 to_top{{1, 0, 0}, {0, std::cos(azimuth), -std::sin(azimuth)}, {0, std::sin(azimuth), std::cos(azimuth)}};
    if (wall_.space == Space::planar) sought.y = 0;
    if (wall_.space == Space::axisymmetric) std::tie(sought, facing) = std::pair{to_top * place, to_top * normal};
    const auto distance = [&](int index) {
      if (norm(normal) > 0 && dot(normals_[index], facing) < least_alignment) return no_limit;
      if (wall_.space != Space::axisymmetric) return norm(sought - nearest_point(triangle(index), sought));
      return norm(sought - position_in(triangle(index), shares_on_meridian(index, sought).value_or(Vec3{1, 0, 0})));
    };
    const int index = tree_.cheapest(sought, distance, reach);
    if (index < 0) return std::nullopt;
    const Triangle corners = triangle(index);
    const Vec3 shares = wall_.space == Space::axisymmetric ? shares_on_meridian(index, sought).value_or(Vec3{1, 0, 0})
                                                           : nearest_shares(corners, sought);
    const Vec3 offset = position_in(corners, shares) - sought;
    const auto& nodes = wall_.triangles[index];
    return Footing{
        place + transposed_times(to_top, offset),
        {{{nodes[0], shares.x}, {nodes[1], shares.y}, {nodes[2], shares.z}}},
        norm(offset),
        std::min({norm(corners[1] - corners[0]), norm(corners[2] - corners[1]), norm(corners[0] - corners[2])})};
  }

  Triangle triangle(int index) const {
    const auto& nodes = wall_.triangles[index];
    return {wall_.nodes[nodes[0]], wall_.nodes[nodes[1]], wall_.nodes[nodes[2]]};
  }

 private:
  /// The nearest point on the triangle's edge along the top meridian, if it has one.
  std::optional<Vec3> shares_on_meridian(int index, const Vec3& sought) const {
    const Triangle corners = triangle(index);
    const auto is_on_top = [](const Vec3& corner) { return corner.z >= 0 && std::abs(corner.y) <= 1e-6 * corner.z; };
    for (int k = 0; k < 3; ++k) {
      if (!is_on_top(corners[k]) || !is_on_top(corners[(k + 1) % 3])) continue;
      std::array<double, 3> shares{};
      shares.at((k + 1) % 3) = nearest_share(corners[k], corners[(k + 1) % 3], sought);
      shares.at(k) = 1 - shares.at((k + 1) % 3);
      return Vec3{shares[0], shares[1], shares[2]};
    }
    return std::nullopt;
  }

  const StoredWall& wall_;
  Box box_;
  std::vector<Vec3> normals_;
  BoxTree tree_;
};

/// A face in the vehicle's frame, as flat pieces: triangles, or for a 2D element's edge, segments.
struct FacePieces {
  std::vector<Vec3> rim;  ///< Its corners, and the nodes between them.
  Vec3 centre;
  Vec3 normal;
  double area = 0;  ///< Or length.
  bool is_edge = false;

  Triangle piece(int k) const { return {centre, rim[k], rim[(k + 1) % count(rim)]}; }
  double size() const { return is_edge ? area : std::sqrt(area); }
};

FacePieces pieces_of_face(const StructuralMesh& mesh, const OuterFace& face, const MeshFrame& frame) {
  const auto place_of = [&](int node) { return frame.to_vehicle(mesh.nodes[node].position); };
  const int corners = count(face.corners);
  FacePieces pieces{.is_edge = corners == 2};
  Vec3 corner_mean, middle_mean, area;
  for (int k = 0; k < corners; ++k) {
    const Vec3 corner = place_of(face.corners[k]);
    const Vec3 middle =
        face.middles[k] >= 0 ? place_of(face.middles[k]) : mix(corner, place_of(face.corners[(k + 1) % corners]), 0.5);
    pieces.rim.push_back(corner);
    if (face.middles[k] >= 0 && !pieces.is_edge) pieces.rim.push_back(middle);
    corner_mean += corner / corners;
    middle_mean += middle / corners;
  }
  // Where the quadratic shape functions put it.
  pieces.centre = mix(corner_mean, middle_mean, corners == 4 ? 2 : corners == 3 ? 4.0 / 3 : 1);
  for (int k = 0; k < count(pieces.rim); ++k) area += area_of(pieces.piece(k));
  if (pieces.is_edge) area = cross(pieces.rim[1] - pieces.rim[0], frame.axes.rotation() * Vec3{0, 0, 1});
  pieces.normal = unit(area);
  pieces.area = norm(area);
  return pieces;
}

/// Empty for a face that looks inwards or sideways, or lies beyond the wall's end.
std::optional<Footing> footing_of(const WallSearch& search, const FacePieces& pieces, double reach, bool is_chosen) {
  if (pieces.area == 0) return std::nullopt;
  if (is_chosen) return search.find(pieces.centre, pieces.normal, reach);
  const auto nearest = search.find(pieces.centre, {}, reach);
  if (!nearest) return std::nullopt;
  // The slack lets a face on a fin's mid-surface reach the side that is a little further away.
  auto footing =
      search.find(pieces.centre, pieces.normal,
                  std::min(reach, 2 * nearest->distance + 0.02 * pieces.size() + 1e-6 * search.box().diagonal()));
  if (!footing) return std::nullopt;
  const Vec3 offset = footing->position - pieces.centre;
  const double aside = norm(tangential(offset, pieces.normal));
  return aside > 1.5 * std::abs(dot(offset, pieces.normal)) + 0.25 * pieces.size() ? std::nullopt : footing;
}

/// The structure's own faces, which hide those behind them from the wall.
class Screens {
 public:
  Screens(const StructuralMesh& mesh, const std::vector<OuterFace>& faces, const MeshFrame& frame) {
    const Vec3 across = frame.axes.rotation() * Vec3{0, 0, 1};
    std::vector<Box> boxes;
    for (const OuterFace& face : faces) {
      const FacePieces pieces = pieces_of_face(mesh, face, frame);
      for (int k = 0; k < count(pieces.rim); ++k) {
        const Vec3 width = pieces.size() * across;
        const Triangle triangle =
            pieces.is_edge ? Triangle{pieces.centre - width, pieces.centre + width, pieces.rim[k]} : pieces.piece(k);
        triangles_.emplace_back(triangle, face.element);
        boxes.push_back(bounding_box(triangle));
      }
    }
    tree_ = BoxTree(boxes);
  }

  bool hide(int element, const FacePieces& pieces, const Footing& footing) const {
    // On past the wall, since the skin may lie a little outside it.
    const Vec3 way = 2 * (footing.position - pieces.centre);
    if (dot(way, pieces.normal) < 1e-3 * pieces.size()) return false;
    return tree_.any([&](const Box& box) { return passes_through(box, pieces.centre, way); },
                     [&](int index) {
                       return triangles_[index].second != element &&
                              crossing_share(triangles_[index].first, pieces.centre, pieces.centre + way).has_value();
                     });
  }

 private:
  std::vector<std::pair<Triangle, int>> triangles_;  ///< With their elements.
  BoxTree tree_;
};

/// A plate has no thickness, so a slab that is flush with one of its sides has its back near the other. `closest` is
/// the least distance of any face.
bool is_behind_plate(const WallSearch& search, const FacePieces& pieces, const Footing& middle, double closest) {
  const double touching = 1e-6 * search.box().diagonal();
  return middle.distance > 10 * closest + touching &&
         search.find(middle.position, -pieces.normal, touching).has_value();
}

/// Sums over the points of one face, which are about as close as the wall's own.
class FaceSampler {
 public:
  FaceSampler(const WallSearch& search, const FacePieces& pieces, const Footing& middle, bool is_ring, LoadMap& map)
      : search_(search), pieces_(pieces), middle_(middle), is_ring_(is_ring), map_(map) {}

  Footing footing_at(const Vec3& place) const {
    return search_.find(place, pieces_.normal, middle_.distance * 1.01 + norm(place - pieces_.centre) * 1.01)
        .value_or(middle_);
  }

  MappedFace sample(const OuterFace& face) {
    constexpr int most_parts = 12;
    double finest = middle_.mesh_size;
    for (const Vec3& place : pieces_.rim) finest = std::min(finest, footing_at(place).mesh_size);
    const double wanted = std::ceil(pieces_.size() / std::max(finest, 1e-12));
    const int parts = static_cast<int>(std::clamp(wanted, 1.0, 1.0 * most_parts * (pieces_.is_edge ? 8 : 1)));
    for (int k = 0; k < count(pieces_.rim); ++k)
      pieces_.is_edge ? add_segment(pieces_.rim[k], parts) : add_triangle(k, parts);
    MappedFace mapped{face, area_, pieces_.centre, area_ > 0 ? distance_ / area_ : 0};
    for (const auto& [node, share] : weights_) mapped.weights.push_back({node, share / area_});
    return mapped;
  }

 private:
  struct Point {
    Vec3 place;
    Footing footing;
  };
  Point point_at(const Vec3& place) const { return {place, footing_at(place)}; }

  void add(const Point& point, double area, double wall_area) {
    area_ += area;
    distance_ += area * point.footing.distance;
    if (point.footing.distance > map_.farthest)
      std::tie(map_.farthest, map_.farthest_at) = std::pair{point.footing.distance, point.place};
    for (const auto& [node, share] : point.footing.weights) {
      if (area * share > 0) weights_[node] += area * share;
      map_.covered_areas[node] += wall_area * share;
    }
  }

  void add_segment(const Vec3& end, int parts) {
    const auto depth = [&](const Vec3& place) { return is_ring_ ? 2 * pi * std::hypot(place.y, place.z) : 1; };
    Point from = point_at(pieces_.centre);
    for (int part = 1; part <= parts; ++part) {
      const Point to = point_at(mix(pieces_.centre, end, 1.0 * part / parts));
      for (const Point& point : {from, to}) {
        add(point, 0.5 * norm(to.place - from.place) * depth(point.place),
            0.5 * norm(to.footing.position - from.footing.position) * depth(point.footing.position));
      }
      from = to;
    }
  }

  void add_small_triangle(const Point& a, const Point& b, const Point& c) {
    const double area = norm(area_of({a.place, b.place, c.place}));
    const double wall_area = norm(area_of({a.footing.position, b.footing.position, c.footing.position}));
    for (const Point* point : {&a, &b, &c}) add(*point, area / 3, wall_area / 3);
  }

  void add_triangle(int index, int parts) {
    const Triangle piece = pieces_.piece(index);
    std::vector<Point> inner{point_at(piece[0])};
    for (int row = 1; row <= parts; ++row) {
      std::vector<Point> outer;
      for (int k = 0; k <= row; ++k)
        outer.push_back(point_at(position_in(piece, Vec3{1.0 * (parts - row), 1.0 * (row - k), 1.0 * k} / parts)));
      for (int k = 0; k < row; ++k) {
        add_small_triangle(inner[k], outer[k], outer[k + 1]);
        if (k > 0) add_small_triangle(inner[k - 1], outer[k], inner[k]);
      }
      inner = std::move(outer);
    }
  }

  const WallSearch& search_;
  const FacePieces& pieces_;
  Footing middle_;
  bool is_ring_;
  LoadMap& map_;
  std::map<int, double> weights_;
  double area_ = 0;
  double distance_ = 0;
};

/// Those that keep the mesh's axes on the vehicle's.
std::vector<Axes> square_axes(const StructuralMesh& mesh) {
  const std::array<Vec3, 6> directions{{{1, 0, 0}, {0, 0, 1}, {0, 1, 0}, {-1, 0, 0}, {0, 0, -1}, {0, -1, 0}}};
  const bool is_ring = mesh.elements.front().shape == ElementShape::ring;
  std::vector<Axes> all;
  for (const Vec3& downstream : directions) {
    for (const Vec3& up : directions) {
      const bool fits = !mesh.is_two_dimensional() || (downstream.z == 0 && up.z == 0 && (!is_ring || up.x == 1));
      if (dot(downstream, up) == 0 && fits) all.push_back({downstream, up});
    }
  }
  return all;
}

/// The same frame, moved to put the mesh's front on the wall's.
MeshFrame with_noses_together(MeshFrame frame, const StructuralMesh& mesh, const std::vector<OuterFace>& faces,
                              const Box& wall) {
  double front = no_limit;
  for (const OuterFace& face : faces) {
    for (const int node : face.corners) front = std::min(front, frame.to_vehicle(mesh.nodes[node].position).x);
  }
  frame.origin += (front - wall.low.x) / frame.unit * unit(frame.axes.downstream);
  return frame;
}

}  // namespace

LoadMap map_onto(const StoredWall& wall, const StructuralMesh& mesh, const std::vector<OuterFace>& faces,
                 const MeshFrame& frame, double reach, bool are_chosen) {
  constexpr double watched_reach = 4;  // Faces this many reaches away are counted, as perhaps meant.
  const WallSearch search(wall);
  LoadMap map{.covered_areas = std::vector<double>(wall.nodes.size()),
              .wall_areas = std::vector<double>(wall.nodes.size())};
  for (int index = 0; index < count(wall.triangles); ++index) {
    for (const int node : wall.triangles[index]) map.wall_areas[node] += norm(area_of(search.triangle(index))) / 3;
  }
  std::vector<std::optional<Footing>> middles;
  double closest = no_limit;
  const Screens screens(mesh, faces, frame);
  for (const OuterFace& face : faces) {
    const FacePieces pieces = pieces_of_face(mesh, face, frame);
    auto& middle = middles.emplace_back(footing_of(search, pieces, watched_reach * reach, are_chosen));
    if (middle && !are_chosen && screens.hide(face.element, pieces, *middle)) middle.reset();
    if (middle) closest = std::min(closest, middle->distance);
  }
  std::map<int, Footing> nodes;
  for (int index = 0; index < count(faces); ++index) {
    const OuterFace& face = faces[index];
    const std::optional<Footing>& middle = middles[index];
    if (!middle) continue;
    const FacePieces pieces = pieces_of_face(mesh, face, frame);
    if (!are_chosen && is_behind_plate(search, pieces, *middle, closest)) {
      ++map.behind_plate;
      continue;
    }
    if (middle->distance > reach) {
      ++map.out_of_reach;
      continue;
    }
    FaceSampler sampler(search, pieces, *middle, mesh.elements[face.element].shape == ElementShape::ring, map);
    MappedFace mapped = sampler.sample(face);
    if (mapped.weights.empty()) continue;  // An edge along the axis.
    map.faces.push_back(std::move(mapped));
    for (const std::vector<int>* list : {&face.corners, &face.middles}) {
      for (const int node : *list) {
        if (node < 0) continue;
        const Footing footing = sampler.footing_at(frame.to_vehicle(mesh.nodes[node].position));
        Footing& kept = nodes.try_emplace(node, footing).first->second;
        if (footing.distance < kept.distance) kept = footing;
      }
    }
  }
  for (const auto& [node, footing] : nodes)
    map.nodes.push_back({node, {footing.weights.begin(), footing.weights.end()}});
  return map;
}

std::pair<MeshFrame, double> best_frame(const StoredWall& wall, const StructuralMesh& mesh,
                                        const std::vector<OuterFace>& faces, const MeshFrame& frame, double reach) {
  constexpr int most_trials = 300;  // faces
  const WallSearch search(wall);
  const auto share_on_wall = [&](const MeshFrame& trial) {
    double on_wall = 0, total = 0;
    // The stride is odd, so that it meets both sides of shells.
    for (int k = 0; k < count(faces); k += (count(faces) / most_trials) | 1) {
      const FacePieces pieces = pieces_of_face(mesh, faces[k], trial);
      total += pieces.area;
      // A mesh that is shrunk to a speck would fit anywhere, unless the reach shrinks with it.
      const double near = std::min(reach, 0.5 * pieces.size());
      if (const auto footing = footing_of(search, pieces, near, false))
        on_wall += pieces.area * (1 - 0.5 * footing->distance / near);
    }
    return total > 0 ? on_wall / total : 0;
  };
  std::vector<Axes> all_axes = square_axes(mesh);
  // First, since a symmetric shape fits in several ways, of which only one has its windward side right.
  if (wall.file_axes && !mesh.is_two_dimensional()) all_axes.insert(all_axes.begin(), *wall.file_axes);
  all_axes.insert(all_axes.begin(), frame.axes);
  std::pair best{frame, share_on_wall(frame)};
  for (const bool moves : {false, true}) {
    for (const double unit : {frame.unit, 1.0, 1e-3, 0.0254, 1e-2, 0.3048}) {
      for (const Axes& axes : all_axes) {
        MeshFrame trial{unit, axes, frame.origin};
        if (moves) trial = with_noses_together(trial, mesh, faces, search.box());
        if (const double share = share_on_wall(trial); share > 1.25 * best.second + 0.02) best = {trial, share};
      }
    }
  }
  return best;
}

PointLoad blended_load(const std::vector<PointLoad>& loads, const std::vector<Weight>& weights) {
  const auto mean = [&](const auto& value_of) {
    double sum = 0;
    for (const auto& [node, share] : weights) sum += share * std::invoke(value_of, loads[node]);
    return static_cast<float>(sum);
  };
  PointLoad load{mean(&PointLoad::film),
                 mean(&PointLoad::recovery_temperature),
                 mean(&PointLoad::flux),
                 mean(&PointLoad::temperature),
                 mean(&PointLoad::pressure),
                 mean(&PointLoad::emissivity),
                 mean(&PointLoad::sink_temperature)};
  if (load.film > 0) {
    load.recovery_temperature = load.temperature + mean([](const PointLoad& at) {
                                                     return at.film * (at.recovery_temperature - at.temperature);
                                                   }) / load.film;
  }
  return load;
}

}  // namespace aeroheat
