#include "heating/edge/stagnation.hpp"

#include <array>
#include <set>

#include "core/least_squares.hpp"

namespace aeroheat {
namespace {

// A patch ends at whichever comes first.
constexpr double rim_mach = 0.45;            // about 20 degrees round a sphere
constexpr double rim_curvature_angle = 0.4;  // rad
constexpr double rim_share_of_width = 0.2;   // of the body's width, for flat faces
constexpr int least_rings = 2;               // on a mesh too coarse for those

constexpr double least_share_of_pitot = 0.5;
constexpr double fastest_seed_mach = 0.25;  // by the fit, at the highest pressure

/// A symmetric 2 x 2 matrix.
struct Symmetric {
  double aa = 0, ab = 0, bb = 0;

  Vec2 operator*(const Vec2& v) const { return {aa * v.a + ab * v.b, ab * v.a + bb * v.b}; }

  /// The matrix with `f` applied to its eigenvalues.
  template <class Function>
  Symmetric apply(Function f) const {
    const double spread = std::hypot(0.5 * (aa - bb), ab);
    const double high = f(0.5 * (aa + bb) + spread);
    const double low = f(0.5 * (aa + bb) - spread);
    const double slope = spread > 0 ? 0.5 * (high - low) / spread : 0;
    return {0.5 * (high + low + slope * (aa - bb)), slope * ab, 0.5 * (high + low - slope * (aa - bb))};
  }
};

struct PatchNode {
  int node = 0;  ///< Mirror images too.
  int ring = 0;
  Vec2 position;
  double squared_speed = 0;  ///< If the gas were at rest at the seed's pressure.
};

/// The velocity is gradient x (position - centre).
struct LinearFlow {
  Vec2 centre;
  Symmetric gradient;
  double offset = 0;  ///< The fitted squared speed at the centre, which corrects the seed's pressure.
};

class PatchFitter {
 public:
  PatchFitter(const Surface& surface, const SurfaceStencil& stencil, std::span<const WallSample> samples,
              std::span<const GasState> expanded, int seed, double scale)
      : surface_(surface),
        samples_(samples),
        expanded_(expanded),
        seed_(seed),
        plane_(stencil.planes[seed]),
        rest_(expanded[seed]),
        rim_speed_(scale * rim_mach * rest_.sound_speed) {
    const Box box = bounding_box(surface.nodes);
    const Curvature& curvature = surface.shapes[seed].curvature;
    const double flattest =
        surface.space == Space::planar ? curvature.first : std::min(curvature.first, curvature.second);
    radius_ = scale / std::max(flattest / rim_curvature_angle,
                               1 / (rim_share_of_width * std::max(box.high.y - box.low.y, box.high.z - box.low.z)));
    collect(stencil);
  }

  std::optional<StagnationPatch> fit(const FreeStream& stream) {
    std::optional<LinearFlow> flow;
    for (int pass = 0; pass < 3; ++pass) {
      flow = refit(flow);
      if (!flow) return std::nullopt;
    }
    // A wide patch over a lopsided peak, as on a wide cone at incidence, may put its centre far from it.
    if (norm(flow->gradient * flow->centre) > fastest_seed_mach * rest_.sound_speed || !flows_outward(*flow))
      return std::nullopt;
    return patch_of(*flow, stream);
  }

  /// From the sampled velocities in place of the pressures.
  std::optional<StagnationPatch> fit_velocities(const FreeStream& stream) const {
    LeastSquares problem(5);
    for (const PatchNode& node : nodes_) {
      const auto [a, b] = (1 / radius_) * node.position;
      const Vec2 velocity = sampled_velocity(node);
      const double weight = 1 - smoothstep(reach(node, std::nullopt), 0.5, 1);
      problem.add(std::array{1.0, 0.0, a, b, 0.0}, velocity.a, weight);
      problem.add(std::array{0.0, 1.0, 0.0, a, b}, velocity.b, weight);
    }
    const std::vector<double> c = problem.solve();
    const Symmetric gradient{c[2] / radius_, c[3] / radius_, c[4] / radius_};
    if (!(gradient.aa > 0 && gradient.aa * gradient.bb > square(gradient.ab))) return std::nullopt;
    const LinearFlow flow{-1 * (gradient.apply([](double value) { return 1 / value; }) * Vec2{c[0], c[1]}), gradient};
    if (norm(flow.centre) > 0.5 * radius_ || !flows_outward(flow)) return std::nullopt;
    return patch_of(flow, stream);
  }

