#pragma once

#include <array>
#include <string_view>

#include "core/dimensions.hpp"
#include "core/vec3.hpp"

namespace aeroheat {

/// What is reported at a node or a probe, in SI.
struct WallValues {
  double pressure = 0;
  double heat_flux = 0;
  double wall_temperature = 0;
  double back_temperature = 0;
  double recovery_temperature = 0;
  double heat_load = 0;
  double film_coefficient = 0;
  double shear_stress = 0;
  double skin_friction = 0;
  double momentum_thickness = 0;
  double edge_mach = 0;
  double edge_temperature = 0;
  double edge_density = 0;
  double edge_speed = 0;
  double intermittency = 0;
  double radiative_heat_flux = 0;
  double recovery_enthalpy = 0;
  double wall_enthalpy = 0;
  double heat_flux_low = 0;
  double heat_flux_high = 0;
  double recession = 0;
  double char_depth = 0;
  double pyrolysis_depth = 0;
  double gas_flux = 0;
  double char_flux = 0;
  double viscous_ratio = 1;
};

/// When a field says anything.
enum class FieldUse { always, with_ablation, with_correction };

struct WallField {
  std::string_view name;
  std::string_view cgns_name;
  double WallValues::*value;
  Dimensions dimensions;
  FieldUse use = FieldUse::always;
};

inline constexpr std::array<WallField, 26> wall_fields{{
    {"pressure", "Pressure", &WallValues::pressure, si::pressure},
    {"heat_flux", "HeatFlux", &WallValues::heat_flux, si::heat_flux},
    {"wall_temperature", "WallTemperature", &WallValues::wall_temperature, si::temperature},
    {"back_temperature", "BackTemperature", &WallValues::back_temperature, si::temperature},
    {"recovery_temperature", "RecoveryTemperature", &WallValues::recovery_temperature, si::temperature},
    {"heat_load", "HeatLoad", &WallValues::heat_load, si::heat_load},
    {"film_coefficient", "FilmCoefficient", &WallValues::film_coefficient, si::mass_flux},
    {"shear_stress", "ShearStress", &WallValues::shear_stress, si::pressure},
    {"skin_friction", "SkinFriction", &WallValues::skin_friction, si::number},
    {"momentum_thickness", "MomentumThickness", &WallValues::momentum_thickness, si::length},
    {"edge_mach", "EdgeMach", &WallValues::edge_mach, si::number},
    {"edge_temperature", "EdgeTemperature", &WallValues::edge_temperature, si::temperature},
    {"edge_density", "EdgeDensity", &WallValues::edge_density, si::density},
    {"edge_speed", "EdgeSpeed", &WallValues::edge_speed, si::speed},
    {"intermittency", "Intermittency", &WallValues::intermittency, si::number},
    {"radiative_heat_flux", "RadiativeHeatFlux", &WallValues::radiative_heat_flux, si::heat_flux},
    {"recovery_enthalpy", "RecoveryEnthalpy", &WallValues::recovery_enthalpy, si::specific_energy},
    {"wall_enthalpy", "WallEnthalpy", &WallValues::wall_enthalpy, si::specific_energy},
    {"heat_flux_low", "HeatFluxLow", &WallValues::heat_flux_low, si::heat_flux},
    {"heat_flux_high", "HeatFluxHigh", &WallValues::heat_flux_high, si::heat_flux},
    {"recession", "Recession", &WallValues::recession, si::length, FieldUse::with_ablation},
    {"char_depth", "CharDepth", &WallValues::char_depth, si::length, FieldUse::with_ablation},
    {"pyrolysis_depth", "PyrolysisDepth", &WallValues::pyrolysis_depth, si::length, FieldUse::with_ablation},
    {"gas_flux", "GasFlux", &WallValues::gas_flux, si::mass_flux, FieldUse::with_ablation},
    {"char_flux", "CharFlux", &WallValues::char_flux, si::mass_flux, FieldUse::with_ablation},
    {"viscous_ratio", "ViscousRatio", &WallValues::viscous_ratio, si::number, FieldUse::with_correction},
}};

struct NodeResult {
  WallValues values;
  Vec3 edge_velocity;
  unsigned doubts = 0;
};

}  // namespace aeroheat
