#include "flight/setup/vehicle.hpp"

#include <fmt/format.h>

#include "core/digest.hpp"
#include "flight/setup/closed_body.hpp"
#include "gas/mixture.hpp"
#include "heating/validity.hpp"
#include "mesh/generators/hybrid_mesh.hpp"
#include "mesh/generators/shock_envelope.hpp"
#include "mesh/parallel/spread_import.hpp"
#include "mesh/wall/shade.hpp"

namespace aeroheat {
namespace {

Coverage choose_coverage(const Case& setup, const Body& body) {
  const auto& points = setup.trajectory.points();
  const bool pitches = std::ranges::any_of(points, [](const FlightPoint& point) { return point.angle_of_attack != 0; });
  const bool has_sides = pitches || std::ranges::any_of(setup.zones, &Region::varies_round_axis, &Zone::region);
  if (!body.revolved) return has_sides || !setup.vehicle.use_symmetry ? Coverage::both_sides : Coverage::one_side;
  if (setup.trajectory.ever_yaws() || !setup.vehicle.use_symmetry) return Coverage::full;
  return has_sides || body.aspect_ratio != 1 ? Coverage::half : Coverage::one_side;
}

RayMeshPlan plan_ray_mesh(const Case& setup, const Body& body) {
  RayMeshPlan plan{body, choose_coverage(setup, body)};
  const double scale = refinement_of(setup.vehicle.resolution);
  plan.stations.refinement = plan.is_3d() ? scale : 1.5 * scale;  // A 2D mesh can afford more.
  plan.stations.steepest_fall = base_angle;
  plan.layers = nearest_int(30 * plan.stations.refinement);
  for (const FlightState& state : setup.trajectory.samples()) {
    plan.stations.steepest_fall =
        std::max(plan.stations.steepest_fall, base_angle + std::acos(state.stream.direction.x));
    const double windward_slope = body.meridian.end().slope + std::acos(state.stream.direction.x);
    plan.stations.shoulder |=
        body.meridian.end().slope > 1e-6 &&
        windward_slope > 0.7 * detachment_angle(body.revolved, setup.trajectory.solved_stream(state).mach());
  }
  return plan;
}

void check_wind_keeps_symmetry(const Case& setup, const Surface& surface) {
  for (const FlightPoint& point : setup.trajectory.points()) {
    const Vec3 wind = wind_direction(point.angle_of_attack, point.sideslip);
    if (surface.space == Space::axisymmetric && (wind.y != 0 || wind.z != 0)) {
      throw InputError(setup.flight_where,
                       "an axisymmetric mesh cannot fly at an angle of attack or sideslip; use a 3D mesh");
    }
    if (surface.space == Space::planar && wind.y != 0)
      throw InputError(setup.flight_where, "a planar body has no sideslip; remove it");
    for (const Vec3& normal : surface.mirror_normals) {
      if (std::abs(dot(wind, normal)) < 1e-4) continue;
      throw InputError(
          setup.flight_where,
          fmt::format("the wind crosses the mesh's symmetry plane with normal ({:.3g}, {:.3g}, {:.3g}); mesh both "
                      "sides of it, or check the angles and 'vehicle.axes'",
                      normal.x + 0.0, normal.y + 0.0, normal.z + 0.0));
    }
  }
}

/// A planar body continues downstream as an endless slab, whose own shock must stay attached.
void check_planar_incidence(const Case& setup) {
  for (const FlightState& state : setup.trajectory.samples()) {
    const double limit = 0.8 * detachment_angle(false, setup.trajectory.solved_stream(state).mach());
    if (std::abs(state.angle_of_attack) <= limit) continue;
    throw InputError(
        setup.flight_where,
        fmt::format("at Mach {:.3g} a built-in planar shape can be meshed up to {:.3g} degrees of incidence; "
                    "reduce 'angle_of_attack', supply a mesh, or use 'flow.model: newtonian'",
                    state.stream.mach(), degrees(limit)));
  }
}

void check_flow_model(const Case& setup, const Surface& surface) {
  if (setup.flow.model == FlowModel::euler && surface.space == Space::planar &&
      std::holds_alternative<Body>(setup.vehicle.geometry))
    check_planar_incidence(setup);
  if (setup.flow.model == FlowModel::freestream && surface.is_blunt()) {
    throw InputError(setup.flow.where, "the 'freestream' model cannot serve a blunt nose; use 'euler' or 'newtonian'");
  }
}

void check_heating_method(const Case& setup, const Surface& surface) {
  if (!is_exact(setup.heating.method) || (dimension(surface.space) == 2 && setup.vehicle.sweep == 0)) return;
  throw InputError(setup.heating_where,
                   "this method needs a planar or axisymmetric flow, and this one is 3D or swept; the methods that can "
                   "serve it are reference_enthalpy, reference_temperature and modified_reference_enthalpy");
}

Reference choose_reference(const VehicleSpec& spec, const Surface& surface) {
  const double frontal = spec.reference_area ? 0 : silhouette_area(surface);
  const double wetted = std::accumulate(surface.areas.begin(), surface.areas.end(), 0.0);
  const Box box = bounding_box(surface.nodes);
  const double length = box.high.x > box.low.x ? box.high.x - box.low.x : box.diagonal();
  return {spec.reference_area.value_or(frontal > 1e-6 * wetted ? frontal : wetted / 2),
          spec.reference_length.value_or(length),
          spec.moment_centre.value_or(spec.centre_of_mass.value_or(Vec3{box.low.x, 0, 0}))};
}

SurfacePoint locate(const ProbeSpec& probe, const Vehicle& vehicle) {
  const Surface& surface = vehicle.surface;
  if (probe.at) return locate_probe(vehicle, *probe.at).first;
  const bool is_in_files_frame = vehicle.flattening == Flattening::turned && std::abs(std::sin(probe.phi)) > 0.5;
  if (auto point = point_at_station(surface, probe.x, probe.phi - (is_in_files_frame ? pi / 2 : 0))) return *point;
  const Box box = bounding_box(surface.nodes);
  throw InputError(probe.where,
                   fmt::format("probe '{}' is not on the wall, which runs from x = {:.6g} to {:.6g} m; correct 'x' and "
                               "'phi', or use 'at: [x, y, z]' for the nearest point",
                               probe.name, box.low.x, box.high.x));
}

/// Whether the case speaks of y, which a 2D mesh does not have.
bool needs_depth(const Case& setup) {
  bool needs = setup.trajectory.ever_yaws();
  for (int index = 0; index < setup.zone_count(); ++index) {
    const Zone& zone = setup.zone(index);
    needs = needs || zone.region.y || zone.region.is_one_sided();
    for (const ThicknessMap& map : zone.maps)
      needs = needs || std::ranges::any_of(map.points, [](const Vec3& point) { return point.y != 0; });
  }
  return needs;
}

bool is_simplex(CellShape shape) { return shape == CellShape::triangle || shape == CellShape::tetrahedron; }

}  // namespace

bool follows_shape(const Case& setup, const Vehicle& vehicle) {
  if (!setup.shape_change || setup.prescribed || !vehicle.plan) return false;
  const Body& body = vehicle.plan->body;
  return body.revolved && body.aspect_ratio == 1 && !body.meridian.is_sharp();
}

std::pair<SurfacePoint, double> locate_probe(const Vehicle& vehicle, const Vec3& place) {
  const auto nearest_to = [&](const Vec3& target) {
    SurfacePoint point = nearest_point(vehicle.surface, target);
    const double distance = norm(point.position - in_solved_space(vehicle.surface, target));
    return std::pair{std::move(point), distance};
  };
  if (vehicle.flattening != Flattening::turned) return nearest_to(place);
  return std::ranges::min(nearest_to(place), nearest_to({place.x, 0, place.y}), {},
                          &std::pair<SurfacePoint, double>::second);
}

std::string flow_key_of(const Case& setup, const Surface& surface, const ServedMesh* imported) {
  Digest digest;
  digest.add(flow_numerics_version, setup.air.model(), setup.flow.scheme, setup.flow.tolerance,
             setup.vehicle.resolution, setup.vehicle.geometry.index());
  digest.add(surface.space, surface.solved_nodes, surface.nodes, surface.faces.starts(), surface.faces.items());
  if (imported != nullptr) {
    add_to_digest(digest, imported->nodes);
    add_to_digest(digest, imported->faces);
    add_to_digest(digest, imported->face_starts);
    add_to_digest(digest, imported->face_nodes);
    for (const Role role : imported->patch_roles.whole()) digest.add(role);
  } else {
    const Mesh none;
    digest.add(none.nodes, none.faces, none.face_nodes.starts(), none.face_nodes.items());
  }
  if (const GasMixture& gas = setup.air.mixture(); !gas.is_air()) digest.add(gas.elements(), gas.cold_fractions());
  return digest.text();
}

Vehicle prepare_vehicle(const Communicator& communicator, const Case& setup,
                        const std::filesystem::path& fault_folder) {
  std::optional<RayMeshPlan> plan;
  const auto* body = std::get_if<Body>(&setup.vehicle.geometry);
  if (body != nullptr && !needs_closing(setup, *body)) plan = plan_ray_mesh(setup, *body);
  std::optional<BodyWalls> walls;
  if (!plan && !std::holds_alternative<MeshFile>(setup.vehicle.geometry)) walls.emplace();
  ImportedMesh imported;
  if (plan || walls) {
    imported.mesh = deal_out(communicator, flatten({}));
  } else {
    MeshFile file = std::get<MeshFile>(setup.vehicle.geometry);
    file.keeps_depth = needs_depth(setup);
    imported = import_spread_mesh(communicator, file);
  }
  std::vector<std::string> notes = std::move(imported.notes);
  std::optional<SkinReport> skin;
  Surface surface;
  int cells = 0;
  std::string flow_key;
  RunServer server(communicator);
  const ServedMesh served(server, imported.mesh);
  communicator.on_root([&] {
    if (plan) {
      const RayMesh ray_mesh(*plan);
      surface = ray_mesh.surface();
      cells = ray_mesh.panels().size() * plan->layers;
    } else if (walls) {
      ClosedBody closed = prepare_closed_body(setup, fault_folder);
      walls = std::move(closed.walls);
      surface = std::move(closed.surface);
      skin = std::move(closed.report);
      if (skin) notes = describe_skin(*skin);
      cells = expected_cells(walls->wall);
    } else {
      surface = make_surface(imported.boundary, find_mirrors(imported.boundary));
      cells = served.cell_shapes.size();
    }
  });
  server.on_root([&] { flow_key = flow_key_of(setup, surface, plan || walls ? nullptr : &served); });
  broadcast(communicator, surface);
  communicator.broadcast(cells);

  check_wind_keeps_symmetry(setup, surface);
  check_flow_model(setup, surface);
  check_heating_method(setup, surface);
  SurfaceStencil stencil(surface);
  const Reference reference = choose_reference(setup.vehicle, surface);
  const bool has_simplices = communicator.any(std::ranges::any_of(imported.mesh.cell_shapes, is_simplex));
  Vehicle vehicle{.plan = std::move(plan),
                  .imported = std::move(imported.mesh),
                  .cells = cells,
                  .surface = std::move(surface),
                  .stencil = std::move(stencil),
                  .reference = reference,
                  .walls = std::move(walls),
                  .notes = std::move(notes),
                  .skin = std::move(skin),
                  .has_simplices = has_simplices,
                  .flow_key = std::move(flow_key),
                  .flattening = imported.flattening};
  for (const ProbeSpec& probe : setup.probes) vehicle.probes.push_back(locate(probe, vehicle));
  return vehicle;
}

}  // namespace aeroheat
