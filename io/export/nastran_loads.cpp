#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/export/load_decks.hpp"

namespace aeroheat {
namespace {

using BulkFields = std::vector<std::string>;

std::string bulk_real(double value) { return fmt::format("{:.8E}", value + 0.0); }
std::string bulk_id(long id) { return std::to_string(id); }

/// The film is a CONV of unit coefficient, times the "temperature" of a scalar point of its own; another holds the
/// recovery temperature. In time each load has a set, a table and a TLOAD1, all of one number.
class NastranWriter {
 public:
  explicit NastranWriter(const DeckLoads& loads) : loads_(loads) {
    while (first_id_ <= loads.mesh.highest_id) first_id_ += 1'000'000;
    last_id_ = first_id_ + 10;
  }

  std::string write() && {
    if (loads_.has(&FaceLoads::film)) {
      card("MAT4", {bulk_id(first_id_), "", "", "", bulk_real(1)});
      card("PCONV", {bulk_id(first_id_), bulk_id(first_id_), "0", bulk_real(0)});
    }
    if (loads_.has(&FaceLoads::sink_temperature)) {
      if (!loads_.mesh.has_stefan_boltzmann) card("PARAM", {"SIGMA", bulk_real(loads_.stefan_boltzmann())});
      if (!loads_.mesh.absolute_zero) card("PARAM", {"TABS", bulk_real(-loads_.units.absolute_zero)});
    }
    for (int index = 0; index < count(loads_.faces); ++index) {
      add_heating(loads_.map.faces[index].face, loads_.faces[index]);
      add_pressure(loads_.map.faces[index].face, loads_.faces[index].pressure);
    }
    for (int index = 0; index < count(loads_.temperatures); ++index)
      hold(loads_.mesh.nodes[loads_.map.nodes[index].node].id, loads_.temperatures[index]);
    combine(heat_set(), heat_loads_);
    combine(pressure_set(), pressure_loads_);
    if (last_id_ > 99'999'999)
      throw InputError("the loads would need numbers above 99999999; renumber the deck from 1");
    return heading() + text_;
  }

 private:
  long held_set() const { return first_id_ + 1; }
  long heat_set() const { return first_id_ + 2; }
  long pressure_set() const { return first_id_ + 3; }

  std::string heading() const {
    std::string text;
    for (const std::string& line : loads_.heading) text += fmt::format("$ {}\n", line);
    const char* command = loads_.is_transient() ? "DLOAD" : "LOAD";
    text += "$ INCLUDE this in the bulk data, and select it in the case control:\n";
    if (loads_.has_heat())
      text += fmt::format("$ for heat transfer, as in SOL {}:\n", loads_.is_transient() ? 159 : 153);
    if (loads_.has_heat() && !loads_.is_transient()) text += fmt::format("$   SPC = {}\n", held_set());
    if (!heat_loads_.empty() || loads_.has(&FaceLoads::flux)) text += fmt::format("$   {} = {}\n", command, heat_set());
    if (loads_.has(&FaceLoads::pressure))
      text += fmt::format("$ for the pressure:\n$   {} = {}\n", command, pressure_set());
    if (loads_.is_transient() && loads_.has_heat())
      text += fmt::format("$ Its scalar points start at the temperatures of TEMP set {}.\n", held_set());
    return text;
  }

  /// In large fields, which keep the digits.
  void card(std::string_view name, BulkFields fields) {
    fields.resize((fields.size() + 7) / 8 * 8);
    for (int first = 0; first < count(fields); first += 4) {
      std::string line = fmt::format("{:<8}", fmt::format("{}*", first == 0 ? name : ""));
      for (int k = first; k < first + 4; ++k) line += fmt::format("{:>16}", fields[k]);
      text_ += line.erase(line.find_last_not_of(' ') + 1) + '\n';
    }
  }

  /// The number of a new set, whose loads are multiplied by the series.
  long follow(const LoadSeries& series, std::vector<long>& loads) {
    const long set = ++last_id_;
    BulkFields table(8);
    table[0] = bulk_id(set);
    for (int k = 0; k < count(series); ++k)
      table.insert(table.end(), {bulk_real(loads_.times[k]), bulk_real(series[k])});
    table.emplace_back("ENDT");
    card("TABLED1", table);
    card("TLOAD1", {bulk_id(set), bulk_id(set), "", "", bulk_id(set)});
    loads.push_back(set);
    return set;
  }

