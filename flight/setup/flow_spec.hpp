#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/errors.hpp"
#include "flight/setup/trajectory.hpp"
#include "solver/scheme.hpp"

namespace aeroheat {

/// What gives the state at the boundary layer's edge.
enum class FlowModel { euler, newtonian, freestream };

/// Navier-Stokes solutions that correct the heating. With no count and no times, the run chooses.
struct ViscousSpec {
  std::optional<int> count;
  std::vector<double> times;
  SourceLocation where;
};

struct FlowSpec {
  FlowModel model = FlowModel::euler;
  int max_iterations = 20000;
  double tolerance = 1e-3;
  SourceLocation where;
  std::filesystem::path database;  ///< Empty for none.
  SourceLocation database_where;
  Scheme scheme = Scheme::automatic;
  std::optional<ViscousSpec> viscous;  ///< Beside the Euler model.
  /// If given, only these of the database's solutions are interpolated between; any other serves its own condition.
  std::optional<std::vector<FlightState>> offered;
};

/// In the vehicle's frame.
struct ReferencePoint {
  Vec3 position;
  double heat_flux = 0;
  double wall_temperature = 0;
};

/// A user's own heat flux, which the heating is tied to.
struct ReferenceSpec {
  std::string name;  ///< Of its file.
  FlightState state;
  std::vector<ReferencePoint> points;
  bool has_temperatures = false;  ///< If not, the wall is as the case has it.
  SourceLocation where;
};

}  // namespace aeroheat
