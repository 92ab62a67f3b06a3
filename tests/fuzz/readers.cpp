#include "tests/fuzz/readers.hpp"

#include "io/case/case_file.hpp"
#include "io/references/heat_flux_files.hpp"
#include "io/tables/clock_time.hpp"
#include "io/tables/thickness_map.hpp"
#include "io/tables/trajectory_table.hpp"
#include "mesh/formats/cad_units.hpp"
#include "mesh/formats/cart3d_reader.hpp"
#include "mesh/formats/cgns_reader.hpp"
#include "mesh/formats/gmsh_reader.hpp"
#include "mesh/formats/mesh_repair.hpp"
#include "mesh/formats/ply_layout.hpp"
#include "mesh/formats/single_layer.hpp"
#include "mesh/formats/stl_reader.hpp"
#include "mesh/formats/su2_reader.hpp"
#include "mesh/formats/three_mf_labels.hpp"

namespace aeroheat {
namespace {

void require_sound(bool is_sound) {
  if (!is_sound) throw std::logic_error("a reader took the input, and made something unsound of it");
}

void assemble_raw(RawMesh raw) {
  std::vector<std::string> notes;
  tidy_mesh(
      raw, [](const std::string& name) { return is_meant_as_boundary(name, {}); }, notes);
  if (raw.dimension == 3) as_single_layer(raw);
  const std::vector<Patch> patches(raw.boundary_names.size());
  assemble_mesh(std::move(raw), {"input"}, patches, notes);
}

void check_triangles(const TriangleMesh& mesh) {
  require_sound(mesh.parts.size() == mesh.triangles.size());
  for (const int part : mesh.parts) require_sound(part >= 0 && part < count(mesh.part_names));
  for (const auto& triangle : mesh.triangles) {
    for (const int node : triangle) {
      const Vec3& at = mesh.nodes.at(node);
      require_sound(std::isfinite(at.x) && std::isfinite(at.y) && std::isfinite(at.z));
    }
  }
}

void read_tables(const std::string& text) {
  if (text.find("thickness") != std::string::npos) return void(read_thickness_map({"input", text}));
  if (text.find("heat_flux") != std::string::npos) return void(read_heat_flux_table({"input", text}));
  double before = -std::numeric_limits<double>::infinity();
  for (const FlightPoint& point : parse_trajectory_table(text, "input").points) {
    require_sound(point.time > std::exchange(before, point.time));
    require_sound(std::isfinite(point.time + point.mach.value_or(0) + point.velocity + point.altitude.value_or(0) +
                                point.ambient.pressure + point.ambient.temperature + point.angle_of_attack +
                                point.sideslip));
  }
}

/// The small ones, which throw nothing.
void read_labels(const std::string& bytes) {
  const std::string text = decode_text(bytes);
  require_sound(declared_step_unit(bytes).value_or(1) > 0 && declared_iges_unit(with_line_feeds(bytes)) > 0);
  require_sound(labels_of_3mf_model(bytes).unit > 0);
  require_sound(std::isfinite(read_clock_time(text).value_or(ClockTime{}).seconds));
  for (const Quantity quantity : {Quantity::speed, Quantity::temperature, Quantity::conductivity})
    require_sound(find_unit(text, quantity).value_or(Unit{}).factor > 0);
}

}  // namespace

void try_reader(std::string_view reader, const std::string& bytes) try {
  if (reader == "table") return read_tables(decode_text(bytes));
  if (reader == "case") return void(parse_case(decode_text(bytes), "no_such_folder/input"));
  if (reader == "gmsh") return assemble_raw(read_gmsh(bytes, "input"));
  if (reader == "su2") return assemble_raw(read_su2(decode_text(bytes), "input"));
  if (reader == "cgns") return assemble_raw(read_cgns(unpack_cgns_tree(bytes, "input"), "input"));
  if (reader == "stl") return check_triangles(read_stl(bytes, "input"));
  if (reader == "cart3d") return check_triangles(read_cart3d(bytes, "input"));
  if (reader == "ply") return void(checked_ply(bytes, "input"));
  if (reader == "labels") return read_labels(bytes);
  throw std::invalid_argument("there is no such reader");
} catch (const InputError& error) {
  require_sound(*error.what() != '\0');
}

}  // namespace aeroheat
