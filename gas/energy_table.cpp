#include "gas/energy_table.hpp"

#include <utility>

#include "core/numerics.hpp"
#include "gas/mixture.hpp"

namespace aeroheat {

const EnergyTable& EnergyTable::of(const Air& air) { return air.mixture().energies(air.model()); }

EnergyTable::EnergyTable(const Air& air) : reacts_(air.model() == AirModel::equilibrium) {
  for (int row = 0; row < (reacts_ ? densities.nodes() : 1); ++row) {
    const double density = densities.value(row);
    double ratio = 0.4;
    for (int column = 0; column < energies.nodes(); ++column) {
      const double energy = energies.value(column);
      // Starting from the neighbour's ratio, each pass gains a factor of three or more.
      GasState state;
      double last = 0;
      for (int pass = 0; pass < 100 && std::abs(ratio - last) > 1e-7; ++pass) {
        state = air.at_enthalpy(ratio * density * energy, (1 + ratio) * energy);
        last = std::exchange(ratio, state.pressure / (state.density * energy));
      }
      entries_.push_back(
          {static_cast<float>(ratio), static_cast<float>(state.density * square(state.sound_speed) / state.pressure)});
    }
  }
}

}  // namespace aeroheat
