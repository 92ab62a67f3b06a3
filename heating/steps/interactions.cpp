#include "heating/laws/interaction.hpp"
#include "heating/steps/steps.hpp"
#include "heating/validity.hpp"

// A layer follows a fall in pressure at once, and a rise only over many of its thicknesses. So each node is compared
// with the layer as it was ahead of any rise, and an interaction is wherever the two differ much.
namespace aeroheat {
namespace {

// Lengths in thicknesses of the layer ahead, chosen with the measurements of docs/accuracy.md in view.
constexpr double laminar_recovery_length = 40;
constexpr double turbulent_recovery_length = 20;
constexpr double overshoot_length = 4;
constexpr double bridged_length = 1.5;
constexpr double laminar_reach = 15;
constexpr double turbulent_reach = 7;
constexpr double overshoot_share = 0.6;

// The logarithms of the pressure ratios between which an interaction sets in.
constexpr double faintest_rise = 0.26;
constexpr double clear_rise = 0.7;
constexpr double least_corner_turn = radians(4);

/// A layer, in values that are blended along the wall.
struct LayerMemory {
  float log_pressure = 0;
  float log_film = 0;
  float thickness = 0;
  float mach = 0;
  float intermittency = 0;
  float recent_log_pressure = 0;  ///< With a shorter memory.
  float felt_log_pressure = 0;    ///< By the wall under a laminar layer, which bridges a corner.
  std::array<float, 3> normal{};

