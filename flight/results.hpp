#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "flight/flight_flow.hpp"
#include "flight/forces.hpp"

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
};

struct WallField {
  std::string_view name;
  std::string_view cgns_name;
  double WallValues::*value;
};

inline constexpr std::array<WallField, 16> wall_fields{{
    {"pressure", "Pressure", &WallValues::pressure},
    {"heat_flux", "HeatFlux", &WallValues::heat_flux},
    {"wall_temperature", "WallTemperature", &WallValues::wall_temperature},
    {"back_temperature", "BackTemperature", &WallValues::back_temperature},
    {"recovery_temperature", "RecoveryTemperature", &WallValues::recovery_temperature},
    {"heat_load", "HeatLoad", &WallValues::heat_load},
    {"film_coefficient", "FilmCoefficient", &WallValues::film_coefficient},
    {"shear_stress", "ShearStress", &WallValues::shear_stress},
    {"skin_friction", "SkinFriction", &WallValues::skin_friction},
    {"momentum_thickness", "MomentumThickness", &WallValues::momentum_thickness},
    {"edge_mach", "EdgeMach", &WallValues::edge_mach},
    {"edge_temperature", "EdgeTemperature", &WallValues::edge_temperature},
    {"edge_density", "EdgeDensity", &WallValues::edge_density},
    {"edge_speed", "EdgeSpeed", &WallValues::edge_speed},
    {"intermittency", "Intermittency", &WallValues::intermittency},
    {"radiative_heat_flux", "RadiativeHeatFlux", &WallValues::radiative_heat_flux},
}};

struct NodeResult {
  WallValues values;
  Vec3 edge_velocity;
  unsigned doubts = 0;
};

struct Snapshot {
  double time = 0;
  std::vector<NodeResult> nodes;
};

struct Peak {
  double value = 0;
  double time = 0;
  Vec3 position;
};

struct Peaks {
  Peak heat_flux, wall_temperature, back_temperature, heat_load;
};

struct HistoryRow {
  FlightState state;
  double max_heat_flux = 0;
  double max_wall_temperature = 0;
  double max_back_temperature = 0;
  std::vector<WallValues> probes;
};

/// How much of the wall a doubt about the heating concerns, at its worst, and when.
struct DoubtRecord {
  double area_share = 0;
  double first_time = 0;
  double last_time = 0;
  Vec3 position;  ///< Of its most heated node when its area is largest.
};

/// The coldest and hottest that a layer gets.
struct LayerExtremes {
  Peak coldest, hottest;
};

struct StagnationResult {
  StagnationPoint point;
  double heat_flux = 0;
};

/// The arrays over nodes and times are on rank 0 only.
struct MarchResults {
  std::vector<HistoryRow> history;
  std::vector<Snapshot> snapshots;  ///< Some of the history's times, with its first and last.
  Peaks peaks;
  std::vector<DoubtRecord> doubts;  ///< In the order of `doubt_descriptions`.
  double doubtful_area_share = 0;
  std::vector<LayerExtremes> layers;
  Forces forces;
  std::optional<StagnationResult> stagnation;
  double energy_balance_error = 0;
  double mass = 0;
  int wall_cells = 0;
  int time_steps = 0;
};

struct Results {
  MarchResults march;
  FlowStatistics flow;
  std::optional<KeptFlow> volume;  ///< Its mesh is empty if the vehicle's imported one was used.
  std::vector<std::string> warnings;
  double coupling_seconds = 0;
};

}  // namespace aeroheat
