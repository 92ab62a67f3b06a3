#pragma once

#include <optional>
#include <vector>

#include "structure/materials.hpp"

namespace aeroheat {

inline constexpr double stefan_boltzmann = 5.670374419e-8;  // W/(m^2 K^4)

enum class WallModel { transient, steady, isothermal, adiabatic };

struct Layer {
  Material material;
  double thickness = 0;
};

/// Adiabatic by default.
struct BackCondition {
  bool is_held = false;  ///< At `temperature`; otherwise that is the temperature of what the back face sees.
  double temperature = 0;
  double heat_transfer_coefficient = 0;
  double emissivity = 0;

  bool is_adiabatic() const { return !is_held && heat_transfer_coefficient == 0 && emissivity == 0; }
};

struct WallSpec {
  WallModel model = WallModel::transient;
  double temperature = 288.15;
  double emissivity = 0.8;
  std::optional<double> environment_temperature;  ///< The free stream's if empty.
  std::vector<Layer> layers;                      ///< Outermost first.
  BackCondition back;
  double tolerance = 1e-3;  ///< The error that cells and time steps aim at, as a share of the surface's rise.

  double thickness() const {
    double total = 0;
    for (const Layer& layer : layers) total += layer.thickness;
    return total;
  }
};

/// The heating of the outer face, linear about the temperature at which the film was evaluated. A wall that solves
/// with it stays stable and below the recovery temperature however thin it is.
struct SurfaceLoad {
  double heat_transfer_coefficient = 0;  ///< [W/(m^2 K)]
  double driving_temperature = 0;
  double imposed_flux = 0;
  double environment_temperature = 0;

  double flux(double wall_temperature) const {
    return imposed_flux + heat_transfer_coefficient * (driving_temperature - wall_temperature);
  }
};

}  // namespace aeroheat
