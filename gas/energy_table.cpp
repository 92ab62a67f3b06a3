#include "gas/energy_table.hpp"

#include "core/numerics.hpp"

namespace aeroheat {

EnergyTable::EnergyTable(const Air& air) {
  // One entry past the end, because a huge energy rounds to the last position.
  for (int i = 0; i <= intervals + 1; ++i) {
    const double share = std::clamp(1.0 * i / intervals, 1e-6, 1 - 1e-6);
    const double energy = middle_energy * share / (1 - share);
    const double temperature = bisect(0, energy / gas_constant, [&](double guess) {
      const GasState state = air.at_temperature(1, guess);
      return state.enthalpy - 1 / state.density > energy;
    });
    const GasState state = air.at_temperature(1, temperature);
    entries_.push_back({1 / (state.density * energy), state.density * square(state.sound_speed)});
  }
}

}  // namespace aeroheat
