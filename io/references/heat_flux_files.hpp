#pragma once

#include <filesystem>
#include <optional>

#include "flight/setup/flow_spec.hpp"
#include "io/case/case_value.hpp"

// Readers of a user's own heat flux. They throw InputError.
namespace aeroheat {

struct HeatFluxFile {
  std::vector<ReferencePoint> points;  ///< In the file's own frame and length, with no temperature if it has none.
  std::optional<double> unit;          ///< Of length, if it states one [m].
};

/// Columns `x`, `y`, `z`, `heat_flux` and, if there is one, `wall_temperature`, each with any unit after its name.
HeatFluxFile read_heat_flux_table(const Source& source);
/// The last solution of each zone that has a field such as `HeatFlux`, at vertices or on a surface's faces.
HeatFluxFile read_heat_flux_cgns(const std::filesystem::path& path);

}  // namespace aeroheat
