#include "io/results/flow_summary.hpp"

namespace aeroheat {

namespace {

nlohmann::ordered_json ratio_json(const RatioRange& range) {
  return {{"mean_change", range.mean_change}, {"low", range.low}, {"high", range.high}};
}

nlohmann::ordered_json viscous_json(const std::vector<ViscousReport>& reports) {
  auto list = nlohmann::ordered_json::array();
  for (const auto& [condition, quality, ratios, is_reused] : reports) {
    list.push_back({{"time", condition.time},
                    {"mach", condition.stream.mach()},
                    {"pressure", condition.stream.gas.pressure},
                    {"angle_of_attack", degrees(condition.angle_of_attack)},
                    {"sideslip", degrees(condition.sideslip)},
                    {"reused", is_reused},
                    {"cells", nearest_int(quality.cells)},
                    {"iterations", nearest_int(quality.iterations)},
                    {"mesh_error", quality.mesh_error},
                    {"peak_mesh_error", quality.peak_mesh_error},
                    {"unsettled_share", quality.unsettled_share},
                    {"unresolved_share", quality.unresolved_share},
                    {"y_plus", quality.y_plus},
                    {"ratio", ratio_json(ratios)}});
  }
  return list;
}

nlohmann::ordered_json references_json(const std::vector<ReferenceReport>& reports) {
  auto list = nlohmann::ordered_json::array();
  for (const ReferenceReport& report : reports) {
    list.push_back({{"file", report.name},
                    {"points", report.points},
                    {"covered_share", report.covered_share},
                    {"mean_misfit", report.mean_misfit},
                    {"worst_misfit", report.worst_misfit},
                    {"ratio", ratio_json(report.ratios)}});
  }
  return list;
}

}  // namespace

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
          {"anchors", anchors},
          {"viscous_solutions", std::ranges::count(flow.viscous, false, &ViscousReport::is_reused)},
          {"viscous", viscous_json(flow.viscous)},
          {"references", references_json(flow.references)}};
}

}  // namespace aeroheat
