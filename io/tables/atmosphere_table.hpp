#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/errors.hpp"
#include "gas/atmosphere.hpp"

// A user's own atmosphere. Both throw InputError.
namespace aeroheat {

struct AtmosphereRow {
  double altitude = 0;
  std::optional<double> temperature, pressure, density;
  SourceLocation where;
};

/// Columns are found as a trajectory's are. One whose name has no unit is in SI.
std::vector<AtmosphereRow> read_atmosphere_rows(std::string_view text, const std::string& source);

/// Checks the rows, puts them in rising order and fills in what each lacks, by the gas law and else from `usual`.
std::vector<AtmosphereLevel> complete_levels(std::vector<AtmosphereRow> rows, const Atmosphere& usual,
                                             double specific_gas_constant);

}  // namespace aeroheat
