#include "heating/layer/layer_growth.hpp"
#include "core/slice.hpp"

namespace aeroheat {
namespace {

/// Follows `direction` backwards to the far side of a corner. False if the flow enters through an open edge.
bool trace_upstream(const SurfaceStencil& stencil, int node, const Vec2& direction, Kinematics& result) {
  const auto neighbours = stencil.neighbours[node];
  for (const auto& [first, second] : stencil.corners[node]) {
    const Neighbour& a = neighbours[first];
    const Neighbour& b = neighbours[second];
    const double span = cross(a.offset, b.offset);
    if (std::abs(span) < 1e-3 * norm(a.offset) * norm(b.offset)) continue;
    const double towards_a = std::max(0.0, cross(b.offset, direction) / span);
    const double towards_b = std::max(0.0, cross(direction, a.offset) / span);
    if (norm(towards_a * a.offset + towards_b * b.offset + direction) > 1e-6) continue;
    result.upstream_distance = 1 / (towards_a + towards_b);
    result.upstream = {
        {{a.node, towards_a * result.upstream_distance}, {b.node, towards_b * result.upstream_distance}}};
    return true;
  }
  // In 2D, and along an open edge, one neighbour lies nearly upstream.
  const auto alignment = [&](const Neighbour& other) { return -dot(other.offset, direction) / norm(other.offset); };
  const Neighbour& best = *std::ranges::max_element(neighbours, {}, alignment);
  if (!(alignment(best) > 0.7)) return false;
  result.upstream_distance = -dot(best.offset, direction);
  result.upstream = {{{best.node, 1}, {best.node, 0}}};
  return true;
}

/// No flow round a body of revolution spreads faster than speed over distance from the axis. One that does is on a
/// leading edge. There the layer is shaped by the flow across the edge, as on a swept cylinder.
void resolve_on_leading_edge(const Vec2& velocity, const Vec2& gradient_a, const Vec2& gradient_b, double axis_distance,
                             Kinematics& result) {
  const Vec2 sideways = (1 / norm(velocity)) * Vec2{-velocity.b, velocity.a};
  const double spreading = dot(sideways, {dot(gradient_a, sideways), dot(gradient_b, sideways)});
  // Round a stagnation point that lies off the axis it spreads as fast, but both ways alike.
  const double one_sidedness = result.stretching > 0 ? 2 - result.divergence / result.stretching : 0;
  const double share =
      smoothstep(spreading * axis_distance / result.speed, 1.2, 2.4) * smoothstep(one_sidedness, 0.4, 0.7);
  if (share == 0) return;
  const double stretched = 0.5 * std::atan2(gradient_a.b + gradient_b.a, gradient_a.a - gradient_b.b);
  result.across_edge = std::sqrt(share) * Vec2{std::cos(stretched), std::sin(stretched)};
  result.speed_along_edge = std::abs(cross(result.across_edge, velocity));
  result.acceleration = mix(result.acceleration, result.stretching, share);
}

}  // namespace

Kinematics kinematics_at(const Surface& surface, const SurfaceStencil& stencil, std::span<const Vec3> velocities,
                         int node) {
  Kinematics result{.speed = norm(velocities[node]), .starts_layer = surface.shapes[node].is_sharp};
  if (result.starts_layer) return result;

  const Vec2 velocity = stencil.planes[node].components(velocities[node]);
  Vec2 gradient_a;  // Of the velocity's first component.
  Vec2 gradient_b;
  double nearby_speed = 0;
  for (const Neighbour& other : stencil.neighbours[node]) {
    const Vec2 change = other.carried(velocities[other.node]) - velocity;
    gradient_a += change.a * other.gradient_weight;
    gradient_b += change.b * other.gradient_weight;
    nearby_speed = std::max(nearby_speed, norm(velocities[other.node]));
  }
  if (surface.space == Space::axisymmetric) {
    const double radius = surface.nodes[node].z;
    gradient_b.b = radius > 0 ? velocities[node].z / radius : gradient_a.a;
  }
  result.divergence = gradient_a.a + gradient_b.b;
  result.stretching = 0.5 * (result.divergence + std::hypot(gradient_a.a - gradient_b.b, gradient_a.b + gradient_b.a));
  result.acceleration = result.streamwise_acceleration = result.stretching;
  if (norm(velocity) > 1e-9 * nearby_speed) {
    const Vec2 direction = (1 / norm(velocity)) * velocity;
    result.acceleration = dot(direction, {dot(gradient_a, direction), dot(gradient_b, direction)});
    // A stagnation point on an open edge starts nothing.
    const bool is_slow = result.speed < 0.5 * nearby_speed && result.divergence > 0;
    result.starts_layer = !trace_upstream(stencil, node, direction, result) && !is_slow;
    if (result.upstream_distance > 0) {
      // Limited by the difference upstream, so that a corner is not felt ahead of itself.
      double gain = result.speed;
      for (const auto& [from, share] : result.upstream) gain -= share * norm(velocities[from]);
      const double bound = 2 * std::abs(gain) / result.upstream_distance;
      result.acceleration = std::clamp(result.acceleration, -bound, bound);
    }
    result.streamwise_acceleration = result.acceleration;
    resolve_on_leading_edge(velocity, gradient_a, gradient_b, stencil.axis_distances[node], result);
  }
  // Still gas that does not spread has no layer of its own; it takes after its neighbours.
  if (result.upstream_distance == 0 && result.divergence <= 0) result.starts_layer = true;
  return result;
}

GrowthSweep::GrowthSweep(std::vector<Kinematics> nodes) : nodes_(std::move(nodes)) {
  std::vector<bool> is_seen(nodes_.size(), false);
  std::vector<int> path;
  for (int start = 0; start < count(nodes_); ++start) {
    if (is_seen[start]) continue;
    is_seen[start] = true;
    path.push_back(start);
    while (!path.empty()) {
      const auto& upstream = nodes_[path.back()].upstream;
      const auto* next =
          std::ranges::find_if(upstream, [&](const Weight& from) { return from.share > 1e-9 && !is_seen[from.index]; });
      if (next == upstream.end()) {
        order_.push_back(path.back());
        path.pop_back();
      } else {
        is_seen[next->index] = true;
        path.push_back(next->index);
      }
    }
  }
  find_stretches();
  order_by_depth();
}

void GrowthSweep::find_stretches() {
  std::vector<int> places(order_.size());
  for (int place = 0; place < count(order_); ++place) places[order_[place]] = place;
  for (int place = 0, furthest = 0; place < count(order_); ++place) {
    for (const auto& [from, share] : nodes_[order_[place]].upstream) {
      if (share > 1e-9) furthest = std::max(furthest, places[from]);
    }
    if (furthest <= place) stretch_ends_.push_back(place + 1);
  }
}

/// Along a streamline each node waits for the last one's divisions. Across the flow the processor takes many at once.
/// That is done in blocks that fit its cache, each deeper than all before it.
void GrowthSweep::order_by_depth() {
  constexpr int block_nodes = 1024;
  std::vector<int> depths(nodes_.size(), -1);  // In stretches, from the first upstream.
  std::vector<std::pair<int, Slice>> stretches;
  stretches.reserve(stretch_ends_.size());
  int deepest = 0;
  for (int first = 0, least_depth = 0; const int end : stretch_ends_) {
    int depth = least_depth;
    for (int place = first; place < end; ++place) {
      for (const auto& [from, share] : nodes_[order_[place]].upstream) {
        if (share > 1e-9) depth = std::max(depth, depths[from] + 1);
      }
    }
    for (int place = first; place < end; ++place) depths[order_[place]] = depth;
    stretches.emplace_back(depth, Slice{first, end - first});
    deepest = std::max(deepest, depth);
    if (end / block_nodes > first / block_nodes) least_depth = deepest + 1;
    first = end;
  }
  const Jagged<Slice> by_depth = Jagged<Slice>::grouped(deepest + 1, stretches);
  const std::vector<int> along = order_;
  for (int place = 0, index = 0; const Slice stretch : by_depth.items()) {
    for (int old = stretch.first; old < stretch.end(); ++old) order_[place++] = along[old];
    stretch_ends_[index++] = place;
  }
}

/// The equation is averaged between the node and the point upstream, with one slope of W for both. That is exact where
/// W is constant or linear, and is the trapezoid rule wherever that cannot oscillate.
inline Growth GrowthSweep::integrate(int node, std::span<const double> sources, std::span<const Growth> growth,
                                     double spreading, double fastest) const {
  const Kinematics& here = nodes_[node];
  if (here.upstream_distance == 0) return {sources[node] / (spreading * here.divergence)};

  double value = 0;
  double speed = 0;
  double rate = 0;  // u dW/ds
  double own_share = 0.5;
  for (const auto& [from, share] : here.upstream) {
    if (share <= 1e-9) continue;
    const Kinematics& there = nodes_[from];
    value += share * growth[from].value;
    speed += share * there.speed;
    rate +=
        share * std::min(sources[from] - spreading * there.divergence * growth[from].value, fastest * sources[from]);
    const double relaxation = spreading * std::max(there.divergence, 0.0) * here.upstream_distance;
    if (there.starts_layer) own_share = 1;
    if (relaxation > here.speed) own_share = std::max(own_share, relaxation / (relaxation + here.speed));
  }

  const double transport = mix(speed, here.speed, own_share) / here.upstream_distance;
  const double carried = transport * value + (1 - own_share) * rate;
  const double most_gained = carried + own_share * fastest * sources[node];
  const double relaxed = transport + spreading * own_share * here.divergence;
  const double gained = carried + own_share * sources[node];
  const bool is_free = relaxed > 0 && gained * transport <= most_gained * relaxed;
  return is_free ? Growth{gained / relaxed} : Growth{most_gained / transport, true};
}

std::vector<Growth> GrowthSweep::solve(const SurfaceStencil& stencil, std::span<const double> sources, double spreading,
                                       double fastest) const {
  std::vector<Growth> growth(nodes_.size());
  settle([&](int node) {
    if (nodes_[node].starts_layer) return false;
    const Growth next = integrate(node, sources, growth, spreading, fastest);
    return std::abs(next.value - std::exchange(growth[node], next).value) > 1e-7 * next.value;
  });

  // Heating falls as 1 / sqrt(W), so its mean over half a cell is its value at an eighth of the cell.
  for (int node = 0; node < count(nodes_); ++node) {
    if (!nodes_[node].starts_layer) continue;
    double sum = 0;
    int downstream = 0;
    for (const Neighbour& other : stencil.neighbours[node]) {
      if (nodes_[other.node].starts_layer) continue;
      sum += growth[other.node].value;
      ++downstream;
    }
    const double plate =
        sources[node] * norm(stencil.neighbours[node].front().offset) / std::max(nodes_[node].speed, 1.0);
    growth[node].value = (downstream > 0 ? sum / downstream : plate) / 8;
  }
  return growth;
}

std::vector<double> GrowthSweep::carry(std::span<const Carried> sources) const {
  std::vector<double> values(nodes_.size(), 0);
  settle([&](int node) {
    const auto& [a, b] = nodes_[node].upstream;
    const double next = mix(a.share * values[a.index] + b.share * values[b.index], sources[node].fresh,
                            nodes_[node].upstream_distance > 0 ? sources[node].renewal : 1);
    return std::abs(next - std::exchange(values[node], next)) > 1e-4 * (1 + std::abs(next));
  });
  return values;
}

std::vector<double> GrowthSweep::highest_upstream(std::vector<double> values) const {
  // Twice, for neighbours across an attachment line, which lie upstream of each other.
  for (int pass = 0; pass < 2; ++pass) {
    for (const int node : order_) {
      const auto& [a, b] = nodes_[node].upstream;
      if (nodes_[node].upstream_distance > 0)
        values[node] = std::max(values[node], a.share * values[a.index] + b.share * values[b.index]);
    }
  }
  return values;
}

}  // namespace aeroheat
