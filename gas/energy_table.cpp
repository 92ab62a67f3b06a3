#include "gas/energy_table.hpp"

#include <utility>

#include "core/numerics.hpp"

namespace aeroheat {

template <AirModel Model>
const EnergyTable& EnergyTable::built() {
  static const EnergyTable table(Model);
  return table;
}

const EnergyTable& EnergyTable::of(AirModel model) {
  if (model == AirModel::perfect) return built<AirModel::perfect>();
  return model == AirModel::vibrating ? built<AirModel::vibrating>() : built<AirModel::equilibrium>();
}

EnergyTable::EnergyTable(AirModel model) : reacts_(model == AirModel::equilibrium) {
  const Air air(model);
  for (int row = 0; row < (reacts_ ? densities.nodes() : 1); ++row) {
    const double density = densities.value(row);
    double ratio = 0.4;
    for (int column = 0; column < energies.nodes(); ++column) {
      const double energy = energies.value(column);
      // Starting from the neighbour's ratio, each pass gains a factor of three or more.
      GasState state;
      for (double last = 0; std::abs(ratio - last) > 1e-7;) {
        state = air.at_enthalpy(ratio * density * energy, (1 + ratio) * energy);
        last = std::exchange(ratio, state.pressure / (state.density * energy));
      }
      entries_.push_back(
          {static_cast<float>(ratio), static_cast<float>(state.density * square(state.sound_speed) / state.pressure)});
    }
  }
}

}  // namespace aeroheat