 private:
  Vec2 sampled_velocity(const PatchNode& node) const {
    const Image& image = surface_.node_images[node.node];
    return plane_.components(image.reflection * samples_[image.origin].velocity);
  }

  StagnationPatch patch_of(const LinearFlow& flow, const FreeStream& stream) const {
    const Symmetric& gradient = flow.gradient;
    const double mean_gradient = (gradient.aa + gradient.bb) / (dimension(surface_.space) - 1);
    const double pressure = rest_.pressure - 0.5 * rest_.density * flow.offset;
    StagnationPatch patch{{surface_.nodes[seed_] + plane_.vector(flow.centre), pressure / stream.pitot.pressure,
                           mean_gradient / stream.speed},
                          misfit(flow)};
    for (const PatchNode& node : nodes_) {
      if (node.node >= surface_.solved_nodes || reach(node, flow) >= 1) continue;
      patch.rings = std::max(patch.rings, node.ring);
      const Vec3 velocity = plane_.vector(gradient * (node.position - flow.centre));
      patch.rim_mach = std::max(patch.rim_mach, norm(velocity) / rest_.sound_speed);
      patch.nodes.push_back({node.node,
                             turned(velocity, surface_.shapes[seed_].normal, surface_.shapes[node.node].normal),
                             1 - smoothstep(reach(node, flow), 0.4, 1)});
    }
    return patch;
  }

  /// Grows the patch ring by ring to a little beyond its rim, and widens the rim if it holds too few rings.
  void collect(const SurfaceStencil& stencil) {
    std::vector<bool> is_seen(surface_.nodes.size(), false);
    is_seen[seed_] = true;
    nodes_.push_back({seed_});
    for (int next = 0; next < count(nodes_); ++next) {
      const PatchNode from = nodes_[next];
      if (from.ring >= least_rings && reach(from, std::nullopt) > 1.2) continue;
      for (const int face : stencil.node_faces[from.node]) {
        for (const int node : surface_.faces[face]) {
          if (is_seen[node]) continue;
          is_seen[node] = true;
          nodes_.push_back({node, from.ring + 1, plane_.unrolled(surface_.nodes[node]),
                            2 * (rest_.enthalpy - expanded_[surface_.node_images[node].origin].enthalpy)});
        }
      }
    }
    double nearest_outer = 1e9;
    for (const PatchNode& node : nodes_) {
      if (node.ring == least_rings) nearest_outer = std::min(nearest_outer, reach(node, std::nullopt));
    }
    const double widening = std::clamp(nearest_outer / 0.8, 1.0, 1e3);
    radius_ *= widening;
    rim_speed_ *= widening;
  }

  /// 0 at the stagnation point and 1 on the rim.
  double reach(const PatchNode& node, const std::optional<LinearFlow>& flow) const {
    const Vec2 offset = flow ? node.position - flow->centre : node.position;
    const double speed = flow ? norm(flow->gradient * offset) : std::sqrt(std::max(0.0, node.squared_speed));
    return std::max(norm(offset) / radius_, speed / rim_speed_);
  }

  std::optional<LinearFlow> refit(const std::optional<LinearFlow>& earlier) const {
    double size = 0;
    for (const PatchNode& node : nodes_) size = std::max(size, norm(node.position));
    LeastSquares problem(6);
    for (const PatchNode& node : nodes_) {
      const auto [a, b] = (1 / size) * node.position;
      problem.add(std::array{1.0, a, b, a * a, 2 * a * b, b * b}, node.squared_speed,
                  1 - smoothstep(reach(node, earlier), 0.5, 1));
    }
    const std::vector<double> c = problem.solve();
    const Symmetric hessian{c[3], c[4], c[5]};
    const double trace = hessian.aa + hessian.bb;
    if (!(trace > 0)) return std::nullopt;
    // Along an attachment line one curvature is nil, and the centre stays at the seed in that direction.
    const Vec2 slope{c[1], c[2]};
    const Vec2 centre =
        -0.5 * (hessian.apply([&](double value) { return value > 1e-3 * trace ? 1 / value : 0; }) * slope);
    if (norm(centre) > 0.5) return std::nullopt;
    return LinearFlow{size * centre,
                      hessian.apply([&](double value) { return std::sqrt(std::max(value, 0.0)) / size; }),
                      c[0] + 0.5 * dot(slope, centre)};
  }

