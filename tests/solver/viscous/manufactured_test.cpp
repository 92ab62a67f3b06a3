#include "gas/transport.hpp"
#include "mesh/layers/stacks.hpp"
#include "solver/viscous/viscous_field.hpp"
#include "tests/support/boxes.hpp"
#include "tests/support/checks.hpp"

namespace aeroheat {
namespace {

/// A stream that falls onto a cold wall between mirrors at a Reynolds number of 30, and eddies there. The sources that
/// keep it steady are found by differences of the exact fluxes, in Cartesian form whatever the space.
class ManufacturedFlow {
 public:
  static constexpr double speed = 170;
  static constexpr double pressure = 0.26;
  static constexpr double wall_temperature = 200;
  static constexpr double specific_heat = 3.5 * gas_constant;

  explicit ManufacturedFlow(Space space) : space_(space) {}

  /// The wall is at z = 1.
  Primitive at(const Vec3& point) const {
    const Vec3 up = space_ == Space::axisymmetric ? unit({0, point.y, point.z}) : Vec3{0, 0, 1};
    const double height = dot(point, up) - 1;
    const double fade = square(square(1 - height));
    const double bump = 4 * height * fade;
    const double y = space_ == Space::three_dimensional ? pi * point.y : 0;
    const double wave = std::cos(pi * point.x) * std::cos(y);
    const double temperature = mix(300.0, wall_temperature, fade) + 60 * bump * wave;
    const double local = pressure * (1 + 0.1 * fade * wave);
    const Vec3 velocity =
        bump * Vec3{std::sin(pi * point.x), 0.5 * std::sin(y), 0} - (1 - fade - bump) * (1 + 0.3 * fade * wave) * up;
    return {local / (gas_constant * temperature), speed * velocity, local};
  }

  double temperature_at(const Vec3& point) const { return at(point).pressure / (gas_constant * at(point).density); }

  Conserved flux(const Vec3& point, const Vec3& normal) const {
    const auto [density, velocity, local] = at(point);
    const auto slope = [&](const Vec3& way) {
      return (at(point + step * way).velocity - at(point - step * way).velocity) / (2 * step);
    };
    Vec3 strain = slope(normal);
    for (const Vec3& axis : axes) strain += dot(slope(axis), normal) * axis - 2.0 / 3 * dot(slope(axis), axis) * normal;
    const double viscosity = sutherland_viscosity(temperature_at(point));
    const double conducted = viscosity * specific_heat / 0.71 *
                             (temperature_at(point + step * normal) - temperature_at(point - step * normal)) /
                             (2 * step);
    const double mass = density * dot(velocity, normal);
    return {mass, mass * velocity + local * normal - viscosity * strain,
            mass * (specific_heat * temperature_at(point) + dot(velocity, velocity) / 2) -
                viscosity * dot(strain, velocity) - conducted};
  }

  Conserved source(const Vec3& point, double volume) const {
    Conserved sum;
    for (const Vec3& axis : axes) {
      for (const double sign : {-1, 1}) {
        const auto [mass, momentum, energy] = flux(point + sign * step * axis, axis);
        const double share = sign * volume / (2 * step);
        sum = {sum.mass + share * mass, sum.momentum + share * momentum, sum.energy + share * energy};
      }
    }
    return sum;
  }

 private:
  static constexpr double step = 1e-4;
  static constexpr std::array<Vec3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Space space_;
};

struct ManufacturedErrors {
  double velocity = 0;
  double heat_flux = 0;
};

ManufacturedErrors manufactured_errors(CellShape shape, bool axisymmetric, int blocks) {
  // The layers thicken outward, and lean and undulate between the wall and the top.
  const auto map = [](const Vec3& at) {
    const double bend = 0.04 * std::sin(pi * at.z);
    return Vec3{at.x + bend * std::sin(pi * at.x), at.y, 1 + at.z * (0.4 + 0.6 * at.z) + bend * std::cos(pi * at.x)};
  };
  const Mesh mesh =
      make_box({shape,
                {blocks, blocks, blocks},
                {Role::symmetry, Role::symmetry, Role::symmetry, Role::symmetry, Role::wall, Role::farfield},
                0,
                axisymmetric,
                map});
  const ManufacturedFlow exact(mesh.space);
  const Communicator alone = Communicator::alone();
  FlowSolver solver(alone, SplitMesh(alone, mesh, find_stacks(mesh).value_or(Stacks{}).cells).part(),
                    Air(AirModel::perfect), exact.at({0, 0, 2}));
  const Grid& grid = solver.grid();
  std::vector<Primitive> states;
  std::vector<Conserved> sources;
  for (int cell = 0; cell < grid.owned; ++cell) {
    states.push_back(exact.at(grid.centres[cell]));
    sources.push_back(exact.source(grid.centres[cell], grid.volumes[cell]));
  }
  for (const BoundaryFace& face : grid.farfield) {  // The far field passes no stress, and a radial stream has some.
    const Vec3 centre = grid.centres[face.cell] + face.from_cell;
    const auto [density, velocity, pressure] = exact.at(centre);
    const Conserved flux = exact.flux(centre, face.normal);
    const Vec3 stress = face.area * (flux.mass * velocity + pressure * face.normal - flux.momentum);
    sources[face.cell].momentum += stress;
    sources[face.cell].energy += dot(stress, velocity);
  }
  solver.set_states(states);
  solver.set_sources(sources);
  solver.make_viscous({[](const Vec3&, const Vec3&) { return WallCondition{ManufacturedFlow::wall_temperature}; }});
  const ViscousField field = march_to_steady_heat(alone, solver, {.tolerance = 3e-4});
  double swing = 0;
  ManufacturedErrors errors;
  for (int cell = 0; cell < grid.owned; ++cell)
    errors.velocity += norm(field.cells[cell].velocity - states[cell].velocity) / ManufacturedFlow::speed / grid.owned;
  for (int index = 0; index < count(grid.walls); ++index) {
    const BoundaryFace& face = grid.walls[index];
    const double flux = exact.flux(grid.centres[face.cell] + face.from_cell, face.normal).energy;
    errors.heat_flux += std::abs(field.wall[index].heat_flux / flux - 1) / count(grid.walls);
    swing += field.wall[index].swing / count(grid.walls);
  }
  EXPECT_LT(swing, 0.5 * errors.heat_flux);
  return errors;
}

TEST(ViscousSolver, IsOfSecondOrderOnAManufacturedSolution) {
  for (const auto& [shape, axisymmetric, blocks] : {std::tuple{CellShape::quadrilateral, false, 16},
                                                    {CellShape::quadrilateral, true, 16},
                                                    {CellShape::hexahedron, false, 8},
                                                    {CellShape::prism, false, 8}}) {
    const ManufacturedErrors coarse = manufactured_errors(shape, axisymmetric, blocks);
    const ManufacturedErrors fine = manufactured_errors(shape, axisymmetric, 2 * blocks);
    const double velocity_order = std::log2(coarse.velocity / fine.velocity);
    const double heat_order = std::log2(coarse.heat_flux / fine.heat_flux);
    std::cout << "orders " << velocity_order << ' ' << heat_order << ", error of heat flux " << fine.heat_flux << '\n';
    EXPECT_GT(velocity_order, 1.7);
    EXPECT_GT(heat_order, 1.7);
    EXPECT_LT(fine.heat_flux, 0.01);
  }
}

}  // namespace
}  // namespace aeroheat
