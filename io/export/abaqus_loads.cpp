#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/export/load_decks.hpp"

namespace aeroheat {
namespace {

/// Each load that changes has its own amplitude, so that the whole flight is one step. Abaqus does not ramp a film
/// coefficient from step to step.
class AbaqusWriter {
 public:
  explicit AbaqusWriter(const DeckLoads& loads) : loads_(loads) {}

  AbaqusLoads write() && {
    for (const std::string& line : loads_.heading) deck_.model += fmt::format("** {}\n", line);
    if (loads_.has(&FaceLoads::sink_temperature) && !loads_.mesh.has_stefan_boltzmann) {
      deck_.model += fmt::format("*PHYSICAL CONSTANTS, ABSOLUTE ZERO={:.7g}, STEFAN BOLTZMANN={:.7E}\n",
                                 loads_.units.absolute_zero, loads_.stefan_boltzmann());
    }
    for (int index = 0; index < count(loads_.faces); ++index)
      add_face(loads_.map.faces[index].face, loads_.faces[index]);
    for (int index = 0; index < count(loads_.temperatures); ++index) {
      const StructuralNode& node = loads_.mesh.nodes[loads_.map.nodes[index].node];
      const auto [parameter, value] = scaled(loads_.temperatures[index]);
      add("*BOUNDARY" + parameter, fmt::format("{}, 11, 11, {:.7g}", label(node.instance, node.id), value));
    }
    add_step();
    return std::move(deck_);
  }

 private:
  std::string label(int instance, long id) const {
    const std::string& prefix = loads_.mesh.instances[instance];
    if (prefix.find(' ') == std::string::npos) return fmt::format("{}{}", prefix, id);
    return fmt::format("\"{}\".{}", prefix.substr(0, prefix.size() - 1), id);
  }

  /// The keyword's parameter, if any, and the value that it multiplies.
  std::pair<std::string, double> scaled(const LoadSeries& series, std::string_view parameter = "AMPLITUDE") {
    if (is_constant(series)) return {"", series.front()};
    const auto [place, is_new] = amplitudes_.try_emplace(series, count(amplitudes_) + 1);
    // With leading zeros they are in the order into which CalculiX sorts them.
    const std::string name = fmt::format("AH{:07}", place->second);
    if (is_new) deck_.model += fmt::format("*AMPLITUDE, NAME={}\n", name);
    for (int k = 0; is_new && k < count(series); ++k)
      deck_.model += fmt::format("{:.10g},{:.7g}{}", loads_.times[k], series[k],
                                 k % 4 == 3 || k + 1 == count(series) ? "\n" : ",");
    return {fmt::format(", {}={}", parameter, name), 1};
  }

  void add(const std::string& keyword, const std::string& data) {
    if (keyword != keyword_) deck_.loads += (keyword_ = keyword) + '\n';
    deck_.loads += data + '\n';
  }

  void add_face(const OuterFace& face, const FaceLoads& loads) {
    const Element& element = loads_.mesh.elements[face.element];
    const bool is_shell = element.shape == ElementShape::shell;
    const std::string name = label(element.instance, element.id);
    const std::string side = !is_shell ? std::to_string(face.side) : face.side == 1 ? "NEG" : "POS";
    if (!loads.film.empty()) {
      const auto [sink_parameter, sink] = scaled(loads.recovery_temperature);
      const auto [film_parameter, film] = scaled(loads.film, "FILM AMPLITUDE");
      add(fmt::format("*FILM{}{}", sink_parameter, film_parameter),
          fmt::format("{}, F{}, {:.7g}, {:.7g}", name, side, sink, film));
    }
    if (!loads.flux.empty()) {
      const auto [parameter, flux] = scaled(loads.flux);
      add("*DFLUX" + parameter, fmt::format("{}, S{}, {:.7g}", name, side, flux));
    }
    if (!loads.sink_temperature.empty()) {
      const auto [parameter, sink] = scaled(loads.sink_temperature);
      add("*RADIATE" + parameter, fmt::format("{}, R{}, {:.7g}, {:.5g}", name, side, sink, loads.emissivity));
    }
    if (loads.pressure.empty()) return;
    LoadSeries pressure = loads.pressure;
    // A shell has one pressure, along its normal, for both of its sides.
    const auto index = &loads - loads_.faces.data();
    const auto is_twin = [&](long other) {
      return is_shell && other >= 0 && other < count(loads_.faces) &&
             loads_.map.faces[other].face.element == face.element;
    };
    if (is_twin(index - 1)) return;
    for (int k = 0; k < count(pressure) && is_shell; ++k)
      pressure[k] =
          (face.side == 1 ? 1 : -1) * pressure[k] - (is_twin(index + 1) ? loads_.faces[index + 1].pressure[k] : 0);
    const auto [parameter, value] = scaled(pressure);
    add("*DLOAD" + parameter, fmt::format("{}, P{}, {:.7g}", name, is_shell ? "" : side, value));
  }

  void add_step() {
    const bool has_pressure = loads_.has(&FaceLoads::pressure);
    const bool has_heat = loads_.has_heat();
    std::string procedure = !has_heat      ? "*STATIC"
                            : has_pressure ? "*COUPLED TEMPERATURE-DISPLACEMENT"
                                           : "*HEAT TRANSFER";
    if (has_heat && !loads_.is_transient()) procedure += ", STEADY STATE";
    // Increments follow the loads' own times. With DELTMX, CalculiX cuts them back without end on flat tetrahedra.
    const double span = loads_.is_transient() ? loads_.times.back() : 1;
    double longest = loads_.is_transient() && has_heat ? span / 200 : span;
    for (int k = 1; k < count(loads_.times); ++k)
      longest = std::min(longest, std::max(loads_.times[k] - loads_.times[k - 1], span / 2000));
    deck_.step_start =
        fmt::format("*STEP, INC=100000\n{}\n{:.7g}, {:.10g}, {:.7g}, {:.7g}\n", procedure,
                    loads_.is_transient() && has_heat ? longest / 4 : longest, span, 2e-6 * span, longest);
    deck_.step_end = fmt::format("*NODE FILE\n{}\n*END STEP\n", !has_heat ? "U" : has_pressure ? "NT, U" : "NT");
  }

  const DeckLoads& loads_;
  AbaqusLoads deck_;
  std::map<LoadSeries, int> amplitudes_;
  std::string keyword_;
};

}  // namespace

AbaqusLoads abaqus_loads(const DeckLoads& loads) { return AbaqusWriter(loads).write(); }

}  // namespace aeroheat
