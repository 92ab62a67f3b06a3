#include "solver/wall_watch.hpp"

namespace aeroheat {
namespace {

struct Mean {
  double sum = 0;
  double weight = 0;

  void add(double value, double share) {
    sum += share * value;
    weight += share;
  }
  double over(const Communicator& communicator) const {
    const double whole = communicator.sum(weight);
    return whole > 0 ? communicator.sum(sum) / whole : 0;
  }
};

}  // namespace

WallWatch::WallWatch(const Communicator& communicator, const FlowSolver& solver)
    : communicator_(communicator), solver_(solver), means_{solver.wall_states()}, sum_(means_.front().size()) {}

void WallWatch::sample() {
  const std::vector<WallState> wall = solver_.wall_states();
  for (int face = 0; face < count(wall); ++face) {
    sum_[face].pressure += wall[face].pressure;
    sum_[face].velocity += wall[face].velocity;
  }
  ++samples_;
}

/// Where the wall falls so far away from the wind, real air has left it, and the heating takes it for a base.
bool WallWatch::is_in_wake(int face) const {
  constexpr double steepest_fall = radians(15);
  return -dot(solver_.grid().walls[face].normal, unit(solver_.free_stream().vector())) > std::sin(steepest_fall);
}

WallChange WallWatch::close_window() {
  // A near vacuum, which carries no load and next to no heat, is judged against a small share of the highest pressure.
  constexpr double vacuum_floor = 2e-3;
  constexpr double wake_floor = 0.2;
  for (WallState& state : sum_) state = {state.pressure / samples_, state.velocity / samples_};
  means_.push_front(std::exchange(sum_, std::vector<WallState>(sum_.size())));
  if (count(means_) > kept_windows) means_.pop_back();
  samples_ = 0;
  const std::vector<WallState>& now = means_[0];
  const std::vector<WallState>& before = means_[1];

  const double highest = communicator_.max(now.empty() ? 0 : std::ranges::max(now, {}, &WallState::pressure).pressure);
  vacuum_ = vacuum_floor * highest;
  WallChange change;
  Mean wake_rise;
  Mean by_load;
  Mean near_highest;
  for (int face = 0; face < count(now); ++face) {
    const double area = solver_.grid().walls[face].area;
    const double rise = now[face].pressure - before[face].pressure;
    const double relative = std::abs(rise) / std::max(now[face].pressure, vacuum_);
    change.anywhere = std::max(change.anywhere, relative);
    if (is_in_wake(face)) {
      wake_rise.add(rise, area);
    } else {
      change.outside_wake = std::max(change.outside_wake, relative);
      by_load.add(relative, area * now[face].pressure);
      if (now[face].pressure > 0.5 * highest) near_highest.add(relative, area);
    }
  }
  const double wake = std::abs(wake_rise.over(communicator_)) / (wake_floor * highest);
  return {communicator_.max(change.anywhere), std::max(wake, communicator_.max(change.outside_wake)),
          std::max(by_load.over(communicator_), 0.3 * near_highest.over(communicator_))};
}

std::vector<WallState> WallWatch::mean(int windows) const {
  windows = std::min(windows, count(means_));
  std::vector<WallState> wall(sum_.size());
  for (int face = 0; face < count(wall); ++face) {
    for (int window = 0; window < windows; ++window) {
      wall[face].pressure += means_[window][face].pressure / windows;
      wall[face].velocity += means_[window][face].velocity / windows;
    }
    for (int window = 1; window < std::min(std::max(windows, 2), count(means_)); ++window) {
      const double change = std::abs(means_[window][face].pressure - means_[0][face].pressure);
      wall[face].swing = std::max(wall[face].swing, change / std::max(wall[face].pressure, vacuum_));
    }
  }
  return wall;
}

}  // namespace aeroheat
