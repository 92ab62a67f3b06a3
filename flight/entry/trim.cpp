#include "flight/entry/trim.hpp"

#include <fmt/format.h>

#include <array>
#include <iterator>
#include <map>
#include <utility>

#include "flight/entry/aerodynamics.hpp"

namespace aeroheat {
namespace {

constexpr double trim_scan_step = radians(2);
constexpr double trim_probe = radians(1);  // either way, for a slope
constexpr double trim_tolerance = radians(0.1);
constexpr double longest_trim_step = radians(5);
constexpr double trim_mach_ratio = 2.5;  // at most, from one solved trim to the next
constexpr int most_trim_steps = 6;

struct Balance {
  double angle = 0;
  double slope = 0;
};

/// The pitching moment at any angle, in the gas and at the speed of a state.
class MomentGauge {
 public:
  MomentGauge(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, const FlowStore* store,
              Progress& progress)
      : communicator_(communicator),
        held_(setup),
        vehicle_(vehicle),
        store_(store),
        progress_(progress),
        aerodynamics_(communicator, setup, vehicle) {}

  double operator()(const FlightState& state, double angle) {
    const GasState& gas = state.stream.gas;
    held_.trajectory = {
        held_.air,
        {{.velocity = state.stream.speed, .ambient = {gas.pressure, gas.temperature}, .angle_of_attack = angle}}};
    FlightFlow flow(communicator_, held_, vehicle_, progress_, store_);
    const FlightState turned = held_.trajectory.at(0);
    const double moment = aerodynamics_.pitching_moment(turned.stream, flow.at(turned));
    add_spent(spent, flow.statistics());
    return moment;
  }

  FlowStatistics spent;

