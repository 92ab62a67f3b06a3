#include "io/results/flow_summary.hpp"

namespace aeroheat {

nlohmann::ordered_json flow_json(const FlowStatistics& flow) {
  using Json = nlohmann::ordered_json;
  Json anchors = Json::array();
  for (const auto& [condition, cells, convergence, lacks_stagnation_point, trace] : flow.anchors) {
    anchors.push_back({{"mach", condition.stream.mach()},
                       {"pressure", condition.stream.gas.pressure},
                       {"angle_of_attack", degrees(condition.angle_of_attack)},
                       {"sideslip", degrees(condition.sideslip)},
                       {"cells", cells},
                       {"iterations", convergence.iterations},
                       {"residual", convergence.unsteadiness.rms},
                       {"wall_pressure_change", convergence.wall_change}});
  }
  return {{"solutions", count(flow.anchors) - flow.reused},
          {"reused", flow.reused},
          {"interpolation_error", flow.interpolation_error ? Json(*flow.interpolation_error) : Json()},
          {"converged",
           std::ranges::all_of(flow.anchors, [](const AnchorReport& anchor) { return anchor.convergence.converged; })},
          {"residual_evaluations", flow.work.residual_evaluations},
          {"anchors", anchors}};
}

}  // namespace aeroheat
