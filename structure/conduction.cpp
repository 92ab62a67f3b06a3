#include "structure/conduction.hpp"

namespace aeroheat {
namespace {

constexpr int most_coupled_steps = 60;
/// On the last change, over the temperature. The error left is its square, and the linear solver's share of it.
constexpr double coupled_tolerance = 5e-4;
// Of the linear solver. A time step starts from a guess that is already within its own error.
constexpr double settling_tolerance = 1e-3;
constexpr double stepping_tolerance = 1e-2;
constexpr int most_reuses = 3;
constexpr double instant = 1e-15;  // s

}  // namespace

Conduction::Conduction(const Communicator& communicator, const WallLayout& layout, const Surface& surface)
    : communicator_(communicator),
      columns_(layout, communicator.share_of(count(layout.columns))),
      opposite_loads_(communicator, columns_) {
  if (std::ranges::any_of(layout.grids, &WallGrid::lateral_conduction))
    lateral_.emplace(communicator, columns_, surface_links(surface));
}

std::span<RowBatch> Conduction::rows_of(int batch) {
  return std::span(rows_).subspan(columns_.batches()[batch].first_row, columns_.batches()[batch].rows);
}

void Conduction::linearise(std::span<const SurfaceLoad> loads, const TimeStage& stage, bool is_first,
                           ThermalState& state) {
  rows_.resize(columns_.rows());
  works_.resize(columns_.batches().size());
  for (int batch = 0; batch < count(works_); ++batch)
    columns_.linearise(batch, stage, is_first, state, rows_of(batch), works_[batch]);
  if (lateral_) lateral_->add_to(rows_, state, loads);
}

void Conduction::set_faces(ThermalState& state) {
  for (int batch = 0; batch < count(works_); ++batch) columns_.set_faces(batch, rows_of(batch), works_[batch], state);
  for (int column = 0; lateral_ && column < columns_.size(); ++column)
    state.faces[column].back_loss -= lateral_->shadow_inflow(column);
}

bool Conduction::update(const TimeStage& stage, ThermalState& state) {
  bool has_converged = true;
  for (int batch = 0; batch < count(works_); ++batch) {
    if (columns_.batches()[batch].has_shadow)
      columns_.release_shadow(batch, state, rows_of(batch), rows_of(batch + 1), works_[batch], works_[batch + 1]);
    has_converged &= columns_.update(batch, stage, coupled_tolerance, state, rows_of(batch), works_[batch]);
  }
  set_faces(state);
  return has_converged;
}

void Conduction::evaluate(std::span<const SurfaceLoad> loads, ThermalState& state) {
  columns_.set_loads(loads, opposite_loads_.from(loads));
  // Recession and blowing depend on each other.
  for (int round = 0; round < (columns_.layout().ablates() ? 4 : 1); ++round)
    linearise(loads, {state.energies}, round == 0, state);
  for (int index = 0; index < count(works_); ++index) {
    const Columns::Batch& batch = columns_.batches()[index];
    const bool stores_heat = columns_.layout().grids[batch.zone].model == WallModel::transient;
    for (int i = batch.first_row; i < batch.first_row + batch.rows; ++i) {
      state.energies[i] = rows_[i].energy;
      state.powers[i] = stores_heat ? rows_[i].change : Across{};
      rows_[i].change.fill(0);
    }
    works_[index].from_shadow.fill(0);
  }
  set_faces(state);
  if (!lateral_) rows_ = std::vector<RowBatch>();
}

bool Conduction::solve_coupled(std::span<const SurfaceLoad> loads, double step, const PointField& base,
                               ThermalState& state) {
  for (int iteration = 0; lateral_ && iteration < most_coupled_steps; ++iteration) {
    linearise(loads, {base, step}, iteration == 0, state);
    for (int batch = 0; batch < count(works_); ++batch) {
      if (columns_.batches()[batch].has_shadow)
        columns_.join_shadow(batch, state, rows_of(batch), rows_of(batch + 1), works_[batch + 1]);
    }
    // The matrix changes slowly while the step stays the same.
    const bool is_reused =
        iteration == 0 && step != instant && std::abs(step / assembled_step_ - 1) < 1e-3 && reuses_ < most_reuses;
    reuses_ = is_reused ? reuses_ + 1 : 0;
    if (!is_reused) {
      lateral_->assemble(rows_);
      assembled_step_ = step;
    }
    if (!lateral_->eliminate(rows_, step == instant ? settling_tolerance : stepping_tolerance)) return false;
    if (!communicator_.any(!update({base, step}, state))) return true;
  }
  return false;
}

bool Conduction::solve(std::span<const SurfaceLoad> loads, double step, const PointField& base, ThermalState& state,
                       const StepError* error) {
  columns_.set_loads(loads, opposite_loads_.from(loads));
  if (!lateral_) return !communicator_.any(!columns_.solve(step, base, state, error));
  if (!solve_coupled(loads, step, base, state)) return false;
  // Leaving out the damping along the wall errs towards shorter steps.
  for (int batch = 0; error != nullptr && batch < count(works_); ++batch) {
    if (columns_.batches()[batch].is_shadow) continue;
    eliminate_batch(rows_of(batch));
    columns_.filter_batch(batch, rows_of(batch), step, state.powers, *error);
  }
  return true;
}

bool Conduction::settle(std::span<const SurfaceLoad> loads, ThermalState& state) {
  return solve(loads, instant, PointField(state.energies), state);
}

}  // namespace aeroheat