 private:
  Communicator communicator_;
  Case held_;
  const Vehicle& vehicle_;
  const FlowStore* store_;
  Progress& progress_;
  Aerodynamics aerodynamics_;
};

/// By secants. The slope is taken only over a span that the solver's noise cannot upset.
Balance settle_balance(MomentGauge& moment_at, const FlightState& state, Balance balance, const SourceLocation& where) {
  const double first_angle = balance.angle;
  double moment = moment_at(state, first_angle);
  for (int step = 0; step < most_trim_steps; ++step) {
    double change = std::clamp(-moment / balance.slope, -longest_trim_step, longest_trim_step);
    if (step > 0 && std::abs(change) < 5 * trim_tolerance) return {balance.angle + change, balance.slope};
    if (step == 0) change = std::copysign(std::max(std::abs(change), trim_probe), change);
    const double before = std::exchange(moment, moment_at(state, balance.angle += change));
    balance.slope = (moment - before) / change;
  }
  throw RunError(
      placed(where, fmt::format("at Mach {:.3g} the Euler solutions have no trim near {:.3g} deg; move "
                                "'vehicle.centre_of_mass', end sooner with 'until', or give 'angle_of_attack'",
                                state.stream.mach(), degrees(first_angle))));
}

}  // namespace

void add_spent(FlowStatistics& total, const FlowStatistics& part) {
  total.anchors.insert(total.anchors.begin(), part.anchors.begin(), part.anchors.end());
  total.work.residual_evaluations += part.work.residual_evaluations;
  total.work.seconds += part.work.seconds;
  total.seconds += part.seconds;
  total.reused += part.reused;
}

Trim newtonian_trim(const Communicator& communicator, const Case& setup, const Vehicle& vehicle,
                    const FlightState& state, double widest_angle) {
  Progress silence;
  MomentGauge moment_at(communicator, setup, vehicle, nullptr, silence);
  const auto balance_between = [&](double from, double from_moment, double to, double to_moment) {
    for (int pass = 0; pass < 6; ++pass) {
      const double middle = 0.5 * (from + to);
      const double moment = moment_at(state, middle);
      const bool is_beyond = (moment > 0) == (to_moment > 0);
      (is_beyond ? to : from) = middle;
      (is_beyond ? to_moment : from_moment) = moment;
    }
    double angle = mix(from, to, from_moment / (from_moment - to_moment));
    if (std::abs(angle) < 0.5 * trim_tolerance) angle = 0;
    return Balance{angle,
                   (moment_at(state, angle + trim_probe) - moment_at(state, angle - trim_probe)) / (2 * trim_probe)};
  };
  // Outwards on both sides by turns, from a first span that has nose first in its middle.
  std::optional<Balance> nearest;
  std::array<double, 2> moments{moment_at(state, -0.5 * trim_scan_step), moment_at(state, 0.5 * trim_scan_step)};
  std::optional<Balance> found;
  if ((moments[0] > 0) != (moments[1] > 0))
    found = nearest = balance_between(-0.5 * trim_scan_step, moments[0], 0.5 * trim_scan_step, moments[1]);
  for (int span = 0; !(found && found->slope < 0); ++span) {
    const int steps = span / 2;
    const double way = span % 2 == 0 ? -1 : 1;
    const double from = way * (steps + 0.5) * trim_scan_step;
    const double to = from + way * trim_scan_step;
    if (std::abs(to) > widest_angle) break;
    double& moment = moments.at(span % 2);
    const double before = std::exchange(moment, moment_at(state, to));
    if ((before > 0) == (moment > 0)) continue;
    found = balance_between(from, before, to, moment);
    if (!nearest) nearest = found;
  }
  if (!found || !nearest) {
    throw InputError(
        setup.flight_where,
        fmt::format("the vehicle has no trim within {:.0f} deg of nose first; move 'vehicle.centre_of_mass' "
                    "forwards or towards the axis, or give 'angle_of_attack' as a number",
                    degrees(widest_angle)));
  }
  const Balance chosen = found->slope < 0 ? *found : *nearest;
  return {Table(chosen.angle), Table(chosen.slope),
          chosen.angle != nearest->angle ? std::optional(nearest->angle) : std::nullopt};
}

Trim refined_trim(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, const Trim& first,
                  const FlowStore& store, Progress& progress, FlowStatistics& spent) {
  // A body of revolution that flies nose first has no mesh for another angle.
  if (vehicle.surface.space == Space::axisymmetric) return first;
  const std::vector<FlightState>& samples = setup.trajectory.samples();
  const auto pressure_of = [](const FlightState& state) { return state.stream.dynamic_pressure(); };
  const auto mach_of = [](const FlightState& state) { return state.stream.mach(); };
  const double least_pressure = 0.02 * pressure_of(std::ranges::max(samples, {}, pressure_of));
  std::vector<FlightState> loaded;
  std::ranges::copy_if(samples, std::back_inserter(loaded), [&](const FlightState& state) {
    return pressure_of(state) > least_pressure && mach_of(state) > 1.5;
  });
  if (loaded.empty()) return first;
  const double fastest = mach_of(std::ranges::max(loaded, {}, mach_of));
  const double ratio = mach_of(std::ranges::min(loaded, {}, mach_of)) / fastest;
  const int intervals = static_cast<int>(std::ceil(std::log(1 / ratio) / std::log(trim_mach_ratio) - 0.1));

  progress.note("Trim");
  MomentGauge moment_at(communicator, setup, vehicle, &store, progress);
  Balance balance{first.angle_of_attack(0), first.moment_slope(0)};
  const bool is_nose_first = balance.angle == 0;
  std::map<double, Balance> by_mach;
  for (int station = 0; station <= intervals; ++station) {
    const double mach = fastest * std::pow(ratio, 1.0 * station / std::max(intervals, 1));
    const FlightState& state = *std::ranges::min_element(
        loaded, {}, [&](const FlightState& other) { return std::abs(mach_of(other) - mach); });
    balance = settle_balance(moment_at, state, balance, setup.flight_where);
    if (is_nose_first && std::abs(balance.angle) < 2 * trim_tolerance) balance.angle = 0;
    by_mach[mach_of(state)] = balance;
    progress.note(fmt::format("  at Mach {:.3g} it trims at {:.3g} deg", mach_of(state), degrees(balance.angle)));
  }
  add_spent(spent, moment_at.spent);
  std::vector<Table::Point> angles;
  std::vector<Table::Point> slopes;
  for (const auto& [mach, found] : by_mach) {
    angles.push_back({mach, found.angle});
    slopes.push_back({mach, found.slope});
  }
  return {Table(angles), Table(slopes), first.unstable_angle};
}

}  // namespace aeroheat
