#include "solver/flow_solver.hpp"

#include <fmt/format.h>

#include "core/errors.hpp"
#include "core/stopwatch.hpp"
#include "solver/viscous/line_system.hpp"
#include "solver/viscous/viscous_terms.hpp"

namespace aeroheat {
namespace {

// Each stage steps from the start by this share. The last two make the scheme second order in time; the first two are
// those of van Leer, Tai and Powell (AIAA 89-1933) for damping the errors of an upwind scheme.
constexpr std::array stage_shares{0.1084, 0.2602, 0.5, 1.0};
constexpr int last_stage = count(stage_shares) - 1;
constexpr int most_redos = 3;
constexpr int most_halvings = 10;

// Of the free stream's density or pressure. A fast flow that turns far enough leaves a true vacuum.
constexpr double vacuum_share = 1e-7;
constexpr double near_vacuum_share = 1e-2;

}  // namespace

FlowSolver::FlowSolver(const Communicator& communicator, Grid grid, const Air& air, const Primitive& free_stream)
    : communicator_(communicator),
      air_(air),
      energy_table_(EnergyTable::of(air)),
      grid_(std::move(grid)),
      halo_(communicator, grid_.owned, grid_.halo_sources),
      residuals_(grid_.slots),
      gradients_(grid_.slots) {
  to_record(to_conserved(free_stream), {}, free_stream_);
  conserved_.assign(grid_.owned, to_conserved(free_stream));
  records_.assign(grid_.slots, free_stream_);
  for (Gradient& gradient : gradients_) gradient.smooth_share() = 1e-3F;  // The limiter divides by it.
}

FlowSolver::~FlowSolver() = default;

void FlowSolver::make_viscous(const ViscousSetup& setup) {
  viscous_ = std::make_unique<ViscousTerms>(communicator_, grid_, air_, energy_table_, free_stream_, setup);
}

void FlowSolver::release_workspace() {
  upwind_.reset();
  lines_.reset();
}

Conserved FlowSolver::to_conserved(const Primitive& state) const {
  const GasState gas = air_.at_density(state.pressure, state.density);
  return {state.density, state.density * state.velocity,
          state.density * (gas.enthalpy + 0.5 * dot(state.velocity, state.velocity)) - state.pressure};
}

inline bool FlowSolver::to_record(const Conserved& state, const Record& before, Record& record) const {
  constexpr double least_share = 0.1;
  constexpr double highest_energy = 1e12;  // J/kg: beyond any flight, and short of overflowing a float
  const double volume = 1 / state.mass;
  const Vec3 velocity = volume * state.momentum;
  const double internal = state.energy - 0.5 * dot(velocity, state.momentum);
  const double energy = internal * volume;
  const auto least = [&](int lane) { return std::max(least_share * before[lane], vacuum_share * free_stream_[lane]); };
  if (!(state.mass > least(state_lane::density) && internal > least(state_lane::pressure) && energy < highest_energy)) {
    return false;
  }
  const auto [pressure_ratio, gamma] = energy_table_(static_cast<float>(state.mass), static_cast<float>(energy));
  const double pressure = pressure_ratio * internal;
  record.lanes = {static_cast<float>(velocity.x),
                  static_cast<float>(velocity.y),
                  static_cast<float>(velocity.z),
                  0,
                  static_cast<float>(state.mass),
                  static_cast<float>(pressure),
                  static_cast<float>((state.energy + pressure) * volume),
                  std::sqrt(static_cast<float>(gamma * pressure * volume))};
  return true;
}

void FlowSolver::set_states(std::span<const Primitive> states) {
  communicator_.together([&] {
    for (int cell = 0; cell < grid_.owned; ++cell) {
      conserved_[cell] = to_conserved(states[cell]);
      if (to_record(conserved_[cell], {}, records_[cell])) continue;
      // A lee of another solution may lie at the floor of vacuum, and fall under it on the way here.
      Primitive lifted = states[cell];
      lifted.density = std::max<double>(lifted.density, 2 * vacuum_share * free_stream_[state_lane::density]);
      lifted.pressure = std::max<double>(lifted.pressure, 2 * vacuum_share * free_stream_[state_lane::pressure]);
      conserved_[cell] = to_conserved(lifted);
      if (!to_record(conserved_[cell], {}, records_[cell])) {
        throw RunError("the starting flow is unphysical at " + describe_position(grid_.centres[cell]));
      }
    }
  });
}

std::vector<Primitive> FlowSolver::states() const {
  std::vector<Primitive> result(grid_.owned);
  for (int cell = 0; cell < grid_.owned; ++cell) {
    const Conserved& state = conserved_[cell];
    result[cell] = {state.mass, state.momentum / state.mass, records_[cell][state_lane::pressure]};
  }
  return result;
}

std::vector<WallState> FlowSolver::wall_states() const {
  std::vector<WallState> result;
  result.reserve(grid_.walls.size());
  for (const BoundaryFace& face : grid_.walls)
    result.push_back(wall_state(face, records_[face.cell], gradients_[face.cell]));
  return result;
}

void FlowSolver::evaluate_residual(bool first_order) {
  const auto find_gradients = [&](const std::vector<Slice>& runs) {
    for (const Slice cells : runs) {
      if (!first_order) compute_gradients(grid_, cells, records_, gradients_);
      for (int cell = cells.first; first_order && cell < cells.first + cells.size; ++cell)
        gradients_[cell].damping() = Gradient::first_order;
    }
  };
  halo_.exchange(records_, [&] {
    mirror_states(grid_, records_);
    find_gradients(grid_.inner_cells);
  });
  find_gradients(grid_.rim_cells);
  for (const int cell : grid_.slivers) gradients_[cell].damping() = Gradient::first_order;
  for (const Fallback& fallback : fallbacks_) {
    if (fallback.steps_left > 0) gradients_[fallback.cell].damping() = Gradient::first_order;
  }
  halo_.exchange(gradients_, [&] {
    complete_ghosts(grid_, free_stream_, records_, gradients_);
    std::ranges::fill(residuals_, Record{});
    add_face_fluxes(grid_, {0, grid_.inner_batches}, records_, gradients_, limiter_memory_, residuals_);
  });
  add_face_fluxes(grid_, {grid_.inner_batches, count(grid_.batches) - grid_.inner_batches}, records_, gradients_,
                  limiter_memory_, residuals_);
  add_pressure_forces(grid_, records_, gradients_, residuals_);
  for (int cell = 0; cell < count(sources_); ++cell) {
    Record& residual = residuals_[cell];
    residual.set_vector(residual.vector() - sources_[cell].momentum);
    residual[residual_lane::mass] -= static_cast<float>(sources_[cell].mass);
    residual[residual_lane::energy] -= static_cast<float>(sources_[cell].energy);
  }
  ++work_.residual_evaluations;
}

void FlowSolver::choose_time_steps(const StepControl& control) {
  for (int cell = 0; cell < grid_.owned; ++cell) {
    step_over_volume_[cell] = control.time_step
                                  ? *control.time_step / grid_.volumes[cell]
                                  : 2 * control.courant_number / residuals_[cell][residual_lane::wave_rate];
  }
}

inline bool FlowSolver::update_cell(int cell, double share, bool is_last_stage) {
  const Conserved& start = conserved_[cell];
  const Record& residual = residuals_[cell];
  const double step = share * step_over_volume_[cell];
  const Conserved next{start.mass - step * residual[residual_lane::mass], start.momentum - step * residual.vector(),
                       start.energy - step * residual[residual_lane::energy]};
  if (is_last_stage) next_conserved_[cell] = next;
  return to_record(next, records_[cell], next_records_[cell]);
}

bool FlowSolver::fall_back(const std::vector<int>& cells) {
  bool is_news = false;
  for (const int cell : cells) {
    auto fallback = std::ranges::lower_bound(fallbacks_, cell, {}, &Fallback::cell);
    if (fallback == fallbacks_.end() || fallback->cell != cell) fallback = fallbacks_.insert(fallback, {cell});
    if (fallback->steps_left > 0) continue;
    fallback->steps_left = fallback->next_duration;
    fallback->next_duration = std::min(4 * fallback->next_duration, 1 << 24);
    is_news = true;
  }
  return is_news;
}

/// On the way to a steady flow a cell may take a shorter step than its neighbours, or none in a vacuum. In an unsteady
/// flow it may not.
void FlowSolver::rescue(const std::vector<int>& cells, const StepControl& control, int stage) {
  for (const int cell : cells) {
    bool is_physical = false;
    to_record(conserved_[cell], {}, records_[cell]);  // Short steps lead back to the start, so judge them against it.
    for (int i = 0; i < most_halvings && !is_physical && !control.time_step; ++i) {
      step_over_volume_[cell] /= 2;
      is_physical = update_cell(cell, stage_shares.at(stage), stage == last_stage);
    }
    const bool is_emptying = conserved_[cell].mass < near_vacuum_share * free_stream_[state_lane::density];
    if (!is_physical && is_emptying && !control.time_step) {
      step_over_volume_[cell] = 0;
      is_physical = update_cell(cell, 0, stage == last_stage);
    }
    if (!is_physical) {
      throw RunError(
          fmt::format("the flow diverged at {}, where no step keeps density and pressure positive; look at the "
                      "mesh there",
                      describe_position(grid_.centres[cell])));
    }
  }
}

void FlowSolver::run_stage(const StepControl& control, int stage) {
  const double share = stage_shares.at(stage);
  for (int redos = 0;; ++redos) {
    evaluate_residual(control.first_order);
    if (stage == 0) choose_time_steps(control);
    std::vector<int> failed;
    for (int cell = 0; cell < grid_.owned; ++cell) {
      if (!update_cell(cell, share, stage == last_stage)) failed.push_back(cell);
    }
    if (!communicator_.any(!failed.empty())) break;
    if (!control.first_order && redos < most_redos && communicator_.any(fall_back(failed))) continue;
    communicator_.together([&] { rescue(failed, control, stage); });
    break;
  }
  std::swap(records_, next_records_);
}

void FlowSolver::step(const StepControl& control) {
  const ScopedTimer timer(work_.seconds);
  if (next_records_.empty()) {
    upwind_.reset();
    next_conserved_ = conserved_;
    next_records_ = records_;
    step_over_volume_.resize(grid_.owned);
  }
  for (int stage = 0; stage <= last_stage; ++stage) run_stage(control, stage);
  std::swap(conserved_, next_conserved_);
  age_fallbacks();
}

void FlowSolver::age_fallbacks() {
  for (Fallback& fallback : fallbacks_) fallback.steps_left = std::max(0, fallback.steps_left - 1);
}

inline double FlowSolver::apply_change(int cell, const Conserved& change) {
  constexpr double deepest_fall = 0.5;  // of density or internal energy
  constexpr double highest_rise = 1;    // of density
  constexpr double relaxation = 0.9;  // A first-order matrix overshoots the shortest waves of a second-order residual.
  Conserved& state = conserved_[cell];
  const double volume = 1 / state.mass;
  const double rise = change.mass * volume;
  const double least_internal =
      (1 - deepest_fall) * (state.energy - 0.5 * dot(state.momentum, state.momentum) * volume);
  double share = rise > highest_rise ? highest_rise / rise : rise < -deepest_fall ? -deepest_fall / rise : 1;
  for (int i = 0; i < most_halvings; ++i, share /= 2) {
    const double step = relaxation * share;
    Conserved next{state.mass + step * change.mass, state.momentum + step * change.momentum,
                   state.energy + step * change.energy};
    if (viscous_ && gradients_[cell].damping() == 0) {
      // A thin cell must get the pressure that the step meant, so its kinetic energy is not left linear.
      const Vec3 motion = step * (change.momentum - rise * state.momentum);
      next.energy += 0.5 * dot(motion, motion) / next.mass;
    }
    if ((next.energy - least_internal) * next.mass > 0.5 * dot(next.momentum, next.momentum) &&
        to_record(next, {}, records_[cell])) {
      state = next;
      return share;
    }
  }
  return 0;
}

void FlowSolver::solve_implicit_step(const RelaxControl& control) {
  // A separated flow in 2D is solved on fine meshes, along which waves have far to go.
  const int sweeps = viscous_ && dimension(grid_.space) == 2 ? 8 : 4;
  evaluate_residual(control.first_order);
  if (viscous_) {
    if (!lines_) lines_ = std::make_unique<LineSystem>(grid_, free_stream_.vector());
    viscous_->add_fluxes(halo_, records_, gradients_, control.courant_number, residuals_);
    lines_->solve(grid_, halo_, {records_, viscous_->media_for(gradients_, paces_), residuals_}, sweeps);
  } else {
    if (!upwind_) upwind_.emplace(grid_);
    constexpr double pressing_share = 0.3;  // of the mean imbalance
    const auto pressing = static_cast<float>(control.presses_on_worst ? pressing_share * unsteadiness().rms : 0);
    upwind_->solve(grid_, halo_, {records_, residuals_, paces_, static_cast<float>(control.negligible), pressing},
                   control.presses_on_worst ? 2 * sweeps : sweeps);
  }
}

void FlowSolver::relax(const RelaxControl& control) {
  const ScopedTimer timer(work_.seconds);
  paces_.resize(grid_.owned);
  for (LocalPace& pace : paces_) pace.recover(static_cast<float>(control.courant_number));
  solve_implicit_step(control);

  std::vector<int> failed;
  stuck_cells_.clear();
  for (int cell = 0; cell < grid_.owned; ++cell) {
    const std::optional<Conserved> change = viscous_ ? lines_->change_of(cell) : upwind_->change_of(cell);
    if (!change) continue;
    const float rise = static_cast<float>(change->mass) / records_[cell][state_lane::density];
    const double taken = apply_change(cell, *change);
    if (taken < 1 && paces_[cell].courant_number() < 1 && !control.first_order) failed.push_back(cell);
    if (taken == 0) stuck_cells_.push_back(cell);
    paces_[cell].learn(rise, static_cast<float>(taken));
  }
  age_fallbacks();
  fall_back(failed);
}

void FlowSolver::hold_limiters(double release) {
  limiter_memory_.batches.resize(grid_.batches.size());
  limiter_memory_.release = 1;
  evaluate_residual(false);  // Takes the limiters as they are now.
  limiter_memory_.release = static_cast<float>(release);
}

void FlowSolver::damp_everywhere() {
  std::ranges::fill(grid_.regularities, Regularity::irregular);
  hold_limiters(0);
  for (HeldBatch& batch : limiter_memory_.batches) batch.smoothness.fill(0);
}

Unsteadiness FlowSolver::unsteadiness() const {
  Unsteadiness mine;
  double squares = 0;
  for (int cell = 0; cell < grid_.owned; ++cell) {
    const Record& residual = residuals_[cell];
    // Thin gas, as in a wake or at the edge of a vacuum, may stay restless and carries next to nothing.
    const double density = std::max<double>(conserved_[cell].mass, free_stream_[state_lane::density]);
    const double change = std::abs(2 * residual[residual_lane::mass] / (residual[residual_lane::wave_rate] * density));
    squares += square(change);
    if (change > mine.largest) mine = {0, change, grid_.centres[cell]};
  }
  Unsteadiness all = communicator_.best(mine, &Unsteadiness::largest);
  all.rms = std::sqrt(communicator_.sum(squares) / communicator_.sum(grid_.owned));
  return all;
}

int FlowSolver::fallback_cells() const { return nearest_int(communicator_.sum(count(fallbacks_))); }

}  // namespace aeroheat
