#pragma once

#include <functional>
#include <string>
#include <vector>

#include "io/export/load_map.hpp"

// Mapped loads as the text of a deck.
namespace aeroheat {

/// The sizes in SI of a deck's units. Time is in seconds.
struct DeckUnits {
  double length = 1;
  double force = 1;
  double degree = 1;
  double absolute_zero = 0;  ///< In its own degrees.
  std::string description;

  double flux() const { return force / length; }
  double temperature(double kelvin) const { return kelvin / degree + absolute_zero; }
};

/// A value at each time, in the deck's units.
using LoadSeries = std::vector<double>;

bool is_constant(const LoadSeries& series);

/// A series is empty if the face has no such load.
struct FaceLoads {
  LoadSeries film, recovery_temperature, flux, sink_temperature, pressure;
  double emissivity = 0;
};

struct DeckLoads {
  const StructuralMesh& mesh;
  const LoadMap& map;
  DeckUnits units;
  std::vector<double> times;  ///< From 0. Only one for a steady state.
  std::vector<FaceLoads> faces;
  std::vector<LoadSeries> temperatures;  ///< Of the map's nodes, if they are asked for.
  std::vector<std::string> heading;      ///< Lines of comment.

  bool is_transient() const { return times.size() > 1; }
  bool has(LoadSeries FaceLoads::*series) const;
  bool has_heat() const { return has(&FaceLoads::film) || has(&FaceLoads::flux) || !temperatures.empty(); }
  double stefan_boltzmann() const;
};

struct AbaqusLoads {
  std::string model;  ///< Amplitudes and constants, which go before any step.
  std::string step_start, loads, step_end;
};
AbaqusLoads abaqus_loads(const DeckLoads& loads);

/// Bulk data, which starts with the case control that selects it, as comments.
std::string nastran_loads(const DeckLoads& loads);

/// A row for each face at each time.
std::string table_of_loads(const DeckLoads& loads);

}  // namespace aeroheat
