#include "io/export/load_decks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.hpp"

namespace aeroheat {

bool is_constant(const LoadSeries& series) {
  const auto [low, high] = std::ranges::minmax(series);
  return high - low <= 1e-6 * std::max(std::abs(low), std::abs(high));
}

bool DeckLoads::has(LoadSeries FaceLoads::*series) const {
  return std::ranges::any_of(faces, [&](const FaceLoads& face) { return !(face.*series).empty(); });
}

double DeckLoads::stefan_boltzmann() const {
  return 5.670374419e-8 * std::pow(units.degree, 4) / units.flux();  // CODATA 2018
}

std::string table_of_loads(const DeckLoads& loads) {
  std::string text =
      "element,side,x,y,z,area,distance,time,heat_transfer_coefficient,recovery_temperature,heat_flux,emissivity,"
      "environment_temperature,wall_temperature,pressure\n";
  std::map<int, int> places;
  for (int k = 0; k < count(loads.temperatures); ++k) places[loads.map.nodes[k].node] = k;
  for (int index = 0; index < count(loads.faces); ++index) {
    const MappedFace& mapped = loads.map.faces[index];
    const FaceLoads& face = loads.faces[index];
    const Element& element = loads.mesh.elements[mapped.face.element];
    Vec3 centre;
    LoadSeries temperature(places.empty() ? 0 : loads.times.size());
    for (const int node : mapped.face.corners) {
      centre += loads.mesh.nodes[node].position / count(mapped.face.corners);
      for (int k = 0; k < count(temperature); ++k)
        temperature[k] += loads.temperatures[places.at(node)][k] / count(mapped.face.corners);
    }
    const double length = loads.units.length;
    for (int k = 0; k < count(loads.times); ++k) {
      const auto at = [&](const LoadSeries& series) { return series.empty() ? "" : fmt::format("{:.7g}", series[k]); };
      text +=
          fmt::format("{}{},{},{:.9g},{:.9g},{:.9g},{:.7g},{:.4g},{:.10g},{},{},{},{:.5g},{},{},{}\n",
                      loads.mesh.instances[element.instance], element.id, mapped.face.side, centre.x, centre.y,
                      centre.z, mapped.area / (element.shape == ElementShape::plane ? length : square(length)),
                      mapped.distance / length, loads.times[k], at(face.film), at(face.recovery_temperature),
                      at(face.flux), face.emissivity, at(face.sink_temperature), at(temperature), at(face.pressure));
    }
  }
  return text;
}

}  // namespace aeroheat
