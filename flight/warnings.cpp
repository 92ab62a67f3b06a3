#include "flight/warnings.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "flight/gas_warnings.hpp"
#include "flight/scale_warnings.hpp"
#include "flight/setup/zoning.hpp"
#include "flight/wall_warnings.hpp"
#include "heating/validity.hpp"

namespace aeroheat {
namespace {

constexpr double swallowing_slenderness = 30;  // length over nose radius
constexpr double least_doubtful_share = 0.002;

std::string describe_times(const Case& setup, double first, double last) {
  if (setup.trajectory.duration() == 0 || (first == setup.trajectory.start() && last == setup.trajectory.end()))
    return "";
  return first == last ? fmt::format(" at {:.4g} s", first) : fmt::format(" between {:.4g} and {:.4g} s", first, last);
}

/// Adds a warning, with the times concerned, if any state of the flight is outside a range.
template <class Predicate>
void warn_while(const Case& setup, std::vector<std::string>& warnings, Predicate is_outside, std::string_view what,
                std::string_view consequence) {
  std::vector<std::string> spans;
  const std::vector<FlightState>& states = setup.trajectory.samples();
  for (auto first = std::ranges::find_if(states, is_outside); first != states.end();) {
    const auto end = std::find_if_not(first, states.end(), is_outside);
    spans.push_back(setup.trajectory.is_steady() ? "" : describe_times(setup, first->time, (end - 1)->time));
    first = std::find_if(end, states.end(), is_outside);
  }
  if (!spans.empty()) warnings.push_back(fmt::format("{}{}; {}", what, joined(spans, " and"), consequence));
}

void warn_of_model_ranges(const Case& setup, std::vector<std::string>& warnings) {
  const AirModel air = setup.air.model();
  const auto hotter_than = [](double limit) {
    return [=](const FlightState& state) { return state.stream.pitot.temperature > limit; };
  };
  if (air == AirModel::perfect) {
    warn_while(setup, warnings, hotter_than(1000), "the total temperature passes 1000 K",
               "perfect air has a constant specific heat, and 'gas: auto' is nearer the truth");
  } else if (air == AirModel::vibrating) {
    const auto reacts = [&](const FlightState& state) { return would_dissociate(setup.air, state); };
    warn_while(setup, warnings, reacts, "the air at the nose is hot enough to react",
               "vibrating air does not dissociate, and 'gas: auto' does");
  } else {
    warn_while(setup, warnings, hotter_than(15000), "the total temperature passes 15000 K",
               "equilibrium air has no double ions");
  }
  const double slowest = setup.trajectory.slowest_solved_mach();
  if (setup.flow.model != FlowModel::freestream) {
    warn_while(
        setup, warnings, [&](const FlightState& state) { return state.section.mach() < slowest; },
        fmt::format("the flow is below Mach {}", slowest),
        "the pattern of pressure and speed is held from there, so heating and forces are rough");
  }
  const auto is_finite = [](const Zone& zone) { return zone.finish.catalysis.has_value(); };
  if ((setup.heating.finish.catalysis || std::ranges::any_of(setup.zones, is_finite)) && air != AirModel::equilibrium)
    warnings.emplace_back("this air holds no atoms, so the wall's catalysis has no effect");
}

void warn_of_hot_surroundings(const Case& setup, std::vector<std::string>& warnings) {
  const WallSpec& wall = setup.wall;
  if (wall.environment_temperature || wall.emissivity == 0 || wall.model == WallModel::isothermal ||
      wall.model == WallModel::adiabatic)
    return;
  warn_while(
      setup, warnings, [](const FlightState& state) { return state.sky_temperature > 500; },
      "the free stream is above 500 K",
      "the wall takes black-body radiation at that temperature unless 'wall.environment_temperature' is set");
}

/// Yan and Zheng fitted it to laminar plates in radiative balance.
void warn_of_modified_reference(const Case& setup, const Surface& surface, std::vector<std::string>& warnings) {
  if (setup.heating.method != HeatingMethod::modified_reference_enthalpy) return;
  const std::string_view consequence = "the modified reference enthalpy was not fitted there";
  const auto is_unfitted = [](const FlightState& state) {
    const double pressure = state.stream.gas.pressure;
    return std::abs(state.stream.mach() - 5.5) > 1.001 || pressure > standard_atmosphere(24.99e3).pressure ||
           pressure < standard_atmosphere(40.01e3).pressure;
  };
  warn_while(setup, warnings, is_unfitted, "the flight is outside Mach 4.5 to 6.5 and 25 to 40 km", consequence);
  const Box box = bounding_box(surface.nodes);
  const bool is_plate = surface.space == Space::planar && box.high.z - box.low.z < 0.01 * box.diagonal();
  if (!is_plate || setup.wall.model != WallModel::steady || setup.wall.emissivity < 0.5) {
    warnings.push_back(fmt::format(
        "the wall is not a flat plate in steady balance with an emissivity of 0.5 or more; {}", consequence));
  }
}

void warn_of_entropy_layer(const Case& setup, const Vehicle& vehicle, std::vector<std::string>& warnings) {
  const Surface& surface = vehicle.surface;
  const auto nose = std::ranges::min_element(surface.nodes, {}, &Vec3::x) - surface.nodes.begin();
  const Box box = bounding_box(surface.nodes);
  const double slenderness =
      surface.shapes[nose].is_sharp ? 0 : surface.shapes[nose].curvature.first * (box.high.x - box.low.x);
  const bool swallows =
      setup.flow.model == FlowModel::euler && setup.heating.entropy_swallowing && !is_exact(setup.heating.method);
  if (slenderness < swallowing_slenderness || swallows || setup.prescribed) return;
  warnings.push_back(fmt::format(
      "the body is {:.0f} nose radii long, so its boundary layer may swallow the entropy layer; that is left "
      "out, and the heating far from the nose may be too low",
      slenderness));
}

/// Newton's theory takes the velocity gradient from the curvature. On a nearly flat face the rim sets it instead.
void warn_of_flat_face(const Case& setup, const Surface& surface, std::vector<std::string>& warnings) {
  constexpr double flattest_radius = 1.5;  // Over the body's width; the heating is 10% low there.
  if (setup.flow.model != FlowModel::newtonian || setup.prescribed) return;
  const Box box = bounding_box(surface.nodes);
  const double width = std::max(box.high.y - box.low.y, box.high.z - box.low.z);
  for (int node = 0; node < surface.solved_nodes; ++node) {
    const NodeShape& shape = surface.shapes[node];
    if (shape.is_sharp || shape.normal.x > -0.995 || std::abs(shape.curvature.first) * width * flattest_radius > 1)
      continue;
    warnings.push_back(fmt::format(
        "the wall is nearly flat where it meets the wind, as at {}, and Newton's theory gives it too little "
        "heating, down to none; use 'flow.model: euler'",
        describe_position(surface.nodes[node])));
    return;
  }
}

void warn_of_mirrors(const Vehicle& vehicle, std::vector<std::string>& warnings) {
  if (vehicle.flattening == Flattening::declined) {
    warnings.emplace_back(
        "the mesh is one cell thick, but the case's sideslip or zones need its y, so it is solved in 3D, which is slow "
        "and can be over 10% off; without them it is solved in 2D");
  }
  const std::vector<Vec3>& normals = vehicle.surface.mirror_normals;
  if (vehicle.surface.space != Space::three_dimensional || normals.size() != 2 || vehicle.surface.copies() != 4 ||
      std::abs(dot(normals[0], normals[1])) < 0.01)
    return;
  warnings.emplace_back(
      "the mesh's two symmetry planes do not make a whole vehicle, so its area, mass and forces are those of four "
      "copies "
      "of the mesh; mesh a sector that goes into 180 degrees, or one cell between the planes");
}

void warn_of_missed_peak(const MarchResults& results, std::vector<std::string>& warnings) {
  if (results.history.empty()) return;
  const Peak& peak = results.peaks.heat_flux;
  const double shown = std::ranges::max(results.history, {}, &HistoryRow::max_heat_flux).max_heat_flux;
  if (peak.value <= 0 || shown > 0.9 * peak.value) return;
  warnings.push_back(
      fmt::format("the history and the probe files reach only {:.0f}% of the peak heat flux, which falls between their "
                  "rows at {:.4g} s; "
                  "shorten 'output.interval', or remove it to have the rows follow the heating",
                  100 * std::max(shown, 0.0) / peak.value, peak.time));
}

void warn_of_simplices(const Case& setup, const Vehicle& vehicle, std::vector<std::string>& warnings) {
  if (setup.flow.model != FlowModel::euler || setup.prescribed || !vehicle.surface.is_blunt() || !vehicle.has_simplices)
    return;
  warnings.emplace_back(
      "a bow shock that crosses triangles or tetrahedra leaves errors of about 10% in the heating of the nose, and "
      "streaks of up to about 40% behind it; quadrilaterals or hexahedra that follow the shock do not");
}

void warn_of_coarse_edges(const Vehicle& vehicle, std::vector<std::string>& warnings) {
  if (!vehicle.walls || vehicle.walls->wall.size_floor == 0) return;
  const double floor = vehicle.walls->wall.size_floor;
  warnings.push_back(fmt::format(
      "to keep the mesh within bounds no triangle is under {:.2g} mm, so edges and noses of a radius under about "
      "{:.2g} mm "
      "are not resolved, and their heating is too low; compute those by themselves, as a 'cylinder' or a 'sphere'",
      1e3 * floor, 4e3 * floor));
}

}  // namespace

std::vector<std::string> warnings_before_run(const Case& setup, const Vehicle& vehicle) {
  return warnings_before_run(setup, vehicle, plan_columns(setup, vehicle.surface));
}

std::vector<std::string> warnings_before_run(const Case& setup, const Vehicle& vehicle,
                                             const std::vector<ColumnSpec>& columns) {
  std::vector<std::string> warnings = setup.warnings;
  warn_of_scales(setup, vehicle, warnings);
  warn_of_mirrors(vehicle, warnings);
  if (vehicle.skin) warnings.insert(warnings.end(), vehicle.skin->warnings.begin(), vehicle.skin->warnings.end());
  if (!setup.prescribed) warn_of_model_ranges(setup, warnings);
  warn_of_radiation(setup, vehicle, warnings);
  warn_of_atmosphere(setup, warnings);
  warn_of_hot_surroundings(setup, warnings);
  warn_of_modified_reference(setup, vehicle.surface, warnings);
  warn_of_entropy_layer(setup, vehicle, warnings);
  warn_of_flat_face(setup, vehicle.surface, warnings);
  warn_of_simplices(setup, vehicle, warnings);
  warn_of_coarse_edges(vehicle, warnings);
  warn_of_wall_shape(setup, vehicle.surface, columns, warnings);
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
                           description.flag == doubt::separation || description.flag == doubt::corner ||
                           norm(record.position - results.peaks.heat_flux.position) == 0;
    if (record.area_share <= (sets_peak ? 0 : least_doubtful_share)) continue;
    warnings.push_back(fmt::format("on {:.3g}% of the wall{}, as at {}, {}", 100 * record.area_share,
                                   describe_times(setup, record.first_time, record.last_time),
                                   describe_position(record.position), description.consequence));
  }
  warn_of_missed_peak(results, warnings);
  warn_of_wall_temperatures(setup, results, warnings);
  warn_of_radiating_nose(setup, results, warnings);
  if (results.stagnation && std::abs(results.stagnation->point.pressure - 1) > 0.015) {
    warnings.push_back(fmt::format(
        "the stagnation pressure is {:.1f}% of the pitot pressure, so the nose is not resolved; refine the mesh there",
        100 * results.stagnation->point.pressure));
  }
  return warnings;
}

}  // namespace aeroheat
