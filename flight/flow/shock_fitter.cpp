#include "flight/flow/shock_fitter.hpp"

#include "core/errors.hpp"
#include "core/table.hpp"

namespace aeroheat {
namespace {

constexpr int most_scouting_rounds = 12;
constexpr int most_fits = 3;
constexpr int most_final_rounds = 5;
constexpr double close_enough_misfit = 0.15;
constexpr double viscous_tip_share = 0.05;    // of the length
constexpr double spare_layers = 3.5;          // between the shock and the outer boundary
constexpr double highest_shock_share = 0.86;  // of the layers

RayMeshPlan with_tip_for(RayMeshPlan plan, const FreeStream& stream) {
  const Meridian& meridian = plan.body.meridian;
  const double windward_slope = meridian.nose().slope + std::acos(stream.direction.x);
  plan.stations.fan =
      meridian.is_sharp() && windward_slope > 1.15 * detachment_angle(plan.body.revolved, stream.mach());
  return plan;
}

RayMeshPlan scouting_plan(RayMeshPlan plan) {
  plan.stations.refinement = plan.is_3d() ? 0.4 : 0.6;
  plan.layers = plan.is_3d() ? 16 : 22;
  return plan;
}

std::vector<Vec2> panel_places(const RayMesh& ray_mesh) {
  std::vector<Vec2> places(ray_mesh.panels().size());
  for (int panel = 0; panel < count(places); ++panel) places[panel] = ray_mesh.place_of(panel);
  return places;
}

}  // namespace

double ShockFitter::Attempt::distance_on(int ray, double layer) const {
  if (!has_wall_layers()) return ray_mesh.distance_along(ray, heights[ray], layer / layers());
  const int below = std::clamp(static_cast<int>(layer), 0, layers() - 1);
  return mix(crowded[ray][below], crowded[ray][below + 1], layer - below);
}

double ShockFitter::Attempt::distance(int panel, double layer) const {
  double sum = 0;
  for (const int ray : ray_mesh.panels()[panel]) sum += distance_on(ray, layer);
  return sum / count(ray_mesh.panels()[panel]);
}

std::vector<double> ShockFitter::Attempt::cell_distances() const {
  const int layers = this->layers();
  std::vector<double> distances(static_cast<std::size_t>(ray_mesh.panels().size()) * layers);
  std::vector<double> on_rays(heights.size());
  for (int layer = 0; layer < layers; ++layer) {
    for (int ray = 0; ray < count(on_rays); ++ray) on_rays[ray] = distance_on(ray, layer + 0.5);
    for (int panel = 0; panel < ray_mesh.panels().size(); ++panel)
      distances[panel * layers + layer] = ray_mesh.panel_mean(panel, on_rays);
  }
  return distances;
}

ShockFitter::ShockFitter(const Communicator& communicator, const RayMeshPlan& plan, const Air& air,
                         const FreeStream& stream, SolveRound solve)
    : communicator_(communicator),
      plan_(with_tip_for(plan, stream)),
      air_(air),
      stream_(stream),
      solve_(std::move(solve)),
      envelope_(plan_, stream.mach(), stream.direction),
      sting_end_(envelope_.subsonic_reach()) {
  int fits = 0;
  for (int round = 0; round < most_scouting_rounds; ++round) {
    const Verdict verdict = try_plan(scouting_plan(plan_), true).first;
    if (verdict.holds_flow && (verdict.misfit < close_enough_misfit || ++fits == most_fits)) break;
    if (!verdict.is_detached) continue;
    plan_.stations.fan = true;
    envelope_ = ShockEnvelope(plan_, stream.mach(), stream.direction);
    last_.reset();
    is_cold_ = true;
  }
}

ShockFitter::Attempt ShockFitter::lay_out(RayMeshPlan plan) const {
  plan.stations.sting_end = sting_end_;
  Attempt attempt{RayMesh(plan)};
  attempt.shock = envelope_.distances(attempt.ray_mesh);
  attempt.heights =
      envelope_.heights(attempt.ray_mesh, attempt.shock, std::min(1 - spare_layers / plan.layers, highest_shock_share));
  return attempt;
}

Mesh ShockFitter::fitted_mesh() const {
  const Attempt attempt = lay_out(plan_);
  return attempt.ray_mesh.extrude(attempt.heights);
}

/// Each column takes after the nearest old one, stretched so that their shocks meet.
std::vector<Primitive> ShockFitter::carry_over(const Attempt& from, const Attempt& to) {
  const std::vector<Vec2> old_places = panel_places(from.ray_mesh);
  const int old_layers = from.layers();
  const std::vector<double> old_distances = from.cell_distances();
  const std::vector<double> distances = to.cell_distances();
  std::vector<Primitive> states;
  states.reserve(distances.size());
  for (int panel = 0; panel < to.ray_mesh.panels().size(); ++panel) {
    const Vec2 place = to.ray_mesh.place_of(panel);
    const auto nearest =
        std::ranges::min_element(old_places, {}, [&](const Vec2& old) { return dot(old - place, old - place); });
    const int source = static_cast<int>(nearest - old_places.begin());
    const double stretch = from.ray_mesh.panel_mean(source, from.shock) / to.ray_mesh.panel_mean(panel, to.shock);
    const auto old_column = std::span(old_distances).subspan(static_cast<std::size_t>(source) * old_layers, old_layers);
    for (int layer = 0; layer < to.layers(); ++layer) {
      const auto [below, share] = bracket(old_column, stretch * distances[states.size()]);
      const Primitive& a = from.state(source, below);
      const Primitive& b = from.state(source, below + 1);
      states.push_back(
          {mix(a.density, b.density, share), mix(a.velocity, b.velocity, share), mix(a.pressure, b.pressure, share)});
    }
  }
  return states;
}

std::optional<double> ShockFitter::find_shock(const Attempt& attempt, int panel, double expected) const {
  const int layers = attempt.layers();
  std::vector<double> excess(layers);
  for (int layer = 0; layer < layers; ++layer)
    excess[layer] = std::abs(attempt.state(panel, layer).pressure / stream_.gas.pressure - 1);
  const double strongest = std::ranges::max(excess);
  if (strongest < 0.01) return expected;

  // The fractional layer at which the disturbance, seen from outside, first reaches a level.
  const auto first_reaches = [&](double level) -> double {
    int layer = layers - 1;
    while (excess[layer] < level) --layer;
    return layer + 1 == layers ? layers : layer + 0.5 + (excess[layer] - level) / (excess[layer] - excess[layer + 1]);
  };
  const double faint = std::clamp(0.04 * strongest, 0.004, 0.04);
  const double foot = first_reaches(faint);
  const int under_foot = nearest_int(foot);
  const double jump = *std::max_element(excess.begin() + std::max(0, under_foot - 4), excess.begin() + under_foot);
  // The smeared foot of a weak shock may reach the boundary with no harm.
  if (excess.back() >= std::max(faint, std::min(0.2 * jump, 0.15))) return std::nullopt;
  return attempt.distance(panel, std::max(first_reaches(std::max(faint, 0.5 * jump)), foot - 2));
}

bool ShockFitter::opens_wide(const Attempt& attempt) {
  const RayMesh& ray_mesh = attempt.ray_mesh;
  for (int ray = 0; ray < count(ray_mesh.rays()); ++ray) {
    const Ray& line = ray_mesh.rays()[ray];
    if (line.station_index == 1 &&
        line.foot.slope + std::atan2(attempt.heights[ray], line.station.arc_length) > radians(80))
      return true;
  }
  return false;
}

bool ShockFitter::has_subsonic_outflow(const Attempt& attempt) const {
  for (int panel = 0; panel < attempt.ray_mesh.panels().size(); ++panel) {
    // The cells on the wall carry the scheme's own losses.
    for (int layer = 2; layer < attempt.ray_mesh.plan().layers && attempt.ray_mesh.is_last_row(panel); ++layer) {
      const Primitive& state = attempt.state(panel, layer);
      if (norm(state.velocity) < air_.at_density(state.pressure, state.density).sound_speed) return true;
    }
  }
  return false;
}

ShockFitter::Verdict ShockFitter::learn_from(Attempt& attempt) {
  const RayMesh& ray_mesh = attempt.ray_mesh;
  const std::vector<double> before = attempt.shock;
  Verdict verdict;
  std::vector<double> found(ray_mesh.panels().size());
  std::optional<double> first_touch;
  // At a sharp tip the boundary layer outgrows any cone. Its shock leaves the mesh there, and does not come back.
  const auto is_at_viscous_tip = [&](int ray) {
    return attempt.has_wall_layers() && plan_.is_conical() &&
           ray_mesh.rays()[ray].station.arc_length < viscous_tip_share * plan_.body.meridian.length();
  };
  for (int panel = 0; panel < count(found); ++panel) {
    auto shock = find_shock(attempt, panel, ray_mesh.panel_mean(panel, before));
    if (!shock && is_at_viscous_tip(ray_mesh.panels()[panel].front()))
      shock = attempt.distance(panel, attempt.layers());
    // A shock that clings to the tip after all would shrink the fan to nothing.
    found[panel] = std::max(shock.value_or(0), plan_.stations.fan ? 0.02 * plan_.body.meridian.length() : 0);
    const double coordinate = ray_mesh.rays()[ray_mesh.panels()[panel].front()].station.coordinate;
    if (!shock) first_touch = std::min(first_touch.value_or(coordinate), coordinate);
  }

  // Behind a shock that the boundary cuts off, nothing is worth fitting.
  if (first_touch) {
    envelope_.widen_from(*first_touch);
    verdict = {.holds_flow = false, .is_detached = plan_.is_conical() && *first_touch == 0 && opens_wide(attempt)};
  } else {
    envelope_.fit(ray_mesh, found);
  }
  attempt.shock = envelope_.distances(ray_mesh);
  const std::vector<double>& after = attempt.shock;
  for (int ray = 0; ray < count(after); ++ray) {
    if (before[ray] > 0 && !is_at_viscous_tip(ray))
      verdict.misfit = std::max(verdict.misfit, std::abs(std::log(after[ray] / before[ray])));
  }
  if (!attempt.has_wall_layers() && has_subsonic_outflow(attempt)) {
    const Ray& last = ray_mesh.rays().back();
    sting_end_ = last.foot.x + last.foot.r + 0.3 * after.back();
    verdict.holds_flow = false;
  }
  return verdict;
}

std::pair<ShockFitter::Verdict, FittedFlow> ShockFitter::try_plan(const RayMeshPlan& plan, bool is_rough) {
  FittingRound round{.is_cold = std::exchange(is_cold_, false), .is_rough = is_rough};
  communicator_.on_root([&] {
    Attempt next = lay_out(plan);
    round.mesh = next.ray_mesh.extrude(next.heights);
    if (last_) round.first_guess = carry_over(*last_, next);
    last_ = std::move(next);
  });
  FittedFlow flow = solve_(std::move(round));
  std::vector<Primitive> states = flow.gathered_states();
  Verdict verdict;
  communicator_.on_root([&] {
    last_->states = std::move(states);
    verdict = learn_from(*last_);
  });
  communicator_.broadcast(verdict);
  return {verdict, std::move(flow)};
}

ShockFitter::Layered ShockFitter::lay_out_layers(double scale, const Crowding& crowding) {
  RayMeshPlan plan = plan_;
  plan.stations.refinement *= scale;
  // The wall's layers serve the inner part of the flow, so those of the plan need not keep pace.
  plan.layers = nearest_int(plan.layers * std::min(scale, std::sqrt(scale)));
  Attempt next = lay_out(plan);
  const RayMesh& ray_mesh = next.ray_mesh;
  std::vector<double> first_heights(next.heights.size());
  for (int ray = 0; ray < count(first_heights); ++ray)
    first_heights[ray] =
        crowding.first_height(ray_mesh.point_on(ray, 0), unit(ray_mesh.point_on(ray, 1) - ray_mesh.point_on(ray, 0)));
  const int added = layers_to_add(next.heights, first_heights, crowding.growth);
  Jagged<double> crowded;
  std::vector<double> plain(plan.layers + 1);
  for (int ray = 0; ray < count(first_heights); ++ray) {
    for (int layer = 0; layer <= plan.layers; ++layer) plain[layer] = next.distance_on(ray, layer);
    crowded.push_back(crowd_column(plain, added, first_heights[ray]));
  }
  next.crowded = std::move(crowded);
  Layered result{{ray_mesh.extrude(next.layers(), [&](int ray, int layer) { return next.crowded[ray][layer]; })},
                 ray_mesh.surface(),
                 carry_over(last_.value(), next)};
  std::vector<int> line(next.layers());
  for (int panel = 0; panel < ray_mesh.panels().size(); ++panel) {
    std::iota(line.begin(), line.end(), panel * next.layers());
    result.layered.lines.push_back(line);
  }
  last_ = std::move(next);
  return result;
}

bool ShockFitter::learn_from_layers(std::vector<Primitive> states, bool must_fit) {
  last_.value().states = std::move(states);
  const Verdict verdict = learn_from(*last_);
  return verdict.holds_flow && (!must_fit || verdict.misfit < 2 * close_enough_misfit);
}

FittedFlow ShockFitter::solve() {
  for (int round = 0; round < most_final_rounds; ++round) {
    if (auto [verdict, flow] = try_plan(plan_, false); verdict.holds_flow) return std::move(flow);
  }
  throw RunError(
      "the mesh could not be grown to hold the bow shock and a supersonic outflow; supply a mesh of your own, or "
      "take a first look with 'flow.model: newtonian'");
}

}  // namespace aeroheat
