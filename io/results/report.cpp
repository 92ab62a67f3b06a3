#include "io/results/report.hpp"

#include <fmt/format.h>

#include <bit>
#include <cstdint>
#include <nlohmann/json.hpp>

#include "flight/entry/entry.hpp"
#include "heating/validity.hpp"
#include "io/narrative.hpp"
#include "io/results/page.hpp"
#include "io/verdict.hpp"

namespace aeroheat {
namespace {

using PageData = nlohmann::json;

constexpr double surface_budget = 7e6;  // bytes of the page, for the wall's shape and fields
constexpr int most_chart_rows = 600;
constexpr int most_chart_probes = 40;

struct ShownField {
  const char* label;
  const char* unit;
  double scale;  ///< SI over that unit.
  double WallValues::*value;
};

constexpr auto shown_fields =
    std::to_array<ShownField>({{"Wall temperature", "K", 1, &WallValues::wall_temperature},
                               {"Heat flux", "kW/m²", 1e3, &WallValues::heat_flux},
                               {"Back temperature", "K", 1, &WallValues::back_temperature},
                               {"Heat flux, bottom of the band", "kW/m²", 1e3, &WallValues::heat_flux_low},
                               {"Heat flux, top of the band", "kW/m²", 1e3, &WallValues::heat_flux_high},
                               {"Heat load", "MJ/m²", 1e6, &WallValues::heat_load},
                               {"Pressure", "kPa", 1e3, &WallValues::pressure},
                               {"Intermittency", "0 to 1", 1, &WallValues::intermittency},
                               {"Recession", "mm", 1e-3, &WallValues::recession},
                               {"Char depth", "mm", 1e-3, &WallValues::char_depth},
                               {"Pyrolysis depth", "mm", 1e-3, &WallValues::pyrolysis_depth}});
constexpr int ablated_fields = 3;  // The last of them.
constexpr int probe_fields = 5;    // The first of them; page.js knows these by their places.

/// RFC 4648, of the values' bytes.
template <class T>
std::string base64(const std::vector<T>& values) {
  static_assert(std::endian::native == std::endian::little, "the page reads little-endian arrays");
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const auto bytes = std::as_bytes(std::span(values));
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    unsigned group = 0;
    for (std::size_t k = at; k < at + 3; ++k)
      group = group << 8U | (k < bytes.size() ? static_cast<unsigned>(bytes[k]) : 0);
    for (std::size_t k = 0; k < 4; ++k) text += at + k <= bytes.size() ? digits[group >> (18 - 6 * k) & 63U] : '=';
  }
  return text;
}

/// At most `most` of `size` indices, evenly spread, with both ends and the `wanted` ones.
std::vector<int> spread(int size, int most, std::vector<int> wanted) {
  const int even = std::clamp(size <= most ? size : most - count(wanted), 1, size);
  for (int k = 0; k < even; ++k) wanted.push_back(even == 1 ? size - 1 : nearest_int((size - 1.0) * k / (even - 1)));
  std::ranges::sort(wanted);
  wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());
  return wanted;
}

/// The records that are nearest in time to each peak.
template <class Records, class Time>
std::vector<int> nearest_to_peaks(const Records& records, Time time_of, const Peaks& peaks) {
  std::vector<int> indices;
  for (const Peak& peak : {peaks.wall_temperature, peaks.heat_flux, peaks.back_temperature}) {
    const auto distance = [&](const auto& record) { return std::abs(time_of(record) - peak.time); };
    indices.push_back(static_cast<int>(std::ranges::min_element(records, {}, distance) - records.begin()));
  }
  return indices;
}

PageData shape_data(const Surface& surface) {
  const bool is_revolved = surface.space == Space::axisymmetric;
  std::vector<float> positions;
  std::vector<std::int8_t> normals;
  std::vector<int> origins;
  for (int node = 0; node < (is_revolved ? surface.solved_nodes : count(surface.nodes)); ++node) {
    const Vec3& position = surface.nodes[node];
    const Vec3& normal = surface.shapes[node].normal;
    for (const double part : {position.x, position.y, position.z}) positions.push_back(static_cast<float>(part));
    for (const double part : {normal.x, normal.y, normal.z})
      normals.push_back(static_cast<std::int8_t>(nearest_int(127 * part)));
    origins.push_back(surface.node_images[node].origin);
  }
  std::vector<int> corners;  // Of triangles, or of segments in 2D.
  for (int face = 0; face < (is_revolved ? surface.solved_faces : surface.faces.size()); ++face) {
    const auto nodes = surface.faces[face];
    if (count(nodes) == 2) corners.insert(corners.end(), nodes.begin(), nodes.end());
    for (int k = 2; k < count(nodes); ++k) corners.insert(corners.end(), {nodes[0], nodes[k - 1], nodes[k]});
  }
  return {{"space", is_revolved                      ? "revolved"
                    : surface.space == Space::planar ? "planar"
                                                     : "solid"},
          {"positions", base64(positions)},
          {"normals", base64(normals)},
          {"origins", base64(origins)},
          {"corners", base64(corners)}};
}

