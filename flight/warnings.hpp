#pragma once

#include <string>
#include <vector>

#include "flight/results.hpp"

namespace aeroheat {

/// Where the case leaves the range of the models, as far as can be told before it is run. Whole on rank 0.
std::vector<std::string> warnings_before_run(const Case& setup, const Vehicle& vehicle);
/// With the columns that `plan_columns` gave.
std::vector<std::string> warnings_before_run(const Case& setup, const Vehicle& vehicle,
                                             const std::vector<ColumnSpec>& columns);

/// What the run itself showed.
std::vector<std::string> warnings_after_run(const Case& setup, const MarchResults& results, const FlowStatistics& flow);

}  // namespace aeroheat