  /// The root mean square of the error in squared speed, over that of its fitted value.
  double misfit(const LinearFlow& flow) const {
    double errors = 0;
    double values = 0;
    for (const PatchNode& node : nodes_) {
      const double weight = 1 - smoothstep(reach(node, flow), 0.5, 1);
      const double fitted = square(norm(flow.gradient * (node.position - flow.centre)));
      errors += weight * square(fitted + flow.offset - node.squared_speed);
      values += weight * square(fitted);
    }
    return std::sqrt(errors / values);
  }

  /// A peak of pressure that the flow runs through, as in a compression corner, is no stagnation point.
  bool flows_outward(const LinearFlow& flow) const {
    double agreement = 0;
    double total = 0;
    for (const PatchNode& node : nodes_) {
      const Vec2 sampled = sampled_velocity(node);
      const Vec2 fitted = flow.gradient * (node.position - flow.centre);
      agreement += dot(sampled, fitted);
      total += norm(sampled) * norm(fitted);
    }
    return agreement > 0.7 * total;
  }

  const Surface& surface_;
  std::span<const WallSample> samples_;
  std::span<const GasState> expanded_;  ///< At each solved node, of the gas that is at rest at the seed.
  int seed_;
  TangentPlane plane_;
  GasState rest_;
  double rim_speed_;
  double radius_ = 0;
  std::vector<PatchNode> nodes_;
};

/// The patch at the usual scale, unless that fits badly and another fits clearly better. A wider one rises above the
/// noise that a jagged shock leaves in the pressure. A narrower one keeps clear of a change of shape, as where a blunt
/// cone's cap ends.
template <class Fit>
std::optional<StagnationPatch> best_patch(Fit fit_at_scale) {
  constexpr double good_misfit = 0.05;     // Meshes that follow the shock leave 0.02 or less on a round nose.
  constexpr double worst_misfit = 0.4;     // Beyond it the raw speeds are nearer the truth.
  constexpr int fewest_rings = 3;          // With fewer, anything fits.
  constexpr double least_rim_mach = 0.06;  // A fall in pressure of 0.25%. Below it the scheme's own error is fitted.
  std::optional<StagnationPatch> usual = fit_at_scale(1);
  if (usual && usual->misfit > worst_misfit) usual.reset();
  const auto best_of = [&](std::initializer_list<double> scales) {
    std::optional<StagnationPatch> best = usual;
    for (const double scale : scales) {
      if (best && best->misfit < good_misfit) break;
      std::optional<StagnationPatch> other = fit_at_scale(scale);
      if (other && other->rings >= fewest_rings && other->rim_mach >= least_rim_mach &&
          other->misfit < 0.75 * (best ? best->misfit : worst_misfit))
        best = std::move(other);
    }
    return best;
  };
  const std::optional<StagnationPatch> narrower = best_of({0.7, 0.5, 0.35, 0.25, 0.17, 0.12, 0.08});
  const std::optional<StagnationPatch> wider = best_of({1.5, 2, 2.5});
  if (!narrower && !wider) {  // On a coarse mesh the least patch still beats none.
    const std::optional<StagnationPatch> least = fit_at_scale(0.25);
    return least && least->misfit < 0.5 * worst_misfit ? least : std::nullopt;
  }
  return wider && (!narrower || wider->misfit < narrower->misfit) ? wider : narrower;
}

/// Newton's theory gives the whole windward line of a cone one pressure. If one node of it fits nothing, none does.
void cover_ridge(const SurfaceStencil& stencil, std::span<const WallSample> samples, int seed, std::set<int>& covered) {
  for (std::vector<int> open{seed}; !open.empty();) {
    const int node = open.back();
    open.pop_back();
    for (const Neighbour& other : stencil.neighbours[node]) {
      if (std::abs(samples[other.node].pressure / samples[seed].pressure - 1) < 1e-9 &&
          covered.insert(other.node).second)
        open.push_back(other.node);
    }
  }
}

/// Of the gas that is at rest at the seed, at each solved node's pressure.
std::vector<GasState> expanded_from(int seed, const Air& air, const FreeStream& stream,
                                    std::span<const WallSample> samples) {
  std::vector<double> pressures(samples.size());
  std::ranges::transform(samples, pressures.begin(), &WallSample::pressure);
  const std::vector<double> entropies(pressures.size(),
                                      air.entropy(air.at_enthalpy(pressures[seed], stream.pitot.enthalpy)));
  std::vector<GasState> expanded(samples.size());
  air.at_each({Given::entropy, pressures, entropies}, expanded);
  return expanded;
}

}  // namespace

std::optional<StagnationPatch> fit_plateau_patch(const Surface& surface, const SurfaceStencil& stencil, const Air& air,
                                                 const FreeStream& stream, std::span<const WallSample> samples) {
  constexpr double plateau_share_of_pitot = 0.97;
  constexpr double plateau_scale = 0.5;
  if (dimension(surface.space) < 3) return std::nullopt;
  int seed = -1;
  for (int node = 0; node < surface.solved_nodes; ++node) {
    if (surface.shapes[node].is_sharp || samples[node].pressure < plateau_share_of_pitot * stream.pitot.pressure)
      continue;
    if (seed < 0 || norm(samples[node].velocity) < norm(samples[seed].velocity)) seed = node;
  }
  if (seed < 0) return std::nullopt;
  const std::vector<GasState> expanded = expanded_from(seed, air, stream, samples);
  return PatchFitter(surface, stencil, samples, expanded, seed, plateau_scale).fit_velocities(stream);
}

std::vector<StagnationPatch> fit_stagnation_patches(const Surface& surface, const SurfaceStencil& stencil,
                                                    const Air& air, const FreeStream& stream,
                                                    std::span<const WallSample> samples) {
  std::vector<int> seeds;
  for (int node = 0; node < surface.solved_nodes; ++node) {
    const WallSample& sample = samples[node];
    const auto is_no_higher = [&](const Neighbour& other) {
      return samples[other.node].pressure <= sample.pressure && !surface.shapes[other.node].is_sharp;
    };
    // Newton's theory gives all of a flat face one pressure, and there is nothing to fit at any of its nodes.
    const auto is_lower = [&](const Neighbour& other) {
      return samples[other.node].pressure < (1 - 1e-12) * sample.pressure;
    };
    if (sample.pressure > least_share_of_pitot * stream.pitot.pressure &&
        norm(sample.velocity) < rim_mach * stream.pitot.sound_speed && !surface.shapes[node].is_sharp &&
        std::ranges::all_of(stencil.neighbours[node], is_no_higher) &&
        std::ranges::any_of(stencil.neighbours[node], is_lower)) {
      seeds.push_back(node);
    }
  }
  std::ranges::sort(seeds, std::greater{}, [&](int node) { return samples[node].pressure; });

  std::vector<StagnationPatch> patches;
  std::set<int> covered;
  std::set<int> taken_seeds;
  for (const int seed : seeds) {
    if (covered.contains(seed)) continue;
    const std::vector<GasState> expanded = expanded_from(seed, air, stream, samples);
    auto patch = best_patch(
        [&](double scale) { return PatchFitter(surface, stencil, samples, expanded, seed, scale).fit(stream); });
    // A recompression behind a nose is a peak of pressure too, and a patch round it finds the nose's flow once more.
    const auto is_taken = [&](const FittedVelocity& fitted) { return taken_seeds.contains(fitted.node); };
    if (!patch || std::ranges::any_of(patch->nodes, is_taken)) {
      cover_ridge(stencil, samples, seed, covered);
      continue;
    }
    for (const FittedVelocity& fitted : patch->nodes) covered.insert(fitted.node);
    taken_seeds.insert(seed);
    patches.push_back(std::move(*patch));
  }
  std::stable_partition(patches.begin(), patches.end(),
                        [](const StagnationPatch& patch) { return patch.point.pressure < 1.05; });
  return patches;
}

}  // namespace aeroheat
