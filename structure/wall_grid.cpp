#include "structure/wall_grid.hpp"

#include "structure/ablation/ablating_layer.hpp"
#include "structure/columns.hpp"

namespace aeroheat {
namespace {

constexpr double first_cell = 1.0;  // diffusion lengths of the shortest time, at refinement 1
constexpr double cell_growth = 0.7;
constexpr double finest_refinement = 200;

/// For each layer, the places of its points after its first, rising to 1.
using Shares = std::vector<std::vector<double>>;

WallGrid::Span span_of(const WallSpec& wall, int index) {
  const Material& material = wall.layers[index].material;
  const Table of_wall = wall.varying_emissivity.value_or(Table(wall.emissivity));
  const Table emissivity =
      index == 0 || wall.has_own_emissivity ? of_wall : material.emissivity.value_or(Table(WallSpec().emissivity));
  WallGrid::Span layer{curves_of(material, emissivity)};
  layer.behind = wall.layers[index].behind;
  if (material.conductivity_along) layer.conductivity_along = curve_of(*material.conductivity_along);
  if (wall.model != WallModel::transient) {
    layer.heat_capacity = curve_of(Table(0));
  } else if (material.ablation) {
    const auto& charring = material.ablation->charring;
    layer.ablation = std::make_shared<AblatingLayer>(
        material, layer,
        charring && !wall.has_own_emissivity ? charring->charred.emissivity.value_or(emissivity) : emissivity);
  }
  return layer;
}

WallGrid make_grid(const WallSpec& wall, const Shares& shares) {
  WallGrid grid{wall.model, wall.temperature, wall.tolerance, wall.lateral_conduction && wall.conducts()};
  const bool is_solved = wall.model == WallModel::transient || wall.model == WallModel::steady;
  grid.emissivity = curve_of(is_solved ? wall.varying_emissivity.value_or(Table(wall.emissivity)) : Table(0));
  if (is_solved) grid.back = wall.back;
  if (wall.model == WallModel::isothermal) grid.back = {true, wall.temperature};
  for (int i = 0; i < count(shares); ++i) {
    const auto& [material, thickness, behind] = wall.layers[i];
    WallGrid::Span& layer = grid.layers.emplace_back(span_of(wall, i));
    layer.first_point = grid.points() - 1;
    for (const double share : shares[i]) grid.depths.push_back(grid.depths[layer.first_point] + share * thickness);
    layer.last_point = grid.points() - 1;
    if (behind) grid.depths.push_back(grid.depths.back() + behind->width);
  }
  return grid;
}

/// The wall with its properties held at the starting temperature and the lowest pressure, and no heat lost.
WallSpec linearised(WallSpec wall) {
  for (auto& [material, thickness, behind] : wall.layers) {
    for (Table* table : {&material.density, &material.specific_heat, &material.conductivity})
      *table = Table((*table)(wall.temperature));
    material.isobars.clear();
    material.ablation.reset();
    // A gap passes far more heat once it is hot.
    if (behind) behind = {behind->conductance + 4e9 * stefan_boltzmann * behind->emissivity, 0, behind->width};
  }
  wall.emissivity = 0;
  wall.varying_emissivity.reset();
  wall.back = {};
  return wall;
}

Shares halved(const Shares& shares) {
  Shares fine;
  for (const std::vector<double>& layer : shares) {
    fine.emplace_back();
    double last = 0;
    for (const double share : layer) {
      fine.back().insert(fine.back().end(), {0.5 * (last + share), share});
      last = share;
    }
  }
  return fine;
}

/// Front and back rises under a steady flux, at doubling times. The steps are the same on every grid.
std::vector<Vec2> step_response(const WallGrid& grid, double shortest_time, double duration) {
  constexpr int steps_to_double = 6;
  const WallLayout layout{{grid}, {ColumnSpec{}}};
  Columns column(layout, {0, 1});
  column.set_loads(std::vector{SurfaceLoad{.imposed_flux = 1}});
  ThermalState state = column.initial_state();
  std::vector<Vec2> rises;
  double time = 0;
  for (int step = -6 * steps_to_double; time < duration; ++step) {
    const double next = shortest_time * std::exp2(1.0 * step / steps_to_double);
    column.solve(next - time, PointField(state.energies), state);
    time = next;
    if (step < 0) continue;
    rises.push_back({column.front(state.temperatures, 0) - grid.start_temperature,
                     column.back(state.temperatures, 0) - grid.start_temperature});
  }
  return rises;
}

/// Cells that grow inwards from one that resolves `shortest_time`, with `refinement` times as many as the coarsest.
Shares graded_shares(const WallSpec& wall, double shortest_time, double refinement) {
  // Depth is measured as the root of the time that heat takes to get there, so that all materials are alike.
  std::vector<double> interfaces{0};
  for (const auto& [material, thickness, behind] : wall.layers) {
    const double t = wall.temperature;
    interfaces.push_back(interfaces.back() + thickness * std::sqrt(material.density(t) * material.specific_heat(t) /
                                                                   material.conductivity(t)));
  }
  const auto cells_from_face = [&](double depth) {
    return refinement / cell_growth * std::log1p(cell_growth * depth / (first_cell * std::sqrt(shortest_time)));
  };
  // A back face that exchanges heat needs fine cells too.
  const auto cells_above = [&](double depth) {
    return cells_from_face(depth) -
           (wall.back.is_adiabatic() ? 0 : cells_from_face(std::max(0.0, interfaces.back() - depth)));
  };
  Shares shares(wall.layers.size());
  for (int layer = 0; layer < count(shares); ++layer) {
    const double top = interfaces[layer];
    const double bottom = interfaces[layer + 1];
    const int cells = std::max(1, static_cast<int>(std::ceil(cells_above(bottom) - cells_above(top))));
    for (int i = 1; i < cells; ++i) {
      const double target = mix(cells_above(top), cells_above(bottom), 1.0 * i / cells);
      shares[layer].push_back(
          bisect(0, 1, [&](double share) { return cells_above(mix(top, bottom, share)) > target; }));
    }
    shares[layer].push_back(1);
  }
  return shares;
}

Shares transient_shares(const WallSpec& wall, double shortest_time, double duration) {
  const WallSpec linear = linearised(wall);
  Shares shares;
  for (double refinement = 2; refinement < finest_refinement;) {
    shares = graded_shares(wall, shortest_time, refinement);
    const auto coarse = step_response(make_grid(linear, shares), shortest_time, duration);
    const auto fine = step_response(make_grid(linear, halved(shares)), shortest_time, duration);
    double error = 0;
    for (int i = 0; i < count(fine); ++i) {
      // Richardson: at second order, the difference is three quarters of the coarse grid's error.
      error = std::max(
          error, 4.0 / 3 * std::max(std::abs(coarse[i].a - fine[i].a), std::abs(coarse[i].b - fine[i].b)) / fine[i].a);
    }
    if (error < wall.tolerance) break;
    refinement *= 1.2;
  }
  return shares;
}

}  // namespace

double WallGrid::Span::anisotropy(double temperature, double log_pressure) const {
  if (conductivity_along.empty()) return 1;
  return value_at(conductivity_along, temperature) / conductivity(temperature, log_pressure);
}

std::vector<double> WallGrid::depths_for(std::span<const double> thicknesses) const {
  std::vector<double> stretched = depths;
  for (int k = 0; k < std::min(count(layers), count(thicknesses)); ++k) {
    const int first = layers[k].first_point;
    const int last = layers[k].last_point;
    const double ratio = thicknesses[k] / (depths[last] - depths[first]);
    for (int i = first + 1; i <= last; ++i) stretched[i] = stretched[first] + ratio * (depths[i] - depths[first]);
    if (const auto& joint = layers[k].behind) stretched[last + 1] = stretched[last] + joint->width;
  }
  return stretched;
}

WallGrid choose_grid(const WallSpec& wall, double shortest_time, double duration) {
  if (!wall.conducts()) return make_grid(wall, {});
  if (wall.model == WallModel::transient) {
    WallGrid grid = make_grid(wall, transient_shares(wall, shortest_time, duration));
    grid.shortest_time = shortest_time;
    return grid;
  }
  std::vector<double> even(static_cast<std::size_t>(std::ceil(1 / std::sqrt(wall.tolerance))));
  for (int i = 0; i < count(even); ++i) even[i] = (i + 1.0) / count(even);
  return make_grid(wall, Shares(wall.layers.size(), even));
}

}  // namespace aeroheat
