#include <cgnslib.h>

#include <array>

#include "core/numerics.hpp"
#include "core/text.hpp"
#include "io/references/heat_flux_files.hpp"
#include "mesh/formats/cgns_tree.hpp"

namespace aeroheat {
namespace {

const CgnsNode* field_among(const CgnsNode& solution, const char* spellings) {
  for (const std::string_view spelling : split(spellings, ' ')) {
    for (const CgnsNode* field : solution.labelled("DataArray_t")) {
      std::string name = lower_case(field->name);
      std::erase_if(name, [](unsigned char letter) { return std::isalpha(letter) == 0; });
      if (name == spelling) return field;
    }
  }
  return nullptr;
}

std::vector<Vec3> vertices_of(const CgnsNode& zone) {
  std::vector<Vec3> vertices;
  const std::vector<const CgnsNode*> grids = zone.labelled("GridCoordinates_t");
  for (const auto& [name, axis] :
       {std::pair{"CoordinateX", &Vec3::x}, {"CoordinateY", &Vec3::y}, {"CoordinateZ", &Vec3::z}}) {
    const CgnsNode* values = grids.empty() ? nullptr : grids.front()->find(name);
    if (values == nullptr) continue;
    if (vertices.empty()) vertices.resize(values->reals.size());
    if (values->reals.size() != vertices.size()) return {};
    for (int i = 0; i < count(vertices); ++i) vertices[i].*axis = values->reals[i];
  }
  return vertices;
}

int corners_of_face(long type) {
  return type == CGNS_ENUMV(BAR_2) ? 2 : type == CGNS_ENUMV(TRI_3) ? 3 : type == CGNS_ENUMV(QUAD_4) ? 4 : 0;
}

/// Of a zone whose elements are all lines, triangles or quadrilaterals; else empty.
std::vector<Vec3> face_centres(const CgnsNode& zone, const std::vector<Vec3>& vertices) {
  std::vector<std::pair<long, const CgnsNode*>> sections;
  for (const CgnsNode* section : zone.labelled("Elements_t")) {
    const CgnsNode* range = section->find("ElementRange");
    if (range == nullptr || range->integers.empty() || section->integers.empty()) return {};
    sections.emplace_back(range->integers.front(), section);
  }
  std::ranges::sort(sections);
  std::vector<Vec3> centres;
  for (const auto& [first, section] : sections) {
    const CgnsNode* list = section->find("ElementConnectivity");
    if (list == nullptr) return {};
    const long type = section->integers.front();
    for (int at = 0; at < count(list->integers);) {
      const int corners = corners_of_face(type == CGNS_ENUMV(MIXED) ? list->integers[at++] : type);
      if (corners == 0 || at + corners > count(list->integers)) return {};
      Vec3& centre = centres.emplace_back();
      for (const long vertex : std::span(list->integers).subspan(std::exchange(at, at + corners), corners)) {
        if (vertex < 1 || vertex > count(vertices)) return {};
        centre += vertices[vertex - 1] / corners;
      }
    }
  }
  return centres;
}

void add_zone(const std::filesystem::path& path, const CgnsNode& zone, const CgnsNode& solution, HeatFluxFile& file) {
  const CgnsNode* flux = field_among(solution, "heatflux wallheatflux surfaceheatflux totalsurfaceheatflux qw qdot");
  if (flux == nullptr) return;
  const CgnsNode* temperature = field_among(solution, "walltemperature temperature");
  const std::string location = solution.text_of("GridLocation");
  std::vector<Vec3> places = vertices_of(zone);
  if (!location.empty() && location != "Vertex") places = face_centres(zone, places);
  if (places.size() != flux->reals.size() || (temperature != nullptr && temperature->reals.size() != places.size())) {
    throw InputError({path.string()}, "the heat flux of zone '" + zone.name +
                                          "' is neither at its vertices nor on the faces of a surface; export the wall "
                                          "alone, or a table of x, y, z and heat_flux");
  }
  for (int i = 0; i < count(places); ++i) {
    const ReferencePoint point{places[i], flux->reals[i], temperature != nullptr ? temperature->reals[i] : 0};
    // A volume has zeros off the wall.
    if (point.heat_flux != 0 && std::isfinite(point.heat_flux + point.wall_temperature + norm(point.position)))
      file.points.push_back(point);
  }
}

}  // namespace

HeatFluxFile read_heat_flux_cgns(const std::filesystem::path& path) {
  const CgnsNode root = read_cgns_solution(path);
  HeatFluxFile file;
  for (const CgnsNode* base : root.labelled("CGNSBase_t")) {
    for (const CgnsNode* zone : base->labelled("Zone_t")) {
      for (const CgnsNode* solution : zone->labelled("FlowSolution_t")) add_zone(path, *zone, *solution, file);
    }
  }
  if (file.points.empty())
    throw InputError({path.string()}, "no zone has a solution with a field 'HeatFlux' or 'WallHeatFlux'; export one");
  return file;
}

}  // namespace aeroheat
