#include "flight/warnings.hpp"

#include <fmt/core.h>

#include "heating/validity.hpp"
#include "structure/column.hpp"

namespace aeroheat {
namespace {

constexpr double vibration_onset = 1000;       // K; the specific heat is 13% up
constexpr double dissociation_onset = 2500;    // K
constexpr double swallowing_slenderness = 30;  // length over nose radius
constexpr double least_doubtful_share = 0.002;
constexpr double table_slack = 0.05;

std::string describe_times(const Case& setup, double first, double last) {
  if (setup.trajectory.duration() == 0 || (first == setup.trajectory.start() && last == setup.trajectory.end()))
    return "";
  return first == last ? fmt::format(" at {:.4g} s", first) : fmt::format(" between {:.4g} and {:.4g} s", first, last);
}

void warn_of_hot_air(const Case& setup, std::vector<std::string>& warnings) {
  const bool is_perfect = setup.air.model() == AirModel::perfect;
  const double limit = is_perfect ? vibration_onset : dissociation_onset;
  std::vector<FlightState> states = setup.trajectory.samples();
  std::erase_if(states, [&](const FlightState& state) { return state.stream.pitot.temperature <= limit; });
  if (states.empty() || setup.prescribed) return;
  const double hottest = std::ranges::max(states, {}, [](const FlightState& state) {
                           return state.stream.pitot.temperature;
                         }).stream.pitot.temperature;
  warnings.push_back(fmt::format(
      "the total temperature passes {:.0f} K{} and reaches {:.0f} K, but {} air {}", limit,
      setup.trajectory.is_steady() ? "" : describe_times(setup, states.front().time, states.back().time), hottest,
      name_of(setup.air.model()),
      is_perfect
          ? "has a constant specific heat; 'gas: vibrating' is nearer the truth"
          : "does not dissociate: gas temperatures and the stand-off are too high, and the heating is approximate"));
}

void warn_of_tight_curvature(const Case& setup, const Surface& surface, std::vector<std::string>& warnings) {
  if (setup.wall.model != WallModel::transient && setup.wall.model != WallModel::steady) return;
  int tight = 0;
  double last_x = bounding_box(surface.nodes).low.x;
  for (int node = 0; node < surface.solved_nodes; ++node) {
    const Curvature& curvature = surface.shapes[node].curvature;
    if (std::max(curvature.first, curvature.second) * setup.wall.thickness() <= deepest_reach) continue;
    ++tight;
    last_x = std::max(last_x, surface.nodes[node].x);
  }
  if (tight == 0) return;
  warnings.push_back(
      fmt::format("at {} nodes, up to x = {:.4g} m, the wall is as thick as its radius of curvature; heat there really "
                  "flows along the wall too, which is left out",
                  tight, last_x));
}

void warn_of_entropy_layer(const Case& setup, const Vehicle& vehicle, std::vector<std::string>& warnings) {
  const Surface& surface = vehicle.surface;
  const auto nose = std::ranges::min_element(surface.nodes, {}, &Vec3::x) - surface.nodes.begin();
  const Box box = bounding_box(surface.nodes);
  const double slenderness =
      surface.shapes[nose].is_sharp ? 0 : surface.shapes[nose].curvature.first * (box.high.x - box.low.x);
  if (slenderness < swallowing_slenderness || setup.prescribed) return;
  warnings.push_back(fmt::format(
      "the body is {:.0f} nose radii long, so its boundary layer may swallow the entropy layer; that is left "
      "out, and the heating far from the nose may be too low",
      slenderness));
}

void warn_of_simplices(const Case& setup, const Vehicle& vehicle, std::vector<std::string>& warnings) {
  const auto is_simplex = [](CellShape shape) {
    return shape == CellShape::triangle || shape == CellShape::tetrahedron;
  };
  if (setup.flow.model != FlowModel::euler || setup.prescribed || !vehicle.surface.is_blunt() ||
      std::ranges::none_of(vehicle.imported.cell_shapes, is_simplex))
    return;
  warnings.emplace_back(
      "a bow shock that crosses triangles or tetrahedra leaves errors of up to about 20% in the heating of the nose; "
      "quadrilaterals or hexahedra that follow the shock do not");
}

}  // namespace

std::vector<std::string> warnings_before_run(const Case& setup, const Vehicle& vehicle) {
  std::vector<std::string> warnings;
  warn_of_hot_air(setup, warnings);
  warn_of_entropy_layer(setup, vehicle, warnings);
  warn_of_simplices(setup, vehicle, warnings);
  warn_of_tight_curvature(setup, vehicle.surface, warnings);
  return warnings;
}

std::vector<std::string> warnings_after_run(const Case& setup, const MarchResults& results,
                                            const FlowStatistics& flow) {
  std::vector<std::string> warnings;
  for (const AnchorReport& anchor : flow.anchors) {
    const std::string name = fmt::format("the flow at Mach {:.3g} and {:.3g} deg", anchor.condition.stream.mach(),
                                         degrees(anchor.condition.angle_of_attack));
    if (anchor.convergence.is_damped)
      warnings.push_back(name + " settled only with added dissipation; the real one may be unsteady");
    if (anchor.lacks_stagnation_point) {
      warnings.push_back(
          name +
          " shows no stagnation point on this blunt body, so the peak heating is unreliable; it may lie on an edge, "
          "or the mesh may be too coarse there");
    }
  }
  for (int k = 0; k < count(results.doubts); ++k) {
    const DoubtRecord& record = results.doubts[k];
    const DoubtDescription& description = doubt_descriptions.at(k);
    const bool sets_peak = description.flag == doubt::sharp_edge || description.flag == doubt::shock_impingement ||
                           description.flag == doubt::separation;
    if (record.area_share <= (sets_peak ? 0 : least_doubtful_share)) continue;
    warnings.push_back(fmt::format("on {:.2g}% of the wall{}, as at {}, {}", 100 * record.area_share,
                                   describe_times(setup, record.first_time, record.last_time),
                                   describe_position(record.position), description.consequence));
  }
  for (int k = 0; k < count(results.layers); ++k) {
    const Material& material = setup.wall.layers[k].material;
    const auto [low, high] = material.tabulated_range();
    const auto warn = [&](const Peak& peak, double end) {
      warnings.push_back(
          fmt::format("layer {} ({}) reaches {:.0f} K at {}{}, but its properties are tabulated only to {:.0f} K and "
                      "are held there",
                      k, material.name, peak.value, describe_position(peak.position),
                      describe_times(setup, peak.time, peak.time), end));
    };
    if (results.layers[k].hottest.value > high * (1 + 1e-3)) warn(results.layers[k].hottest, high);
    if (results.layers[k].coldest.value < low * (1 - table_slack)) warn(results.layers[k].coldest, low);
  }
  if (results.stagnation && std::abs(results.stagnation->point.pressure - 1) > 0.015) {
    warnings.push_back(fmt::format(
        "the stagnation pressure is {:.1f}% of the pitot pressure, so the nose is not resolved; refine the mesh there",
        100 * results.stagnation->point.pressure));
  }
  return warnings;
}

}  // namespace aeroheat
