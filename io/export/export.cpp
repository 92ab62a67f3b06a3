#include "io/export/export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

#include "core/unit_algebra.hpp"
#include "io/case/case_value.hpp"
#include "io/export/deck_readers.hpp"
#include "io/export/load_decks.hpp"
#include "io/results/folder.hpp"
#include "io/results/version.hpp"

namespace aeroheat {
namespace {

namespace fs = std::filesystem;

constexpr double usual_reach = 0.01;  // of the vehicle's size
constexpr double notable_heat_error = 0.02;

struct LengthUnit {
  const char* name;
  double metres;
  const char* force;
  double newtons;
};
constexpr auto deck_lengths = std::to_array<LengthUnit>({{"m", 1, "N", 1},
                                                         {"mm", 1e-3, "N", 1},
                                                         {"cm", 1e-2, "N", 1},
                                                         {"in", unit_size::inch, "lbf", unit_size::pound_force},
                                                         {"ft", unit_size::foot, "lbf", unit_size::pound_force}});

CaseValue option_value(const char* option, std::string_view text) {
  return {.kind = CaseValue::Kind::scalar, .path = option, .text = std::string(text)};
}

/// "0,0,-1" or "-z".
Vec3 read_vector_option(const char* option, const std::string& text) {
  const std::string word = lower_case(trimmed(text));
  for (const auto& [name, axis] : {std::pair{"x", Vec3{1, 0, 0}}, {"y", {0, 1, 0}}, {"z", {0, 0, 1}}}) {
    if (word == name || word == fmt::format("+{}", name)) return axis;
    if (word == fmt::format("-{}", name)) return -axis;
  }
  const std::vector<std::string_view> parts = split(word, ',');
  if (parts.size() != 3) option_value(option, text).fail("give three numbers with commas between them, as in 0,0,-1");
  const auto part = [&](int k) { return option_value(option, trimmed(parts[k])).quantity(Quantity::number); };
  return {part(0), part(1), part(2)};
}

DeckUnits read_deck_units(const ExportRequest& request, const StructuralMesh& mesh) {
  const LengthUnit& length = deck_lengths.at(
      request.unit.empty() ? 0 : option_value("--unit", request.unit).word({"m", "mm", "cm", "in", "ft"}));
  constexpr std::array names{"K", "degC", "degF", "degR"};
  constexpr std::array zeros{0.0, -273.15, -459.67, 0.0};
  const auto fits = [&](double zero) { return std::abs(zero - mesh.absolute_zero.value_or(zero)) < 1; };
  auto scale = std::ranges::find_if(zeros, fits) - zeros.begin();
  if (!request.temperature_unit.empty())
    scale = option_value("--temperature-unit", request.temperature_unit)
                .word({"k", "degc", "degf", "degr", "", "c", "f", "r"});
  if (scale > 4) scale -= 4;
  if (scale == 4 || !fits(zeros.at(scale))) {
    throw InputError({request.mesh}, fmt::format("this puts absolute zero at {:g}, which does not go with the unit of "
                                                 "temperature; correct it, or --temperature-unit",
                                                 mesh.absolute_zero.value_or(0)));
  }
  return {length.metres, length.newtons, scale >= 2 ? unit_size::rankine : 1, zeros.at(scale),
          fmt::format("{}, {}, s and {}", length.name, length.force, names.at(scale))};
}

MeshFrame read_frame(const ExportRequest& request, const StructuralMesh& mesh, double length) {
  MeshFrame frame{length};
  // An axisymmetric model has its radius along x, and its axis along y.
  const bool is_ring = mesh.elements.front().shape == ElementShape::ring;
  if (mesh.is_two_dimensional()) frame.axes = is_ring ? Axes{{0, 1, 0}, {1, 0, 0}} : Axes{{1, 0, 0}, {0, 1, 0}};
  if (!request.downstream.empty()) frame.axes.downstream = read_vector_option("--downstream", request.downstream);
  if (!request.up.empty()) frame.axes.up = read_vector_option("--up", request.up);
  if (norm(cross(unit(frame.axes.downstream), unit(frame.axes.up))) < 0.1)
    throw InputError("--downstream and --up must not lie along one line; give both");
  if (!request.origin.empty()) frame.origin = read_vector_option("--origin", request.origin);
  return frame;
}

std::vector<OuterFace> chosen_faces(const ExportRequest& request, const StructuralMesh& mesh) {
  std::vector<OuterFace> faces = outer_faces(mesh);
  if (request.surfaces.empty()) return faces;
  std::vector<const MeshGroup*> groups;
  for (const std::string& wanted : request.surfaces) {
    const int before = count(groups);
    std::vector<std::string> names;
    for (const auto& [name, group] : mesh.groups) {
      if (!name.starts_with('_')) names.push_back(name);
      if (matches_pattern(wanted, name) || matches_pattern("*." + wanted, name)) groups.push_back(&group);
    }
    if (count(groups) == before) {
      throw InputError({request.mesh}, fmt::format("this has no surface, set or property '{}'; {}", wanted,
                                                   names.empty() ? "leave out --surface" : suggest(wanted, names)));
    }
  }
  std::erase_if(faces, [&](const OuterFace& face) {
    return std::ranges::none_of(groups, [&](const MeshGroup* group) { return group->holds(face); });
  });
  if (faces.empty()) throw InputError({request.mesh}, "--surface names no outer face of this mesh; name another");
  return faces;
}

/// The options that would give a frame; empty if it is `given`.
std::string options_for(const MeshFrame& frame, const MeshFrame& given) {
  const auto text = [](const Vec3& v) { return fmt::format("{:.7g},{:.7g},{:.7g}", v.x + 0.0, v.y + 0.0, v.z + 0.0); };
  std::vector<std::string> options;
  if (frame.unit != given.unit)
    options.push_back(fmt::format("--unit {}", std::ranges::find(deck_lengths, frame.unit, &LengthUnit::metres)->name));
  if (norm(frame.axes.downstream - given.axes.downstream) + norm(frame.axes.up - given.axes.up) > 0)
    options.push_back(fmt::format("--downstream={} --up={}", text(frame.axes.downstream), text(frame.axes.up)));
  if (norm(frame.origin - given.origin) > 0) options.push_back(fmt::format("--origin={}", text(frame.origin)));
  return joined(options, " ");
}

[[noreturn]] void refuse_misfit(const ExportRequest& request, const StoredWall& wall, const StructuralMesh& mesh,
                                const MeshFrame& frame, double reach, const std::string& better) {
  std::vector<Vec3> places;
  for (const StructuralNode& node : mesh.nodes) places.push_back(frame.to_vehicle(node.position));
  const auto extent = [](const Box& box) {
    return fmt::format("x {:.4g} to {:.4g}, y {:.4g} to {:.4g}, z {:.4g} to {:.4g} m", box.low.x + 0.0,
                       box.high.x + 0.0, box.low.y + 0.0, box.high.y + 0.0, box.low.z + 0.0, box.high.z + 0.0);
  };
  throw InputError(
      {request.mesh},
      fmt::format(
          "no outer face lies within {} of the wall and looks the same way. The mesh spans {}, and "
          "the wall {}; {}",
          describe_length(reach), extent(bounding_box(places)), extent(bounding_box(wall.nodes)),
          better.empty()
              ? "check --unit, --downstream, --up, --origin and --reach"
              : fmt::format("it would fit with {}{}", better,
                            better.find("--up") == std::string::npos ? "" : ", if that --up is the vehicle's top")));
}

/// Leaves only the state at one time, between the two that were kept round it.
void keep_one_time(const std::string& text, StoredWall& wall) {
  const double time =
      option_value("--time", text)
          .quantity(Quantity::time, {wall.times.front(), wall.times.back(),
                                     fmt::format("between {:g} and {:g} s", wall.times.front(), wall.times.back())});
  if (wall.times.size() == 1) return;
  const auto [index, share] = bracket(wall.times, time);
  std::vector<PointLoad> loads(wall.nodes.size());
  for (int node = 0; node < count(loads); ++node)
    loads[node] = blended_load({wall.loads[index][node], wall.loads[index + 1][node]}, {{0, 1 - share}, {1, share}});
  wall.loads = {std::move(loads)};
  wall.times = {time};
  if (!wall.ambient_pressures.empty())
    wall.ambient_pressures = {mix(wall.ambient_pressures[index], wall.ambient_pressures[index + 1], share)};
}

struct LoadChoice {
  bool film = false, temperature = false, pressure = false;
  bool is_gauge = false;
  std::optional<double> emissivity;
};

LoadChoice read_load_choice(const ExportRequest& request, const StoredWall& wall, bool is_table) {
  LoadChoice choice{.is_gauge = request.is_gauge};
  const std::string words = !request.loads.empty() ? request.loads : is_table ? "film,temperature,pressure" : "film";
  for (const std::string_view word : split(words, ','))
    *std::array{&choice.film, &choice.temperature, &choice.pressure}.at(
        option_value("--loads", word).word({"film", "temperature", "pressure"})) = true;
  if (choice.film && choice.temperature && !is_table)
    throw InputError("--loads: a face whose temperature is held takes no film; choose one of them");
  if (request.is_gauge && !choice.pressure) throw InputError("--gauge is for the pressure; add it to --loads");
  if (!request.emissivity.empty()) {
    if (!choice.film) throw InputError("--emissivity goes with the film; add that to --loads");
    choice.emissivity =
        option_value("--emissivity", request.emissivity).quantity(Quantity::number, {0, 1, "between 0 and 1"});
  }
  if (wall.ambient_pressures.empty() && (request.is_gauge || choice.emissivity > 0)) {
    throw InputError({request.folder},
                     fmt::format("there is no {} here, as in an earlier release's results, so the ambient "
                                 "air is not known; run the case again",
                                 surroundings_name));
  }
  return choice;
}

FaceLoads loads_on(const MappedFace& face, const StoredWall& wall, const DeckUnits& units, const LoadChoice& choice) {
  constexpr double negligible_flux = 1e-3;  // of the peak heating
  FaceLoads loads;
  double peak = 0, peak_flux = 0, emitted = 0, black = 0;
  for (int time = 0; time < count(wall.times); ++time) {
    const PointLoad load = blended_load(wall.loads[time], face.weights);
    const double pressure = load.pressure - (choice.is_gauge ? wall.ambient_pressures[time] : 0);
    if (choice.pressure) loads.pressure.push_back(pressure * square(units.length) / units.force);
    if (!choice.film) continue;
    loads.film.push_back(load.film * units.degree / units.flux());
    loads.recovery_temperature.push_back(units.temperature(load.recovery_temperature));
    loads.flux.push_back(load.flux / units.flux());
    loads.sink_temperature.push_back(units.temperature(load.sink_temperature));
    peak = std::max(peak, std::abs(load.heat_flux()));
    peak_flux = std::max<double>(peak_flux, std::abs(load.flux));
    black += std::pow(load.temperature, 4);
    emitted += std::pow(load.temperature, 4) * load.emissivity;
  }
  if (!choice.film) return loads;
  if (std::ranges::max(loads.film) == 0) loads.film = loads.recovery_temperature = {};
  if (peak_flux <= negligible_flux * peak) loads.flux.clear();
  loads.emissivity = choice.emissivity.value_or(emitted / black);
  if (loads.emissivity == 0) loads.sink_temperature.clear();
  return loads;
}

/// Heat into the wall before it re-radiates, at the run's wall temperatures: [J] over a flight, else [W].
struct HeatBalance {
  double mapped = 0, covered = 0, whole = 0;
  double gross = 0;  ///< As `covered`, with heating and cooling not cancelling.
  double mapped_peak = 0, covered_peak = 0;

