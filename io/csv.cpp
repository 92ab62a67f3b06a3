#include <fmt/core.h>

#include "io/writers.hpp"

namespace aeroheat {
namespace {

/// Comma-separated text, quoted as in RFC 4180.
class CsvText {
 public:
  void word(std::string_view word) {
    separate();
    if (word.find_first_of(",\"\r\n") == std::string_view::npos) {
      text_ += word;
      return;
    }
    text_ += '"';
    for (const char letter : word) text_.append(letter == '"' ? 2 : 1, letter);
    text_ += '"';
  }

  void numbers(std::initializer_list<double> values, int digits = 8) {
    for (const double value : values) {
      if (!std::isfinite(value)) throw RunError("a result is not finite, so none is written");
      separate();
      text_ += fmt::format("{:.{}g}", value + 0.0, digits);
    }
  }

  void end_row() {
    text_ += '\n';
    starts_row_ = true;
  }

  std::string take() && { return std::move(text_); }

 private:
  void separate() {
    if (!std::exchange(starts_row_, false)) text_ += ',';
  }

  std::string text_;
  bool starts_row_ = true;
};

}  // namespace

std::string surface_csv(const Surface& surface, const Snapshot& snapshot) {
  CsvText csv;
  for (const char* name : {"x", "y", "z"}) csv.word(name);
  for (const WallField& field : wall_fields) csv.word(field.name);
  for (const char* name : {"validity", "area"}) csv.word(name);
  csv.end_row();
  for (int node = 0; node < surface.solved_nodes; ++node) {
    const NodeResult& result = snapshot.nodes[node];
    csv.numbers({surface.nodes[node].x, surface.nodes[node].y, surface.nodes[node].z});
    for (const WallField& field : wall_fields) csv.numbers({result.values.*field.value});
    csv.numbers({static_cast<double>(result.doubts), surface.areas[node]});
    csv.end_row();
  }
  return std::move(csv).take();
}

std::string history_csv(const Case& setup, const std::vector<HistoryRow>& history) {
  CsvText csv;
  for (const char* name : {"time", "altitude", "mach", "velocity", "angle_of_attack", "sideslip", "pressure",
                           "temperature", "density", "max_heat_flux", "max_wall_temperature", "max_back_temperature"}) {
    csv.word(name);
  }
  for (const ProbeSpec& probe : setup.probes) {
    for (const WallField& field : wall_fields) csv.word(fmt::format("{}.{}", probe.name, field.name));
  }
  csv.end_row();
  for (const HistoryRow& row : history) {
    const FlightState& state = row.state;
    const GasState& gas = state.stream.gas;
    csv.numbers({state.time}, 13);
    if (state.altitude) {
      csv.numbers({*state.altitude});
    } else {
      csv.word("");
    }
    csv.numbers({state.stream.mach(), state.stream.speed, degrees(state.angle_of_attack), degrees(state.sideslip),
                 state.ambient.pressure, gas.temperature, gas.density, row.max_heat_flux, row.max_wall_temperature,
                 row.max_back_temperature});
    for (const WallValues& probe : row.probes) {
      for (const WallField& field : wall_fields) csv.numbers({probe.*field.value});
    }
    csv.end_row();
  }
  return std::move(csv).take();
}

}  // namespace aeroheat
