#include "io/study/shared_flows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "flight/anchors/anchor_plan.hpp"
#include "flight/anchors/flow_store.hpp"

namespace aeroheat {
namespace {

/// If this is wrong, a run solves its own flow: it costs time, and changes no result.
bool spares_flow(const Variable& variable) {
  const auto is_any_of = [&](std::initializer_list<std::string_view> patterns) {
    return std::ranges::any_of(patterns, [&](auto pattern) { return matches_pattern(pattern, variable.path); });
  };
  return is_any_of({"wall.*", "heating*", "materials*", "probes*", "output*", "name"}) &&
         !is_any_of({"wall.zones", "wall.zones.?", "wall.zones.*.where*"});
}

bool moves_flight(const Variable& variable) { return variable.is_sampled && !spares_flow(variable); }

bool is_same_condition(const FlightState& a, const FlightState& b) {
  const auto gap = [](double x, double y) { return std::abs(x / y - 1); };
  return std::max({gap(a.stream.speed, b.stream.speed), gap(a.stream.gas.pressure, b.stream.gas.pressure),
                   gap(a.stream.gas.temperature, b.stream.gas.temperature),
                   norm(a.stream.direction - b.stream.direction)}) < 1e-12;
}

/// For each sample, the sum of its squared distances from the middle, in standard deviations.
std::vector<double> remoteness_of_samples(const Study& study) {
  std::vector<double> remoteness(study.samples);
  for (const Variable& variable : study.variables) {
    if (!moves_flight(variable)) continue;
    std::vector<double> values;
    for (const Setting& setting : variable.settings) values.push_back(std::stod(setting.text));
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / study.samples;
    for (double& value : values) value = square(value - mean);
    const double variance = std::accumulate(values.begin(), values.end(), 0.0) / study.samples;
    for (int k = 0; k < study.samples && variance > 0; ++k) remoteness[k] += values[k] / variance;
  }
  return remoteness;
}

/// A store with no checkpoint behind it.
struct BareStore {
  BareStore(const Communicator& team, const Case& setup, const Vehicle& vehicle)
      : checkpoint(team, setup, vehicle, {}, false, silence), store(team, setup, vehicle, checkpoint) {}