  double error() const { return gross > 0 ? (mapped - covered) / gross : 0; }
};

HeatBalance balance_of(const StoredWall& wall, const LoadMap& map) {
  HeatBalance heat;
  const int times = count(wall.times);
  for (int time = 0; time < times; ++time) {
    const double span =
        times == 1 ? 1 : 0.5 * (wall.times[std::min(time + 1, times - 1)] - wall.times[std::max(time - 1, 0)]);
    for (const MappedFace& face : map.faces) {
      const double flux = blended_load(wall.loads[time], face.weights).heat_flux();
      heat.mapped += span * face.area * flux;
      heat.mapped_peak = std::max(heat.mapped_peak, flux);
    }
    for (int node = 0; node < count(wall.nodes); ++node) {
      const double flux = wall.loads[time][node].heat_flux();
      heat.gross += span * map.covered_areas[node] * std::abs(flux);
      if (map.covered_areas[node] > 0) heat.covered_peak = std::max(heat.covered_peak, flux);
    }
  }
  // The run's own sum has all of its time steps, so what falls between the kept times shows as lost.
  for (int node = 0; node < count(wall.nodes); ++node) {
    const double load = times == 1 ? wall.loads[0][node].heat_flux() : wall.heat_loads[node];
    heat.covered += map.covered_areas[node] * load;
    heat.whole += map.wall_areas[node] * load;
  }
  return heat;
}

void describe_mapping(const StoredWall& wall, const DeckLoads& loads, ExportOutcome& outcome) {
  const LoadMap& map = loads.map;
  double area = 0, distance = 0;
  for (const MappedFace& face : map.faces) {
    area += face.area;
    distance += face.area * face.distance;
  }
  const auto sum = [](const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); };
  const HeatBalance heat = balance_of(wall, map);
  const bool has_whole = wall.space != Space::planar && loads.mesh.elements.front().shape != ElementShape::plane;
  const char* unit = loads.is_transient() ? "J" : "W";
  std::vector<std::string> lines{
      fmt::format("Faces     {} loaded, with {} nodes and {:.4g} m2{}", count(map.faces), count(map.nodes), area,
                  has_whole ? fmt::format("; they lie under {:.3g}% of the wall",
                                          100 * sum(map.covered_areas) / sum(map.wall_areas))
                            : ""),
      fmt::format("Distance  {} from the wall in the mean, and at most {}, at {}", describe_length(distance / area),
                  describe_length(map.farthest), describe_position(map.farthest_at)),
      fmt::format("Heat      {:.5g} {} on the faces, against {:.5g} {} on the wall over them: {:.2f}% of the heat "
                  "exchanged is {}",
                  heat.mapped, unit, heat.covered, unit, 100 * std::abs(heat.error()),
                  heat.error() < 0 ? "lost" : "gained"),
      fmt::format("Peak      {:.5g} kW/m2 on a face, against {:.5g} kW/m2 on the wall there", heat.mapped_peak / 1e3,
                  heat.covered_peak / 1e3),
      loads.is_transient()
          ? fmt::format("Times     {}, from {:g} to {:g} s of the flight; the loads' own time starts at 0",
                        count(wall.times), wall.times.front(), wall.times.back())
          : fmt::format("Time      {:g} s, as a steady state", wall.times.front()),
      fmt::format("Units     {}", loads.units.description)};
  if (loads.has(&FaceLoads::sink_temperature)) {
    const auto [least, most] = std::ranges::minmax_element(loads.faces, {}, &FaceLoads::emissivity);
    lines.push_back(fmt::format(
        "Radiation at an emissivity of {:.3g}{}; --emissivity 0 would leave it to your model", least->emissivity,
        most->emissivity > least->emissivity + 1e-3 ? fmt::format(" to {:.3g}", most->emissivity) : ""));
  }
  if (map.behind_plate > 0)
    lines[0] += fmt::format("; the {} behind the plate are not, unless --surface names them", map.behind_plate);
  if (has_whole) lines[2] += fmt::format("; the whole wall takes {:.5g} {}", heat.whole, unit);
  outcome.text = joined(lines, "\n");
  using Json = nlohmann::ordered_json;
  const Vec3& at = map.farthest_at;
  outcome.json = Json{{"faces", count(map.faces)},
                      {"nodes", count(map.nodes)},
                      {"area", area},
                      {"times", count(wall.times)},
                      {"distance", {{"mean", distance / area}, {"max", map.farthest}, {"max_at", {at.x, at.y, at.z}}}},
                      {"heat",
                       {{"mapped", heat.mapped},
                        {"covered", heat.covered},
                        {"whole_wall", has_whole ? Json(heat.whole) : Json()},
                        {"error", heat.error()}}},
                      {"peak_heat_flux", {{"mapped", heat.mapped_peak}, {"covered", heat.covered_peak}}}}
                     .dump();
  if (has_whole && sum(map.covered_areas) > 1.05 * sum(map.wall_areas)) {
    outcome.warnings.emplace_back(
        "some of the wall has more than one face under it, so its loads count twice; lower "
        "--reach, or name the outside with --surface");
  }
  if (loads.has(&FaceLoads::film) || loads.has(&FaceLoads::flux)) {
    if (std::abs(heat.error()) > notable_heat_error) {
      outcome.warnings.push_back(fmt::format(
          "the faces take {:.1f}% {} heat than the wall over them; their area is {:.1f}% of "
          "its. If that is not the cause, shorten the run's 'output.interval'",
          100 * std::abs(heat.error()), heat.error() < 0 ? "less" : "more", 100 * area / sum(map.covered_areas)));
    }
    if (heat.mapped_peak < 0.9 * heat.covered_peak) {
      outcome.warnings.push_back(
          fmt::format("the faces are too large to show the peak heat flux, and reach {:.0f}% of it; refine "
                      "the mesh at noses and edges",
                      100 * heat.mapped_peak / heat.covered_peak));
    }
  }
}

void warn_of_export(const StoredWall& wall, const StructuralMesh& mesh, const LoadChoice& choice,
                    std::vector<std::string>& warnings) {
  if (choice.film && wall.ablates) {
    warnings.emplace_back(
        "the wall ablates, so this film holds only at its own temperatures, and a model that does not "
        "ablate will run too hot; '--loads temperature' holds the surface's instead");
  }
  if (choice.film && wall.ambient_pressures.empty() && !choice.emissivity) {
    warnings.push_back(
        fmt::format("there is no {}, as in an earlier release's results, so the faces do not radiate; run "
                    "the case again, or add that yourself",
                    surroundings_name));
  }
  for (const auto& [type, number] : mesh.left_out) {
    const auto is_any_of = [&, name = type](std::initializer_list<std::string_view> patterns) {
      return std::ranges::any_of(patterns, [&](auto pattern) { return matches_pattern(pattern, name); });
    };
    // Lines have no faces, and Gmsh's 2D elements are those of the solids.
    if (!is_any_of({"t3d*", "t2d*", "b*", "cps*", "cbar", "cbeam", "crod", "spring*", "mass", "dashpot*"}))
      warnings.push_back(fmt::format("{} elements of type {} are not read, and take no loads", number, type));
  }
}

std::vector<fs::path> write_deck(const ExportRequest& request, const DeckLoads& loads, bool is_table) {
  const fs::path path = request.output;
  std::vector<std::pair<fs::path, std::string>> files{{path, ""}};
  if (is_table || loads.mesh.format == DeckFormat::nastran) {
    files[0].second = is_table ? table_of_loads(loads) : nastran_loads(loads);
  } else if (const AbaqusLoads deck = abaqus_loads(loads); request.is_bare) {
    files[0].second = fmt::format("** {}\n{}", loads.heading.front(), deck.loads);
    files.emplace_back(model_file_of(path), deck.model);
  } else {
    files[0].second = deck.model + deck.step_start + deck.loads + deck.step_end;
  }
  prepare_folder(fs::absolute(path).parent_path());
  Drafts drafts;
  std::vector<fs::path> written;
  for (const auto& [name, text] : files) {
    std::error_code ignored;
    for (const fs::path& input : loads.mesh.files) {
      if (fs::equivalent(name, input, ignored))
        throw InputError({name.string()},
                         "the mesh is read from this file, and the loads would replace it; choose another with -o");
    }
    drafts.add_text(written.emplace_back(name), text);
  }
  drafts.publish();
  return written;
}

void check_output_name(const ExportRequest& request, bool is_table) {
  const DeckFormat format = deck_format_of(request.mesh);
  if (fs::is_directory(request.output)) throw InputError({request.output}, "this is a folder; name a file with -o");
  const std::string suffix = lower_case(fs::path(request.output).extension().string());
  const bool is_other = format == DeckFormat::abaqus ? suffix == ".bdf" || suffix == ".nas" : suffix == ".inp";
  if (is_other)
    throw InputError({request.output}, "the loads are in the format of the mesh; name a file of that kind, or a .csv");
  if (request.is_bare && (is_table || format == DeckFormat::nastran))
    throw InputError("--no-step is for an Abaqus or CalculiX deck, since no other has a step; leave it out");
  for (const char* result : {"surface.csv", "history.csv", "surface.cgns", "summary.json", "thickness_map.csv"}) {
    std::error_code ignored;
    if (fs::equivalent(request.output, fs::path(request.folder) / result, ignored))
      throw InputError({request.output}, "this is one of the run's results; choose another file with -o");
  }
}

}  // namespace

