#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "core/errors.hpp"
#include "flight/setup/trajectory.hpp"
#include "mesh/formats/axes.hpp"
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
};

/// A user's own heat flux, which the heating is tied to.
struct ReferenceSpec {
  std::filesystem::path file;
  std::optional<FlightState> state;        ///< Empty for that of a steady case.
  std::optional<double> wall_temperature;  ///< Empty for the file's, or else the case's.
  std::optional<double> unit;              ///< Of the file's lengths [m].
  std::optional<Axes> axes;
  SourceLocation where;
};

}  // namespace aeroheat
