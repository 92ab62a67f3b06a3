#include "solver/viscous/eddy_viscosity.hpp"

#include "mesh/triangles/box_tree.hpp"
#include "solver/viscous/line_layout.hpp"

namespace aeroheat {
namespace {

namespace sa {
constexpr double cb1 = 0.1355, cb2 = 0.622, sigma = 2.0 / 3, kappa = 0.41;
constexpr double cw1 = cb1 / (kappa * kappa) + (1 + cb2) / sigma, cw2 = 0.3, cw3 = 2;
constexpr double cv1 = 7.1, cv2 = 0.7, cv3 = 0.9;
constexpr double stream_ratio = 3;  // over the kinematic viscosity
}  // namespace sa

constexpr double cubed(double x) { return x * x * x; }
constexpr double viscous_damping(double ratio) { return cubed(ratio) / (cubed(ratio) + cubed(sa::cv1)); }

/// Production less destruction [m^2/s^2].
double eddy_source(double value, double kinematic, double vorticity, double distance) {
  const double ratio = value / kinematic;
  const double length = square(sa::kappa * distance);
  const double extra = value * (1 - ratio / (1 + ratio * viscous_damping(ratio))) / length;
  const double modified =
      vorticity + (extra >= -sa::cv2 * vorticity ? extra
                                                 : vorticity * (square(sa::cv2) * vorticity + sa::cv3 * extra) /
                                                       ((sa::cv3 - 2 * sa::cv2) * vorticity - extra));
  const double r = value < 10 * modified * length ? value / (modified * length) : 10;
  const double g = r + sa::cw2 * (square(cubed(r)) - r);
  constexpr double limit = square(cubed(sa::cw3));
  const double wall = g * std::cbrt(std::sqrt(static_cast<float>((1 + limit) / (square(cubed(g)) + limit))));
  return sa::cb1 * modified * value - sa::cw1 * wall * square(value / distance);
}

double vorticity_of(const Gradient& g) { return norm(Vec3{g.y[2] - g.z[1], g.z[0] - g.x[2], g.x[1] - g.y[0]}); }

/// A face of the wall, as a disc.
struct WallDisc {
  Vec3 centre, normal;
  double radius = 0;
  double intermittency = 0;
};

std::vector<WallDisc> whole_wall(const Communicator& communicator, const Grid& grid, const ViscousSetup& setup) {
  std::vector<WallDisc> discs;
  for (const auto* faces : {&grid.walls, &grid.stings}) {
    for (const BoundaryFace& face : *faces) {
      const Vec3 centre = grid.centres[face.cell] + face.from_cell;
      const double radius = grid.space == Space::three_dimensional ? std::sqrt(face.area)
                            : grid.space == Space::planar          ? face.area / 2
                                                                   : face.area / (2 * centre.z + 1e-300);
      discs.push_back({centre, face.normal, radius, setup.wall_at(centre, -face.normal).intermittency});
    }
  }
  return communicator.gather_to_all(discs);
}

}  // namespace

EddyViscosity::EddyViscosity(const Communicator& communicator, const Grid& grid, const ViscousSetup& setup,
                             const Vec3& wind, double stream_kinematic_viscosity)
    : grid_(grid),
      lines_(lines_downwind(grid, wind)),
      cells_(grid.owned),
      values_(grid.slots, static_cast<float>(sa::stream_ratio * stream_kinematic_viscosity)),
      changes_(grid.slots, 0) {
  const std::vector<WallDisc> discs = whole_wall(communicator, grid, setup);
  std::vector<Vec3> centres(discs.size());
  std::ranges::transform(discs, centres.begin(), [](const WallDisc& disc) {
    return disc.centre - 1e-4 * disc.radius * disc.normal;  // Which tells the sides of a sheet apart.
  });
  const PointFinder finder(std::move(centres));
  for (int cell = 0; cell < grid.owned; ++cell) {
    const WallDisc& disc = discs[finder.nearest(grid.centres[cell])];
    const Vec3 offset = grid.centres[cell] - disc.centre;
    cells_[cell].distance = static_cast<float>(
        std::max({std::abs(dot(offset, disc.normal)), norm(offset) - disc.radius, 0.05 * norm(offset)}));
    cells_[cell].intermittency = static_cast<float>(disc.intermittency);
  }
  std::vector<std::uint8_t> is_mirror(grid.slots, 0);
  for (const BoundaryFace& face : grid.symmetry) is_mirror[face.ghost] = 1;
  links_ = Jagged<Link>::grouped(grid.owned, [&](auto add) {
    for_each_side(grid, [&](const CellSide& side) {
      if (side.other >= grid.slots || is_mirror[side.other] != 0) return;
      const Vec3 area = side.area * side.normal;
      add(side.cell, {side.other,
                      {static_cast<float>(area.x), static_cast<float>(area.y), static_cast<float>(area.z)},
                      side.area * side.closeness});
    });
  });
  for_each_side(grid, [&](const CellSide& side) {
    if (side.other >= grid.slots) cells_[side.cell].wall_conductance += side.area * side.closeness;
    if (side.other < grid.slots && !side.is_across) cells_[side.cell].side_area += side.area;
  });
}

void EddyViscosity::guess(const MeanFlow& flow) {
  for (const int cell : grid_.lines.items()) {
    const double distance = cells_[cell].distance;
    const double mixing = square(sa::kappa * distance) * vorticity_of(flow.gradients[cell]);
    const double most = 3e-3 * distance * norm(flow.states[cell].vector());
    values_[cell] = std::max(values_[cell], static_cast<float>(std::min(mixing, most)));
  }
}

double EddyViscosity::at(int cell, double density, double viscosity) const {
  const double scaled = density * values_[cell];
  return cells_[cell].intermittency * scaled * viscous_damping(scaled / viscosity);
}

void EddyViscosity::linearise(int cell, const MeanFlow& flow, double courant_number) {
  const Record& state = flow.states[cell];
  Cell& own = cells_[cell];
  const double value = values_[cell];
  const double kinematic = flow.viscosities[cell] / state[state_lane::density];
  double diagonal = own.wall_conductance * (kinematic + (0.5 - sa::cb2 / 2) * value) / sa::sigma;
  double right = -diagonal * value;
  for (Link& link : links_.edit(cell)) {
    const Record& other = flow.states[link.other];
    const double beyond = values_[link.other];
    const double inflow = -0.5 * dot(state.vector() + other.vector(), {link.area[0], link.area[1], link.area[2]});
    // The square of the gradient is taken into the diffusion, whose weights then stay positive.
    const double diffusivity = 0.5 * (kinematic + flow.viscosities[link.other] / other[state_lane::density]) +
                               0.5 * (1 + sa::cb2) * (value + beyond) - sa::cb2 * value;
    const double weight = std::max(inflow, 0.0) + link.conductance * diffusivity / sa::sigma;
    link.weight = static_cast<float>(weight);
    diagonal += weight;
    right += weight * (beyond - value);
  }
  constexpr double nudge = 0.02;
  const double vorticity = vorticity_of(flow.gradients[cell]);
  const double source = eddy_source(value, kinematic, vorticity, own.distance);
  const double slope =
      (eddy_source((1 + nudge) * value, kinematic, vorticity, own.distance) - source) / (nudge * value);
  const double rate = own.side_area * (norm(state.vector()) + state[state_lane::sound_speed]) / 2;
  own.diagonal = static_cast<float>(diagonal + grid_.volumes[cell] * std::max({0.0, -slope, -source / value}) +
                                    rate / courant_number);
  own.right = static_cast<float>(right + grid_.volumes[cell] * source);
}

void EddyViscosity::solve_line(std::span<const int> line) {
  eliminated_.resize(line.size());  // Each change is the second plus the first times the change above.
  for (int k = 0; k < count(line); ++k) {
    double diagonal = cells_[line[k]].diagonal;
    double right = cells_[line[k]].right;
    double upward = 0;
    for (const Link& link : links_[line[k]]) {
      if (k > 0 && link.other == line[k - 1]) {
        diagonal -= link.weight * eliminated_[k - 1].first;
        right += link.weight * eliminated_[k - 1].second;
      } else if (k + 1 < count(line) && link.other == line[k + 1]) {
        upward += link.weight;
      } else {
        right += link.weight * changes_[link.other];
      }
    }
    eliminated_[k] = {upward / diagonal, right / diagonal};
  }
  double change = 0;
  for (int k = count(line) - 1; k >= 0; --k) {
    change = eliminated_[k].second + eliminated_[k].first * change;
    changes_[line[k]] = static_cast<float>(change);
  }
}

void EddyViscosity::relax(Halo& halo, const MeanFlow& flow, double courant_number) {
  constexpr float relaxation = 0.7F;  // The mean flow answers a step late.
  for (int cell = 0; cell < grid_.owned; ++cell) linearise(cell, flow, courant_number);
  std::ranges::fill(changes_, 0.0F);
  for (int line = 0; line < lines_.size(); ++line) solve_line(lines_[line]);
  halo.exchange(changes_);
  for (int line = lines_.size() - 1; line >= 0; --line) solve_line(lines_[line]);
  for (int cell = 0; cell < grid_.owned; ++cell) {
    const float value = values_[cell];
    const float kinematic = flow.viscosities[cell] / flow.states[cell][state_lane::density];
    values_[cell] =
        std::max(value + relaxation * std::clamp(changes_[cell], -0.8F * value, value + kinematic), 1e-6F * kinematic);
  }
  halo.exchange(values_);
}

}  // namespace aeroheat
