#include "structure/transient_wall.hpp"

#include <fmt/core.h>

#include "core/errors.hpp"

namespace aeroheat {
namespace {

constexpr double middle_share = 2 - std::numbers::sqrt2;
constexpr double implicit_weight = middle_share / 2;
constexpr double explicit_weight = std::numbers::sqrt2 / 4;  // of the start and of the middle
// The step less the embedded one of third order.
constexpr double start_error = (4 * explicit_weight - 1) / 3;
constexpr double middle_error = -1.0 / 3;
constexpr double end_error = 2 * implicit_weight / 3;

// A step may err by this share of the tolerance, times the rise plus a floor.
constexpr double step_share = 0.1;
constexpr double rise_floor = 10;  // K
constexpr double failed_step = 1e3;
constexpr int most_rejections = 60;

/// Sets `guess` to the line through `before` and `now`, continued by `ratio` times their spacing.
void extrapolate(const ColumnState& before, const ColumnState& now, double ratio, ColumnState& guess) {
  for (int i = 0; i < count(now.temperatures); ++i) {
    const double temperature = now.temperatures[i];
    guess.temperatures[i] =
        std::clamp(temperature + ratio * (temperature - before.temperatures[i]), 0.5 * temperature, 2 * temperature);
  }
}

std::vector<double> surface_temperatures(const std::vector<ColumnState>& states) {
  std::vector<double> temperatures(states.size());
  std::ranges::transform(states, temperatures.begin(),
                         [](const ColumnState& state) { return state.temperatures.front(); });
  return temperatures;
}

}  // namespace

TransientWall::TransientWall(const Communicator& communicator, const WallSpec& wall, const WallGrid& grid,
                             std::span<const Curvature> curvatures, LoadSource loads, double start_time)
    : communicator_(communicator),
      loads_(std::move(loads)),
      start_temperature_(wall.temperature),
      tolerance_(wall.tolerance),
      time_(start_time),
      totals_(curvatures.size()),
      exchanged_(curvatures.size()) {
  for (const Curvature& curvature : curvatures)
    states_.push_back(columns_.emplace_back(grid, curvature).uniform(wall.temperature));
  const std::vector<SurfaceLoad> first_loads = loads_(time_, surface_temperatures(states_));
  for (int i = 0; i < count(columns_); ++i) columns_[i].evaluate(first_loads[i], states_[i]);
  middle_ = end_ = states_;
}

double TransientWall::energy_gain(int column) const {
  const Column& wall = columns_[column];
  return wall.stored_energy(states_[column].temperatures) -
         wall.stored_energy(wall.uniform(start_temperature_).temperatures);
}

double TransientWall::attempt(double step, double end_time) {
  for (int i = 0; i < count(columns_); ++i)
    extrapolate(end_[i], states_[i], last_step_ > 0 ? middle_share * step / last_step_ : 0, middle_[i]);
  std::vector<SurfaceLoad> loads = loads_(time_ + middle_share * step, surface_temperatures(middle_));
  double worst = 0;
  std::vector<double> work(states_.empty() ? 0 : states_.front().energies.size());
  for (int i = 0; i < count(columns_); ++i) {
    const ColumnState& start = states_[i];
    for (int k = 0; k < count(work); ++k) work[k] = start.energies[k] + step * implicit_weight * start.powers[k];
    if (!columns_[i].solve(loads[i], implicit_weight * step, work, middle_[i])) {
      worst = failed_step;
      middle_[i] = start;
    }
    extrapolate(start, middle_[i], (1 - middle_share) / middle_share, end_[i]);
  }

  loads = loads_(end_time, surface_temperatures(end_));
  for (int i = 0; i < count(columns_) && worst < failed_step; ++i) {
    const ColumnState& start = states_[i];
    const ColumnState& middle = middle_[i];
    ColumnState& end = end_[i];
    for (int k = 0; k < count(work); ++k)
      work[k] = start.energies[k] + step * explicit_weight * (start.powers[k] + middle.powers[k]);
    if (!columns_[i].solve(loads[i], implicit_weight * step, work, end)) return failed_step;

    for (int k = 0; k < count(work); ++k)
      work[k] = step * (start_error * start.powers[k] + middle_error * middle.powers[k] + end_error * end.powers[k]);
    columns_[i].filter(work);
    const double allowed =
        step_share * tolerance_ * (rise_floor + std::abs(end.temperatures.front() - start_temperature_));
    for (const double error : work) worst = std::max(worst, std::abs(error) / allowed);
  }
  return worst;
}

void TransientWall::accept(double step) {
  for (int i = 0; i < count(columns_); ++i) {
    const auto over_step = [&](double FaceHeat::*rate) {
      return step * (explicit_weight * (states_[i].faces.*rate + middle_[i].faces.*rate) +
                     implicit_weight * end_[i].faces.*rate);
    };
    for (const auto rate : {&FaceHeat::heating, &FaceHeat::radiated, &FaceHeat::back_loss})
      totals_[i].*rate += over_step(rate);
    exchanged_[i] += std::abs(over_step(&FaceHeat::heating));
  }
  std::swap(states_, end_);
  last_step_ = step;
}

void TransientWall::advance(double limit) {
  if (next_step_ == 0) next_step_ = 1e-3 * (limit - time_);
  for (int rejections = 0; rejections < most_rejections; ++rejections) {
    // Even steps up to the limit, rather than full ones and a sliver.
    const double steps_left = std::ceil((limit - time_) / (1.05 * next_step_));
    const double step = (limit - time_) / steps_left;
    const double end_time = steps_left > 1 ? time_ + step : limit;
    const double error = communicator_.max(attempt(step, end_time));
    const double ideal_step = step * 0.9 / std::cbrt(std::max(error, 1e-9));
    if (error <= 1) {
      next_step_ = std::min(ideal_step, std::max(3 * step, next_step_));
      accept(step);
      time_ = end_time;
      return;
    }
    next_step_ = std::max(ideal_step, 0.1 * step);
    end_ = states_;  // The rejected attempt overwrote the state before the last.
  }
  throw RunError(fmt::format(
      "the wall's temperatures cannot be followed beyond {:.6g} s; check that the heating and the materials "
      "leave them above absolute zero",
      time_));
}

}  // namespace aeroheat
