#include "io/narrative.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "flight/entry/entry.hpp"
#include "flight/setup/zoning.hpp"
#include "gas/mixture.hpp"
#include "io/verdict.hpp"
#include "mesh/import_notes.hpp"

namespace aeroheat {
namespace {

std::string line(std::string_view label, const std::string& text) { return fmt::format("  {:<9}{}\n", label, text); }

std::string describe_outline(const Meridian& meridian) {
  int corners = 0;
  for (int arc = 1; arc < count(meridian.arcs()); ++arc) corners += meridian.corner_turn(arc) != 0 ? 1 : 0;
  const double curvature = meridian.nose().curvature;
  const std::string nose = meridian.is_sharp() ? "sharp"
                           : curvature > 0     ? fmt::format("nose radius {:.4g} m", 1 / curvature)
                                               : "flat-faced";
  return corners == 0 ? nose : fmt::format("{}, {} corner{}", nose, corners, corners == 1 ? "" : "s");
}

std::string describe_vehicle(const Case& setup, const Vehicle& vehicle) {
  const Surface& surface = vehicle.surface;
  const Box box = bounding_box(surface.nodes);
  const char* space = surface.space == Space::planar         ? "planar"
                      : surface.space == Space::axisymmetric ? "axisymmetric"
                                                             : "3D";
  const auto mirrors = surface.space == Space::axisymmetric ? 0 : surface.mirror_normals.size();
  const std::string cells = setup.flow.model == FlowModel::euler
                                ? fmt::format(", {}{} cells", vehicle.has_own_mesh() ? "" : "about ", vehicle.cells)
                                : "";
  return line("Vehicle",
              fmt::format("{:.4g} m long, {:.4g} m high{}", box.high.x - box.low.x, box.high.z - box.low.z,
                          vehicle.plan ? fmt::format(", {}", describe_outline(vehicle.plan->body.meridian)) : "")) +
         line("Mesh", fmt::format("{}{}, {} wall nodes{}", space,
                                  mirrors == 0   ? ""
                                  : mirrors == 1 ? " half model"
                                                 : " part model",
                                  surface.solved_nodes, cells));
}

/// How a file was read, and the wind that then meets the body: a wrong axis shows here.
std::string describe_import(const Case& setup, const Vehicle& vehicle) {
  if (vehicle.notes.empty()) return "";
  std::string text;
  for (const std::string& note : vehicle.notes) text += line(text.empty() ? "File" : "", note);
  const FlightPoint& start = setup.trajectory.points().front();
  const Vec3 wind = wind_direction(start.angle_of_attack, start.sideslip);
  const Vec3 first_met = std::ranges::min(vehicle.surface.nodes, {}, [&](const Vec3& node) { return dot(node, wind); });
  return text + line("Wind", fmt::format("blows along {} in the vehicle's frame, and first meets the body at {}",
                                         describe_direction(wind), describe_position(first_met)));
}

std::string describe_flight(const Case& setup) {
  const Trajectory& trajectory = setup.trajectory;
  const std::vector<FlightState>& states = trajectory.samples();
  const auto range = [&](auto value_of) {
    const auto [low, high] = std::ranges::minmax(states, {}, value_of);
    const std::string from = fmt::format("{:.4g}", value_of(low));
    const std::string to = fmt::format("{:.4g}", value_of(high));
    return from == to ? from : fmt::format("{} to {}", from, to);
  };
  std::vector<std::string> parts{fmt::format("Mach {}", range([](const FlightState& s) { return s.stream.mach(); }))};
  if (std::ranges::all_of(states, [](const FlightState& s) { return s.altitude.has_value(); })) {
    parts.push_back(range([](const FlightState& s) { return s.altitude.value_or(0) / 1e3; }) + " km");
  } else {
    parts.push_back(range([](const FlightState& s) { return s.stream.gas.pressure; }) + " Pa");
    parts.push_back(range([](const FlightState& s) { return s.stream.gas.temperature; }) + " K");
  }
  parts.push_back(
      fmt::format("angle of attack {} deg", range([](const FlightState& s) { return degrees(s.angle_of_attack); })));
  if (const std::string sideslip = range([](const FlightState& s) { return degrees(s.sideslip); }); sideslip != "0") {
    parts.push_back(fmt::format("sideslip {} deg", sideslip));
  }
  if (trajectory.duration() > 0) parts.push_back(fmt::format("for {:.6g} s", trajectory.duration()));
  if (setup.planet.name != PlanetName::earth) parts.push_back(fmt::format("at {}", setup.planet.key()));
  std::string text = line("Flight", joined(parts));
  if (setup.entry)
    text +=
        line("Entry", fmt::format("{:.4g} kg; that path is an estimate, which the run flies again on its own forces",
                                  setup.entry->mass));
  for (const std::string& note : setup.flight_notes)
    text += line(&note == setup.flight_notes.data() ? "Table" : "", note);
  return text;
}

std::string describe_heating(const HeatingSpec& heating) {
  constexpr std::array regimes{"laminar", "turbulent", "transitional"};
  constexpr std::array methods{"reference enthalpy", "reference temperature", "modified reference enthalpy",
                               "similar solutions", "marched boundary layer"};
  return fmt::format("{}, {}{}{}", regimes.at(static_cast<int>(heating.regime)),
                     methods.at(static_cast<int>(heating.method)), heating.finish.catalysis ? ", finite catalysis" : "",
                     heating.shock_radiation ? ", shock-layer radiation" : "");
}

std::string describe_prescribed(const PrescribedHeating& heating) {
  const auto value = [](const Table& table, const char* name, const char* unit) {
    return table.is_constant() ? fmt::format(", {:.6g} {}", table(0), unit) : fmt::format(", {} in time", name);
  };
  std::string text = "prescribed";
  if (heating.wall_temperature) return text + value(*heating.wall_temperature, "wall temperature", "K at the wall");
  if (heating.film)
    text += value(heating.film->coefficient, "film", "kg/m2/s") +
            value(heating.film->recovery_enthalpy, "enthalpy", "J/kg");
  if (!heating.film || !heating.heat_flux.is_constant() || heating.heat_flux(0) > 0)
    text += value(heating.heat_flux, "heat flux", "W/m2");
  return text;
}

std::string describe_models(const Case& setup) {
  std::string flow = setup.flow.model == FlowModel::newtonian ? "modified Newtonian" : "free stream at the edge";
  if (setup.flow.model == FlowModel::euler) {
    const int anchors = count(AnchorLattice(setup.air, setup.trajectory).route());
    flow = fmt::format("{} Euler solution{}", anchors, anchors == 1 ? "" : "s");
  }
  if (const auto& viscous = setup.flow.viscous) {
    const int solutions = viscous->count.value_or(count(viscous->times));
    flow += fmt::format(", corrected by {}Navier-Stokes solution{}", solutions > 0 ? fmt::format("{} ", solutions) : "",
                        solutions == 1 ? "" : "s");
  }
  const int references = count(setup.references);
  return line("Flow", fmt::format("{}, {} {}", flow, name_of(setup.air.model()), setup.air.mixture().description())) +
         (references == 0 ? ""
                          : line("", fmt::format("the heating is tied to {} reference{}", references,
                                                 references == 1 ? "" : "s"))) +
         line("Heating", setup.prescribed ? describe_prescribed(*setup.prescribed) : describe_heating(setup.heating));
}

std::string describe_wall(const Zone& wall, std::string_view label, const std::string& title) {
  const std::string unused = wall.layers.empty() ? "" : "; its layers count only for its mass";
  if (wall.model == WallModel::isothermal)
    return line(label, title + fmt::format("isothermal at {:.6g} K{}", wall.temperature, unused));
  if (wall.model == WallModel::adiabatic)
    return line(label, title + fmt::format("adiabatic, with no radiation{}", unused));
  const std::string model =
      wall.model == WallModel::steady ? "steady" : fmt::format("transient from {:.6g} K", wall.temperature);
  const char* back = wall.back.is_adiabatic() ? "adiabatic"
                     : wall.back.is_held      ? "at a set temperature"
                                              : "exchanging heat";
  std::string text = line(label, title + fmt::format("{}, emissivity {:.3g}{}, back {}{}", model, wall.emissivity,
                                                     wall.varying_emissivity ? " at first" : "", back,
                                                     wall.lateral_conduction ? ", lateral conduction" : ""));
  for (int k = 0; k < count(wall.layers); ++k) {
    const auto& [material, thickness, behind] = wall.layers[k];
    const bool is_mapped = std::ranges::find(wall.maps, k, &ThicknessMap::layer) != wall.maps.end();
    text += line("", fmt::format("{}{:.4g} mm of {}{}", is_mapped ? "up to " : "", 1e3 * thickness, material.name,
                                 !behind                  ? ""
                                 : behind->emissivity > 0 ? ", then a gap"
                                                          : ", then a contact resistance"));
  }
  return text;
}

std::string describe_extent(const Surface& surface, const std::vector<ColumnSpec>& columns, int zone) {
  std::vector<Vec3> nodes;
  double area = 0;
  for (int node = 0; node < count(surface.nodes); ++node) {
    const ColumnSpec& column = columns[surface.node_images[node].origin];
    if (column.zone != zone) continue;
    nodes.push_back(surface.nodes[node]);
    if (node < surface.solved_nodes) area += surface.areas[node];
  }
  if (nodes.empty()) return line("", "covers nothing");
  const Box box = bounding_box(nodes);
  const auto tidy = [size = bounding_box(surface.nodes).diagonal()](double value) {
    return std::abs(value) < 1e-6 * size ? 0 : value;
  };
  const auto range = [&](double Vec3::*axis) {
    return fmt::format("{:.4g} to {:.4g}", tidy(box.low.*axis), tidy(box.high.*axis));
  };
  const double whole = std::accumulate(surface.areas.begin(), surface.areas.end(), 0.0);
  return line(
      "", fmt::format("covers {:.3g} m2, {:.3g}% of the wall: x {}{}, z {} m", area, 100 * area / whole,
                      range(&Vec3::x), dimension(surface.space) == 3 ? ", y " + range(&Vec3::y) : "", range(&Vec3::z)));
}

std::string describe_finish(const Finish& finish) {
  std::vector<std::string> parts;
  if (finish.roughness > 0) parts.push_back(fmt::format("{:.4g} mm rough", 1e3 * finish.roughness));
  if (finish.factor != 1) parts.push_back(fmt::format("heated {:.4g} times as much", finish.factor));
  return parts.empty() ? "" : line("", joined(parts));
}

std::string describe_walls(const Case& setup, const Surface& surface) {
  if (setup.zones.empty()) return describe_wall(setup.wall, "Wall", "") + describe_finish(setup.wall.finish);
  const std::vector<ColumnSpec> columns = plan_columns(setup, surface);
  std::string text;
  for (int index = 0; index < setup.zone_count(); ++index) {
    const Zone& zone = setup.zone(index);
    text += describe_wall(zone, index == 0 ? "Wall" : "Zone", index == 0 ? "" : zone.name + ": ") +
            describe_finish(zone.finish) + describe_extent(surface, columns, index);
  }
  return text;
}

std::string describe_entry(const FlownEntry& flown) {
  constexpr double standard_gravity = 9.80665;
  const auto peak_line = [&](std::string_view label, double PathPoint::*value, double scale, std::string_view unit) {
    const PathPoint& peak = flown.path.peak_of(value);
    return fmt::format("  {:<23}{:>9.5g} {:<6} at {:.4g} km, {:.6g} s\n", label, peak.*value / scale, unit,
                       peak.altitude / 1e3, peak.time);
  };
  constexpr std::array endings{"at its last Mach number", "at its last altitude", "at its last time",
                               "on the ground",           "as it skips out",      "still aloft"};
  const PathPoint& last = flown.path.points.back();
  std::string text = peak_line("Peak deceleration", &PathPoint::acceleration, standard_gravity, "g") +
                     peak_line("Peak dynamic pressure", &PathPoint::dynamic_pressure, 1e3, "kPa") +
                     fmt::format("  The entry ends {}: Mach {:.3g} at {:.4g} km, after {:.5g} s and {:.5g} km\n",
                                 endings.at(static_cast<int>(flown.path.ending)), last.mach, last.altitude / 1e3,
                                 last.time, last.range / 1e3);
  if (const auto& trim = flown.entry.trim) {
    const double mach = flown.path.peak_of(&PathPoint::dynamic_pressure).mach;
    text += fmt::format("  At its peak dynamic pressure it trims at {:.3g} deg, which is statically {}\n",
                        degrees(trim->angle_of_attack(mach)), trim->moment_slope(mach) < 0 ? "stable" : "unstable");
  }
  return text;
}

std::string describe_corrections(const FlowStatistics& flow) {
  const auto ratio_line = [](const std::string& source, const RatioRange& ratios) {
    return fmt::format(
        "  {} changes the heating by {:.1f}% in the mean; nine tenths of the wall get {:.2f} to {:.2f} times it\n",
        source, 100 * ratios.mean_change, ratios.low, ratios.high);
  };
  std::string text;
  for (const ViscousReport& report : flow.viscous)
    text += ratio_line(fmt::format("The Navier-Stokes solution at Mach {:.3g}", report.condition.stream.mach()),
                       report.ratios);
  for (const ReferenceReport& report : flow.references)
    text += ratio_line(fmt::format("'{}'", report.name), report.ratios);
  return text;
}

}  // namespace

std::string describe_plan(const Case& setup, const Vehicle& vehicle) {
  std::string text =
      fmt::format("{}\n{}{}{}{}", setup.name, describe_vehicle(setup, vehicle) + describe_import(setup, vehicle),
                  describe_flight(setup), describe_models(setup), describe_walls(setup, vehicle.surface));
  for (int i = 0; i < count(setup.probes); ++i) {
    if (setup.probes[i].at || vehicle.skin)
      text += line("Probe",
                   fmt::format("{} is at {}", setup.probes[i].name, describe_position(vehicle.probes[i].position)));
  }
  return text;
}

std::string describe_sizing(const Case& setup, const SizingResult& sizing) {
  std::string text;
  for (const auto& [index, layer, thickness, limit, hottest, recession] : sizing.zones) {
    const Zone& zone = setup.zone(index);
    text += fmt::format("  Zone '{}' needs {}{:.5g} mm of {}, for {:.1f} K against a limit of {:.1f} K\n", zone.name,
                        zone.sizing && zone.sizing->is_per_node ? "up to " : "", 1e3 * thickness,
                        zone.layers[layer].material.name, hottest.value, limit);
  }
  return text + "  The sized wall is in sized.yaml and thickness_map.csv.\n";
}

std::string describe_results(const Case& setup, const Results& all) {
  const MarchResults& results = all.march;
  const bool has_time = setup.trajectory.duration() > 0;
  const auto peak_line = [&](std::string_view label, const Peak& peak, double scale, std::string_view unit) {
    return fmt::format("  {:<23}{:>9.5g} {:<6} at {}{}\n", label, peak.value / scale, unit,
                       describe_position(peak.position), has_time ? fmt::format(", {:.6g} s", peak.time) : "");
  };
  const Peaks& peaks = results.peaks;
  std::string text = peak_line("Peak heat flux", peaks.heat_flux, 1e3, "kW/m2");
  if (const auto band = band_of_peak(results)) {
    text += fmt::format("  {:<23}{:>9.5g} to {:.5g} kW/m2, nine times in ten\n", "  its band",
                        band->first * peaks.heat_flux.value / 1e3, band->second * peaks.heat_flux.value / 1e3);
  }
  text += peak_line("Peak wall temperature", peaks.wall_temperature, 1, "K");
  if (results.wall_cells > 0) text += peak_line("Peak back temperature", peaks.back_temperature, 1, "K");
  if (has_time) text += peak_line("Peak heat load", peaks.heat_load, 1e6, "MJ/m2");
  if (const auto& ablation = results.ablation) {
    text += peak_line("Peak recession", ablation->recession, 1e-3, "mm");
    if (ablation->gas_mass > 0) text += peak_line("Peak char depth", ablation->char_depth, 1e-3, "mm");
    text += fmt::format("  {:<23}{:>9.5g} kg\n", "Mass lost", ablation->gas_mass + ablation->solid_mass);
  }
  if (results.mass > 0) text += fmt::format("  {:<23}{:>9.5g} kg\n", "Wall mass", results.mass);
  if (all.entry) text += describe_entry(*all.entry);
  text += describe_corrections(all.flow);
  const auto tidy = [](double value) { return std::abs(value) < 5e-5 ? 0 : value; };
  return text +
         fmt::format("  Pressure drag, lift and pitching moment coefficients: {:.4f}, {:.4f}, {:.4f}\n",
                     tidy(results.forces.drag_coefficient), tidy(results.forces.lift_coefficient),
                     tidy(results.forces.moment_coefficient)) +
         fmt::format("  Friction drag coefficient: {:.3g}\n", results.forces.friction_drag_coefficient);
}

}  // namespace aeroheat
