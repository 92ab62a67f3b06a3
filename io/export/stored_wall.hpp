#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "flight/results.hpp"
#include "mesh/formats/axes.hpp"

namespace aeroheat {

/// What heats a point of the wall at one time: h (T_r - T) + flux, less what it radiates. In SI.
struct PointLoad {
  float film = 0;
  float recovery_temperature = 0;
  float flux = 0;  ///< What the film does not give: the shock layer's radiation, or a prescribed flux.
  float temperature = 0;
  float pressure = 0;
  float emissivity = 0;
  float sink_temperature = 0;

  double heat_flux() const { return film * (recovery_temperature - temperature) + flux; }
};

/// The whole wall of a finished run, through its flight.
struct StoredWall {
  std::string name;
  Space space = Space::three_dimensional;  ///< As it was solved. The wall itself is always in 3D.
  std::vector<Vec3> nodes;
  std::vector<std::array<int, 3>> triangles;  ///< Their normals point out.
  std::vector<double> times;
  std::vector<std::vector<PointLoad>> loads;  ///< For each time, at each node.
  std::vector<float> heat_loads;              ///< By the end, over all of the run's time steps [J/m^2].
  std::vector<double> ambient_pressures;      ///< Empty if the run is of a release that kept no surroundings.
  bool ablates = false;
  std::optional<Axes> file_axes;  ///< Of the vehicle's CAD or mesh file.
};

inline constexpr std::string_view surroundings_name = "surroundings.json";
/// What surface.cgns lacks for an export: the ambient pressure, and how each zone radiates.
std::string surroundings_json(const Case& setup, const Surface& surface, const MarchResults& march);

/// From the folder of a run's results. Throws InputError.
StoredWall read_stored_wall(const std::filesystem::path& folder);

}  // namespace aeroheat
