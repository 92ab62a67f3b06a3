#pragma once

#include <filesystem>
#include <string>

#include "flight/results.hpp"

// One function for each file of results. They run on rank 0 and throw RunError.
namespace aeroheat {

struct Timings {
  double mesh = 0;
  double output = 0;
  double total = 0;
};

/// The whole wall as a time series: mirrored, revolved or drawn out in y where less was solved.
void write_surface_cgns(const std::filesystem::path& path, const Surface& surface, const Results& results);

/// A solution as rank 0 reads it.
struct ServedFlow {
  const Air& air;
  FlightState condition;
  Served<Primitive> states;
};

/// A mesh with its boundaries as families and, if `flow` is given, the solution in its cells. They are fetched and
/// written in pieces, but for a mesh that has polygons or polyhedra.
void write_volume_cgns(const std::filesystem::path& path, const ServedMesh& mesh, const ServedFlow* flow);

std::string surface_csv(const Surface& surface, const MarchResults& march);
std::string history_csv(const Case& setup, const Results& results);
/// What an ablation or finite-element code needs to heat its own model of a probe's place.
std::string environment_csv(const Case& setup, const MarchResults& march, int probe);
std::string profile_csv(const MarchResults& march, int probe);

inline constexpr std::string_view thickness_map_name = "thickness_map.csv";
std::string thickness_map_csv(const Surface& surface, const SizingResult& sizing);
/// The case with its sized layers, for the folder that holds the thickness map.
std::string sized_case_yaml(const Case& setup, const SizingResult& sizing);

std::string summary_json(const Case& setup, const Vehicle& vehicle, const Results& results, const Timings& timings);

}  // namespace aeroheat
