#include "flight/correction/reference_ratios.hpp"

#include <fmt/format.h>

#include "core/symmetric_system.hpp"
#include "flight/correction/viscous_quality.hpp"
#include "mesh/triangles/triangle_links.hpp"

namespace aeroheat {
namespace {

// Of the vehicle's size.
constexpr double farthest_point = 0.01;
constexpr double least_reach = 0.05;

double median_of(std::vector<double> values) {
  std::ranges::nth_element(values, values.begin() + count(values) / 2);
  return values[values.size() / 2];
}

}  // namespace

PlacedReference::PlacedReference(const ReferenceSpec& spec, const Vehicle& vehicle)
    : spec_(spec), vehicle_(vehicle), size_(bounding_box(vehicle.surface.nodes).diagonal()) {
  const WallFinder finder(vehicle.surface);
  std::vector<Vec3> positions;
  for (const ReferencePoint& given : spec.points) {
    const Vec3& at = positions.emplace_back(given.position);
    const bool is_turned = vehicle.flattening == Flattening::turned && at.z == 0;
    const Vec3 place = in_solved_space(vehicle.surface, is_turned ? Vec3{at.x, 0, at.y} : at);
    SurfacePoint point = finder.nearest(place);
    if (norm(point.position - place) < farthest_point * size_) places_.push_back({std::move(point), &given});
  }
  const Box data = bounding_box(positions);
  // Metres that are read as millimetres all lie at the nose.
  const bool is_shrunk = count(positions) > 20 && data.diagonal() < 0.002 * size_;
  if (2 * count(places_) > count(positions) && !is_shrunk) return;
  const Box body = bounding_box(vehicle.surface.nodes);
  throw InputError(spec.where, fmt::format("the points of '{}' do not lie on the wall: they run from {} to {}, and the "
                                           "wall from {} to {}; check 'unit' and 'axes'",
                                           spec.name, describe_position(data.low), describe_position(data.high),
                                           describe_position(body.low), describe_position(body.high)));
}

/// The field that meets the samples best, with a light penalty on its slope, which fills the gaps harmonically.
std::vector<double> PlacedReference::spread(const std::vector<Sample>& samples) const {
  constexpr double stiffness = 0.01;
  const int nodes = vehicle_.surface.solved_nodes;
  SymmetricSystem system{{}, std::vector<double>(nodes)};
  auto& [terms, right] = system;
  double mean = 0;
  for (const auto& [point, value] : samples) {
    mean += value / count(samples);
    for (const Weight& a : point->weights) {
      right[a.index] += a.share * value;
      for (const Weight& b : point->weights) terms.push_back({a.index, b.index, a.share * b.share});
    }
  }
  for (int node = 0; node < nodes; ++node) {
    terms.push_back({node, node, 1e-10});  // For a part that has no samples.
    right[node] += 1e-10 * mean;
    double shortest = size_;
    for (const Neighbour& other : vehicle_.stencil.neighbours[node]) shortest = std::min(shortest, norm(other.offset));
    for (const Neighbour& other : vehicle_.stencil.neighbours[node]) {
      const double weight = stiffness * shortest / (norm(other.offset) + 1e-300);
      for (const auto& [a, b] : {std::pair{node, other.node}, {other.node, node}}) {
        terms.push_back({a, a, weight});
        terms.push_back({a, b, -weight});
      }
    }
  }
  return system.solve();
}

/// Whole up to a reach along the wall, which grows with the gaps between the samples, and nothing at twice that.
std::vector<double> PlacedReference::coverage(const std::vector<Sample>& samples) const {
  const std::vector<Vec3>& nodes = vehicle_.surface.nodes;
  std::vector<Box> boxes(samples.size());
  std::ranges::transform(samples, boxes.begin(),
                         [](const Sample& sample) { return box_round({sample.point->position}); });
  const BoxTree tree(boxes);
  std::vector<double> distances(vehicle_.surface.solved_nodes, 2 * size_);
  std::vector<double> gaps{0};
  for (int index = 0; index < count(samples); ++index) {
    const SurfacePoint& point = *samples[index].point;
    for (const Weight& weight : point.weights) distances[weight.index] = 0;
    const auto gap_to = [&](int other) { return other == index ? size_ : norm(boxes[other].low - point.position); };
    if (count(samples) > 1) gaps.push_back(gap_to(tree.cheapest(point.position, gap_to)));
  }
  limit_rise(node_neighbours(vehicle_.stencil), distances, [&](int a, int b) { return norm(nodes[a] - nodes[b]); });
  const double reach = std::clamp(median_of(gaps), least_reach * size_, 4 * least_reach * size_);
  for (double& distance : distances) distance = 1 - smoothstep(distance, reach, 2 * reach);
  return distances;
}

std::vector<double> PlacedReference::temperatures() const {
  std::vector<Sample> samples;
  for (const auto& [point, given] : places_) samples.push_back({&point, std::log(given->wall_temperature)});
  std::vector<double> field = spread(samples);
  for (double& value : field) value = std::exp(value);
  return field;
}

std::vector<KnownRatio> PlacedReference::ratios(std::span<const ExpectedNode> expected, ReferenceReport& report) const {
  constexpr double least_drive = 0.1;
  constexpr double widest_median = 5;
  std::vector<Sample> samples;
  std::vector<double> all_ratios;
  for (const auto& [point, given] : places_) {
    if (std::abs(point.interpolate([&](int node) { return expected[node].drive; })) < least_drive) continue;
    all_ratios.push_back(given->heat_flux / point.interpolate([&](int node) { return expected[node].heat_flux; }));
    samples.push_back({&point, all_ratios.back()});
  }
  if (all_ratios.empty()) {
    throw InputError(spec_.where, fmt::format("the wall of '{}' is too near its recovery temperature for the heat flux "
                                              "to tell the film; give data on a colder wall",
                                              spec_.name));
  }
  const double median = median_of(all_ratios);
  if (!(std::abs(median) > 1 / widest_median && std::abs(median) < widest_median)) {
    throw InputError(spec_.where, fmt::format("the heat flux of '{}' is typically {:.3g} times the run's own; check "
                                              "that it is in W/m^2, its 'flight', and 'heating.regime'",
                                              spec_.name, std::abs(median)));
  }
  // Some codes count heat that leaves the gas as negative.
  std::erase_if(samples, [&](const Sample& sample) { return !(sample.value * median > 0); });
  for (Sample& sample : samples) sample.value = std::log(std::abs(sample.value));
  const std::vector<double> field = spread(samples);
  const std::vector<double> covered = coverage(samples);
  report = {spec_.name, count(samples)};
  for (const auto& [point, value] : samples) {
    const double misfit = std::abs(std::expm1(point->interpolate([&](int node) { return field[node]; }) - value));
    report.mean_misfit += misfit / count(samples);
    report.worst_misfit = std::max(report.worst_misfit, misfit);
  }
  const std::vector<double>& areas = vehicle_.surface.areas;
  std::vector<KnownRatio> ratios(field.size());
  for (int node = 0; node < count(ratios); ++node) {
    ratios[node] = {static_cast<float>(field[node]), static_cast<float>(covered[node]),
                    static_cast<float>(report.mean_misfit), static_cast<float>(expected[node].intermittency)};
    report.covered_share += covered[node] * areas[node];
  }
  report.covered_share /= std::accumulate(areas.begin(), areas.end(), 0.0);
  report.ratios = range_of(vehicle_.surface, ratios);
  return ratios;
}

}  // namespace aeroheat
