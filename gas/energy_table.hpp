#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "gas/air.hpp"

namespace aeroheat {

/// The equation of state as a flow solver needs it: from density and internal energy, with no iteration or logarithm.
class EnergyTable {
 public:
  struct Entry {
    float pressure_ratio;  ///< p / (density x internal energy)
    float gamma;           ///< density x sound speed^2 / p
  };

  /// Built at its first use.
  static const EnergyTable& of(const Air& air);
  explicit EnergyTable(const Air& air);

  /// Both must be positive. Beyond the table the ratios at its edge are held.
  Entry operator()(float density, float energy) const {
    const Place along = energies.place(energy);
    const auto in_row = [&](int row) {
      const Entry* entry = &entries_[row * energies.nodes() + along.index];
      return blend(entry[0], entry[1], along.share);
    };
    if (!reacts_) return in_row(0);
    const Place across = densities.place(density);
    return blend(in_row(across.index), in_row(across.index + 1), across.share);
  }

 private:
  struct Place {
    int index;
    float share;
  };

  /// Even in the bits of a float, which run linearly within each octave.
  struct Axis {
    int first_octave, octaves;
    unsigned split;  ///< An octave has 2^split intervals.

    constexpr int nodes() const { return (octaves << split) + 1; }
    constexpr std::int32_t origin() const { return (127 + first_octave) << 23U; }
    float value(int node) const { return std::bit_cast<float>(origin() + (node << (23 - split))); }
    Place place(float value) const {
      const std::int32_t bits = std::clamp(std::bit_cast<std::int32_t>(value) - origin(), 0, (octaves << 23U) - 1);
      const std::int32_t step = 1 << (23 - split);
      return {bits >> (23 - split), static_cast<float>(bits & (step - 1)) / static_cast<float>(step)};
    }
  };
  static constexpr Axis energies{13, 16, 6};    // 8 kJ/kg to 540 MJ/kg
  static constexpr Axis densities{-32, 41, 2};  // 2e-10 to 500 kg/m^3

  static Entry blend(const Entry& a, const Entry& b, float share) {
    return {a.pressure_ratio + share * (b.pressure_ratio - a.pressure_ratio), a.gamma + share * (b.gamma - a.gamma)};
  }

  bool reacts_;
  std::vector<Entry> entries_;
};

}  // namespace aeroheat
