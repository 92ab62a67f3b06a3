#include "gas/shock.hpp"

#include <utility>

#include "core/numerics.hpp"

namespace aeroheat {
namespace {

// The Hugoniot relation, h2 - h1 = (p2 - p1)(v1 + v2) / 2, is iterated on v2; each pass gains a factor of about 7.
constexpr int hugoniot_passes = 20;

double hugoniot_enthalpy(const GasState& ahead, double pressure, double density) {
  return ahead.enthalpy + 0.5 * (pressure - ahead.pressure) * (1 / ahead.density + 1 / density);
}

}  // namespace

ShockedGas normal_shock(const Air& air, const GasState& ahead, double speed) {
  if (speed <= ahead.sound_speed) return {ahead, speed};
  // Momentum and energy give the state for a guessed ratio of speeds; mass then tests the guess.
  const auto behind = [&](double ratio) {
    return air.at_enthalpy(ahead.pressure + ahead.density * square(speed) * (1 - ratio),
                           ahead.enthalpy + 0.5 * square(speed) * (1 - square(ratio)));
  };
  const double ratio = bisect(0.01, 1, [&](double guess) { return guess * behind(guess).density > ahead.density; });
  return {behind(ratio), ratio * speed};
}

GasState shock_to_pressure(const Air& air, const GasState& ahead, double pressure) {
  if (pressure <= ahead.pressure) return ahead;
  GasState behind = ahead;
  for (int pass = 0; pass < hugoniot_passes; ++pass)
    behind = air.at_enthalpy(pressure, hugoniot_enthalpy(ahead, pressure, behind.density));
  return behind;
}

std::vector<GasState> shocks_to_pressures(const Air& air, const GasState& ahead, std::span<const double> pressures) {
  std::vector<double> held(pressures.size());
  std::ranges::transform(pressures, held.begin(), [&](double pressure) { return std::max(pressure, ahead.pressure); });
  std::vector<GasState> behind(pressures.size(), ahead);
  std::vector<double> enthalpies(pressures.size(), 0);
  for (int pass = 0; pass < hugoniot_passes; ++pass) {
    bool has_settled = true;
    for (std::size_t i = 0; i < held.size(); ++i) {
      const double next = hugoniot_enthalpy(ahead, held[i], behind[i].density);
      has_settled = std::abs(next - std::exchange(enthalpies[i], next)) < 1e-7 * next && has_settled;
    }
    if (has_settled) break;
    air.at_each({Given::enthalpy, held, enthalpies}, behind);
  }
  return behind;
}

}  // namespace aeroheat