  void add(double share, const LayerMemory& other) {
    const auto part = static_cast<float>(share);
    for (const auto value :
         {&LayerMemory::log_pressure, &LayerMemory::log_film, &LayerMemory::thickness, &LayerMemory::mach,
          &LayerMemory::intermittency, &LayerMemory::recent_log_pressure, &LayerMemory::felt_log_pressure})
      this->*value += part * (other.*value);
    for (int k = 0; k < 3; ++k) normal[k] += part * other.normal[k];
  }
};

/// The turbulent form is within 6% of the simulations of Zhang, Duan and Choudhari at Mach 2.5 to 14.
double layer_thickness(const NodeHeating& node) {
  const double laminar = 5 * std::sqrt(node.growth) / node.reference.density;
  if (node.intermittency == 0) return laminar;
  const double density_ratio = node.edge.gas.density / node.turbulent_reference.density;
  return mix(laminar, 9.7 * node.layer.momentum_thickness * std::pow(density_ratio, 0.63), node.intermittency);
}

std::vector<LayerMemory> layers_ahead(const GrowthSweep& sweep, const std::vector<LayerMemory>& layers) {
  std::vector<LayerMemory> ahead = layers;
  sweep.settle([&](int node) {
    const Kinematics& motion = sweep[node];
    const auto& [a, b] = motion.upstream;
    const double rise =
        layers[node].log_pressure - a.share * ahead[a.index].log_pressure - b.share * ahead[b.index].log_pressure;
    // A sharp edge's values stand for both of its sides.
    if (motion.upstream_distance == 0 || rise < 0.01 || sweep[a.index].starts_layer || sweep[b.index].starts_layer)
      return std::exchange(ahead[node], layers[node]).log_pressure != layers[node].log_pressure;
    LayerMemory carried;
    carried.add(a.share, ahead[a.index]);
    carried.add(b.share, ahead[b.index]);
    const auto renewal_over = [&](double thicknesses) {
      return std::min(motion.upstream_distance / (thicknesses * carried.thickness), 0.2);
    };
    const double holds = smoothstep(rise, 0.01, 0.06) * smoothstep(carried.mach, 1.1, 1.5);
    const double renewal =
        mix(1.0, renewal_over(mix(laminar_recovery_length, turbulent_recovery_length, carried.intermittency)), holds);
    LayerMemory next;
    next.add(1 - renewal, carried);
    next.add(renewal, layers[node]);
    next.recent_log_pressure = static_cast<float>(mix<double>(carried.recent_log_pressure, layers[node].log_pressure,
                                                              std::max(renewal, renewal_over(overshoot_length))));
    const double following =
        motion.upstream_distance / (motion.upstream_distance + holds * bridged_length * carried.thickness);
    next.felt_log_pressure =
        std::min(layers[node].log_pressure,
                 static_cast<float>(mix<double>(carried.felt_log_pressure, layers[node].log_pressure, following)));
    return std::abs(std::exchange(ahead[node], next).log_pressure - next.log_pressure) > 1e-3;
  });
  return ahead;
}

/// 0 for an attached layer and 1 for one that is well separated.
double separation_share(const LayerMemory& ahead, double rise) {
  const double turbulent = smoothstep(rise - std::log(separating_pressure_ratio(ahead.mach)), -0.5, 0.3);
  return mix(smoothstep(rise, faintest_rise, 2 * clear_rise), turbulent, ahead.intermittency);
}

/// What an interaction sends upstream, through the slow part of the layer.
struct Influence {
  float reach = 0;  ///< [m]
  float high = 1;   ///< The film under the separated layer over the attached one, at most.
  unsigned flag = 0;
};

unsigned flag_of(const HeatedWall& wall, const OuterFlow& outer, int node, const LayerMemory& ahead) {
  const Vec3 before{ahead.normal[0], ahead.normal[1], ahead.normal[2]};
  const Vec3& normal = wall.surface.shapes[node].normal;
  return dot(unit(before) - normal, outer.stream.direction) > 0.5 * std::sin(least_corner_turn)
             ? doubt::corner
             : doubt::shock_impingement;
}

std::vector<Influence> spread_upstream(const HeatedWall& wall, const OuterFlow& outer,
                                       const std::vector<LayerMemory>& layers, const std::vector<LayerMemory>& ahead) {
  std::vector<Influence> influences(layers.size());
  for (auto node = outer.sweep.order().rbegin(); node != outer.sweep.order().rend(); ++node) {
    const LayerMemory& foot = ahead[*node];
    const double rise = layers[*node].log_pressure - foot.log_pressure;
    Influence& here = influences[*node];
    if (rise > 0.5 * (faintest_rise + clear_rise)) {
      const double separation = separation_share(foot, rise);
      const double reach =
          foot.thickness * mix(1.5, mix(laminar_reach, turbulent_reach, foot.intermittency), separation);
      const double plateau = std::min(std::exp(rise), plateau_pressure_ratio(foot.mach));
      here = {
          std::max(here.reach, static_cast<float>(reach)),
          std::max(here.high, static_cast<float>(mix(1.0, plateau, mix(0.3, 0.7, separation) * foot.intermittency))),
          flag_of(wall, outer, *node, foot)};
    }
    const Kinematics& motion = outer.sweep[*node];
    const auto left = static_cast<float>(here.reach - motion.upstream_distance);
    for (const auto& [from, share] : motion.upstream) {
      // The node next to the reach's end stands for part of it.
      if (here.reach > 0 && share > 0.1 && (influences[from].flag == 0 || influences[from].reach < left))
        influences[from] = {left, here.high, here.flag};
    }
  }
  return influences;
}

void heat_interaction(NodeHeating& node, const LayerMemory& here, const LayerMemory& ahead, const Kinematics& motion) {
  const double rise = here.log_pressure - ahead.log_pressure;
  const double strength = smoothstep(rise, faintest_rise, clear_rise);
  const double exponent = peak_heating_exponent(ahead.intermittency);
  const double attached = node.layer.film.coefficient;
  const double bridging =
      std::exp(exponent * (1 - ahead.intermittency) * (ahead.felt_log_pressure - here.log_pressure));
  const double by_law = std::exp(ahead.log_film + exponent * rise);
  const double freshness = smoothstep((here.log_pressure - ahead.recent_log_pressure) / rise, 0, 0.5);
  const double separated = ahead.intermittency * separation_share(ahead, rise);
  const double overshoot =
      separated > 0 ? std::pow(two_shock_gain(ahead.mach, std::exp(rise)), exponent * separated) : 1;
  // The measured peaks lie between those of one shock and of two.
  const double unseparated = std::max(attached, by_law);
  const double raised = unseparated * mix(1.0, overshoot, overshoot_share * freshness);
  const double best = mix(attached, bridging * raised, strength);
  // A laminar layer may turn turbulent where it reattaches.
  const double most = unseparated * overshoot * mix(1.6, 1.15, ahead.intermittency);
  const bool is_edge = motion.speed_along_edge > 0;
  node.interaction = {
      std::exp(rise),
      mix(1.0, is_edge ? 0.7 : mix(0.7, std::min(0.7, 0.5 * std::exp(ahead.log_film) / best), freshness), strength),
      mix(1.0, std::max(most / best, 1.0), strength)};
  node.layer.film.coefficient = best;
  node.layer.shear_stress *= best / attached;
}

}  // namespace

void heat_interactions(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes) {
  for (NodeHeating& node : nodes) node.interaction = {};
  if (!outer.has_compression) return;
  const std::vector<LayerMemory> layers = wall.from_all([&](int i) {
    const NodeHeating& node = nodes[i];
    const auto single = [](double value) { return static_cast<float>(value); };
    const float log_pressure = single(outer.log_pressures[wall.own.first + i]);
    const Vec3& normal = wall.shape(i).normal;
    // Nothing is carried out of a base, whose pressure is not the flow's.
    return LayerMemory{log_pressure,
                       single(std::log(node.layer.film.coefficient)),
                       single(layer_thickness(node)),
                       (node.doubts & doubt::base) != 0 ? 0 : single(node.edge.mach()),
                       single(node.intermittency),
                       log_pressure,
                       log_pressure,
                       {single(normal.x), single(normal.y), single(normal.z)}};
  });
  const std::vector<LayerMemory> ahead = layers_ahead(outer.sweep, layers);
  const std::vector<Influence> influences = spread_upstream(wall, outer, layers, ahead);
  for (int i = 0; i < wall.own.size; ++i) {
    const int index = wall.own.first + i;
    NodeHeating& node = nodes[i];
    if (layers[index].log_pressure - ahead[index].log_pressure > faintest_rise)
      heat_interaction(node, layers[index], ahead[index], outer.sweep[index]);
    if (influences[index].flag == 0) continue;
    node.doubts = (node.doubts & ~doubt::separation) | influences[index].flag;
    if (node.interaction.pressure_ratio > std::exp(clear_rise)) continue;
    node.interaction.high = std::max<double>(node.interaction.high, influences[index].high);
    node.interaction.low = std::min(node.interaction.low, mix(0.15, 0.6, node.intermittency));
  }
}

}  // namespace aeroheat
