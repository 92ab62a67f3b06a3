#include "solver/boundaries.hpp"

namespace aeroheat {
namespace {

/// In place, since a record that is built lane by lane and then copied whole stalls the processor.
void mirror(Record& record, const Vec3& normal) { record.set_vector(reflected(record.vector(), normal)); }

Record change_along(const Gradient& gradient, const Vec3& offset) {
  const auto x = static_cast<float>(offset.x);
  const auto y = static_cast<float>(offset.y);
  const auto z = static_cast<float>(offset.z);
  Record change;
  for (int lane = 0; lane < Record::width; ++lane)
    change[lane] = x * gradient.x[lane] + y * gradient.y[lane] + z * gradient.z[lane];
  return change;
}

/// With no neighbour to limit against, the state is kept within a factor of two.
Record extrapolated(const Record& state, const Gradient& gradient, const Vec3& offset) {
  Record result = change_along(gradient, std::min(1.0F, Gradient::first_order - gradient.damping()) * offset);
  for (int lane = 0; lane < Record::width; ++lane) result[lane] += state[lane];
  result[state_lane::spare] = 0;
  for (int lane = state_lane::density; lane < Record::width; ++lane)
    result[lane] = std::clamp(result[lane], state[lane] / 2, state[lane] * 2);
  return result;
}

}  // namespace

void mirror_states(const Grid& grid, std::span<Record> states) {
  for (const BoundaryFace& face : grid.symmetry) mirror(states[face.ghost] = states[face.cell], face.normal);
}

void complete_ghosts(const Grid& grid, const Record& free_stream, std::span<Record> states,
                     std::span<Gradient> gradients) {
  for (const BoundaryFace& face : grid.symmetry) {
    const Gradient& inside = gradients[face.cell];
    Gradient& image = gradients[face.ghost];
    const Record across = change_along(inside, 2 * face.normal);
    const auto reflect_row = [&](const Record& original, double normal, Record& result) {
      const Record row = original;
      for (int lane = 0; lane < Record::width; ++lane)
        result[lane] = row[lane] - static_cast<float>(normal) * across[lane];
      mirror(result, face.normal);
    };
    reflect_row(inside.x, face.normal.x, image.x);
    reflect_row(inside.y, face.normal.y, image.y);
    reflect_row(inside.z, face.normal.z, image.z);
    image.damping() = inside.damping();
    image.smooth_share() = inside.smooth_share();
  }
  for (const BoundaryFace& face : grid.farfield) {
    const Record& inside = states[face.cell];
    const double outward_speed = dot(inside.vector(), face.normal);
    if (outward_speed > inside[state_lane::sound_speed]) {
      states[face.ghost] = extrapolated(inside, gradients[face.cell], 2 * face.from_cell);
    } else {
      const bool is_downstream = dot(free_stream.vector(), face.normal) > 0.1 * norm(free_stream.vector());
      states[face.ghost] = face.is_beside_layer && (is_downstream || outward_speed > 0) ? inside : free_stream;
    }
  }
}

WallState wall_state(const BoundaryFace& face, const Record& state, const Gradient& gradient) {
  const Record at_wall = extrapolated(state, gradient, face.from_cell);
  const double pressure = at_wall[state_lane::pressure];
  const double impact =
      dot(at_wall.vector(), face.normal) * at_wall[state_lane::density] * at_wall[state_lane::sound_speed];
  // The second form has the same slope at rest and stays positive as the gas leaves the wall.
  return {impact > 0 ? pressure + impact : square(pressure) / (pressure - impact),
          tangential(at_wall.vector(), face.normal)};
}

void add_pressure_forces(const Grid& grid, std::span<const Record> states, std::span<const Gradient> gradients,
                         std::span<Record> residuals) {
  for (const auto* faces : {&grid.walls, &grid.stings}) {
    for (const BoundaryFace& face : *faces) {
      const Record& state = states[face.cell];
      Record& residual = residuals[face.cell];
      residual.set_vector(residual.vector() +
                          wall_state(face, state, gradients[face.cell]).pressure * face.area * face.normal);
      const double wave_speed = std::abs(dot(state.vector(), face.normal)) + state[state_lane::sound_speed];
      residual[residual_lane::wave_rate] += static_cast<float>(wave_speed * face.area);
    }
  }
  for (int cell = 0; cell < count(grid.planar_areas); ++cell)
    residuals[cell][2] -= states[cell][state_lane::pressure] * grid.planar_areas[cell];
}

}  // namespace aeroheat
