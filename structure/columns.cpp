#include "structure/columns.hpp"

#include <map>

#include "structure/taper.hpp"

namespace aeroheat {
namespace {

constexpr int most_newton_steps = 100;
constexpr double newton_tolerance = 2e-5;  // on the last change, over the temperature; the error left is its square

}  // namespace

Columns::Columns(const WallLayout& layout, Slice own) : layout_(layout), own_(own), places_(own.size) {
  std::map<std::pair<int, int>, std::vector<int>> by_zones;
  for (int i = 0; i < own.size; ++i) {
    const ColumnSpec& spec = layout.columns[own.first + i];
    by_zones[{spec.zone, spec.opposite.empty() ? -1 : layout.columns[node_of(i, true)].zone}].push_back(i);
  }
  for (const auto& [zones, group] : by_zones) {
    for (int first = 0; first < count(group); first += batch_width) {
      const auto columns = std::span(group).subspan(first, std::min(batch_width, count(group) - first));
      add_batch(columns, false);
      batches_.back().has_shadow = zones.second >= 0;
      if (zones.second >= 0) add_batch(columns, true);
    }
  }
  loads_.resize(batches_.size());
  state_rows_ = rows();
  for (Batch& batch : batches_) {
    batch.first_amount = state_rows_;
    if (batch.ablation) state_rows_ += batch.ablation->amounts();
  }
}

int Columns::node_of(int column, bool is_shadow) const {
  const int node = own_.first + column;
  return is_shadow ? heaviest(layout_.columns[node].opposite) : node;
}

void Columns::add_batch(std::span<const int> columns, bool is_shadow) {
  const int zone = layout_.columns[node_of(columns.front(), is_shadow)].zone;
  const WallGrid& grid = layout_.grids[zone];
  Batch& batch = batches_.emplace_back(Batch{zone, rows(), grid.points()});
  batch.is_shadow = is_shadow;
  cells_.resize(cells_.size() + grid.points());
  const std::span cells = std::span(cells_).subspan(batch.first_row);
  std::array<std::vector<double>, batch_width> all_depths;
  std::array<Curvature, batch_width> curvatures;
  for (int lane = 0; lane < batch_width; ++lane) {
    const int column = batch.columns.at(lane) = columns[std::min(lane, count(columns) - 1)];
    if (lane < count(columns) && !is_shadow) places_[column] = {batch.first_row, lane, count(batches_) - 1};
    const ColumnSpec& spec = layout_.columns[node_of(column, is_shadow)];
    Curvature& curvature = curvatures.at(lane) = spec.curvature;
    const std::vector<double>& depths = all_depths.at(lane) = grid.depths_for(spec.thicknesses);
    batch.middles.at(lane) =
        spec.middle_layer && !grid.layers.empty() ? grid.layers[*spec.middle_layer].last_point : grid.points() - 1;
    // A nose that recedes takes its centre of curvature with it.
    if (grid.ablates()) curvature = lining_curvature(curvature, depths.back());
    for (const WallGrid::Span& layer : grid.layers) {
      if (layer.first_point > 0 && !grid.lateral_conduction) curvature = lining_curvature(curvature, depths.back());
      for (int i = layer.first_point; i < layer.last_point; ++i) {
        const double middle = 0.5 * (depths[i] + depths[i + 1]);
        cells[i].conductance[lane] = conducting_area(curvature, depths[i], depths[i + 1]) / (depths[i + 1] - depths[i]);
        cells[i].outer_volume[lane] = volume_between(curvature, depths[i], middle);
        cells[i].inner_volume[lane] = volume_between(curvature, middle, depths[i + 1]);
      }
      if (const int i = layer.last_point; layer.behind)
        cells[i].conductance[lane] = conducting_area(curvature, depths[i], depths[i + 1]);
    }
    cells.back().conductance[lane] = area_at(curvature, depths.back());
  }
  if (grid.ablates()) batch.ablation.emplace(grid, cells, all_depths, curvatures);
}

ColumnBatch Columns::view_of(int batch) const {
  return {layout_.grids[batches_[batch].zone], &cells_[batches_[batch].first_row], loads_[batch]};
}

template <class Visit>
void Columns::for_each_batch(Visit visit) const {
  std::vector<RowBatch> rows;
  BatchWork work;
  for (int batch = 0; batch < count(batches_); ++batch) {
    rows.resize(batches_[batch].rows);
    visit(batch, rows, work);
  }
}

std::vector<double> Columns::fronts(const PointField& field) const {
  std::vector<double> values(size());
  for (int i = 0; i < size(); ++i) values[i] = front(field, i);
  return values;
}

template <class Visit>
void Columns::for_each_joined_row(int batch, int field_rows, Visit visit) const {
  for_each_row(batches_[batch], field_rows, visit);
  if (batches_[batch].has_shadow) for_each_row(batches_[batch + 1], field_rows, visit);
}

std::vector<double> Columns::unpacked(const PointField& field) const {
  std::vector<double> values;
  for (const Place& place : places_)
    for_each_joined_row(place.batch, count(field), [&](int row) { values.push_back(field[row][place.lane]); });
  return values;
}

void Columns::pack(std::span<const double> values, PointField& field) const {
  std::vector<int> starts{0};
  for (const Place& place : places_) {
    starts.push_back(starts.back());
    for_each_joined_row(place.batch, count(field), [&](int) { ++starts.back(); });
  }
  for (int batch = 0; batch < count(batches_); ++batch) {
    for (int lane = 0; lane < batch_width && !batches_[batch].is_shadow; ++lane) {
      int next = starts[batches_[batch].columns.at(lane)];
      for_each_joined_row(batch, count(field), [&](int row) { field[row][lane] = values[next++]; });
    }
  }
}

ThermalState Columns::initial_state() const {
  ThermalState state{PointField(rows()), PointField(state_rows()), PointField(state_rows()),
                     std::vector<FaceHeat>(size()), std::vector<MassLoss>(layout_.ablates() ? size() : 0)};
  for_each_batch([&](int index, std::span<RowBatch> rows, BatchWork& work) {
    const Batch& batch = batches_[index];
    const WallGrid& grid = layout_.grids[batch.zone];
    for (int i = 0; i < batch.rows; ++i) {
      state.temperatures[batch.first_row + i].fill(grid.back.is_held && i + 1 == batch.rows ? grid.back.temperature
                                                                                            : grid.start_temperature);
    }
    if (batch.ablation) batch.ablation->start(&state.energies[batch.first_amount]);
    linearise(index, {state.energies}, true, state, rows, work);
    for (int i = 0; i < batch.rows; ++i) state.energies[batch.first_row + i] = rows[i].energy;
  });
  return state;
}

std::vector<double> Columns::stored_energies(ThermalState state) const {
  std::vector<double> energies(size());
  for_each_batch([&](int batch, std::span<RowBatch> rows, BatchWork& work) {
    linearise(batch, {state.energies}, true, state, rows, work);
    for (int lane = 0; lane < batch_width && !batches_[batch].is_shadow; ++lane) {
      double& sum = energies[batches_[batch].columns.at(lane)] = 0;
      for (const RowBatch& row : rows) sum += row.energy[lane];
    }
  });
  return energies;
}

void Columns::set_loads(std::span<const SurfaceLoad> loads, std::span<const SurfaceLoad> opposite_loads) {
  for (int batch = 0; batch < count(batches_); ++batch) {
    const bool is_porous = std::ranges::any_of(layout_.grids[batches_[batch].zone].layers,
                                               [](const auto& layer) { return !layer.log_pressures.empty(); });
    std::optional<AblatingBatch>& ablation = batches_[batch].ablation;
    const auto side = batches_[batch].is_shadow && !opposite_loads.empty() ? opposite_loads : loads;
    for (int lane = 0; lane < batch_width; ++lane) {
      const SurfaceLoad& load = side[batches_[batch].columns[lane]];
      loads_[batch].cold_flux[lane] = load.flux(0);
      loads_[batch].coefficient[lane] = load.heat_transfer_coefficient;
      loads_[batch].environment[lane] = square(square(load.environment_temperature));
      if (is_porous || ablation) loads_[batch].log_pressure[lane] = std::log(std::max(load.pressure, 1e-30));
      if (ablation) ablation->set_load(lane, load);
    }
  }
}

void Columns::linearise(int batch, const TimeStage& stage, bool is_first, ThermalState& state, std::span<RowBatch> rows,
                        BatchWork& work) const {
  const int first = batches_[batch].first_row;
  if (const auto& ablation = batches_[batch].ablation) {
    const int amount = batches_[batch].first_amount;
    ablation->linearise(view_of(batch),
                        {&state.temperatures[first], &stage.base[first], &stage.base[amount], &state.energies[amount],
                         &state.powers[amount], stage.step},
                        is_first, rows, work.faces, work.ablation);
    return;
  }
  linearise_batch(view_of(batch), &state.temperatures[first], &stage.base[first], stage.step > 0 ? 1 / stage.step : 0,
                  rows, work.faces);
}

bool Columns::update(int batch, const TimeStage& stage, double tolerance, ThermalState& state, std::span<RowBatch> rows,
                     BatchWork& work) const {
  const int first = batches_[batch].first_row;
  const bool has_settled =
      !batches_[batch].ablation || AblatingBatch::finish(rows, state.temperatures[first], stage.step, work.ablation);
  return update_batch(rows, &stage.base[first], 1 / stage.step, tolerance,
                      {&state.temperatures[first], &state.energies[first], &state.powers[first]}) &&
         has_settled;
}

void Columns::set_faces(int batch, std::span<const RowBatch> rows, const BatchWork& work, ThermalState& state) const {
  if (batches_[batch].is_shadow) return;
  const FaceHeatBatch& faces = work.faces;
  const WallGrid& grid = layout_.grids[batches_[batch].zone];
  const Across& front = rows.front().change;
  const Across& back = rows[std::max(0, count(rows) - (grid.back.is_held ? 2 : 1))].change;
  for (int lane = 0; lane < batch_width; ++lane) {
    state.faces[batches_[batch].columns[lane]] =
        grid.model == WallModel::adiabatic ? FaceHeat{}
                                           : FaceHeat{faces.heating[lane] + faces.heating_slope[lane] * front[lane],
                                                      faces.radiated[lane] + faces.radiated_slope[lane] * front[lane],
                                                      faces.back_loss[lane] + faces.back_slope[lane] * back[lane]};
  }
  for (int lane = 0; batches_[batch].has_shadow && lane < batch_width; ++lane)
    state.faces[batches_[batch].columns[lane]].back_loss = -work.from_shadow[lane];
  const AblationWork& ablation = work.ablation;
  for (int lane = 0; batches_[batch].ablation && lane < batch_width; ++lane) {
    const int column = batches_[batch].columns[lane];
    state.losses[column] = {
        ablation.front.all_gas[lane], ablation.solid_flux[lane],
        ablation.front.carried_energy[lane] + ablation.absorbed[lane] + ablation.absorbed_slope[lane] * front[lane],
        state.faces[column].heating / ablation.area[lane]};
  }
}

void Columns::filter_batch(int batch, std::span<const RowBatch> factors, double step, const PointField& powers,
                           const StepError& error) const {
  const int first = batches_[batch].first_row;
  substitute_batch(factors, 1 / step, error.weight / step, &powers[first], &error.values[first]);
  if (layout_.grids[batches_[batch].zone].back.is_held) error.values[first + count(factors) - 1].fill(0);
}

void Columns::eliminate(int batch, std::span<RowBatch> rows, BatchWork& work) const {
  eliminate_batch(rows);
  if (!batches_[batch].ablation) return;
  work.border_response.resize(rows.size());
  eliminate_border(rows, work.border_response.data());
}

bool Columns::solve(double step, const PointField& base, ThermalState& state, const StepError* error) const {
  const TimeStage stage{base, step};
  std::vector<RowBatch> shadow_rows;
  BatchWork shadow;
  bool is_solved = true;
  for_each_batch([&](int batch, std::span<RowBatch> rows, BatchWork& work) {
    if (batches_[batch].is_shadow) return;
    const bool has_shadow = batches_[batch].has_shadow;
    if (has_shadow) shadow_rows.resize(batches_[batch + 1].rows);
    bool has_converged = false;
    for (int iteration = 0; iteration < most_newton_steps && is_solved && !has_converged; ++iteration) {
      linearise(batch, stage, iteration == 0, state, rows, work);
      if (has_shadow) {
        linearise(batch + 1, stage, iteration == 0, state, shadow_rows, shadow);
        join_shadow(batch, state, rows, shadow_rows, shadow);
      }
      eliminate(batch, rows, work);
      if (has_shadow) release_shadow(batch, state, rows, shadow_rows, work, shadow);
      has_converged = update(batch, stage, newton_tolerance, state, rows, work);
      if (has_shadow) has_converged &= update(batch + 1, stage, newton_tolerance, state, shadow_rows, shadow);
    }
    if (has_converged) set_faces(batch, rows, work, state);
    if (has_converged && error != nullptr) filter_batch(batch, rows, step, state.powers, *error);
    is_solved = has_converged;
  });
  return is_solved;
}

void Columns::filter(double step, const PointField& temperatures, const PointField& powers,
                     const StepError& error) const {
  for_each_batch([&](int batch, std::span<RowBatch> rows, BatchWork& work) {
    const Across* own = &temperatures[batches_[batch].first_row];
    linearise_batch(view_of(batch), own, own, 1 / step, rows, work.faces);
    eliminate_batch(rows);
    filter_batch(batch, rows, step, powers, error);
  });
}

}  // namespace aeroheat
