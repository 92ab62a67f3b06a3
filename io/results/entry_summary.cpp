#include "io/results/entry_summary.hpp"

#include <nlohmann/json.hpp>

#include "gas/mixture.hpp"

namespace aeroheat {
namespace {

nlohmann::ordered_json path_point_json(const PathPoint& point) {
  nlohmann::ordered_json json{{"time", point.time},
                              {"altitude", point.altitude},
                              {"velocity", point.velocity},
                              {"mach", point.mach},
                              {"dynamic_pressure", point.dynamic_pressure}};
  for (const PathField& field : path_fields) json[std::string(field.name)] = field.of(point);
  return json;
}

nlohmann::ordered_json entry_json(const FlownEntry& flown) {
  constexpr std::array endings{"mach", "altitude", "time", "ground", "skip_out", "orbit"};
  const Path& path = flown.path;
  const PathPoint& last = path.points.back();
  const PathPoint& peak = path.peak_of(&PathPoint::dynamic_pressure);
  nlohmann::ordered_json json{
      {"ending", endings.at(static_cast<int>(path.ending))},
      {"duration", last.time},
      {"range", last.range},
      {"crossrange", last.crossrange},
      {"mass_lost", flown.entry.mass - last.mass},
      {"ballistic_coefficient", peak.mass / (peak.drag_coefficient * flown.entry.airloads.area)},
      {"lift_to_drag", peak.lift_coefficient / peak.drag_coefficient},
      {"start", path_point_json(path.points.front())},
      {"end", path_point_json(last)}};
  if (const auto& trim = flown.entry.trim) {
    const auto is_stable_at = [&](double mach) { return trim->moment_slope(mach) < 0; };
    json["trim"] = {{"angle_of_attack", degrees(trim->angle_of_attack(peak.mach))},
                    {"moment_slope", trim->moment_slope(peak.mach)},
                    {"stable", std::ranges::all_of(stations_of(trim->moment_slope), is_stable_at)}};
  }
  if (const auto& skip = path.skip_out) {
    json["skip_out"] = {{"time", skip->time},
                        {"velocity", skip->velocity},
                        {"periapsis", skip->periapsis},
                        {"apoapsis", skip->apoapsis ? nlohmann::ordered_json(*skip->apoapsis) : nullptr}};
  }
  return json;
}

}  // namespace

void add_flight_summary(nlohmann::ordered_json& json, const Case& setup, const Results& results) {
  json["planet"] = setup.planet.key();
  const GasMixture& gas = setup.air.mixture();
  for (const GasMixture::Constituent& one : gas.constituents()) {
    if (const double share = gas.cold_fraction(one.name); share > 0) json["composition"][std::string(one.name)] = share;
  }
  if (!results.entry) {
    const FlightState peak = std::ranges::max(setup.trajectory.samples(), {},
                                              [](const FlightState& state) { return state.stream.dynamic_pressure(); });
    json["peak"]["dynamic_pressure"] = peak.stream.dynamic_pressure();
    json["peak_at"]["dynamic_pressure"] = {{"time", peak.time}};
    return;
  }
  for (const auto& [name, value] :
       {std::pair{"dynamic_pressure", &PathPoint::dynamic_pressure}, {"acceleration", &PathPoint::acceleration}}) {
    const PathPoint& peak = results.entry->path.peak_of(value);
    json["peak"][name] = peak.*value;
    json["peak_at"][name] = {
        {"time", peak.time}, {"altitude", peak.altitude}, {"velocity", peak.velocity}, {"mach", peak.mach}};
  }
  json["entry"] = entry_json(*results.entry);
}

}  // namespace aeroheat
