#pragma once

#include <nlohmann/json.hpp>

#include "flight/anchors/flight_flow.hpp"

namespace aeroheat {

/// The `flow` of summary.json.
nlohmann::ordered_json flow_json(const FlowStatistics& flow);

}  // namespace aeroheat
