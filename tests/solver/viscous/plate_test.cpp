#include "mesh/layers/wall_layers.hpp"
#include "solver/viscous/viscous_field.hpp"
#include "tests/support/boxes.hpp"
#include "tests/support/checks.hpp"

namespace aeroheat {
namespace {

struct PlateStation {
  double x = 0;
  double momentum_thickness = 0;  ///< From the drag upstream.
  WallHeat wall;
};

std::vector<PlateStation> solved_plate(const FreeStream& stream, double length, double first_height,
                                       const WallCondition& condition, CellShape shape = CellShape::quadrilateral) {
  const auto map = [&](const Vec3& at) {
    return length * Vec3{at.x * (0.1 + 0.9 * at.x), 0, at.z * (0.1 + 0.9 * at.z) * (0.05 + 1.2 / stream.mach())};
  };
  const Mesh plain =
      make_box({shape,
                {80, 1, 24},
                {Role::farfield, Role::farfield, Role::farfield, Role::farfield, Role::wall, Role::farfield},
                0,
                false,
                map});
  const LayeredMesh layered =
      add_wall_layers(plain, {[&](const Vec3&, const Vec3&) { return first_height; }, 0.15}).layered;
  const SplitMesh mesh(Communicator::alone(), layered.mesh, layered.lines);
  const ViscousField field = solve_viscous_flow(
      mesh, Air(AirModel::perfect), stream,
      {[&](const Vec3&, const Vec3&) { return condition; }, condition.intermittency > 0},
      std::vector<Primitive>(mesh.cells(), {stream.gas.density, stream.velocity(), stream.gas.pressure}), {});
  const std::vector<WallHeat> heats = mesh.whole_wall(field.wall);
  std::vector<PlateStation> stations;
  double thickness = 0;
  for (const int face : plain.faces_with(Role::wall)) {
    const auto [area, centre] = face_geometry(plain.nodes, plain.face_nodes[face]);
    const WallHeat& heat = heats[stations.size()];
    const double gain = heat.shear_stress * norm(area) / (2 * stream.dynamic_pressure());
    stations.push_back({centre.x, (thickness += gain) - gain / 2, heat});
  }
  return stations;
}

/// Below 110 K viscosity is in proportion to temperature, so Blasius's and Pohlhausen's solutions hold at any speed.
TEST(ViscousSolver, GivesTheSimilarLayerOfAPlateOnQuadrilateralsAndOnTriangles) {
  const Air air(AirModel::perfect);
  const FreeStream stream = make_free_stream(air, air.at_temperature(500, 50), 2 * std::sqrt(1.4 * gas_constant * 50));
  const double recovery = stream.gas.enthalpy + 0.8417 * square(stream.speed) / 2;
  for (const CellShape shape : {CellShape::quadrilateral, CellShape::triangle}) {
    double worst = 0;
    for (const auto& [x, thickness, wall] :
         solved_plate(stream, 1, 2e-5, {.temperature = 50, .film_coefficient = 5e-3}, shape)) {
      if (x < 0.3 || x > 0.95) continue;
      const double mass_flux = stream.gas.density * stream.speed;
      const double scale = mass_flux / std::sqrt(mass_flux * x / stream.gas.viscosity);
      worst = std::max({worst, std::abs(wall.shear_stress / (0.33206 * scale * stream.speed) - 1),
                        std::abs(wall.heat_flux / (0.2942 / 0.71 * scale * (recovery - stream.gas.enthalpy)) - 1)});
    }
    std::cout << "worst error " << worst << '\n';
    EXPECT_LT(worst, 0.02);
  }
}

/// Zhang, Duan and Choudhari, AIAA J. 56, 2018. Their heat flux is known to 4% here, and not at the other two plates.
TEST(ViscousSolver, GivesTheTurbulentPlatesOfDirectSimulations) {
  struct Plate {
    double speed, density, temperature, wall_temperature, momentum_thickness, skin_friction, heat_flux;
  };
  for (const Plate& plate : {Plate{823.6, 0.1, 270, 568, 0.58e-3, 2.310e-3, 0},
                             {869.1, 0.044, 55.2, 97.5, 0.20e-3, 1.713e-3, 11545},
                             {870.4, 0.043, 55, 300, 0.95e-3, 0.984e-3, 0},
                             {1882.2, 0.017, 47.4, 300, 1.35e-3, 0.408e-3, 10396}}) {
    const Air air(AirModel::perfect);
    const FreeStream stream = make_free_stream(
        air, air.at_temperature(plate.density * gas_constant * plate.temperature, plate.temperature), plate.speed);
    const GasState wall = air.at_temperature(stream.gas.pressure, plate.wall_temperature);
    const double wall_unit = wall.viscosity / std::sqrt(plate.skin_friction * stream.dynamic_pressure() * wall.density);
    const std::vector<PlateStation> stations =
        solved_plate(stream, 2.2 * plate.momentum_thickness / plate.skin_friction, 0.6 * wall_unit,
                     {.temperature = plate.wall_temperature,
                      .intermittency = 1,
                      .film_coefficient = 0.7 * plate.skin_friction * plate.density * plate.speed});
    const WallHeat found = std::ranges::min(stations, {}, [&](const PlateStation& station) {
                             return std::abs(station.momentum_thickness - plate.momentum_thickness);
                           }).wall;
    const double friction = found.shear_stress / stream.dynamic_pressure() / plate.skin_friction;
    const double heat = plate.heat_flux > 0 ? found.heat_flux / plate.heat_flux : 1;
    std::cout << "Mach " << stream.mach() << ": friction " << friction << ", heat flux " << heat << '\n';
    EXPECT_NEAR(friction, 1, 0.2);
    EXPECT_NEAR(heat, 1, 0.2);
    EXPECT_TRUE(plate.heat_flux == 0 || found.swing < 0.01);
  }
}

}  // namespace
}  // namespace aeroheat
