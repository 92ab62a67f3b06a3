#include "structure/transient_wall.hpp"

#include <fmt/format.h>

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

/// Sets each value of `result`, from a row on, to `formula` of the values of the `fields`.
template <class Formula, class... Fields>
void combine_from(int first_row, PointField& result, Formula formula, const Fields&... fields) {
  for (int row = first_row; row < count(result); ++row) {
    Across values;
    for (int lane = 0; lane < batch_width; ++lane) values[lane] = formula(fields[row][lane]...);
    result[row] = values;
  }
}

template <class Formula, class... Fields>
void combine(PointField& result, Formula formula, const Fields&... fields) {
  combine_from(0, result, formula, fields...);
}

/// Continues the parabola through three temperatures. With fewer steps behind it, it is a line or a constant.
class Extrapolation {
 public:
  /// The values are those now, `first` seconds ago and `second` before that.
  Extrapolation(double first, double second, double ahead) {
    const double bend = second > 0 ? ahead * (ahead + first) / (first + second) : 0;
    if (first > 0) latest_weight_ = (ahead + bend) / first;
    if (second > 0) earlier_weight_ = -bend / second;
  }

  /// In differences: nothing corrects a point that is held, so round-off there would grow from step to step.
  double operator()(double now, double older, double oldest) const {
    const double guess = now + latest_weight_ * (now - older) + earlier_weight_ * (older - oldest);
    return std::min(std::max(guess, 0.5 * now), 2 * now);
  }

 private:
  double latest_weight_ = 0;
  double earlier_weight_ = 0;
};

}  // namespace

void TransientWall::evaluate_loads(double time, const PointField& temperatures, std::vector<SurfaceLoad>& loads) {
  const std::span<const SurfaceLoad> found = loads_(time, conduction_.columns().fronts(temperatures));
  loads.assign(found.begin(), found.end());
}

// Loads that change by the root of the tolerance lie within an eighth of it of their chord.
bool TransientWall::is_gentle_step() const {
  bool is_gentle = start_loads_.size() == end_loads_.size();
  for (int i = 0; is_gentle && i < count(end_loads_); ++i) {
    const double before = start_loads_[i].flux(0);
    is_gentle = square(end_loads_[i].flux(0) - before) <= conduction_.columns().grid_of(i).tolerance * square(before);
  }
  return !conduction_.communicator().any(!is_gentle);
}

bool TransientWall::interpolate_loads(double step, double end_time) {
  if (!was_gentle_) return false;
  const Columns& columns = conduction_.columns();
  const Extrapolation to_end(history_.clock.last_steps[0], history_.clock.last_steps[1], step);
  const auto& [older, oldest] = history_.earlier_temperatures;
  std::vector<double> fronts = columns.fronts(history_.state.temperatures);
  for (int i = 0; i < count(fronts); ++i)
    fronts[i] = to_end(fronts[i], columns.front(older, i), columns.front(oldest, i));
  const std::span<const SurfaceLoad> found = loads_(end_time, fronts);
  end_loads_.assign(found.begin(), found.end());
  if (!is_gentle_step()) return false;
  for (int i = 0; i < count(end_loads_); ++i)
    middle_loads_[i] = load_between(start_loads_[i], end_loads_[i], middle_share);
  return true;
}

