#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "flight/setup/flow_spec.hpp"
#include "flight/setup/heating_times.hpp"
#include "flight/setup/prescribed.hpp"
#include "flight/setup/trajectory.hpp"
#include "flight/setup/zone.hpp"
#include "gas/planets/planet.hpp"
#include "heating/heating_spec.hpp"
#include "mesh/formats/geometry_file.hpp"
#include "mesh/formats/import.hpp"
#include "mesh/shapes/winged_body.hpp"

// What the user asked for, checked and in SI. Locations are kept for what can only be checked against the mesh.
namespace aeroheat {

struct Entry;

enum class Resolution { coarse, medium, fine };

/// Sizes go as its inverse.
constexpr double refinement_of(Resolution resolution) {
  return resolution == Resolution::coarse ? 0.625 : resolution == Resolution::fine ? 1.5 : 1;
}

struct VehicleSpec {
  std::variant<Body, MeshFile, GeometryFile, WingedBody> geometry;
  Resolution resolution = Resolution::medium;
  bool use_symmetry = true;
  double sweep = 0;  ///< Of a cylinder [rad].
  std::optional<double> reference_area;
  std::optional<double> reference_length;
  std::optional<Vec3> moment_centre;
  SourceLocation where;
  std::optional<Vec3> centre_of_mass;
};

struct ProbeSpec {
  std::string name;
  std::optional<Vec3> at;
  double x = 0;  ///< With `phi`, if there is no `at`.
  double phi = 0;
  SourceLocation where;
  std::vector<double> depths;  ///< Of thermocouples, from the surface at the start.
};

struct Case {
  std::string name;
  VehicleSpec vehicle;
  Air air;
  Planet planet;                       ///< With the case's own atmosphere.
  Trajectory trajectory;               ///< Of an entry, it is a first estimate, which `run_job` refines.
  std::shared_ptr<const Entry> entry;  ///< If the flight is integrated.
  SourceLocation flight_where;
  std::vector<std::string> flight_notes;  ///< From reading a table.
  std::vector<std::string> warnings;      ///< From reading the case and its files.
  FlowSpec flow;
  HeatingSpec heating;
  std::vector<ReferenceSpec> references;
  SourceLocation heating_where, transition_where;
  std::optional<PrescribedHeating> prescribed;  ///< In place of `heating`.
  Zone wall;                                    ///< Outside every zone.
  std::vector<Zone> zones;
  bool shape_change = false;
  std::vector<ProbeSpec> probes;
  double output_interval = 1;
  bool has_own_interval = false;  ///< If not, the history has the heating's times too.
  HeatingTimes heating_times;
  double checkpoint_interval = 60;           ///< Of the clock on the wall [s].
  std::string completed_text;                ///< As YAML, with its overrides and defaults.
  std::string text;                          ///< With its overrides only.
  std::filesystem::path folder;              ///< That the paths in the text start from.
  std::vector<std::filesystem::path> files;  ///< All that it reads, itself included; some are shell patterns.

  bool has_steady_heating() const { return trajectory.is_steady() && (!prescribed || prescribed->is_steady()); }
  /// The wall outside every zone counts as the first.
  int zone_count() const { return 1 + count(zones); }
  const Zone& zone(int index) const { return index == 0 ? wall : zones[index - 1]; }
};

/// Sets the heating's times from the trajectory, and the output's interval unless the case has its own.
inline void time_the_flight(Case& setup) {
  if (!setup.has_own_interval) setup.output_interval = usual_interval(setup.trajectory);
  setup.heating_times =
      setup.prescribed ? setup.prescribed->times(setup.trajectory) : find_heating_times(setup.trajectory);
}

}  // namespace aeroheat
