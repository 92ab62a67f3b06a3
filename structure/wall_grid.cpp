#include "structure/wall_grid.hpp"

#include <functional>

#include "structure/column.hpp"

namespace aeroheat {
namespace {

constexpr double first_cell = 1.0;  // diffusion lengths of the shortest time, at refinement 1
constexpr double cell_growth = 0.7;
constexpr double finest_refinement = 200;

/// `shares_of(layer)` gives the places of a layer's points after its first, rising to 1.
WallGrid make_grid(const WallSpec& wall, const std::function<std::vector<double>(int)>& shares_of) {
  WallGrid grid{.emissivity = wall.emissivity, .back = wall.back};
  for (int i = 0; i < count(wall.layers); ++i) {
    const auto& [material, thickness] = wall.layers[i];
    const int first = grid.points() - 1;
    for (const double share : shares_of(i)) grid.depths.push_back(grid.depths[first] + share * thickness);
    grid.layers.push_back(
        {first, grid.points() - 1, product(material.density, material.specific_heat), material.conductivity});
  }
  return grid;
}

/// The wall with its properties held at the starting temperature, and no re-radiation.
WallSpec linearised(WallSpec wall) {
  for (Layer& layer : wall.layers) {
    for (Table* table : {&layer.material.density, &layer.material.specific_heat, &layer.material.conductivity})
      *table = Table((*table)(wall.temperature));
  }
  wall.emissivity = 0;
  return wall;
}

WallGrid halved(WallGrid grid) {
  std::vector<double> depths{0};
  for (int i = 1; i < grid.points(); ++i)
    depths.insert(depths.end(), {0.5 * (grid.depths[i - 1] + grid.depths[i]), grid.depths[i]});
  grid.depths = depths;
  for (WallGrid::Span& layer : grid.layers) {
    layer.first_point *= 2;
    layer.last_point *= 2;
  }
  return grid;
}

/// Front and back rises under a steady flux, at doubling times. The steps are the same on every grid.
std::vector<Vec2> step_response(WallGrid grid, double shortest_time, double duration) {
  constexpr int steps_to_double = 6;
  constexpr double start = 300;
  grid.back = {};
  Column column(grid, {});
  ColumnState state = column.uniform(start);
  std::vector<Vec2> rises;
  double time = 0;
  for (int step = -6 * steps_to_double; time < duration; ++step) {
    const double next = shortest_time * std::exp2(1.0 * step / steps_to_double);
    column.solve({.imposed_flux = 1}, next - time, std::vector(state.energies), state);
    time = next;
    if (step >= 0) rises.push_back({state.temperatures.front() - start, state.temperatures.back() - start});
  }
  return rises;
}

}  // namespace

WallGrid graded_grid(const WallSpec& wall, double shortest_time, double refinement) {
  // Depth is measured as the root of the time that heat takes to get there, so that all materials are alike.
  std::vector<double> interfaces{0};
  for (const auto& [material, thickness] : wall.layers) {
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
  return make_grid(wall, [&](int layer) {
    const double top = interfaces[layer];
    const double bottom = interfaces[layer + 1];
    const int cells = std::max(1, static_cast<int>(std::ceil(cells_above(bottom) - cells_above(top))));
    std::vector<double> shares;
    for (int i = 1; i < cells; ++i) {
      const double target = mix(cells_above(top), cells_above(bottom), 1.0 * i / cells);
      shares.push_back(bisect(0, 1, [&](double share) { return cells_above(mix(top, bottom, share)) > target; }));
    }
    shares.push_back(1);
    return shares;
  });
}

WallGrid transient_grid(const WallSpec& wall, double shortest_time, double duration) {
  const WallSpec linear = linearised(wall);
  double refinement = 2;
  while (refinement < finest_refinement) {
    WallGrid coarse_grid = graded_grid(linear, shortest_time, refinement);
    const auto coarse = step_response(coarse_grid, shortest_time, duration);
    const auto fine = step_response(halved(std::move(coarse_grid)), shortest_time, duration);
    double error = 0;
    for (int i = 0; i < count(fine); ++i) {
      // Richardson: at second order, the difference is three quarters of the coarse grid's error.
      error = std::max(
          error, 4.0 / 3 * std::max(std::abs(coarse[i].a - fine[i].a), std::abs(coarse[i].b - fine[i].b)) / fine[i].a);
    }
    if (error < wall.tolerance) break;
    refinement *= 1.2;
  }
  return graded_grid(wall, shortest_time, refinement);
}

WallGrid steady_grid(const WallSpec& wall) {
  std::vector<double> shares(static_cast<std::size_t>(std::ceil(1 / std::sqrt(wall.tolerance))));
  for (int i = 0; i < count(shares); ++i) shares[i] = (i + 1.0) / count(shares);
  return make_grid(wall, [&](int) { return shares; });
}

}  // namespace aeroheat