double TransientWall::attempt(double step, double end_time, double limit) {
  const ThermalState& start = history_.state;
  const auto& [last_step, step_before] = history_.clock.last_steps;
  const auto& [older, oldest] = history_.earlier_temperatures;
  const double to_middle = middle_share * step;
  const bool has_loads = interpolate_loads(step, end_time);

  combine(middle_.temperatures, Extrapolation(last_step, step_before, to_middle), start.temperatures, older, oldest);
  if (!has_loads) evaluate_loads(history_.clock.time + to_middle, middle_.temperatures, middle_loads_);
  const auto middle_base = [=](double energy, double power) { return energy + step * implicit_weight * power; };
  combine(work_, middle_base, start.energies, start.powers);
  // The rates of the amounts are guessed too: from the last step's middle, and then from this one's.
  const int first_amount = conduction_.columns().rows();
  const auto onwards = [](double share) {
    return [=](double now, double before) { return now + share * (now - before); };
  };
  combine_from(first_amount, middle_.powers,
               onwards(has_last_middle_ ? to_middle / ((1 - middle_share) * last_step) : 0), start.powers,
               middle_.powers);
  has_last_middle_ = false;
  if (!conduction_.solve(middle_loads_, implicit_weight * step, work_, middle_)) return failed_step;

  combine(end_.temperatures, Extrapolation(to_middle, last_step, step - to_middle), middle_.temperatures,
          start.temperatures, older);
  if (!has_loads) evaluate_loads(end_time, end_.temperatures, end_loads_);
  const auto end_base = [=](double energy, double a, double b) { return energy + step * explicit_weight * (a + b); };
  const auto error_so_far = [=](double a, double b) { return step * (start_error * a + middle_error * b); };
  combine(work_, end_base, start.energies, start.powers, middle_.powers);
  combine(errors_, error_so_far, start.powers, middle_.powers);
  combine_from(first_amount, end_.powers, onwards(1 / middle_share - 1), middle_.powers, start.powers);
  const StepError error{errors_, step * end_error};
  if (!conduction_.solve(end_loads_, implicit_weight * step, work_, end_, &error)) return failed_step;
  return error_over_tolerance(end_time, limit);
}

double TransientWall::error_over_tolerance(double end_time, double limit) const {
  const Columns& columns = conduction_.columns();
  double worst = 0;
  for (const Columns::Batch& batch : columns.batches()) {
    const WallGrid& grid = columns.layout().grids[batch.zone];
    if (grid.model != WallModel::transient || batch.is_shadow) continue;
    // What errs soon after the start has diffused away by the first time that the cells resolve. What ablates has not.
    const double earliness = std::min(grid.shortest_time, limit - start_time_) / (end_time - start_time_);
    const double share = batch.ablation ? step_share : std::clamp(step_share * earliness, step_share, 1.0);
    Across errors{};
    for (int row = batch.first_row; row < batch.first_row + batch.rows; ++row) {
      for (int lane = 0; lane < batch_width; ++lane)
        errors[lane] = std::max(errors[lane], std::abs(errors_[row][lane]));
    }
    for (int lane = 0; lane < batch_width; ++lane) {
      const double rise = std::abs(end_.temperatures[batch.first_row][lane] - grid.start_temperature);
      worst = std::max(worst, errors[lane] / (share * grid.tolerance * (rise_floor + rise)));
    }
  }
  return worst;
}

void TransientWall::accept(double step) {
  const ThermalState& start = history_.state;
  const auto over_step = [step](double first, double middle, double last) {
    return step * (explicit_weight * (first + middle) + implicit_weight * last);
  };
  for (int i = 0; i < count(history_.accounts); ++i) {
    const auto heat = [&](double FaceHeat::*rate) {
      return over_step(start.faces[i].*rate, middle_.faces[i].*rate, end_.faces[i].*rate);
    };
    for (const auto rate : {&FaceHeat::heating, &FaceHeat::radiated, &FaceHeat::back_loss})
      history_.accounts[i].faces.*rate += heat(rate);
    history_.accounts[i].turnover += std::abs(heat(&FaceHeat::heating));
  }
  for (int i = 0; i < count(history_.losses); ++i) {
    for (const auto rate : {&MassLoss::gas, &MassLoss::solid, &MassLoss::energy, &MassLoss::local_heating})
      history_.losses[i].*rate += over_step(start.losses[i].*rate, middle_.losses[i].*rate, end_.losses[i].*rate);
  }
  has_last_middle_ = true;
  std::swap(history_.state, end_);
  std::swap(history_.earlier_temperatures[0], history_.earlier_temperatures[1]);
  std::swap(history_.earlier_temperatures[0], end_.temperatures);
  was_gentle_ = is_gentle_step();
  start_loads_ = end_loads_;
  history_.clock.last_steps = {step, history_.clock.last_steps[0]};
  ++history_.clock.steps;
}

