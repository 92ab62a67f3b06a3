#include "solver/viscous/viscous_terms.hpp"

#include "gas/energy_table.hpp"
#include "solver/viscous/viscous_kernels.hpp"

namespace aeroheat {
namespace {

constexpr double turbulent_prandtl = 0.9;
constexpr float shock_courant_share = 0.03F;
constexpr int gas_chunk = 256;

double static_enthalpy(const Record& state) {
  // In a cold, fast stream the difference may be lost in rounding.
  const double least = 2 * state[state_lane::pressure] / state[state_lane::density];
  return std::max(state[state_lane::enthalpy] - 0.5 * dot(state.vector(), state.vector()), least);
}

}  // namespace

ViscousTerms::ViscousTerms(const Communicator& communicator, const Grid& grid, const Air& air,
                           const EnergyTable& energy_table, const Record& free_stream, const ViscousSetup& setup)
    : grid_(grid),
      air_(air),
      energy_table_(energy_table),
      total_enthalpy_(free_stream[state_lane::enthalpy]),
      media_(grid.slots),
      viscosities_(grid.slots) {
  describe_gas({&free_stream, 1}, {0, 1});
  media_[0][medium_lane::courant_number] = media_[0][medium_lane::wall_hold] = 1;
  std::ranges::fill(media_, Record(media_[0]));
  std::ranges::fill(viscosities_, media_[0][medium_lane::viscosity]);
  std::vector<int> tops(grid.owned, -1);
  for (int line = 0; line < grid.lines.size(); ++line) tops[grid.lines[line].front()] = grid.lines[line].back();
  for (const auto* faces : {&grid.walls, &grid.stings}) {
    for (const BoundaryFace& face : *faces) {
      line_tops_.push_back(tops[face.cell] >= 0 ? tops[face.cell] : face.cell);
      conditions_.push_back(setup.wall_at(grid.centres[face.cell] + face.from_cell, -face.normal));
      heats_.push_back({.temperature = conditions_.back().temperature});
    }
  }
  if (setup.is_turbulent)
    eddies_.emplace(communicator, grid, setup, free_stream.vector(),
                    viscosities_[0] / free_stream[state_lane::density]);
}

void ViscousTerms::describe_gas(std::span<const Record> states, Slice cells) {
  std::array<double, gas_chunk> pressures{}, enthalpies{};
  std::array<GasState, gas_chunk> gases;
  for (int i = 0; i < cells.size; ++i) {
    pressures[i] = states[cells.first + i][state_lane::pressure];
    enthalpies[i] = static_enthalpy(states[cells.first + i]);
  }
  air_.at_each({Given::enthalpy, std::span(pressures).first(cells.size), std::span(enthalpies).first(cells.size)},
               std::span(gases).first(cells.size));
  for (int i = 0; i < cells.size; ++i) {
    constexpr float nudge = 0.03F;
    const float density = states[cells.first + i][state_lane::density];
    const auto energy = static_cast<float>(enthalpies[i] - pressures[i] / density);
    const auto ratio_at = [&](float share) { return share * energy_table_(density, share * energy).pressure_ratio; };
    Record& medium = media_[cells.first + i];
    medium[medium_lane::viscosity] = viscosities_[cells.first + i] = static_cast<float>(gases[i].viscosity);
    medium[medium_lane::conduction] = static_cast<float>(gases[i].viscosity / air_.prandtl_at(gases[i]));
    medium[medium_lane::enthalpy] = static_cast<float>(enthalpies[i]);
    medium[medium_lane::pressure_slope] = std::max(0.01F, (ratio_at(1 + nudge) - ratio_at(1 - nudge)) / (2 * nudge));
  }
}

void ViscousTerms::add_eddies(Halo& halo, const MeanFlow& flow, double courant_number) {
  constexpr int first_steps = 30;
  if (!eddies_) return;
  halo.exchange(viscosities_);
  if (!std::exchange(has_eddies_yet_, true)) {
    eddies_->guess(flow);
    for (int step = 0; step < first_steps; ++step) eddies_->relax(halo, flow, 100);
  }
  eddies_->relax(halo, flow, courant_number);
  for (int cell = 0; cell < grid_.owned; ++cell) {
    const double eddy = eddies_->at(cell, flow.states[cell][state_lane::density], viscosities_[cell]);
    media_[cell][medium_lane::viscosity] += static_cast<float>(eddy);
    media_[cell][medium_lane::conduction] += static_cast<float>(eddy / turbulent_prandtl);
  }
}

void ViscousTerms::add_wall(int index, const BoundaryFace& face, std::span<const Record> states, Record& residual) {
  const Record& state = states[face.cell];
  const WallCondition& condition = conditions_[index];
  WallHeat& heat = heats_[index];
  Record& medium = media_[face.cell];
  const double closeness = face.closeness();
  heat.pressure = state[state_lane::pressure];
  const GasState wall = air_.at_temperature(heat.pressure, heat.temperature);
  const double film = 0.5 * (medium[medium_lane::conduction] + wall.viscosity / air_.prandtl_at(wall)) * closeness;
  heat.heat_flux = film * (medium[medium_lane::enthalpy] - wall.enthalpy);
  if (condition.radiation > 0) {
    const double stiffness = 4 * condition.radiation * square(heat.temperature) * heat.temperature;
    const double radiated =
        condition.radiation * (square(square(heat.temperature)) - square(square(condition.environment_temperature)));
    const double slope = stiffness + film * wall.specific_heat;
    const double rise =
        std::clamp((heat.heat_flux - radiated) / slope, -0.3 * heat.temperature, 0.3 * heat.temperature);
    heat.temperature += rise;
    heat.heat_flux -= film * wall.specific_heat * rise;
    medium[medium_lane::wall_hold] = static_cast<float>(std::min(1.0, 1.5 * stiffness / slope));
  }
  const Vec3 velocity = state.vector();
  const double friction = 0.5 * (medium[medium_lane::viscosity] + wall.viscosity) * closeness;
  const Vec3 stress = friction * (velocity + dot(velocity, face.normal) / 3 * face.normal);
  heat.shear_stress = norm(tangential(stress, face.normal));
  heat.first_share = std::abs((state[state_lane::enthalpy] - wall.enthalpy) / (total_enthalpy_ - wall.enthalpy));
  heat.outer_share =
      std::abs((total_enthalpy_ - states[line_tops_[index]][state_lane::enthalpy]) / (total_enthalpy_ - wall.enthalpy));
  heat.y_plus = std::sqrt(heat.shear_stress * wall.density) / (closeness * wall.viscosity);
  residual.set_vector(residual.vector() + face.area * stress);
  residual[residual_lane::energy] += static_cast<float>(face.area * heat.heat_flux);
}

void ViscousTerms::add_hoop_stresses(std::span<const Record> states, std::span<const Gradient> gradients,
                                     std::span<Record> residuals) const {
  for (int cell = 0; cell < count(grid_.planar_areas); ++cell) {
    const double stretch = states[cell][2] / grid_.centres[cell].z;
    const double dilatation = gradients[cell].x[0] + gradients[cell].z[2] + stretch;
    residuals[cell][2] += static_cast<float>(media_[cell][medium_lane::viscosity] * 2 * (stretch - dilatation / 3) *
                                             grid_.planar_areas[cell]);
  }
}

void ViscousTerms::add_fluxes(Halo& halo, std::span<const Record> states, std::span<const Gradient> gradients,
                              double courant_number, std::span<Record> residuals) {
  for (int first = 0; first < grid_.owned; first += gas_chunk)
    describe_gas(states, {first, std::min(gas_chunk, grid_.owned - first)});
  add_eddies(halo, {states, gradients, viscosities_}, courant_number);
  halo.exchange(media_);
  for (const BoundaryFace& face : grid_.symmetry) media_[face.ghost] = media_[face.cell];
  add_viscous_fluxes(grid_, states, gradients, media_, residuals);
  int index = 0;
  for (const auto* faces : {&grid_.walls, &grid_.stings}) {
    for (const BoundaryFace& face : *faces) add_wall(index++, face, states, residuals[face.cell]);
  }
  add_hoop_stresses(states, gradients, residuals);
}

std::span<const Record> ViscousTerms::media_for(std::span<const Gradient> gradients, std::span<const LocalPace> paces) {
  for (int cell = 0; cell < grid_.owned; ++cell) {
    Record& medium = media_[cell];
    float damping = gradients[cell].damping();
    float conduction = medium[medium_lane::conduction];
    float coldest = medium[medium_lane::enthalpy];
    float hottest = coldest;
    for (const StencilEntry& entry : grid_.stencils[cell]) {
      coldest = std::min(coldest, media_[entry.cell][medium_lane::enthalpy]);
      hottest = std::max(hottest, media_[entry.cell][medium_lane::enthalpy]);
      damping = std::max(damping, gradients[entry.cell].damping());
      conduction = std::max(conduction, media_[entry.cell][medium_lane::conduction]);
    }
    medium[medium_lane::shock] = std::min(damping, 1.0F);
    medium[medium_lane::diffusion] = 0.7F * (conduction + medium[medium_lane::conduction]);
    // A strong shock that may cross several cells in a step overshoots its place, and never comes to rest.
    const bool is_in_strong_shock = damping > 0.5F && hottest > 1.5F * coldest;
    const float pace = paces[cell].courant_number();
    medium[medium_lane::courant_number] =
        is_in_strong_shock ? std::min(pace, std::max(1.0F, shock_courant_share * pace)) : pace;
  }
  return media_;
}

}  // namespace aeroheat