/// Values in 16 bits, between their least and their greatest.
template <class Value>
PageData packed(int size, Value value_of) {
  std::vector<double> values(size);
  for (int node = 0; node < size; ++node) values[node] = value_of(node);
  const auto [low, high] = std::ranges::minmax(values);
  std::vector<std::uint16_t> steps(size);
  for (int node = 0; node < size && high > low; ++node)
    steps[node] = nearest_int(65535 * (values[node] - low) / (high - low));
  return {{"low", low}, {"high", high}, {"steps", high > low ? base64(steps) : ""}};
}

/// With the flags themselves, so that the page can show the area of one.
PageData packed_doubts(const Snapshot& snapshot) {
  static_assert(doubt_descriptions.back().flag <= 0x8000);
  std::vector<std::uint16_t> flags(snapshot.nodes.size());
  for (int node = 0; node < count(flags); ++node) flags[node] = snapshot.nodes.doubts(node);
  return {{"low", 0}, {"high", 1}, {"flags", base64(flags)}};
}

void add_wall_data(PageData& data, const Trajectory& trajectory, const Surface& surface, const Results& results) {
  data["shape"] = shape_data(surface);
  const MarchResults& march = results.march;
  std::vector fields(shown_fields.begin(), shown_fields.end() - (march.ablation ? 0 : ablated_fields));
  if (results.flow.is_corrected())
    fields.push_back({"Corrected over engineering heating", "ratio", 1, &WallValues::viscous_ratio});
  const double frame_bytes = (count(fields) + 1) * 8.0 / 3 * surface.solved_nodes;
  const double room = surface_budget - static_cast<double>(data["shape"].dump().size());
  const std::vector<int> peaks = nearest_to_peaks(
      march.snapshots, [](const Snapshot& s) { return s.time; }, march.peaks);
  for (const int index : spread(count(march.snapshots), static_cast<int>(room / frame_bytes), peaks)) {
    const Snapshot& snapshot = march.snapshots[index];
    const Vec3 wind = trajectory.at(snapshot.time).stream.direction;
    PageData frame{{"time", snapshot.time}, {"wind", {wind.x, wind.y, wind.z}}};
    for (const ShownField& field : fields) {
      const std::span<const float> values = snapshot.nodes.field(field.value);
      frame["fields"].push_back(packed(surface.solved_nodes, [&](int node) { return values[node] / field.scale; }));
    }
    frame["fields"].push_back(packed_doubts(snapshot));
    for (int probe = 0; probe < std::min(count(march.profiles), most_chart_probes); ++probe) {
      const auto& temperatures = march.profiles[probe].temperatures;
      PageData& profile = frame["profiles"].emplace_back(PageData::array());
      for (int k = 0; index < count(temperatures) && k < count(temperatures[index]); ++k)
        profile.push_back(rounded(temperatures[index][k]));
      if (!march.ablation) continue;
      PageData& depths = frame["depths"].emplace_back(PageData::array());
      for (const double depth : march.profiles[probe].depths_at(index)) depths.push_back(rounded(depth));
    }
    if (index == peaks.front()) data["hottest_frame"] = data["frames"].size();
    data["frames"].push_back(std::move(frame));
  }
  for (const ShownField& field : fields) data["fields"].push_back({{"label", field.label}, {"unit", field.unit}});
  data["fields"].push_back({{"label", "Outside the method"}, {"unit", "1 where it is"}});
}

void add_history_data(PageData& data, const Case& setup, const Vehicle& vehicle, const MarchResults& march) {
  const std::vector<int> rows =
      spread(count(march.history), most_chart_rows,
             nearest_to_peaks(
                 march.history, [](const HistoryRow& row) { return row.state.time; }, march.peaks));
  const auto column = [&](const auto& value_of) {
    PageData values = PageData::array();
    for (const int row : rows) values.push_back(rounded(value_of(march.history[row])));
    return values;
  };
  for (const int row : rows) data["history"]["time"].push_back(march.history[row].state.time);
  data["history"]["maxima"] = {column([](const HistoryRow& row) { return row.max_wall_temperature; }),
                               column([](const HistoryRow& row) { return row.max_heat_flux / 1e3; }),
                               column([](const HistoryRow& row) { return row.max_back_temperature; })};
  data["probes"] = PageData::array();
  for (int i = 0; i < std::min(count(setup.probes), most_chart_probes); ++i) {
    const Vec3& at = vehicle.probes[i].position;
    PageData probe{{"name", setup.probes[i].name}, {"position", {at.x, at.y, at.z}}};
    for (const ShownField& field : std::span(shown_fields).first(probe_fields))
      probe["fields"].push_back(
          column([&](const HistoryRow& row) { return row.probes[i].*field.value / field.scale; }));
    for (const ShownField& field : std::span(shown_fields).last(march.ablation ? ablated_fields : 0))
      probe["fronts"].push_back(
          column([&](const HistoryRow& row) { return row.probes[i].*field.value / field.scale; }));
    probe["depths"] = i < count(march.profiles) ? march.profiles[i].depths : std::vector<double>{};
    data["probes"].push_back(std::move(probe));
  }
  data["hidden_probes"] = std::max(0, count(setup.probes) - most_chart_probes);
}