  Progress silence;
  Checkpoint checkpoint;
  FlowStore store;
};

}  // namespace

SharedFlows::SharedFlows(const Communicator& world, const Study& study, std::filesystem::path folder,
                         VehicleCache& vehicles)
    : study_(study), folder_(std::move(folder)) {
  world.on_root([&] {
    find_flights();
    find_families();
    for (int family = 0; family < count(family_keys_); ++family) plan_family(family, vehicles);
  });
  world.broadcast(flight_of_run_);
  world.broadcast(flights_);
  world.broadcast(family_keys_);
  world.broadcast(solutions_);
  world.broadcast(needs_);
  world.broadcast(offers_);
  world.broadcast(scouts_);
}

void SharedFlows::find_flights() {
  std::map<std::vector<int>, int> known;
  for (int run = 0; run < study_.runs(); ++run) {
    std::vector<int> settings;
    for (const Variable& variable : study_.variables) {
      if (!spares_flow(variable)) settings.push_back(variable.index_in(run));
    }
    const int flight = known.emplace(settings, count(known)).first->second;
    flight_of_run_.push_back(flight);
    flights_.resize(known.size());
    ++flights_[flight].runs;
  }
}

void SharedFlows::find_families() {
  struct Family {
    int first_run = 0;
    int runs = 0;
    std::vector<int> flights;
  };
  std::map<std::string, Family> families;
  // Reading an entry flies it, so the samples of one flight are taken on trust to be of the first one's family.
  const bool moves_only_flight = std::ranges::all_of(study_.variables, [](const Variable& variable) {
    return !moves_flight(variable) || matches_pattern("flight.*", variable.path);
  });
  std::map<int, std::string> entry_keys;  // By the point of the grid.
  const auto key_of = [&](int run) -> std::string {
    if (const auto known = entry_keys.find(run / study_.samples); known != entry_keys.end()) return known->second;
    const Case setup = study_.case_of(run);
    std::string key = setup.flow.model != FlowModel::euler ? ""
                      : has_ray_mesh(setup)                ? prepare_vehicle(Communicator::alone(), setup).flow_key
                                                           : shape_key_of(setup);
    if (!key.empty())
      key += fmt::format("_{}", setup.flow.max_iterations);  // One limit may fail where another does not.
    if (setup.entry && moves_only_flight) entry_keys[run / study_.samples] = key;
    return key;
  };
  for (int run = 0; run < study_.runs(); ++run) {
    Flight& flight = flights_[flight_of_run_[run]];
    if (flight.first_run >= 0) continue;
    try {
      Family& family = families.try_emplace(key_of(run), Family{run}).first->second;
      family.flights.push_back(flight_of_run_[run]);
      family.runs += flight.runs;
      flight.first_run = run;
    } catch (const InputError&) {  // Its row will say so.
    } catch (const RunError&) {
    }
  }
  for (const auto& [key, family] : families) {
    if (key.empty() || family.runs == 1) continue;
    for (const int flight : family.flights) flights_[flight].family = count(family_keys_);
    family_keys_.push_back(key);
    family_runs_.push_back(family.first_run);
  }
}

void SharedFlows::offer_stored(int family, const Case& setup, VehicleCache& vehicles) {
  const Communicator alone = Communicator::alone();
  const BareStore bare(alone, setup, vehicles.vehicle_of(alone, setup));
  std::erase_if(offers_, [&](const Offer& offer) { return offer.family == family; });
  for (const FlightState& condition : bare.store.offered()) offers_.push_back({family, -1, condition});
}

void SharedFlows::hear_from(int scout, const Communicator& world, VehicleCache& vehicles) {
  world.on_root([&] {
    const int family = flights_[flight_of_run_[scout]].family;
    Case setup = study_.case_of(family_runs_[family]);
    use_database(family, setup);
    offer_stored(family, setup, vehicles);
  });
  world.broadcast(offers_);
}

void SharedFlows::plan_family(int family, VehicleCache& vehicles) {
  std::vector<int> flights;
  for (int flight = 0; flight < count(flights_); ++flight) {
    if (flights_[flight].family == family) flights.push_back(flight);
  }
  const std::vector<double> remoteness = remoteness_of_samples(study_);
  std::ranges::stable_sort(flights, {},
                           [&](int flight) { return -remoteness[flights_[flight].first_run % study_.samples]; });
  const bool interpolates = std::ranges::any_of(study_.variables, moves_flight);

  const Case first = study_.case_of(family_runs_[family]);
  if (!first.flow.database.empty()) offer_stored(family, first, vehicles);
  std::vector<FlightState> offered;
  for (const Offer& offer : offers_) {
    if (offer.family == family) offered.push_back(offer.condition);
  }
  if (first.entry) {
    const int scouts =
        interpolates ? 2 + 2 * static_cast<int>(std::ranges::count_if(study_.variables, moves_flight)) : 0;
    for (int k = 0; k < std::min(scouts, count(flights) - 1); ++k) scouts_.push_back(flights_[flights[k]].first_run);
    return;
  }
  const int first_solution = count(solutions_);
  for (const int flight : flights) {
    const Case setup = study_.case_of(flights_[flight].first_run);
    const AnchorPlan plan(setup.air, setup.trajectory, offered);
    for (const AnchorKey& key : plan.route()) {
      if (key[0] < 0) continue;  // One of those offered.
      const FlightState condition = plan.condition(key);
      const auto same = std::find_if(solutions_.begin() + first_solution, solutions_.end(), [&](const Solution& each) {
        return is_same_condition(each.condition, condition);
      });
      needs_.push_back({flight, static_cast<int>(same - solutions_.begin())});
      if (same != solutions_.end()) continue;
      solutions_.push_back({flight, condition});
      if (!interpolates) continue;
      offers_.push_back({family, count(solutions_) - 1, condition});
      offered.push_back(condition);
    }
  }
}

void SharedFlows::use_database(int family, Case& setup) const {
  if (setup.flow.database.empty()) setup.flow.database = folder_ / fmt::format("flow_{}.h5", family_keys_[family]);
}

bool SharedFlows::solve(int index, const Communicator& team, VehicleCache& vehicles, Progress& progress) {
  const FlightState& condition = solutions_[index].condition;
  const Flight& flight = flights_[solutions_[index].flight];
  try {
    Case setup = study_.case_of(flight.first_run, team);
    use_database(flight.family, setup);
    const Vehicle& vehicle = vehicles.vehicle_of(team, setup);
    const BareStore bare(team, setup, vehicle);
    if (team.any(team.is_root() && bare.store.load(condition))) return false;
    AnchorSolver solver(Teams(team, 1), setup, vehicle, progress);
    team.together([&] { bare.store.save(team, solver.solve(condition, false)); });
    return true;
  } catch (const InputError&) {  // The runs will meet it too, and at once.
  } catch (const RunError& error) {
    if (team.is_root()) {
      failures_[index] = fmt::format("at Mach {:.3g}, {:.6g} Pa, {:.3g} deg: {}", condition.stream.mach(),
                                     condition.stream.gas.pressure, degrees(condition.angle_of_attack), error.what());
    }
  }
  return false;
}

void SharedFlows::share_failures(const Communicator& world) {
  std::string own;
  for (const auto& [index, reason] : failures_) own.append(fmt::format("{} {}", index, reason)).push_back('\0');
  const std::vector<char> all = world.gather_to_all(std::vector(own.begin(), own.end()));
  for (const std::string_view failure : split({all.data(), all.size()}, '\0')) {
    if (!failure.empty()) failures_[std::stoi(std::string(failure))] = failure.substr(failure.find(' ') + 1);
  }
}

void SharedFlows::serve(int run, Case& setup) const {
  const int flight = flight_of_run_[run];
  const int family = flights_[flight].family;
  if (family < 0) return;
  for (const Need& need : needs_) {
    if (need.flight == flight && failures_.contains(need.solution)) throw RunError(failures_.at(need.solution));
  }
  use_database(family, setup);
  std::vector<FlightState>& offered = setup.flow.offered.emplace();
  for (const Offer& offer : offers_) {
    if (offer.family == family && !failures_.contains(offer.solution)) offered.push_back(offer.condition);
  }
}

bool SharedFlows::is_pioneer(int run) const {
  const Flight& flight = flights_[flight_of_run_[run]];
  return flight.family >= 0 && flight.runs > 1 && flight.first_run == run;
}

std::vector<int> SharedFlows::runs_in_order() const {
  std::vector<int> runs(study_.runs());
  std::iota(runs.begin(), runs.end(), 0);
  std::ranges::stable_sort(runs, {}, [&](int run) {
    return std::pair{flights_[flight_of_run_[run]].family, flight_of_run_[run]};
  });
  return runs;
}

}  // namespace aeroheat
