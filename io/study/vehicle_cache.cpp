#include "io/study/vehicle_cache.hpp"

#include <algorithm>

#include "core/digest.hpp"
#include "flight/setup/closed_body.hpp"
#include "io/case/yaml_text.hpp"
#include "io/case/yaml_tree.hpp"

namespace aeroheat {
namespace {

/// Below this incidence a closed body's wall, and what is said of its pose, do not depend on the wind.
constexpr double plain_incidence = radians(29);

void add_zones(Digest& digest, const Case& setup) {
  for (int index = 0; index < setup.zone_count(); ++index) {
    const Zone& zone = setup.zone(index);
    digest.add(zone.region.y.has_value(), zone.region.is_one_sided(), zone.region.varies_round_axis(),
               joined(zone.region.parts, "\n"));
    for (const ThicknessMap& map : zone.maps) digest.add(map.points);
  }
}

}  // namespace

bool has_ray_mesh(const Case& setup) {
  const auto* body = std::get_if<Body>(&setup.vehicle.geometry);
  return body != nullptr && !needs_closing(setup, *body);
}

std::string shape_key_of(const Case& setup) {
  const Trajectory& trajectory = setup.trajectory;
  const bool pitches =
      std::ranges::any_of(trajectory.points(), [](const FlightPoint& point) { return point.angle_of_attack != 0; });
  const bool is_steep = std::ranges::any_of(trajectory.samples(), [](const FlightState& state) {
    return state.stream.direction.x < std::cos(plain_incidence);
  });
  const bool is_imported = std::holds_alternative<MeshFile>(setup.vehicle.geometry);
  Names left_out{"name", "wall", "materials", "heating", "probes", "output", "study"};
  if (!has_ray_mesh(setup) && !is_steep && !(is_imported && pitches && trajectory.ever_yaws()))
    left_out.emplace_back("flight");
  CaseValue root = parse_yaml({"the case", setup.text});
  std::erase_if(root.children, [&](const CaseValue& section) {
    return std::ranges::find(left_out, lower_case(section.key)) != left_out.end();
  });
  Digest digest;
  digest.add(yaml_text(root), setup.air.model(), is_exact(setup.heating.method), trajectory.ever_yaws(),
             is_imported && pitches);
  add_zones(digest, setup);
  return digest.text();
}

const Vehicle& VehicleCache::vehicle_of(const Communicator& communicator, const Case& setup) {
  Digest digest;
  digest.add(shape_key_of(setup), communicator.size(), communicator.rank());
  for (const ProbeSpec& probe : setup.probes)
    digest.add(probe.at.has_value(), probe.at.value_or(Vec3()), probe.x, probe.phi);
  const bool is_new = communicator.any(!vehicle_ || digest.text() != key_);
  if (vehicle_ && !is_new) return *vehicle_;
  vehicle_.reset();
  key_ = digest.text();
  return vehicle_.emplace(prepare_vehicle(communicator, setup));
}

}  // namespace aeroheat
