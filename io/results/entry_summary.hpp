#pragma once

#include <array>
#include <nlohmann/json_fwd.hpp>
#include <string_view>

#include "flight/entry/entry.hpp"
#include "flight/results.hpp"

namespace aeroheat {

struct PathField {
  std::string_view name;
  double PathPoint::*value;
  bool is_angle = false;

  /// In SI, or in degrees.
  double of(const PathPoint& point) const { return is_angle ? degrees(point.*value) : point.*value; }
};

/// What an entry adds to the history.
inline constexpr std::array<PathField, 11> path_fields{{
    {"acceleration", &PathPoint::acceleration},
    {"range", &PathPoint::range},
    {"crossrange", &PathPoint::crossrange},
    {"flight_path_angle", &PathPoint::flight_path_angle, true},
    {"azimuth", &PathPoint::azimuth, true},
    {"latitude", &PathPoint::latitude, true},
    {"longitude", &PathPoint::longitude, true},
    {"bank", &PathPoint::bank, true},
    {"mass", &PathPoint::mass},
    {"flown_drag_coefficient", &PathPoint::drag_coefficient},
    {"flown_lift_coefficient", &PathPoint::lift_coefficient},
}};

/// Adds the planet, the gas, the peak dynamic pressure, and all that an entry has besides.
void add_flight_summary(nlohmann::ordered_json& json, const Case& setup, const Results& results);

}  // namespace aeroheat
