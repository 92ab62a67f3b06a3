#include <fmt/format.h>

#include "core/packed_arrays.hpp"
#include "io/results/cgns_file.hpp"
#include "io/results/writers.hpp"

namespace aeroheat {
namespace {

constexpr int revolved_sectors = 36;
constexpr const char* wall_path = "/Base/Wall/";

/// A surface in 3D, with the solved node that each of its nodes shows.
struct Display {
  std::vector<Vec3> nodes;
  std::vector<Image> images;
  std::vector<int> triangles;
  std::vector<int> quadrilaterals;
  std::vector<int> origins;  ///< Of the images, closer together in memory.

  void add_face(std::vector<int> corners) {
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    if (corners.front() == corners.back()) corners.pop_back();
    if (corners.size() == 4) quadrilaterals.insert(quadrilaterals.end(), corners.begin(), corners.end());
    for (int i = 2; i < count(corners) && corners.size() != 4; ++i)
      triangles.insert(triangles.end(), {corners[0], corners[i - 1], corners[i]});
  }
};

Display revolve(const Surface& surface) {
  Display display;
  std::vector<int> first(surface.solved_nodes);
  for (int node = 0; node < surface.solved_nodes; ++node) {
    first[node] = count(display.nodes);
    for (int sector = 0; sector < (surface.nodes[node].z > 0 ? revolved_sectors : 1); ++sector) {
      const double angle = 2 * pi * sector / revolved_sectors;
      const Mat3 rotation{{1, 0, 0}, {0, std::cos(angle), std::sin(angle)}, {0, -std::sin(angle), std::cos(angle)}};
      display.nodes.push_back(rotation * surface.nodes[node]);
      display.images.push_back({node, rotation});
    }
  }
  const auto copy = [&](int node, int sector) {
    return first[node] + (surface.nodes[node].z > 0 ? sector % revolved_sectors : 0);
  };
  for (int face = 0; face < surface.solved_faces; ++face) {
    const auto ends = surface.faces[face];
    for (int i = 0; i < revolved_sectors; ++i)
      display.add_face({copy(ends[0], i), copy(ends[0], i + 1), copy(ends[1], i + 1), copy(ends[1], i)});
  }
  return display;
}

Display draw_out(const Surface& surface) {
  Display display;
  const double half_span = bounding_box(surface.nodes).diagonal() / 4;
  for (int node = 0; node < count(surface.nodes); ++node) {
    for (const double y : {-half_span, half_span}) {
      display.nodes.push_back(surface.nodes[node] + Vec3{0, y, 0});
      display.images.push_back(surface.node_images[node]);
    }
  }
  for (int face = 0; face < surface.faces.size(); ++face) {
    const auto ends = surface.faces[face];
    display.add_face({2 * ends[0], 2 * ends[0] + 1, 2 * ends[1] + 1, 2 * ends[1]});
  }
  return display;
}

Display make_display(const Surface& surface) {
  if (surface.space == Space::axisymmetric) return revolve(surface);
  if (surface.space == Space::planar) return draw_out(surface);
  Display display{surface.nodes, surface.node_images};
  for (int face = 0; face < surface.faces.size(); ++face)
    display.add_face({surface.faces[face].begin(), surface.faces[face].end()});
  return display;
}

using FieldUser = std::function<void(const CgnsField&, const std::vector<float>&)>;

void for_each_field(const Display& display, const Results& results, const Snapshot& snapshot, const FieldUser& use) {
  std::vector<float> values(display.images.size());
  const auto write_by_node = [&](const CgnsField& field, auto value_of) {
    std::ranges::transform(display.origins, values.begin(),
                           [&](int node) { return static_cast<float>(value_of(node)); });
    use(field, values);
  };
  for (const WallField& field : wall_fields) {
    if (field.use == FieldUse::with_ablation && !results.march.ablation) continue;
    if (field.use == FieldUse::with_correction && !results.flow.is_corrected()) continue;
    const std::span<const float> solved = snapshot.nodes.field(field.value);
    write_by_node({std::string(field.cgns_name), field.dimensions}, [&](int node) { return solved[node]; });
  }
  for (const auto& part :
       {std::pair{"EdgeVelocityX", &Mat3::x}, {"EdgeVelocityY", &Mat3::y}, {"EdgeVelocityZ", &Mat3::z}}) {
    std::ranges::transform(display.images, values.begin(), [&](const Image& image) {
      return static_cast<float>(dot(image.reflection.*part.second, snapshot.nodes.edge_velocity(image.origin)));
    });
    use({part.first, si::speed}, values);
  }
  write_by_node({"Validity"}, [&](int node) { return snapshot.nodes.doubts(node); });

  const MarchResults& march = results.march;
  const int interfaces = count(march.interfaces);
  for (int k = 0; k < interfaces; ++k) {
    write_by_node({fmt::format("Interface{}{}Temperature", march.interfaces[k].layer,
                               march.interfaces[k].is_inner ? "Inner" : ""),
                   si::temperature},
                  [&](int node) { return snapshot.interface_temperatures[node * interfaces + k]; });
  }
  write_by_node({"Zone"}, [&](int node) { return march.node_walls[node].zone; });
  write_by_node({"Thickness", si::length}, [&](int node) { return march.node_walls[node].thickness; });
  if (const auto& sizing = results.sizing)
    write_by_node({"SizedThickness", si::length}, [&](int node) { return sizing->thicknesses[node]; });
}

std::string solution_name(int index) { return fmt::format("Solution{:04}", index); }

/// The first solution has a node for each of the fields, which have these names.
void pack_fields(const std::filesystem::path& path, const CgnsFile& file, const Display& display,
                 const Results& results, const std::vector<std::string>& names) {
  const std::vector<Snapshot>& snapshots = results.march.snapshots;
  std::vector<std::string> parents(snapshots.size());
  for (int index = 0; index < count(parents); ++index) parents[index] = wall_path + solution_name(index);
  const auto writing = [&](const auto& work) {
    try {
      work();
    } catch (const RunError& error) {
      file.fail(error.what());
    }
  };
  std::optional<PackedArrays> arrays;
  writing([&] {
    arrays.emplace(path);
    for (const std::string& name : names) arrays->repeat_node(parents, name);
  });
  for (int index = 0; index < count(parents); ++index) {
    for_each_field(display, results, snapshots[index], [&](const CgnsField& field, const std::vector<float>& values) {
      file.require_finite(field.name, values);
      writing([&] { arrays->fill(parents[index], field.name, values); });
    });
  }
  writing([&] { arrays->close(); });
}

}  // namespace

void write_surface_cgns(const std::filesystem::path& path, const Surface& surface, const Results& results) {
  Display display = make_display(surface);
  for (const Image& image : display.images) display.origins.push_back(image.origin);
  CgnsFile file(path, 2, "Wall", count(display.nodes),
                count(display.triangles) / 3 + count(display.quadrilaterals) / 4);
  file.put_nodes(display.nodes);
  if (!display.triangles.empty()) file.add_section("Triangles", CGNS_ENUMV(TRI_3), display.triangles);
  if (!display.quadrilaterals.empty()) file.add_section("Quadrilaterals", CGNS_ENUMV(QUAD_4), display.quadrilaterals);

  const bool packs = results.march.snapshots.size() > 1 && file.can_pack();
  std::vector<double> times;
  std::string pointers;
  std::vector<std::string> field_names;
  for (const Snapshot& snapshot : results.march.snapshots) {
    const std::string name = solution_name(count(times));
    const int solution = file.add_solution(name, CGNS_ENUMV(Vertex));
    const auto add = [&](const CgnsField& field, const std::vector<float>& values) {
      packs ? file.reserve_field(wall_path + name, field) : file.add_field(solution, field, values);
      field_names.push_back(field.name);
    };
    if (!packs || times.empty()) for_each_field(display, results, snapshot, add);
    times.push_back(snapshot.time);
    pointers += fmt::format("{:{}}", name, CgnsFile::longest_name);
  }

  const cgsize_t steps = count(times);
  const std::array<cgsize_t, 2> pointer_shape{CgnsFile::longest_name, steps};
  file.check(cg_simulation_type_write(file.handle(), CgnsFile::base, CGNS_ENUMV(TimeAccurate)));
  file.check(cg_biter_write(file.handle(), CgnsFile::base, "BaseIterativeData", count(times)));
  file.check(cg_goto(file.handle(), CgnsFile::base, "BaseIterativeData_t", 1, "end"));
  file.check(cg_array_write("TimeValues", CGNS_ENUMV(RealDouble), 1, &steps, times.data()));
  file.check(cg_ziter_write(file.handle(), CgnsFile::base, CgnsFile::zone, "ZoneIterativeData"));
  file.check(cg_goto(file.handle(), CgnsFile::base, "Zone_t", CgnsFile::zone, "ZoneIterativeData_t", 1, "end"));
  file.check(cg_array_write("FlowSolutionPointers", CGNS_ENUMV(Character), 2, pointer_shape.data(), pointers.data()));
  file.close();
  if (packs) pack_fields(path, file, display, results, field_names);
}

}  // namespace aeroheat