ExportOutcome export_loads(const ExportRequest& request) {
  const bool is_table = lower_case(fs::path(request.output).extension().string()) == ".csv";
  check_output_name(request, is_table);
  StoredWall wall = read_stored_wall(request.folder);
  if (!request.time.empty()) keep_one_time(request.time, wall);
  const LoadChoice choice = read_load_choice(request, wall, is_table);
  const StructuralMesh mesh = read_structural_mesh(request.mesh, request.output);
  const DeckUnits units = read_deck_units(request, mesh);
  const MeshFrame frame = read_frame(request, mesh, units.length);
  const double reach = request.reach.empty()
                           ? usual_reach * bounding_box(wall.nodes).diagonal()
                           : option_value("--reach", request.reach).quantity(Quantity::length, {1e-9, 1e3, "positive"});
  const std::vector<OuterFace> faces = chosen_faces(request, mesh);
  const LoadMap map = map_onto(wall, mesh, faces, frame, reach, !request.surfaces.empty());
  const std::string better = options_for(best_frame(wall, mesh, faces, frame, reach).first, frame);
  if (map.faces.empty()) refuse_misfit(request, wall, mesh, frame, reach, better);

  ExportOutcome outcome;
  if (!better.empty())
    outcome.warnings.push_back(
        fmt::format("more of the mesh would lie on the wall with {}; check its unit and axes", better));
  if (map.out_of_reach > 0) {
    outcome.warnings.push_back(
        fmt::format("{} more faces look outwards, but lie over {} from the wall, and take no loads; if "
                    "they are on the outside, raise --reach",
                    map.out_of_reach, describe_length(reach)));
  }
  warn_of_export(wall, mesh, choice, outcome.warnings);
  DeckLoads loads{mesh, map, units};
  for (const double time : wall.times) loads.times.push_back(time - wall.times.front());
  for (const MappedFace& face : map.faces) loads.faces.push_back(loads_on(face, wall, units, choice));
  for (int k = 0; choice.temperature && k < count(map.nodes); ++k) {
    LoadSeries& series = loads.temperatures.emplace_back();
    for (const auto& at_time : wall.loads)
      series.push_back(units.temperature(blended_load(at_time, map.nodes[k].weights).temperature));
  }
  describe_mapping(wall, loads, outcome);
  loads.heading.push_back(fmt::format("{} {}", loads_signature, program_version()));
  for (const std::string_view line : split(outcome.text, '\n')) loads.heading.emplace_back(line);

  auto json = nlohmann::ordered_json::parse(outcome.json);
  for (const fs::path& file : write_deck(request, loads, is_table)) {
    json["files"].push_back(file.string());
    outcome.text += fmt::format("\nWrote {}", file.string());
  }
  json["warnings"] = outcome.warnings;
  outcome.json = json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace);
  return outcome;
}

}  // namespace aeroheat
