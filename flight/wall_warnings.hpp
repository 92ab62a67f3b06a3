#pragma once

#include <string>
#include <vector>

#include "flight/results.hpp"

namespace aeroheat {

/// About zones and thick walls. Throws InputError if the zones do not fit the surface.
void warn_of_wall_shape(const Case& setup, const Surface& surface, const std::vector<ColumnSpec>& columns,
                        std::vector<std::string>& warnings);

/// About service limits, the ends of tables, ablation, and conduction along the wall that was left out.
void warn_of_wall_temperatures(const Case& setup, const MarchResults& results, std::vector<std::string>& warnings);

void warn_of_sizing(const Case& setup, const SizingResult& sizing, std::vector<std::string>& warnings);

}  // namespace aeroheat