void TransientWall::limit_recession() {
  double longest = history_.clock.next_step;
  for (const Columns::Batch& batch : conduction_.columns().batches()) {
    if (!batch.ablation) continue;
    longest = std::min(longest, batch.ablation->longest_step(&history_.state.energies[batch.first_amount],
                                                             &history_.state.powers[batch.first_amount]));
  }
  history_.clock.next_step = -conduction_.communicator().max(-longest);
}

void TransientWall::shed_layers() {
  const Columns& columns = conduction_.columns();
  ThermalState& state = history_.state;
  std::vector<std::pair<const Columns::Batch*, int>> shed;
  for (const Columns::Batch& batch : columns.batches()) {
    for (int lane = 0; batch.ablation && lane < batch_width; ++lane) {
      if (batch.ablation->has_spent_layer(&state.energies[batch.first_amount], lane)) shed.emplace_back(&batch, lane);
    }
  }
  if (!conduction_.communicator().any(!shed.empty())) return;
  ThermalState& bare = end_;
  bare.energies = state.energies;
  bare.temperatures = state.temperatures;
  for (const auto& [batch, lane] : shed) {
    batch->ablation->shed(lane, &bare.energies[batch->first_amount], &bare.temperatures[batch->first_row]);
  }
  conduction_.evaluate(start_loads_, bare);
  has_last_middle_ = false;
  for (const auto& [batch, lane] : shed) {
    const int column = batch->columns.at(lane);
    const auto mass_in = [&ablation = batch->ablation, first = batch->first_amount,
                          lane = lane](const ThermalState& of) {
      return ablation ? ablation->mass(&of.energies[first], lane) : 0;
    };
    MassLoss remnant{.solid = mass_in(state) - mass_in(bare)};
    for (int row = batch->first_row; row < batch->first_row + batch->rows; ++row) {
      remnant.energy += state.energies[row][lane] - bare.energies[row][lane];
      for (PointField* field :
           {&state.temperatures, &history_.earlier_temperatures[0], &history_.earlier_temperatures[1]})
        (*field)[row][lane] = bare.temperatures[row][lane];
    }
    columns.for_each_row(*batch, count(state.energies), [&, lane = lane](int row) {
      state.energies[row][lane] = bare.energies[row][lane];
      state.powers[row][lane] = bare.powers[row][lane];
    });
    if (batch->is_shadow || lane != columns.place_of(column).lane) continue;
    history_.losses[column].solid += remnant.solid;
    history_.losses[column].energy += remnant.energy;
    state.faces[column] = bare.faces[column];
    state.losses[column] = bare.losses[column];
  }
}

void TransientWall::advance(double limit) {
  const bool ablates = conduction_.columns().layout().ablates();
  if (work_.empty()) {
    middle_ = end_ = history_.state;
    work_ = errors_ = end_.energies;
    for (PointField& earlier : history_.earlier_temperatures) earlier.resize(end_.temperatures.size());
    history_.losses.resize(history_.state.losses.size());
  }
  WallHistory::Clock& clock = history_.clock;
  if (clock.next_step == 0) clock.next_step = 1e-3 * (limit - clock.time);
  if (ablates) limit_recession();
  for (int rejections = 0; rejections < most_rejections; ++rejections) {
    // Even steps up to the limit, rather than full ones and a sliver.
    const double steps_left = std::ceil((limit - clock.time) / (1.05 * clock.next_step));
    const double step = (limit - clock.time) / steps_left;
    const double end_time = steps_left > 1 ? clock.time + step : limit;
    const double error = conduction_.communicator().max(attempt(step, end_time, limit));
    const double ideal_step = step * 0.9 / std::cbrt(std::max(error, 1e-9));
    if (error <= 1) {
      clock.next_step = std::min(ideal_step, std::max(3 * step, clock.next_step));
      accept(step);
      clock.time = end_time;
      if (ablates) shed_layers();
      return;
    }
    clock.next_step = std::max(ideal_step, 0.1 * step);
  }
  throw RunError(fmt::format(
      "the wall's temperatures cannot be followed beyond {:.6g} s; check that the heating and the materials "
      "leave them above absolute zero",
      clock.time));
}

}  // namespace aeroheat
