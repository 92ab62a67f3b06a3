#include "flight/march/coupled_wall.hpp"

#include <fmt/format.h>

#include "core/digest.hpp"

namespace aeroheat {
namespace {

constexpr int most_settling_rounds = 3000;  // a marched layer passes changes downstream slowly
constexpr int most_failed_rounds = 3;

bool any_zone_is(const WallLayout& layout, WallModel model) {
  return std::ranges::find(layout.grids, model, &WallGrid::model) != layout.grids.end();
}

}  // namespace

CoupledWall::CoupledWall(const Communicator& communicator, const Case& setup, const Vehicle& vehicle,
                         FlightFlow& flight_flow, WallLayout layout, bool has_margins)
    : communicator_(communicator),
      setup_(setup),
      layout_(std::move(layout)),
      stores_heat_(any_zone_is(layout_, WallModel::transient)),
      exposure_(communicator, setup, vehicle, flight_flow, layout_.columns),
      conduction_(communicator, layout_, vehicle.surface),
      history_{{setup.trajectory.start()}, columns().initial_state()},
      transient_(
          conduction_,
          [this](double time, std::span<const double> temperatures) -> std::span<const SurfaceLoad> {
            return exposure_.update(time, temperatures);
          },
          history_) {
  if (follows_shape(setup, vehicle) && layout_.ablates())
    outline_.emplace(std::get<Body>(setup.vehicle.geometry), vehicle.surface);
  if (has_margins) exposure_.apply_margins();
  if (any_zone_is(layout_, WallModel::steady) || any_zone_is(layout_, WallModel::adiabatic)) {
    settle(time());
  } else {
    expose(time());
  }
  conduction_.evaluate(exposure_.loads(), history_.state);
  history_.accounts.resize(columns().size());
  history_.losses.resize(history_.state.losses.size());
}

double CoupledWall::heat_flux(int column) const {
  if (columns().batch_of(column).ablation) return history_.state.losses[column].local_heating;
  if (columns().grid_of(column).model == WallModel::adiabatic) return 0;
  return exposure_.loads()[column].flux(columns().front(temperatures(), column));
}

double CoupledWall::heat_load(int column) const {
  return columns().batch_of(column).ablation ? history_.losses[column].local_heating
                                             : history_.accounts[column].faces.heating;
}

const std::vector<SurfaceLoad>& CoupledWall::expose(double time) {
  return exposure_.update(time, columns().fronts(temperatures()));
}

void CoupledWall::settle(double time) {
  // The heating's own iterations stop short, which can leave a node flickering by a fraction of a kelvin for ever.
  constexpr double most_flicker = 5e-4;
  std::vector<double> before_last = columns().fronts(temperatures());
  for (int round = 0, failures = 0; round < most_settling_rounds && failures < most_failed_rounds; ++round) {
    const std::vector<double> before = columns().fronts(temperatures());
    if (!conduction_.settle(expose(time), history_.state)) {
      history_.state = columns().initial_state();
      ++failures;
      continue;
    }
    bool is_moving = false;
    for (int i = 0; i < count(before); ++i) {
      const double now = columns().front(temperatures(), i);
      const bool may_flicker =
          2 * round > most_settling_rounds || (round > 30 && std::abs(now - before_last[i]) < 1e-6 * now);
      is_moving = is_moving || std::abs(now - before[i]) > (may_flicker ? most_flicker : 1e-6) * before[i];
    }
    before_last = before;
    if (!communicator_.any(is_moving)) return;
  }
  throw RunError(fmt::format(
      "the wall has no steady temperature at {:.6g} s; check that it can lose the heat that it takes in", time));
}

void CoupledWall::jump_to(double end) {
  const std::vector<FaceHeat> before = history_.state.faces;
  if (setup_.has_steady_heating()) {
    exposure_.hold_until(end);
  } else {
    settle(end);
  }
  for (int i = 0; i < count(before); ++i)
    history_.accounts[i].faces.heating += 0.5 * (before[i].heating + history_.state.faces[i].heating) * (end - time());
  history_.clock.time = end;
}

void CoupledWall::follow_shape() {
  if (!outline_) return;
  std::vector<double> recessions(columns().size());
  for (int i = 0; i < count(recessions); ++i) recessions[i] = reading(i).recession();
  if (!outline_->follow(communicator_.gather_to_all(recessions))) return;
  exposure_.reshape(*outline_);
  conduction_.evaluate(expose(time()), history_.state);
  transient_.forget_loads();
}

void CoupledWall::advance(double limit) {
  if (stores_heat_) {
    transient_.advance(limit);
    follow_shape();
  } else {
    jump_to(limit);
  }
}

void CoupledWall::end_flight() {
  exposure_.end_flight();
  outline_.reset();
  conduction_.evaluate(expose(time()), history_.state);
  history_.clock = {time(), 0, {}, steps()};
  transient_.forget_loads();
}

void CoupledWall::transfer(StateTransfer& state, const std::string& name, PointField& field) const {
  if (field.empty()) field.resize(columns().rows());
  std::vector<double> values = columns().unpacked(field);
  state.spread(name, values);
  if (state.is_loading()) columns().pack(values, field);
}

void CoupledWall::transfer(StateTransfer& state) {
  // One case has two walls: as it is written, and as it is sized.
  Digest digest;
  for (const ColumnSpec& column : layout_.columns) digest.add(column.thicknesses);
  Digest stored = digest;
  state.shared("wall/thicknesses", stored);
  if (stored.text() != digest.text()) throw RunError("its layers have other thicknesses");

  state.shared("wall/clock", history_.clock);
  transfer(state, "wall/temperatures", history_.state.temperatures);
  transfer(state, "wall/energies", history_.state.energies);
  transfer(state, "wall/powers", history_.state.powers);
  transfer(state, "wall/older_temperatures", history_.earlier_temperatures[0]);
  transfer(state, "wall/oldest_temperatures", history_.earlier_temperatures[1]);
  state.spread("wall/faces", history_.state.faces);
  state.spread("wall/accounts", history_.accounts);
  if (layout_.ablates()) {
    state.spread("wall/loss_rates", history_.state.losses);
    state.spread("wall/losses", history_.losses);
  }
  if (outline_) outline_->transfer(state);
  if (state.is_loading() && outline_ && outline_->has_moved()) exposure_.reshape(*outline_);
  if (state.is_loading()) expose(time());
}

double CoupledWall::energy_balance_error() const {
  const std::vector<double> at_start = columns().stored_energies(columns().initial_state());
  const std::vector<double> now = columns().stored_energies(history_.state);
  double imbalance = 0;
  double exchanged = 0;
  for (int i = 0; i < columns().size(); ++i) {
    const double area = layout_.columns[columns().own().first + i].area;
    if (const auto& [total, turnover] = history_.accounts[i]; stores_heat_) {
      imbalance +=
          area * (now[i] - at_start[i] - total.net() + (history_.losses.empty() ? 0 : history_.losses[i].energy));
      exchanged += area * (turnover + 1e-6 * (std::abs(total.radiated) + std::abs(total.back_loss)));
    } else {
      // A wall that loses nothing takes nothing in, so the scale has a floor.
      const FaceHeat& rate = history_.state.faces[i];
      imbalance -= area * rate.net();
      exchanged += area * (std::abs(rate.heating) + exposure_.loads()[i].heat_transfer_coefficient + 1e-6);
    }
  }
  imbalance = communicator_.sum(imbalance);
  exchanged = communicator_.sum(exchanged);
  return exchanged > 0 ? imbalance / exchanged : 0;
}

CoupledWall::MassBalance CoupledWall::mass_balance() const {
  const ThermalState start = columns().initial_state();
  MassBalance balance;
  double lost = 0;
  for (int i = 0; i < count(history_.losses); ++i) {
    const double area = layout_.columns[columns().own().first + i].area;
    balance.gas += area * history_.losses[i].gas;
    balance.solid += area * history_.losses[i].solid;
    lost += area * (ColumnReading(columns(), start, i).ablating_mass() - reading(i).ablating_mass());
  }
  for (double* sum : {&balance.gas, &balance.solid, &lost}) *sum = communicator_.sum(*sum);
  // A microgram is round-off.
  balance.error = (balance.gas + balance.solid - lost) / std::max(balance.gas + balance.solid, 1e-9);
  return balance;
}

}  // namespace aeroheat
