#include "heating/laws/shock_radiation.hpp"

#include <algorithm>
#include <cmath>

#include "core/table.hpp"
#include "gas/mixture.hpp"

namespace aeroheat {
namespace {

constexpr RadiationLaw air_radiation{tauber_sutton, "Tauber and Sutton", {10e3, 16e3}, {6.7e-5, 6.3e-4}, {0.3, 3}, 9e3,
                                     9.5e3};
constexpr RadiationLaw mars_radiation{
    tauber_sutton_mars, "Tauber and Sutton", {6.5e3, 9e3}, {1e-4, 1e-3}, {1, 23}, 6e3, 6.3e3};
// Its speeds and densities are those of the Pioneer Venus large probe, whose radius was 0.363 m.
constexpr RadiationLaw venus_radiation{
    tauber_palmer_prabhu, "Tauber, Palmer and Prabhu", {7e3, 12e3}, {2.8e-4, 2.2e-2}, {0.15, 1}, 6e3, 6.5e3};

}  // namespace

double tauber_sutton(double nose_radius, double density, double speed) {
  static const Table speed_factor({{8750, 0},     {9000, 1.5},   {9250, 4.3},   {9500, 9.7},   {9750, 19.5},
                                   {10000, 35},   {10250, 55},   {10500, 81},   {10750, 115},  {11000, 151},
                                   {11500, 238},  {12000, 359},  {12500, 495},  {13000, 660},  {13500, 850},
                                   {14000, 1065}, {14500, 1313}, {15000, 1550}, {15500, 1780}, {16000, 2040}});
  const double factor = speed_factor(speed);
  if (factor == 0) return 0;
  const double cap = nose_radius < 1 ? 1 : nose_radius <= 2 ? 0.6 : 0.5;
  const double exponent = std::min(1.072e6 * std::pow(speed, -1.88) * std::pow(density, -0.325), cap);
  return 4.736e8 * std::pow(nose_radius, exponent) * std::pow(density, 1.22) * factor;
}

double tauber_sutton_mars(double nose_radius, double density, double speed) {
  static const Table speed_factor({{5950, 0},
                                   {6000, 0.2},
                                   {6150, 1},
                                   {6300, 1.95},
                                   {6500, 3.42},
                                   {6700, 5.1},
                                   {6900, 7.1},
                                   {7000, 8.1},
                                   {7200, 10.2},
                                   {7400, 12.5},
                                   {7600, 14.8},
                                   {7800, 17.1},
                                   {8000, 19.2},
                                   {8200, 21.4},
                                   {8400, 24.1},
                                   {8600, 26},
                                   {8800, 28.9},
                                   {9000, 32.8}});
  constexpr double fastest = 9000;
  constexpr double beyond_power = 5.6;  // that of the table's last step
  return 2.35e8 * std::pow(nose_radius, 0.526) * std::pow(density, 1.19) * speed_factor(speed) *
         std::pow(std::max(speed / fastest, 1.0), beyond_power);
}

double tauber_palmer_prabhu(double nose_radius, double density, double speed) {
  return (speed < 10028 ? 2.195e-22 * std::pow(speed, 7.9) : 8.497e-63 * std::pow(speed, 18)) * std::pow(density, 1.2) *
         std::pow(nose_radius, 0.49);
}

const RadiationLaw* radiation_law(const GasMixture& gas) {
  if (gas.is_air()) return &air_radiation;
  if (std::abs(gas.cold_fraction("N2") - 0.78) < 0.02 && std::abs(gas.cold_fraction("O2") - 0.21) < 0.02)
    return &air_radiation;
  // Both were fitted with about 3% of nitrogen, whose CN shines. Only Mars has argon.
  if (gas.cold_fraction("CO2") < 0.94 || gas.cold_fraction("N2") < 0.015) return nullptr;
  return gas.cold_fraction("Ar") > 0.005 ? &mars_radiation : &venus_radiation;
}

}  // namespace aeroheat
