#include "flight/entry/entry_flight.hpp"

#include <fmt/format.h>

#include <functional>
#include <iterator>
#include <stdexcept>
#include <utility>

#include "flight/anchors/flow_store.hpp"
#include "flight/entry/aerodynamics.hpp"
#include "flight/entry/entry_warnings.hpp"
#include "flight/entry/point_mass.hpp"
#include "flight/entry/trim.hpp"
#include "flight/march/coupled_wall.hpp"
#include "flight/march/march.hpp"
#include "flight/setup/zoning.hpp"

namespace aeroheat {
namespace {

constexpr int most_path_passes = 15;
constexpr double settled_airloads = 1e-3;  // their change in a pass, as a share, weighted by the gas that is met
constexpr int most_flow_plans = 3;
constexpr double furthest_from_plan = 0.6;  // in the widest steps between anchors
constexpr int most_mass_passes = 4;
constexpr double settled_mass = 0.05;  // a change of this share moves what ablates by as little, and the mass by 0.25%
constexpr double roughness_of_weighing = 10;

/// The flow for a state, and the stream that it belongs to.
using FlowSource = std::function<std::pair<FreeStream, SurfaceFlow>(const FlightState&)>;

void fly_into(FlownEntry& flown, Case& setup) {
  try {
    flown.path = fly(flown.entry, setup.planet, setup.air);
  } catch (const std::domain_error& error) {
    throw InputError(setup.flight_where, error.what());
  }
  setup.trajectory = flown.trajectory = trajectory_along(flown.path, flown.entry, setup.planet, setup.air);
}

/// Times between which the coefficients are nearly linear.
std::vector<double> airload_times(const Path& path, const Entry& entry) {
  std::vector<double> corners = entry.angle_of_attack.abscissae();
  for (const auto* table : {&entry.drag_coefficient, &entry.lift_to_drag}) {
    for (const double time : table->value_or(Table()).abscissae()) corners.push_back(time);
  }
  std::vector<double> times{0, path.points.back().time};
  std::ranges::copy_if(corners, std::back_inserter(times),
                       [&](double time) { return time > 0 && time < path.points.back().time; });
  const auto log_density = [](const PathPoint& p) {
    return std::log(p.dynamic_pressure / square(p.velocity + 1) + 1e-300);
  };
  // By the distance covered, so that the times move smoothly with the path.
  double covered = 0;
  for (int i = 1; i < count(path.points); ++i) {
    const PathPoint& a = path.points[i - 1];
    const PathPoint& b = path.points[i];
    const double step = std::max(
        {std::abs(log_density(b) - log_density(a)) / 0.8, std::abs(std::log((b.mach + 0.5) / (a.mach + 0.5))) / 0.14,
         std::abs(entry.angle_at(b.time, b.mach) - entry.angle_at(a.time, a.mach)) / radians(2)});
    if (covered + step >= 1) times.push_back(mix(a.time, b.time, (1 - covered) / step));
    covered = std::fmod(covered + step, 1);
  }
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

bool needs_forces(const Entry& entry, const Vehicle& vehicle) {
  return !entry.drag_coefficient || !(entry.lift_to_drag || vehicle.surface.space == Space::axisymmetric);
}

/// The vehicle's own, but for what the case gives in their place.
Aerodynamics::Coefficients overridden(Aerodynamics::Coefficients own, const Entry& entry, double time) {
  const double drag = entry.drag_coefficient ? (*entry.drag_coefficient)(time) : own.drag;
  if (entry.lift_to_drag) return {drag, drag * (*entry.lift_to_drag)(time), 0};
  return {drag, drag * own.lift / own.drag, drag * own.side_force / own.drag};
}

/// Renews the entry's airloads along its path, and returns how much they changed.
double renew_airloads(FlownEntry& flown, const Vehicle& vehicle, Aerodynamics& aerodynamics,
                      const FlowSource& flow_at) {
  Entry& entry = flown.entry;
  std::vector<Table::Point> drag;
  std::vector<Table::Point> lift;
  std::vector<Table::Point> side_force;
  for (const double time : airload_times(flown.path, entry)) {
    Aerodynamics::Coefficients own{.drag = 1};
    if (needs_forces(entry, vehicle)) {
      const auto [stream, flow] = flow_at(flown.trajectory.at(time));
      own = aerodynamics.forces(stream, flow);
    }
    if (!(own.drag > 0) || !std::isfinite(own.drag + own.lift + own.side_force))
      throw RunError(
          fmt::format("the vehicle has no drag at {:.4g} s; check its wall, or give 'flight.drag_coefficient'", time));
    const Aerodynamics::Coefficients used = overridden(own, entry, time);
    drag.push_back({time, used.drag});
    lift.push_back({time, used.lift});
    side_force.push_back({time, used.side_force});
  }
  const Airloads before = entry.airloads;
  entry.airloads = {vehicle.reference.area, Table(drag), Table(lift), Table(side_force), before.mass_lost};
  const Airloads& now = entry.airloads;
  double change = 0;
  double total = 0;
  for (int i = 1; i < count(flown.path.points); ++i) {
    const PathPoint& point = flown.path.points[i];
    const double weight = (point.time - flown.path.points[i - 1].time) * point.dynamic_pressure / (point.velocity + 1);
    const auto difference = [&](Table Airloads::*table) {
      return now.area * (now.*table)(point.time) - before.area * (before.*table)(point.time);
    };
    change += weight * std::hypot(difference(&Airloads::drag), difference(&Airloads::lift));
    total += weight * now.area * std::hypot(now.drag(point.time), now.lift(point.time));
  }
  return change / total;
}

/// Returns whether the path and its airloads came to agree.
bool iterate_path(const Communicator& communicator, FlownEntry& flown, Case& setup, const Vehicle& vehicle,
                  const FlowSource& flow_at) {
  Aerodynamics aerodynamics(communicator, setup, vehicle);
  for (int pass = 0; pass < most_path_passes; ++pass) {
    const double change = renew_airloads(flown, vehicle, aerodynamics, flow_at);
    fly_into(flown, setup);
    if (change < settled_airloads) return true;
  }
  return false;
}

/// Stands for the flight while there is none: hypersonic in a continuum, and through all its angles.
Trajectory stand_in_flight(const Case& setup, const Entry& entry, double trim_angle) {
  std::vector<double> angles{trim_angle, -trim_angle};
  if (!entry.trim) {
    angles = stations_of(entry.angle_of_attack);
    std::ranges::transform(angles, angles.begin(), entry.angle_of_attack);
  }
  const auto [lowest, highest] = std::ranges::minmax(angles);
  const FlightPoint point{.mach = 12, .ambient = {200, 220}, .angle_of_attack = lowest};
  return {setup.air, {point, {.time = 1, .mach = point.mach, .ambient = point.ambient, .angle_of_attack = highest}}};
}

void check_can_fly(const Entry& entry, const Case& setup, const Surface& surface) {
  if (surface.space == Space::planar)
    throw InputError(setup.flight_where,
                     "a planar body has no forces to fly on; use a whole vehicle, or give a 'trajectory'");
  if (!entry.trim) return;
  if (surface.space == Space::axisymmetric)
    throw InputError(setup.flight_where, "an axisymmetric mesh cannot be trimmed; use a 3D mesh");
  const auto [low, high] = bounding_box(surface.nodes);
  const double middle = 0.5 * (low.y + high.y);
  if (std::abs(setup.vehicle.centre_of_mass.value_or(Vec3{}).y - middle) > 2e-3 * (high.y - low.y)) {
    throw InputError(
        setup.vehicle.where,
        fmt::format("only pitch is trimmed, so 'centre_of_mass' must lie midway across the vehicle, at y = {:.4g} m; "
                    "give its offset in z",
                    std::abs(middle) < 1e-9 ? 0 : middle));
  }
}

FlownEntry estimate_alone(Entry entry, Case rough) {
  constexpr double widest_trim = radians(59);  // for a built-in shape, whose base is open
  const Communicator alone = Communicator::alone();
  rough.flow = {.model = FlowModel::newtonian};
  rough.heating.method = HeatingMethod::reference_enthalpy;
  rough.vehicle.resolution = Resolution::coarse;
  rough.probes.clear();
  rough.trajectory = stand_in_flight(rough, entry, widest_trim);
  const Vehicle vehicle = prepare_vehicle(alone, rough);
  check_can_fly(entry, rough, vehicle.surface);
  const FlightState typical = rough.trajectory.at(0);
  if (entry.trim) entry.trim = newtonian_trim(alone, rough, vehicle, typical, vehicle.walls ? pi : widest_trim + 1e-6);

  Progress silence;
  FlightFlow flow(alone, rough, vehicle, silence);
  const FlowSource flow_at = [&](const FlightState& state) { return std::pair{state.section, flow.at(state)}; };
  FlightState first = typical;
  first.angle_of_attack = entry.angle_at(0, typical.stream.mach());
  first.section.direction = first.stream.direction = wind_direction(first.angle_of_attack, 0);
  const auto guess = overridden(Aerodynamics(alone, rough, vehicle).forces(first.section, flow.at(first)), entry, 0);
  entry.airloads = {vehicle.reference.area, Table(guess.drag), Table(guess.lift)};
  FlownEntry flown{std::move(entry)};
  fly_into(flown, rough);
  iterate_path(alone, flown, rough, vehicle, flow_at);
  return flown;
}

void broadcast_table(const Communicator& communicator, Table& table) {
  std::vector<Table::Point> points;
  for (const double x : stations_of(table)) points.push_back({x, table(x)});
  communicator.broadcast(points);
  table = Table(points);
}

bool spans(const std::vector<FlightPlace>& places, const FlightPlace& place) {
  constexpr double slack = 3e-4;  // less than the lattice allows
  for (int k = 0; k < count(place); ++k) {
    const auto [low, high] = std::ranges::minmax(places, {}, [&](const FlightPlace& other) { return other.at(k); });
    if (place.at(k) < low.at(k) - slack || place.at(k) > high.at(k) + slack) return false;
  }
  return true;
}

/// Pushes out the extremes of a flight, so that the flow solutions span those of one near to it.
std::vector<FlightPoint> with_room(const Trajectory& trajectory, const Path& path) {
  std::vector<FlightPoint> points;
  std::vector<double> times;
  for (const FlightPoint& point : trajectory.points()) times.push_back(point.time);
  const auto mach_of = [](const FlightState& state) { return state.stream.mach(); };
  const auto pressure_of = [](const FlightState& state) { return state.stream.gas.pressure; };
  const auto [slowest, fastest] = std::ranges::minmax(trajectory.samples(), {}, mach_of);
  const auto [thinnest, densest] = std::ranges::minmax(trajectory.samples(), {}, pressure_of);
  times.insert(times.end(), {slowest.time, fastest.time, thinnest.time, densest.time});
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  const bool ends_slowest = path.ending == Ending::mach && slowest.time == trajectory.end();
  for (const double time : times) {
    const FlightState state = trajectory.at(time);
    const double mach = mach_of(state);
    const double slower = ends_slowest || time == 0 || mach < 1.2 ? mach : std::max(0.88 * mach, 1.2);
    const double pressure = pressure_of(state) * (time == 0               ? 1
                                                  : time == densest.time  ? 1.5
                                                  : time == thinnest.time ? 0.6
                                                                          : 1);
    points.push_back({.time = time,
                      .mach = time == fastest.time   ? 1.02 * mach
                              : time == slowest.time ? slower
                                                     : mach,
                      .altitude = state.altitude,
                      .ambient = {pressure, state.stream.gas.temperature},
                      .angle_of_attack = state.angle_of_attack});
  }
  return points;
}

}  // namespace

void estimate_entry(const Communicator& communicator, Entry entry, Case& setup) {
  communicator.on_root([&] { entry = estimate_alone(entry, setup).entry; });
  communicator.broadcast(entry.airloads.area);
  for (Table* table : {&entry.airloads.drag, &entry.airloads.lift, &entry.airloads.side_force})
    broadcast_table(communicator, *table);
  if (entry.trim) {
    broadcast_table(communicator, entry.trim->angle_of_attack);
    broadcast_table(communicator, entry.trim->moment_slope);
    communicator.broadcast(entry.trim->unstable_angle);
  }
  FlownEntry flown{std::move(entry)};
  fly_into(flown, setup);
  setup.entry = std::make_shared<const Entry>(std::move(flown.entry));
}

FlownCase::FlownCase(const Communicator& communicator, const Case& setup, const Vehicle& vehicle,
                     const FlowStore& store, const std::vector<ColumnSpec>& columns, Progress& progress)
    : communicator_(communicator), setup_(setup), vehicle_(vehicle), store_(store), progress_(progress) {
  if (!setup.entry) {
    solve_flow();
    return;
  }
  flown_ = std::make_shared<FlownEntry>(FlownEntry{*setup.entry});
  Entry& entry = flown_->entry;
  if (entry.trim) entry.trim = refined_trim(communicator, setup_, vehicle, *entry.trim, store, progress, spent_);
  fly_into(*flown_, setup_);
  plan_flow();
  settle_path();
  const bool ablates = setup.wall.ablates() || std::ranges::any_of(setup.zones, &Zone::ablates);
  for (int pass = 0; pass < most_mass_passes && ablates; ++pass) {
    const double before = entry.airloads.mass_lost(setup_.trajectory.end());
    entry.airloads.mass_lost = ablated_mass(columns);
    const double lost = entry.airloads.mass_lost(setup_.trajectory.end());
    if (lost > 0.9 * entry.mass) {
      throw InputError(setup.flight_where,
                       fmt::format("the wall loses {:.4g} kg, of a vehicle of {:.4g} kg; 'mass' is that of "
                                   "the whole vehicle, with its heat shield, so raise it",
                                   lost, entry.mass));
    }
    settle_path();
    if (std::abs(lost - before) < settled_mass * entry.mass) break;
  }
  flown_->warnings = warnings_of_entry(setup_, *flown_);
  if (!has_settled_) {
    flown_->warnings.emplace_back(
        "the path and the forces along it did not come to agree, as on the verge of skipping out; the path is rough");
  }
  setup_.entry = std::make_shared<const Entry>(entry);
}

FlowStatistics FlownCase::statistics() const {
  FlowStatistics all = flow_->statistics();
  add_spent(all, spent_);
  return all;
}

void FlownCase::solve_flow() {
  if (flow_) add_spent(spent_, flow_->statistics());
  flow_ = std::make_unique<FlightFlow>(communicator_, setup_, vehicle_, progress_, &store_);
  flow_->solve_anchors();
}

void FlownCase::plan_flow() {
  setup_.trajectory = planned_ = {setup_.air, with_room(flown_->trajectory, flown_->path), 0, setup_.planet.atmosphere};
  solve_flow();
  setup_.trajectory = flown_->trajectory;
}

void FlownCase::settle_path() {
  for (int plan = 1;; ++plan) {
    const AnchorLattice lattice(setup_.air, planned_);
    std::vector<FlightPlace> places;
    for (const FlightState& state : planned_.samples()) places.push_back(lattice.place_of(state));
    const auto nearest_to = [&](const FlightState& state) {
      const FlightPlace place = lattice.place_of(state);
      return std::ranges::min_element(places, {},
                                      [&](const FlightPlace& other) { return distance_between(place, other); });
    };
    const auto is_served = [&](const FlightState& state) {
      return setup_.flow.model != FlowModel::euler ||
             (spans(places, lattice.place_of(state)) &&
              distance_between(*nearest_to(state), lattice.place_of(state)) < furthest_from_plan);
    };
    has_settled_ = iterate_path(communicator_, *flown_, setup_, vehicle_, [&](const FlightState& state) {
      const FlightState& served = is_served(state) ? state : planned_.samples()[nearest_to(state) - places.begin()];
      return std::pair{served.section, flow_->at(served)};
    });
    if (setup_.flow.model != FlowModel::euler ||
        (std::ranges::all_of(setup_.trajectory.samples(), is_served) &&
         setup_.trajectory.slowest_solved_mach() == planned_.slowest_solved_mach()))
      break;
    progress_.note("The path has left the flow solutions, so they are planned again");
    plan_flow();
    if (plan < most_flow_plans) continue;
    has_settled_ = false;
    break;
  }
  time_the_flight(setup_);
}

Table FlownCase::ablated_mass(const std::vector<ColumnSpec>& columns) {
  progress_.note("Finding the mass that ablates");
  Case rough = setup_;
  rough.shape_change = false;
  rough.wall.tolerance = std::min(roughness_of_weighing * rough.wall.tolerance, 0.05);
  for (Zone& zone : rough.zones) zone.tolerance = std::min(roughness_of_weighing * zone.tolerance, 0.05);
  CoupledWall wall(communicator_, rough, vehicle_, *flow_, lay_out_wall(rough, columns));
  std::vector<Table::Point> lost;
  for (const Stop& stop : plan_stops(rough)) {
    while (wall.time() < stop.time) wall.advance(stop.time);
    store_.checkpoint().stop_if_asked(communicator_);
    const CoupledWall::MassBalance balance = wall.mass_balance();
    lost.push_back({stop.time, balance.gas + balance.solid});
  }
  return Table(lost);
}

}  // namespace aeroheat
