#include <nlohmann/json.hpp>

#include "heating/validity.hpp"
#include "io/results/entry_summary.hpp"
#include "io/results/flow_summary.hpp"
#include "io/results/version.hpp"
#include "io/results/writers.hpp"

namespace aeroheat {
namespace {

using Json = nlohmann::ordered_json;

Json position_json(const Vec3& position) { return {position.x, position.y, position.z}; }

Json stagnation_json(const StagnationResult& stagnation, const FreeStream& stream) {
  const StagnationPoint& point = stagnation.point;
  Json json{{"pressure", point.pressure * stream.pitot.pressure},
            {"temperature", stream.pitot.temperature},
            {"velocity_gradient", point.velocity_gradient * stream.speed},
            {"heat_flux", stagnation.heat_flux},
            {"position", position_json(point.position)}};
  if (point.standoff) json["standoff"] = *point.standoff;
  return json;
}

void add_peaks(Json& json, const MarchResults& march) {
  std::vector<std::pair<const char*, Peak>> peaks{{"heat_flux", march.peaks.heat_flux},
                                                  {"wall_temperature", march.peaks.wall_temperature},
                                                  {"back_temperature", march.peaks.back_temperature},
                                                  {"heat_load", march.peaks.heat_load}};
  if (const auto& ablation = march.ablation) {
    peaks.insert(peaks.end(), {{"recession", ablation->recession},
                               {"char_depth", ablation->char_depth},
                               {"pyrolysis_depth", ablation->pyrolysis_depth}});
  }
  for (const auto& [name, peak] : peaks) {
    json["peak"][name] = peak.value;
    json["peak_at"][name] = {{"time", peak.time}, {"position", position_json(peak.position)}};
  }
}

Json probes_json(const Case& setup, const Vehicle& vehicle, const MarchResults& march) {
  const HistoryRow& last = march.history.back();
  Json json = Json::object();
  auto thermocouple = last.depth_temperatures.begin();
  for (int i = 0; i < count(setup.probes); ++i) {
    Json& probe = json[setup.probes[i].name];
    for (const WallField& field : wall_fields) probe[std::string(field.name)] = last.probes[i].*field.value;
    for (int k = 0; k < count(march.interfaces); ++k)
      probe[march.interfaces[k].name()] = last.interface_temperatures[i * count(march.interfaces) + k];
    for (int k = 0; k < count(setup.probes[i].depths); ++k, ++thermocouple)
      probe["depth_" + std::to_string(k) + "_temperature"] = std::isnan(*thermocouple) ? Json() : Json(*thermocouple);
    probe["zone"] = march.profiles[i].zone;
    probe["position"] = position_json(vehicle.probes[i].position);
  }
  return json;
}

Json hottest_json(const Peak& peak) {
  return {{"temperature", peak.value}, {"time", peak.time}, {"position", position_json(peak.position)}};
}

Json wall_json(const MarchResults& march) {
  Json json{{"energy_balance_error", march.energy_balance_error},
            {"mass", march.mass},
            {"cells", march.wall_cells},
            {"time_steps", march.time_steps}};
  for (int zone = 0; zone < count(march.zones); ++zone) {
    const auto& [name, area, mass] = march.zones[zone];
    json["zones"][name] = {{"index", zone}, {"area", area}, {"mass", mass}, {"layers", Json::array()}};
  }
  for (const LayerExtremes& layer : march.layers) {
    Json entry{{"material", layer.material}, {"peak", hottest_json(layer.hottest)}};
    if (layer.limit) entry.update({{"limit", *layer.limit}, {"margin", *layer.limit - layer.hottest.value}});
    if (layer.burnt_area > 0) {
      entry["burnt_through"] = {{"time", layer.first_burnt.time},
                                {"position", position_json(layer.first_burnt.position)},
                                {"area", layer.burnt_area}};
    }
    json["zones"][march.zones[layer.zone].name]["layers"].push_back(entry);
  }
  if (const auto& ablation = march.ablation) {
    json.update({{"gas_mass_lost", ablation->gas_mass},
                 {"solid_mass_lost", ablation->solid_mass},
                 {"mass_balance_error", ablation->mass_balance_error}});
  }
  if (march.lateral_relief) json["lateral_relief"] = march.lateral_relief->cooling.value;
  return json;
}

Json sizing_json(const MarchResults& march, const SizingResult& sizing) {
  Json json;
  for (const SizedZone& sized : sizing.zones) {
    const std::string& name = march.zones[sized.zone].name;
    json["thickness"][name] = sized.thickness;
    json["peak"][name] = hottest_json(sized.hottest);
    json["limit"][name] = sized.limit;
    if (march.ablation) json["recession"][name] = sized.recession;
  }
  json["mass"] = march.mass;
  json["passes"] = sizing.passes;
  return json;
}

Json validity_json(const MarchResults& march) {
  Json json{{"doubtful_area_share", march.doubtful_area_share}};
  for (int k = 0; k < count(march.doubts); ++k)
    json[std::string(doubt_descriptions.at(k).name)] = march.doubts[k].area_share;
  return json;
}

Json geometry_json(const Vehicle& vehicle) {
  const SkinReport skin = vehicle.skin.value_or(SkinReport{});
  Json json{{"wetted_area", std::accumulate(vehicle.surface.areas.begin(), vehicle.surface.areas.end(), 0.0)},
            {"deviation", skin.deviation},
            {"closing", skin.closing},
            {"sealed", Json::array()},
            {"dropped", Json::array()}};
  for (const auto& [kind, part, position, width, area] : skin.sealed)
    json["sealed"].push_back({{"kind", name_of(kind)},
                              {"part", part},
                              {"position", position_json(position)},
                              {"width", width},
                              {"area", area}});
  for (const auto& [reason, part, area] : skin.dropped)
    json["dropped"].push_back({{"reason", name_of(reason)}, {"part", part}, {"area", area}});
  return json;
}

void require_finite(const Json& json) {
  for (const Json& value : json.flatten()) {
    if (value.is_number_float() && !std::isfinite(value.get<double>()))
      throw RunError("a result is not finite, so none is written");
  }
}

}  // namespace

std::string summary_json(const Case& setup, const Vehicle& vehicle, const Results& results, const Timings& timings) {
  const MarchResults& march = results.march;
  const HistoryRow& last = march.history.back();
  const FreeStream& stream = last.state.stream;
  Json json{{"format_version", results_format_version},
            {"aeroheat_version", program_version()},
            {"name", setup.name},
            {"time", last.state.time},
            {"gas", name_of(setup.air.model())}};
  json["freestream"] = {{"mach", stream.mach()},
                        {"velocity", stream.speed},
                        {"pressure", last.state.ambient.pressure},
                        {"temperature", stream.gas.temperature},
                        {"density", stream.gas.density}};
  if (march.stagnation) json["stagnation"] = stagnation_json(*march.stagnation, last.state.section);
  add_peaks(json, march);
  add_flight_summary(json, setup, results);
  json["forces"] = {{"drag_coefficient", march.forces.drag_coefficient},
                    {"lift_coefficient", march.forces.lift_coefficient},
                    {"side_force_coefficient", march.forces.side_force_coefficient},
                    {"moment_coefficient", march.forces.moment_coefficient},
                    {"friction_drag_coefficient", march.forces.friction_drag_coefficient},
                    {"total_drag_coefficient", march.forces.total_drag_coefficient()},
                    {"centre_of_pressure",
                     std::isnan(march.forces.centre_of_pressure) ? Json() : Json(march.forces.centre_of_pressure)},
                    {"reference_area", vehicle.reference.area},
                    {"reference_length", vehicle.reference.length},
                    {"moment_centre", position_json(vehicle.reference.moment_centre)}};
  json["probes"] = probes_json(setup, vehicle, march);
  json["mesh"] = {{"cells", results.volume                 ? results.volume->cells
                            : results.flow.anchors.empty() ? 0
                                                           : results.flow.anchors.back().cells},
                  {"wall_nodes", vehicle.surface.solved_nodes}};
  json["geometry"] = geometry_json(vehicle);
  json["flow"] = flow_json(results.flow);
  json["wall"] = wall_json(march);
  if (results.sizing) json["sizing"] = sizing_json(march, *results.sizing);
  json["validity"] = validity_json(march);
  json["seconds"] = {{"mesh", timings.mesh},
                     {"flow", results.flow.seconds},
                     {"residuals", results.flow.work.seconds},
                     {"coupling", results.coupling_seconds},
                     {"output", timings.output},
                     {"total", timings.total}};
  json["warnings"] = results.warnings;
  require_finite(json);
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace aeroheat