  void combine(long set, const std::vector<long>& loads) {
    if (loads.empty()) return;
    BulkFields fields{bulk_id(set), bulk_real(1)};
    for (const long load : loads) fields.insert(fields.end(), {bulk_real(1), bulk_id(load)});
    card("DLOAD", fields);
  }

  void hold(long point, const LoadSeries& series) {
    if (!loads_.is_transient()) return card("SPC", {bulk_id(held_set()), bulk_id(point), "", bulk_real(series[0])});
    card("TEMPBC", {bulk_id(follow(series, heat_loads_)), "TRAN", bulk_real(1), bulk_id(point)});
    card("TEMP", {bulk_id(held_set()), bulk_id(point), bulk_real(series[0])});
  }

  long scalar_point(const LoadSeries& series) {
    const auto [place, is_new] = points_.try_emplace(series, last_id_ + 1);
    if (!is_new) return place->second;
    card("SPOINT", {bulk_id(++last_id_)});
    hold(place->second, series);
    return place->second;
  }

  void add_heating(const OuterFace& face, const FaceLoads& loads) {
    if (loads.film.empty() && loads.flux.empty() && loads.sink_temperature.empty()) return;
    const std::string id = bulk_id(++last_id_);
    const bool radiates = !loads.sink_temperature.empty();
    const bool is_quadratic = std::ranges::max(face.middles) >= 0;
    BulkFields surface{id, "", fmt::format("AREA{}", count(face.corners) * (is_quadratic ? 2 : 1)),
                       "", "", radiates ? id : "",
                       "", ""};
    for (const int node : face.corners) surface.push_back(bulk_id(loads_.mesh.nodes[node].id));
    for (int k = 0; is_quadratic && k < count(face.middles); ++k)
      surface.push_back(face.middles[k] >= 0 ? bulk_id(loads_.mesh.nodes[face.middles[k]].id) : "");
    card("CHBDYG", surface);
    if (!loads.film.empty()) {
      const long film = scalar_point(loads.film);
      card("CONV", {id, bulk_id(first_id_), "", bulk_id(film), bulk_id(scalar_point(loads.recovery_temperature))});
    }
    if (!loads.flux.empty()) {
      const long set = loads_.is_transient() ? follow(loads.flux, heat_loads_) : heat_set();
      card("QBDY1", {bulk_id(set), bulk_real(loads_.is_transient() ? 1 : loads.flux[0]), id});
    }
    if (!radiates) return;
    card("RADM", {id, bulk_real(loads.emissivity), bulk_real(loads.emissivity)});
    card("RADBC", {bulk_id(scalar_point(loads.sink_temperature)), bulk_real(1), "", id});
  }

  void add_pressure(const OuterFace& face, const LoadSeries& pressure) {
    if (pressure.empty()) return;
    const Element& element = loads_.mesh.elements[face.element];
    // It acts into a solid, and along a shell's normal.
    const double sign = element.shape == ElementShape::shell && face.side == 2 ? -1 : 1;
    const long set = loads_.is_transient() ? follow(pressure, pressure_loads_) : pressure_set();
    BulkFields fields{
        bulk_id(set), bulk_id(element.id), bulk_real(sign * (loads_.is_transient() ? 1 : pressure[0])), "", "", ""};
    const auto add_node = [&](int node) { fields.push_back(bulk_id(loads_.mesh.nodes[node].id)); };
    // A solid's face is named by a corner, with the one across the face or, on a tetrahedron, the one off it.
    if (element.shape != ElementShape::shell) add_node(face.corners[0]);
    if (element.shape != ElementShape::shell && count(face.corners) == 4) add_node(face.corners[2]);
    for (int k = 0; element.shape == ElementShape::tetrahedron && k < element.corners; ++k) {
      if (std::ranges::count(face.corners, element.nodes[k]) == 0) add_node(element.nodes[k]);
    }
    card("PLOAD4", fields);
  }

  const DeckLoads& loads_;
  long first_id_ = 1'000'000;
  long last_id_ = 0;
  std::string text_;
  std::map<LoadSeries, long> points_;
  std::vector<long> heat_loads_, pressure_loads_;
};

}  // namespace

std::string nastran_loads(const DeckLoads& loads) { return NastranWriter(loads).write(); }

}  // namespace aeroheat
