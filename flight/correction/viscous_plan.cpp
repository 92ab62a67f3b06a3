#include "flight/correction/viscous_plan.hpp"

#include "flight/march/coupled_wall.hpp"
#include "flight/march/march.hpp"
#include "flight/setup/zoning.hpp"

namespace aeroheat {
namespace {

constexpr int surveyed_times = 60;
constexpr int most_chosen_solutions = 5;
constexpr double served_distance = 0.3;  // in the root mean square, by doubtful heat

std::vector<double> survey_times(const Case& setup) {
  std::vector<double> times;
  const std::vector<Stop> stops = plan_stops(setup);
  const int stride = 1 + count(stops) / surveyed_times;
  for (int stop = 0; stop < count(stops); ++stop) {
    if (stop % stride == 0 || stop + 1 == count(stops)) times.push_back(stops[stop].time);
  }
  // A flown entry may end a little sooner than its first estimate, against which these were checked.
  for (const double time : setup.flow.viscous.value_or(ViscousSpec{}).times)
    times.push_back(std::min(time, setup.trajectory.end()));
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

bool suits_solver(const FreeStream& stream, const Case& setup, double size) {
  constexpr double most_knudsen = 0.01;  // Where the slip regime is usually taken to begin.
  const double free_path = 1.5 * stream.gas.viscosity / (stream.gas.density * stream.gas.sound_speed);
  return stream.mach() >= setup.trajectory.slowest_solved_mach() * (1 - 1e-9) && free_path < most_knudsen * size;
}

/// The mean square of the distances from each time to the nearest that is chosen.
class PlacementCost {
 public:
  explicit PlacementCost(const std::vector<SurveyedTime>& survey) : survey_(survey) {
    constexpr double farthest = 2;
    const double duration = std::max(survey.back().state.time - survey.front().state.time, 1e-30);
    for (const SurveyedTime& a : survey) {
      total_ += a.doubtful_heat;
      // Among conditions that are alike, the middle time has the most typical wall.
      for (const SurveyedTime& b : survey) {
        squares_.push_back(square(std::min(viscous_distance(a.state, b.state), farthest)) +
                           1e-3 * square((a.state.time - b.state.time) / duration));
      }
    }
  }

  double operator()(const std::vector<int>& chosen) const {
    double sum = 0;
    for (int time = 0; time < count(survey_); ++time) {
      double least = 1e30;
      for (const int other : chosen) least = std::min(least, squares_[time * survey_.size() + other]);
      sum += survey_[time].doubtful_heat * least;
    }
    return sum / (total_ + 1e-300);
  }

 private:
  const std::vector<SurveyedTime>& survey_;
  std::vector<double> squares_;
  double total_ = 0;
};

}  // namespace

std::vector<SurveyedTime> survey_flight(const Communicator& communicator, const Case& setup, const Vehicle& vehicle,
                                        FlightFlow& flow, const std::vector<ColumnSpec>& columns) {
  CoupledWall wall(communicator, setup, vehicle, flow, lay_out_wall(setup, columns));
  const Slice own = wall.exposure().own_nodes();
  const std::vector<double> times = survey_times(setup);
  const double size = bounding_box(vehicle.surface.nodes).diagonal();
  std::vector<SurveyedTime> survey;
  for (int index = 0; index < count(times); ++index) {
    while (wall.time() < times[index]) wall.advance(times[index]);
    double rate = 0;
    for (int i = 0; i < own.size; ++i) {
      const Band band = wall.exposure().band_of(i, wall.heat_flux(i));
      rate += vehicle.surface.areas[own.first + i] * (band.high - band.low);
    }
    const double span = times[std::min(index + 1, count(times) - 1)] - times[std::max(index - 1, 0)];
    survey.push_back({setup.trajectory.at(times[index]),
                      (communicator.sum(rate) + 1e-30) * (count(times) > 1 ? span / 2 : 1),
                      wall.columns().fronts(wall.temperatures())});
    survey.back().can_be_solved = suits_solver(survey.back().state.section, setup, size);
  }
  return survey;
}

std::vector<int> place_solutions(const std::vector<SurveyedTime>& survey, std::optional<int> wanted) {
  std::vector<int> candidates;
  for (int time = 0; time < count(survey); ++time) {
    if (survey[time].can_be_solved) candidates.push_back(time);
  }
  const PlacementCost cost(survey);
  std::vector<int> chosen;
  const auto move_to_best = [&](int which) {
    std::vector<int> trial = chosen;
    chosen[which] = std::ranges::min(candidates, {}, [&](int time) {
      trial[which] = time;
      return cost(trial);
    });
  };
  while (!candidates.empty() && count(chosen) < wanted.value_or(most_chosen_solutions)) {
    std::vector<int> fewer = chosen;
    chosen.push_back(candidates.front());
    for (int turn = 0; turn < 8 * count(chosen); ++turn) move_to_best(count(chosen) - 1 - turn % count(chosen));
    // Once every condition has its solution, or those that are left cannot be solved, another adds nothing.
    if (!fewer.empty() && cost(fewer) - cost(chosen) < (wanted ? 1e-3 : 0.02)) return fewer;
    std::ranges::sort(chosen);
    if (!wanted && cost(chosen) < square(served_distance)) break;
  }
  return chosen;
}

}  // namespace aeroheat
