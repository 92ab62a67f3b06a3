#include "flight/anchors/heating_correction.hpp"
#include <array>

namespace aeroheat {
namespace {

// In units of `viscous_distance`.
constexpr double band_reach = 1;
constexpr double ratio_reach = 1.5;
constexpr double ratio_end = 4;

double reynolds_per_metre(const FreeStream& stream) { return stream.gas.density * stream.speed / stream.gas.viscosity; }

}  // namespace

double viscous_distance(const FlightState& a, const FlightState& b) {
  return std::hypot(std::log(a.section.mach() / b.section.mach()) / std::log(1.6),
                    std::log10(reynolds_per_metre(a.section) / reynolds_per_metre(b.section)),
                    norm(a.section.direction - b.section.direction) / radians(10));
}

void HeatingCorrection::add(const FlightState& condition, std::vector<KnownRatio> nodes, bool is_given) {
  (is_given ? given_ : solved_).push_back({condition, std::move(nodes)});
}

/// Between the two nearest sources, linearly along a straight path. A third takes its part without a jump.
NodeCorrection HeatingCorrection::blend(const std::vector<Source>& sources, std::span<const double> distances, int node,
                                        double intermittency) {
  const auto trust_in = [&](int source) {
    const KnownRatio& known = sources[source].nodes[node];
    return known.coverage * (1 - smoothstep(std::abs(known.intermittency - intermittency), 0.2, 0.8));
  };
  const auto nearness = [&](int source) { return trust_in(source) / (distances[source] + 1e-4); };
  std::array<double, 3> nearest{};
  for (int source = 0; source < count(sources); ++source) {
    double value = nearness(source);
    for (double& kept : nearest) std::tie(value, kept) = std::minmax({value, kept});
  }
  double weights = 0;
  double logarithm = 0;
  NodeCorrection sum;
  for (int source = 0; source < count(sources); ++source) {
    const double weight = nearness(source) - (1 - 1e-6) * nearest[2];
    if (weight <= 0) continue;
    const KnownRatio& known = sources[source].nodes[node];
    weights += weight;
    logarithm +=
        weight * trust_in(source) * (1 - smoothstep(distances[source], ratio_reach, ratio_end)) * known.log_ratio;
    sum.error += weight * known.error;
    sum.closeness = std::max(sum.closeness, trust_in(source) * (1 - smoothstep(distances[source], 0, band_reach)));
    if (nearness(source) == nearest[0]) sum.doubts = known.doubts;
  }
  if (weights == 0) return {};
  sum.ratio = std::exp(logarithm / weights);
  sum.error /= weights;
  return sum;
}

std::vector<NodeCorrection> HeatingCorrection::at(const FlightState& state, Slice nodes,
                                                  std::span<const double> intermittencies) const {
  const auto distances_to = [&](const std::vector<Source>& sources) {
    std::vector<double> distances(sources.size());
    std::ranges::transform(sources, distances.begin(),
                           [&](const Source& source) { return viscous_distance(state, source.condition); });
    return distances;
  };
  const std::vector<double> to_solved = distances_to(solved_);
  const std::vector<double> to_given = distances_to(given_);
  std::vector<NodeCorrection> corrections(nodes.size);
  for (int i = 0; i < nodes.size; ++i) {
    NodeCorrection& result = corrections[i] = blend(solved_, to_solved, nodes.first + i, intermittencies[i]);
    if (given_.empty()) continue;
    const NodeCorrection given = blend(given_, to_given, nodes.first + i, intermittencies[i]);
    // Far from the data's condition, a solution that is near counts for more.
    const double share = given.closeness + (1 - given.closeness) * (1 - result.closeness);
    const double closeness = mix(result.closeness, 1.0, given.closeness);
    result = {std::pow(result.ratio, 1 - given.closeness) * std::pow(given.ratio, share), closeness,
              mix(result.error, given.error, given.closeness), closeness > 0 ? given.closeness / closeness : 0,
              given.closeness > 0.5 ? 0 : result.doubts};
  }
  return corrections;
}

}  // namespace aeroheat
