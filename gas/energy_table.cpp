#include "gas/energy_table.hpp"

#include <numeric>
#include <utility>

#include "core/numerics.hpp"
#include "gas/mixture.hpp"

namespace aeroheat {

const EnergyTable& EnergyTable::of(const Air& air) { return air.mixture().energies(air.model()); }

EnergyTable::EnergyTable(const Air& air) : reacts_(air.model() == AirModel::equilibrium) {
  const int rows = reacts_ ? densities.nodes() : 1;
  entries_.resize(static_cast<std::size_t>(rows) * energies.nodes());
  std::vector<double> ratios(rows, 0.4);
  std::vector<double> last_ratios = ratios;
  std::vector<int> open;
  std::vector<double> pressures, enthalpies;
  std::vector<GasState> states;
  for (int column = 0; column < energies.nodes(); ++column) {
    const double energy = energies.value(column);
    open.resize(rows);
    std::iota(open.begin(), open.end(), 0);
    // Starting from the line through the last two ratios, each pass gains a factor of three or more.
    for (int row = 0; row < rows; ++row) {
      const double change = ratios[row] - std::exchange(last_ratios[row], ratios[row]);
      if (column > 1) ratios[row] += std::clamp(change, -0.1 * ratios[row], 0.1 * ratios[row]);
    }
    for (int pass = 0; pass < 100 && !open.empty(); ++pass) {
      pressures.clear();
      enthalpies.clear();
      for (const int row : open) {
        pressures.push_back(ratios[row] * densities.value(row) * energy);
        enthalpies.push_back((1 + ratios[row]) * energy);
      }
      states.resize(open.size());
      air.at_each({Given::enthalpy, pressures, enthalpies}, states);
      for (int i = 0; i < count(states); ++i) {
        const GasState& state = states[i];
        const double ratio = state.pressure / (state.density * energy);
        entries_[open[i] * energies.nodes() + column] = {
            static_cast<float>(ratio), static_cast<float>(state.density * square(state.sound_speed) / state.pressure)};
        if (std::abs(ratio - std::exchange(ratios[open[i]], ratio)) <= 1e-7) open[i] = -1;
      }
      std::erase(open, -1);
    }
  }
}

}  // namespace aeroheat
