#include <fmt/core.h>

#include <set>

#include "io/cgns_file.hpp"
#include "io/writers.hpp"

namespace aeroheat {
namespace {

/// Writes a section for each shape, and returns the cells in the order of the file.
std::vector<int> write_cells(CgnsFile& file, const Mesh& mesh) {
  constexpr std::array<std::pair<ElementType_t, const char*>, 6> sections{{{TRI_3, "Triangles"},
                                                                           {QUAD_4, "Quadrilaterals"},
                                                                           {TETRA_4, "Tetrahedra"},
                                                                           {PYRA_5, "Pyramids"},
                                                                           {PENTA_6, "Prisms"},
                                                                           {HEXA_8, "Hexahedra"}}};
  std::vector<int> order;
  for (int shape = 0; shape < count(sections); ++shape) {
    std::vector<int> nodes;
    for (int cell = 0; cell < mesh.cells(); ++cell) {
      if (mesh.cell_shapes[cell] != static_cast<CellShape>(shape)) continue;
      order.push_back(cell);
      nodes.insert(nodes.end(), mesh.cell_nodes[cell].begin(), mesh.cell_nodes[cell].end());
    }
    if (!nodes.empty()) file.add_section(sections.at(shape).second, sections.at(shape).first, nodes);
  }
  if (count(order) < mesh.cells()) throw RunError("polyhedral cells cannot be written to CGNS in this version");
  return order;
}

BCType_t boundary_type(Role role) {
  return role == Role::farfield ? BCFarfield : role == Role::symmetry ? BCSymmetryPlane : BCWallInviscid;
}

/// A name that CGNS takes and that is not yet taken, with room for a section's suffix.
std::string family_name(const Patch& patch, std::set<std::string>& taken) {
  std::string stem = patch.name.substr(0, CgnsFile::longest_name - 9);
  std::ranges::replace_if(
      stem, [](unsigned char c) { return c == '/' || c == '.' || c <= ' ' || c > '~'; }, '_');
  std::string name = stem;
  for (int copy = 2; name.empty() || !taken.insert(name).second; ++copy) name = fmt::format("{}_{}", stem, copy);
  return name;
}

void write_boundaries(CgnsFile& file, const Mesh& mesh) {
  std::set<std::string> taken{"Fluid"};
  for (int patch = 0; patch < count(mesh.patches); ++patch) {
    const std::string name = family_name(mesh.patches[patch], taken);
    const int first = file.elements() + 1;
    for (const auto& [corners, type, suffix] : {std::tuple{2, BAR_2, "bar"}, {3, TRI_3, "tri"}, {4, QUAD_4, "quad"}}) {
      std::vector<int> nodes;
      for (int face = mesh.interior_faces; face < count(mesh.faces); ++face) {
        if (mesh.faces[face].patch != patch || count(mesh.face_nodes[face]) != corners) continue;
        nodes.insert(nodes.end(), mesh.face_nodes[face].begin(), mesh.face_nodes[face].end());
      }
      if (!nodes.empty()) file.add_section(fmt::format("{}_{}", name, suffix), type, nodes);
    }
    if (file.elements() < first) continue;

    int family = 0;
    int boundary = 0;
    const std::array<cgsize_t, 2> range{first, file.elements()};
    file.check(cg_family_write(file.handle(), CgnsFile::base, name.c_str(), &family));
    file.check(cg_fambc_write(file.handle(), CgnsFile::base, family, "FamBC", boundary_type(mesh.patches[patch].role),
                              &boundary));
    file.check(cg_boco_write(file.handle(), CgnsFile::base, CgnsFile::zone, name.c_str(), FamilySpecified, PointRange,
                             2, range.data(), &boundary));
    file.check(cg_boco_gridlocation_write(file.handle(), CgnsFile::base, CgnsFile::zone, boundary,
                                          dimension(mesh.space) == 3 ? FaceCenter : EdgeCenter));
    file.check(
        cg_goto(file.handle(), CgnsFile::base, "Zone_t", CgnsFile::zone, "ZoneBC_t", 1, "BC_t", boundary, "end"));
    file.check(cg_famname_write(name.c_str()));
  }
}

void write_solution(CgnsFile& file, const std::vector<int>& order, const Air& air, const KeptFlow& flow) {
  const FlightState& condition = flow.condition;
  file.describe("FlightCondition",
                fmt::format("Mach {:.6g}, angle of attack {:.6g} deg, sideslip {:.6g} deg, {:.6g} Pa, {:.6g} K, {} air",
                            condition.stream.mach(), degrees(condition.angle_of_attack), degrees(condition.sideslip),
                            condition.stream.gas.pressure, condition.stream.gas.temperature, name_of(air.model())));
  const int solution = file.add_solution("Solution", CellCenter);
  std::vector<float> values(order.size());
  const auto write = [&](const char* name, auto value_of) {
    std::ranges::transform(order, values.begin(),
                           [&](int cell) { return static_cast<float>(value_of(flow.flow.field.cells[cell])); });
    file.add_field(solution, name, values);
  };
  write("Density", [](const Primitive& state) { return state.density; });
  write("VelocityX", [](const Primitive& state) { return state.velocity.x; });
  write("VelocityY", [](const Primitive& state) { return state.velocity.y; });
  write("VelocityZ", [](const Primitive& state) { return state.velocity.z; });
  write("Pressure", [](const Primitive& state) { return state.pressure; });
  write("Temperature",
        [&](const Primitive& state) { return air.at_density(state.pressure, state.density).temperature; });
  write("Mach", [&](const Primitive& state) {
    return norm(state.velocity) / air.at_density(state.pressure, state.density).sound_speed;
  });
}

}  // namespace

void write_volume_cgns(const std::filesystem::path& path, const Mesh& mesh, const Air& air, const KeptFlow* flow) {
  CgnsFile file(path, dimension(mesh.space), "Fluid", mesh.nodes, mesh.cells());
  const std::vector<int> order = write_cells(file, mesh);
  write_boundaries(file, mesh);
  if (flow != nullptr) write_solution(file, order, air, *flow);
  file.close();
}

}  // namespace aeroheat
