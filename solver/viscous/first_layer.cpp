#include "solver/viscous/first_layer.hpp"

namespace aeroheat {
namespace {

/// Velocity and total enthalpy share one profile (Crocco), along which the heat flux falls as 1 less its cube.
void add_boundary_layer(const Grid& grid, const Air& air, const WallCondition& condition, const BoundaryFace& foot,
                        std::span<const int> line, std::span<Primitive> states) {
  constexpr double karman = 0.41;
  constexpr double damping_length = 26;  // van Driest's, in wall units
  const GasState wall = air.at_temperature(states[foot.cell].pressure, condition.temperature);
  const double stress = condition.film_coefficient * norm(states[foot.cell].velocity);
  GasState gas = wall;
  double share = 0;
  double height = 0;
  for (const int cell : line) {
    const double next = dot(grid.centres[foot.cell] + foot.from_cell - grid.centres[cell], foot.normal);
    const double middle = 0.5 * (height + next);
    const double units = middle * std::sqrt(stress * gas.density) / gas.viscosity;
    const double eddies = condition.intermittency * karman * units * square(std::expm1(-units / damping_length));
    const double conduction = gas.viscosity * (1 / air.prandtl() + eddies * (1 - std::pow(share, 8)));
    const double rate = condition.film_coefficient * (1 + share + square(share)) / conduction;
    share = 1 - (1 - share) * std::exp(-rate * std::max(next - std::exchange(height, next), 0.0));
    if (share > 0.995) return;
    Primitive& state = states[cell];
    const double kinetic = 0.5 * dot(state.velocity, state.velocity);
    const double total = air.at_density(state.pressure, state.density).enthalpy + kinetic;
    gas = air.at_enthalpy(state.pressure, mix(wall.enthalpy, total, share) - square(share) * kinetic);
    state = {gas.density, share * mix(tangential(state.velocity, foot.normal), state.velocity, square(share)),
             state.pressure};
  }
}

}  // namespace

void add_boundary_layers(const Grid& grid, const Air& air, const ViscousSetup& setup, std::span<Primitive> states) {
  std::vector<int> line_on(grid.owned, -1);
  for (int line = 0; line < grid.lines.size(); ++line) line_on[grid.lines[line].front()] = line;
  for (const auto* faces : {&grid.walls, &grid.stings}) {
    for (const BoundaryFace& face : *faces) {
      const int line = std::exchange(line_on[face.cell], -1);
      if (line >= 0)
        add_boundary_layer(grid, air, setup.wall_at(grid.centres[face.cell] + face.from_cell, -face.normal), face,
                           grid.lines[line], states);
    }
  }
}

}  // namespace aeroheat
