#include "flight/march/receding_outline.hpp"

namespace aeroheat {
namespace {

constexpr double felt_recession = 0.04;  // of the local radius; the heating goes as the root of that
constexpr double marker_turn = radians(5);
constexpr double marker_growth = 0.12;  // of the spacing, with the distance from the nose
constexpr int ring_points = 12;
constexpr int smoothing_passes = 3;

std::vector<OutlinePoint> marker_places(const Meridian& meridian) {
  const double nose_radius = 1 / std::max(meridian.nose().curvature, 1 / meridian.largest_radius());
  std::vector<OutlinePoint> places;
  for (int index = 0; index < count(meridian.arcs()); ++index) {
    const Arc& arc = meridian.arcs()[index];
    const double start = meridian.joints()[index];
    std::vector<double> distances{0};
    while (distances.back() < arc.length) {
      const double graded =
          std::max(marker_turn * nose_radius, marker_growth * (start + distances.back() - nose_radius));
      distances.push_back(distances.back() + std::min({graded, meridian.length() / 20,
                                                       marker_turn / (std::abs(arc.start.curvature) + 1e-30)}));
    }
    for (int i = 0; i + 1 < count(distances); ++i)
      places.push_back(meridian.at(start + arc.length * distances[i] / distances.back()));
  }
  places.push_back(meridian.end());
  return places;
}

Vec3 in_plane(double x, double r) { return {x, 0, r}; }

/// The nose is a mirror, and the last value stays.
void smooth(std::vector<double>& values) {
  for (int pass = 0; pass < smoothing_passes; ++pass) {
    const std::vector<double> rough = values;
    for (int i = 0; i + 1 < count(values); ++i)
      values[i] = 0.5 * rough[i] + 0.25 * (rough[std::abs(i - 1)] + rough[i + 1]);
  }
}

}  // namespace

RecedingOutline::RecedingOutline(const Body& body, const Surface& surface)
    : surface_(surface), largest_radius_(body.meridian.largest_radius()), first_places_(marker_places(body.meridian)) {
  const WallFinder finder(surface);
  for (const OutlinePoint& point : first_places_) {
    const int index = count(markers_);
    if (convex_markers_ == index && point.slope > 0 &&
        (index == 0 || point.slope <= first_places_[index - 1].slope + 1e-9))
      ++convex_markers_;
    markers_.push_back({{point.x, point.r}});
    std::vector<Weight>& ring = rings_.emplace_back();
    for (int k = 0; k < ring_points; ++k) {
      const double angle = 2 * pi * (k + 0.5) / ring_points;
      for (const auto& [node, share] :
           finder.nearest({point.x, point.r * std::sin(angle), point.r * std::cos(angle)}).weights)
        ring.push_back({node, share / ring_points});
    }
  }
}

bool RecedingOutline::follow(std::span<const double> recessions) {
  std::vector<double> means(markers_.size(), 0);
  bool is_felt = false;
  for (int i = 0; i < count(markers_); ++i) {
    for (const auto& [node, share] : rings_[i]) means[i] += share * recessions[node];
    // What has receded far is rounded by about as much.
    const double radius = 1 / std::max(first_places_[i].curvature, 1 / largest_radius_) + 0.5 * means[i];
    is_felt = is_felt || means[i] - markers_[i].recession > felt_recession * radius;
  }
  if (is_felt) move_markers(means);
  return is_felt;
}

void RecedingOutline::move_markers(const std::vector<double>& recessions) {
  const int last = count(markers_) - 1;
  std::vector<double> steps(markers_.size());
  for (int i = 0; i <= last; ++i) steps[i] = recessions[i] - std::exchange(markers_[i].recession, recessions[i]);
  smooth(steps);
  const std::vector<Marker> before = markers_;
  const auto chord = [&](int from) {
    const auto& [a, b] = std::pair{before[from].place, before[from + 1].place};
    return in_plane(b.x - a.x, b.r - a.r);
  };
  for (int i = 0; i <= last; ++i) {
    // The tangent of the circle through it and its neighbours.
    const Vec3 along = i == 0      ? in_plane(0, 1)
                       : i == last ? unit(chord(i - 1))
                                   : unit(norm(chord(i)) * unit(chord(i - 1)) + norm(chord(i - 1)) * unit(chord(i)));
    markers_[i].place.x += steps[i] * along.z;
    markers_[i].place.r = std::max(markers_[i].place.r - steps[i] * along.x, 0.5 * markers_[i].place.r);
  }
  fill_dimples();
  ++moves_;
}

// A hollow in a nose would make the flow unsteady, and grow from the heating's own noise.
void RecedingOutline::fill_dimples() {
  for (int i = convex_markers_ - 2; i > 0; --i) {
    double& radius = markers_[i].place.r;
    const double spacing = first_places_[i + 1].r - first_places_[i].r;
    radius = std::min(radius, std::max(markers_[i + 1].place.r - 0.2 * spacing, 0.9 * markers_[i + 1].place.r));
  }
  for (int pass = 0; pass < 200; ++pass) {
    for (int i = convex_markers_ - 2; i > 0; --i) {
      const ProfilePoint& inner = markers_[i - 1].place;
      const ProfilePoint& outer = markers_[i + 1].place;
      ProfilePoint& place = markers_[i].place;
      place.x = std::min(place.x, mix(inner.x, outer.x, (place.r - inner.r) / (outer.r - inner.r)));
    }
    // The tip lies on a parabola with its two neighbours, and always ahead of them.
    const auto& [near, far] = std::pair{markers_[1].place, markers_[2].place};
    const double rise = std::max(far.x - near.x, 1e-3 * far.r) * square(near.r) / (square(far.r) - square(near.r));
    markers_[0].place.x = near.x - rise;
  }
}

Body RecedingOutline::body() const {
  std::vector<ProfilePoint> points;
  points.reserve(markers_.size());
  for (const Marker& marker : markers_) points.push_back({marker.place.x - shift(), marker.place.r});
  return {true, outline_through(points, true)};
}

Surface RecedingOutline::moved_surface() const {
  Surface moved = surface_;
  const bool is_flat = dimension(surface_.space) == 2;
  for (Vec3& node : moved.nodes) {
    const double radius = std::hypot(node.y, node.z);
    const Vec3 outward = radius > 0 ? Vec3{0, is_flat ? 0 : node.y / radius, node.z / radius} : Vec3{};
    double least = std::numeric_limits<double>::infinity();
    ProfilePoint now;
    for (int i = 0; i + 1 < count(markers_); ++i) {
      const Vec3 start = in_plane(first_places_[i].x, first_places_[i].r);
      const Vec3 way = in_plane(first_places_[i + 1].x, first_places_[i + 1].r) - start;
      const Vec3 offset = in_plane(node.x, radius) - start;
      const double share = std::clamp(dot(offset, way) / dot(way, way), 0.0, 1.0);
      if (norm(offset - share * way) >= least) continue;
      least = norm(offset - share * way);
      now = {mix(markers_[i].place.x, markers_[i + 1].place.x, share),
             mix(markers_[i].place.r, markers_[i + 1].place.r, share)};
    }
    node = Vec3{now.x - shift(), 0, 0} + now.r * outward;
  }
  return moved;
}

void RecedingOutline::transfer(StateTransfer& state) {
  state.shared("outline/markers", markers_);
  state.shared("outline/moves", moves_);
}

}  // namespace aeroheat
