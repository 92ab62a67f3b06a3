#pragma once

#include <functional>

#include "flight/setup/case.hpp"
#include "io/case/case_folder.hpp"
#include "io/case/case_value.hpp"

namespace aeroheat {

/// `folder` is that of the case file.
FlowSpec read_flow(const CaseValue& section, const std::filesystem::path& folder);

using ConditionReader = std::function<FlightState(const CaseValue&)>;
/// Reads `heating.references`, and checks that they and the viscous solutions suit the rest of the case.
void read_corrections(const CaseValue& root, const CaseFolder& folder, const ConditionReader& read_condition,
                      Case& setup);

}  // namespace aeroheat