PageData condition_data(const FlightState& state) {
  return {{"time", state.time},
          {"mach", rounded(state.stream.mach())},
          {"altitude", state.altitude ? PageData(rounded(*state.altitude / 1e3)) : PageData()},
          {"pressure", rounded(state.stream.gas.pressure)},
          {"angle_of_attack", rounded(degrees(state.angle_of_attack))},
          {"sideslip", rounded(degrees(state.sideslip))}};
}

void add_flight_data(PageData& data, const Trajectory& trajectory, const FlowStatistics& flow) {
  const std::vector<FlightState>& states = trajectory.samples();
  for (const int k : spread(count(states), 2 * most_chart_rows, {}))
    data["flight"].push_back(condition_data(states[k]));
  data["anchors"] = PageData::array();
  for (const AnchorReport& report : flow.anchors) {
    PageData anchor = condition_data(report.condition);
    anchor["trace"] = PageData::array();
    if (!report.trace.empty()) {
      for (const int k : spread(count(report.trace), 100, {})) {
        const Convergence& state = report.trace[k];
        anchor["trace"].push_back(
            {state.iterations, rounded(state.unsteadiness.rms), rounded(100 * state.wall_change)});
      }
    }
    anchor.update({{"cells", report.cells},
                   {"iterations", report.convergence.iterations},
                   {"residual", report.convergence.unsteadiness.rms},
                   {"wall_change", 100 * report.convergence.wall_change}});
    data["anchors"].push_back(std::move(anchor));
  }
}

void add_path_data(PageData& data, const Path& path) {
  const auto index_of = [&](double PathPoint::*value) {
    return static_cast<int>(&path.peak_of(value) - path.points.data());
  };
  for (const int k : spread(count(path.points), most_chart_rows,
                            {index_of(&PathPoint::acceleration), index_of(&PathPoint::dynamic_pressure)})) {
    const PathPoint& point = path.points[k];
    data["path"].push_back({{"time", point.time},
                            {"altitude", rounded(point.altitude / 1e3)},
                            {"velocity", rounded(point.velocity / 1e3)},
                            {"range", rounded(point.range / 1e3)},
                            {"acceleration", rounded(point.acceleration)},
                            {"dynamic_pressure", rounded(point.dynamic_pressure / 1e3)}});
  }
}

PageData position_data(const Vec3& position) { return {position.x, position.y, position.z}; }

void add_verdict_data(PageData& data, const Verdict& verdict, const std::vector<Advice>& all_advice,
                      const MarchResults& march) {
  data["verdict"] = {{"text", verdict.text}, {"kind", verdict.kind}};
  if (verdict.place)
    data["verdict"].update({{"position", position_data(verdict.place->position)}, {"time", verdict.place->time}});
  data["advice"] = PageData::array();
  for (const Advice& advice : all_advice) {
    PageData item{{"title", title_of(advice.action)},
                  {"action", advice.action},
                  {"text", advice.text},
                  {"warnings", advice.warnings},
                  {"doubt", advice.doubt}};
    if (advice.position) item["position"] = position_data(*advice.position);
    if (advice.time) item["time"] = *advice.time;
    data["advice"].push_back(std::move(item));
  }
  if (const auto band = band_of_peak(march)) data["peak_band"] = {band->first, band->second};
  data["layers"] = PageData::array();
  for (const LayerExtremes& layer : march.layers) {
    const Peak& peak = layer.hottest;
    data["layers"].push_back({{"zone", layer.zone < count(march.zones) ? march.zones[layer.zone].name : ""},
                              {"layer", layer.layer},
                              {"material", layer.material},
                              {"peak", peak.value},
                              {"time", peak.time},
                              {"position", position_data(peak.position)},
                              {"limit", layer.limit ? PageData(*layer.limit) : PageData()}});
  }
}

}  // namespace

std::string report_html(const Case& setup, const Vehicle& vehicle, const Results& results, const std::string& summary) {
  const Trajectory& trajectory = results.entry ? results.entry->trajectory : setup.trajectory;
  PageData data{{"summary", PageData::parse(summary)}, {"duration", trajectory.duration()}};
  const Verdict verdict = verdict_of(setup, results);
  const std::vector<Advice> advice = advice_for(results.warnings, setup.warnings);
  add_verdict_data(data, verdict, advice, results.march);
  add_wall_data(data, trajectory, vehicle.surface, results);
  add_history_data(data, setup, vehicle, results.march);
  add_flight_data(data, trajectory, results.flow);
  if (results.entry) add_path_data(data, results.entry->path);

  std::string plain = fmt::format("{}\n{}", verdict.text, describe_results(setup, results));
  for (const Advice& each : advice) plain += fmt::format("Warning: {}.\n", each.text);
  return page_html("page.html",
                   {{"name", setup.name},
                    {"verdict", plain},
                    {"plan", describe_plan(setup, vehicle)},
                    {"case", setup.completed_text}},
                   data);
}

}  // namespace aeroheat
