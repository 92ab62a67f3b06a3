#include "structure/column.hpp"

namespace aeroheat {
namespace {

constexpr int most_newton_steps = 100;
constexpr double newton_tolerance = 2e-5;  // on the last change, over the temperature; the error left is its square

double radiation(double emissivity, double temperature, double surroundings) {
  return emissivity * stefan_boltzmann * (square(square(temperature)) - square(square(surroundings)));
}

double radiation_slope(double emissivity, double temperature) {
  return 4 * emissivity * stefan_boltzmann * temperature * square(temperature);
}

}  // namespace

Column::Column(const WallGrid& grid, const Curvature& curvature) : grid_(grid), rows_(grid.points()) {
  const double thickness = grid.depths.back();
  const double tightest = thickness > 0 ? deepest_reach / thickness : 0;
  const double k1 = std::min(curvature.first, tightest);
  const double k2 = std::min(curvature.second, tightest);
  const auto volume_above = [&](double y) { return y * (1 - (k1 + k2) * y / 2 + k1 * k2 * y * y / 3); };
  for (int i = 0; i + 1 < grid.points(); ++i) {
    const double top = grid.depths[i];
    const double bottom = grid.depths[i + 1];
    const double middle = volume_above(0.5 * (top + bottom));
    // This mean of the two areas makes steady conduction exact in a spherical shell.
    const double area = 0.5 * ((1 - k1 * top) * (1 - k2 * bottom) + (1 - k1 * bottom) * (1 - k2 * top));
    cells_.push_back({area / (bottom - top), middle - volume_above(top), volume_above(bottom) - middle});
  }
  back_area_ = (1 - k1 * thickness) * (1 - k2 * thickness);
}

ColumnState Column::uniform(double temperature) const {
  ColumnState state{std::vector(grid_.points(), temperature), std::vector(grid_.points(), 0.0),
                    std::vector(grid_.points(), 0.0)};
  if (grid_.back.is_held) state.temperatures.back() = grid_.back.temperature;
  for_each_half_cell(state.temperatures, [&](int point, double energy) { state.energies[point] += energy; });
  return state;
}

template <class Visit>
void Column::for_each_half_cell(std::span<const double> temperatures, Visit visit) const {
  for (const WallGrid::Span& layer : grid_.layers) {
    for (int i = layer.first_point; i < layer.last_point; ++i) {
      visit(i, cells_[i].outer_volume * layer.heat_capacity.sample(temperatures[i]).integral);
      visit(i + 1, cells_[i].inner_volume * layer.heat_capacity.sample(temperatures[i + 1]).integral);
    }
  }
}

double Column::stored_energy(std::span<const double> temperatures) const {
  double total = 0;
  for_each_half_cell(temperatures, [&](int, double energy) { total += energy; });
  return total;
}

double Column::volume_of(int layer) const {
  double volume = 0;
  for (int i = grid_.layers[layer].first_point; i < grid_.layers[layer].last_point; ++i)
    volume += cells_[i].outer_volume + cells_[i].inner_volume;
  return volume;
}

FaceHeat Column::face_heat(const SurfaceLoad& load, std::span<const double> temperatures) const {
  const BackCondition& back = grid_.back;
  const double front = temperatures.front();
  const double rear = temperatures.back();
  FaceHeat heat{load.flux(front), radiation(grid_.emissivity, front, load.environment_temperature)};
  if (back.is_held) {
    const Table& conductivity = grid_.layers.back().conductivity;
    heat.back_loss = cells_.back().conductance * (conductivity.sample(temperatures[temperatures.size() - 2]).integral -
                                                  conductivity.sample(rear).integral);
  } else {
    heat.back_loss = back_area_ * (back.heat_transfer_coefficient * (rear - back.temperature) +
                                   radiation(back.emissivity, rear, back.temperature));
  }
  return heat;
}

void Column::linearise(const SurfaceLoad& load, std::span<const double> temperatures) {
  const FaceHeat faces = face_heat(load, temperatures);
  Row row{.power = faces.heating - faces.radiated,
          .here = -load.heat_transfer_coefficient - radiation_slope(grid_.emissivity, temperatures.front())};
  for (const WallGrid::Span& layer : grid_.layers) {
    Table::Sample heat = layer.heat_capacity.sample(temperatures[layer.first_point]);
    Table::Sample potential = layer.conductivity.sample(temperatures[layer.first_point]);
    for (int i = layer.first_point; i < layer.last_point; ++i) {
      const Cell& cell = cells_[i];
      const Table::Sample next_heat = layer.heat_capacity.sample(temperatures[i + 1]);
      const Table::Sample next_potential = layer.conductivity.sample(temperatures[i + 1]);
      const double inward = cell.conductance * (potential.integral - next_potential.integral);
      const double by_outer = cell.conductance * potential.value;
      const double by_inner = cell.conductance * next_potential.value;
      rows_[i] = {row.energy + cell.outer_volume * heat.integral,
                  row.capacity + cell.outer_volume * heat.value,
                  row.power - inward,
                  row.above,
                  row.here - by_outer,
                  by_inner};
      row = {
          cell.inner_volume * next_heat.integral, cell.inner_volume * next_heat.value, inward, by_outer, -by_inner, 0};
      heat = next_heat;
      potential = next_potential;
    }
  }
  const BackCondition& back = grid_.back;
  row.power -= faces.back_loss;
  row.here -= back_area_ * (back.heat_transfer_coefficient + radiation_slope(back.emissivity, temperatures.back()));
  if (back.is_held) row.above = 0;
  rows_.back() = row;
}

void Column::evaluate(const SurfaceLoad& load, ColumnState& state) {
  linearise(load, state.temperatures);
  for (int i = 0; i < count(rows_); ++i) state.powers[i] = rows_[i].power;
  state.faces = face_heat(load, state.temperatures);
}

void Column::factorise(double step, bool is_steady) {
  double ratio_above = 0;
  for (Row& row : rows_) {
    row.above *= -step;
    row.here = 1 / ((is_steady ? 0 : row.capacity) - step * row.here - row.above * ratio_above);
    row.below *= -step * row.here;
    ratio_above = row.below;
  }
}

void Column::filter(std::span<double> errors) const {
  double previous = 0;
  for (int i = 0; i < count(rows_); ++i) previous = errors[i] = (errors[i] - rows_[i].above * previous) * rows_[i].here;
  for (int i = count(rows_) - 2; i >= 0; --i) errors[i] -= rows_[i].below * errors[i + 1];
}

bool Column::solve(const SurfaceLoad& load, double step, std::span<const double> base, ColumnState& state) {
  const bool is_steady = base.empty();
  std::vector<double>& temperatures = state.temperatures;
  std::vector<double>& changes = state.powers;  // The powers follow from the energies at the end.
  for (int iteration = 0; iteration < most_newton_steps; ++iteration) {
    linearise(load, temperatures);
    for (int i = 0; i < count(rows_); ++i)
      changes[i] = step * rows_[i].power + (is_steady ? 0 : base[i] - rows_[i].energy);
    factorise(step, is_steady);
    filter(changes);

    bool has_converged = true;
    for (int i = 0; i < count(rows_); ++i) {
      has_converged = has_converged && std::abs(changes[i]) < newton_tolerance * temperatures[i];
      temperatures[i] += std::clamp(changes[i], -0.5 * temperatures[i], temperatures[i]);
    }
    if (!has_converged) continue;
    for (int i = 0; i < count(rows_); ++i) {
      state.energies[i] = rows_[i].energy + rows_[i].capacity * changes[i];
      state.powers[i] = is_steady ? 0 : (state.energies[i] - base[i]) / step;
    }
    state.faces = face_heat(load, temperatures);
    return true;
  }
  return false;
}

}  // namespace aeroheat
