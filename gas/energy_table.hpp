#pragma once

#include <vector>

#include "gas/air.hpp"

namespace aeroheat {

/// The equation of state as a flow solver needs it: from internal energy, with no iteration.
class EnergyTable {
 public:
  struct Entry {
    double pressure_ratio;  ///< p / (density x internal energy)
    double gamma;           ///< density x sound speed^2 / p
  };

  explicit EnergyTable(const Air& air);

  /// `energy` [J/kg] must be positive and finite.
  Entry operator()(double energy) const {
    const double position = intervals * energy / (energy + middle_energy);
    const int index = static_cast<int>(position);
    const double share = position - index;
    const Entry& low = entries_[index];
    const Entry& high = entries_[index + 1];
    return {low.pressure_ratio + share * (high.pressure_ratio - low.pressure_ratio),
            low.gamma + share * (high.gamma - low.gamma)};
  }

 private:
  // Entries are even in e / (e + middle_energy), which covers all energies and is densest where vibration sets in.
  static constexpr int intervals = 512;
  static constexpr double middle_energy = 1e6;
  std::vector<Entry> entries_;
};

}  // namespace aeroheat
