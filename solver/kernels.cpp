#include "solver/kernels.hpp"

#include "core/simd_targets.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solver/flux-inl.hpp"

// Work that follows the mesh's links runs across the lanes of one record, so it needs no gathers. The limiter and the
// flux run across faces, after a transposition.
HWY_BEFORE_NAMESPACE();
namespace aeroheat::HWY_NAMESPACE {
namespace {

// Ratios of pressure across a cell's stencil.
constexpr float weakest_shock = 1.3F;
constexpr float full_shock = 2.5F;
/// Beyond 1 it also flattens the reconstruction, without which a strong, flat shock wobbles on the axis.
constexpr float regular_shock_damping = 1.7F;

constexpr float regular_smooth_share = 0.025F;
/// On a skewed face a small change towards the neighbour would switch a large one across, and the flow never settle.
constexpr float irregular_smooth_share = 0.2F;

/// 1 where pressure jumps and the flow is compressed, 0 in smooth flow and in expansions.
float shock_sensor(const Gradient& gradient, float pressure_ratio) {
  const double divergence = gradient.x[0] + gradient.y[1] + gradient.z[2];
  const auto squared = [](const Record& row) { return aeroheat::dot(row.vector(), row.vector()); };
  const double strain = std::sqrt(squared(gradient.x) + squared(gradient.y) + squared(gradient.z)) + 1e-30;
  return static_cast<float>(smoothstep(pressure_ratio, weakest_shock, full_shock) *
                            smoothstep(-divergence / strain, 0, 0.4));
}

/// The limiter looks only towards the next centre, which misses the faces of irregular cells, so those drop to first
/// order in a shock. A shock across them is also jagged, and leaves streaks of total pressure that would drive eddies
/// at a stagnation point; so they are damped as the flow comes to rest. Round a sharp corner their reconstruction would
/// drain a cell to a vacuum.
float irregular_damping(const Record& state, float shock, float pressure_ratio, bool is_in_layer) {
  const auto corner = static_cast<float>(smoothstep(pressure_ratio, 5, 12.5));
  if (is_in_layer) return Gradient::first_order * std::max(shock, corner);
  const auto slowness = static_cast<float>(1 - smoothstep(norm(state.vector()) / state[state_lane::sound_speed], 0, 1));
  return Gradient::first_order * std::max({shock, slowness, corner});
}

void gradients_kernel(const Grid& grid, Slice cells, std::span<const Record> states, std::span<Gradient> gradients) {
  const Narrow d;
  for (int cell = cells.first; cell < cells.first + cells.size; ++cell) {
    Gradient& gradient = gradients[cell];
    float highest = states[cell][state_lane::pressure];
    float lowest = highest;
    for (int k = 0; k < Record::width; k += narrow_lanes) {
      const auto own = hn::Load(d, &states[cell].lanes[k]);
      auto x = hn::Zero(d);
      auto y = hn::Zero(d);
      auto z = hn::Zero(d);
      for (const auto& [other, weight] : grid.stencils[cell]) {
        const auto change = hn::Load(d, &states[other].lanes[k]) - own;
        x = hn::MulAdd(hn::Set(d, weight[0]), change, x);
        y = hn::MulAdd(hn::Set(d, weight[1]), change, y);
        z = hn::MulAdd(hn::Set(d, weight[2]), change, z);
        highest = std::max(highest, states[other][state_lane::pressure]);
        lowest = std::min(lowest, states[other][state_lane::pressure]);
      }
      hn::Store(x, d, &gradient.x.lanes[k]);
      hn::Store(y, d, &gradient.y.lanes[k]);
      hn::Store(z, d, &gradient.z.lanes[k]);
    }
    const float shock = highest > weakest_shock * lowest ? shock_sensor(gradient, highest / lowest) : 0;
    const bool is_irregular = grid.regularities[cell] != Regularity::regular;
    gradient.damping() = is_irregular ? irregular_damping(states[cell], shock, highest / lowest,
                                                          grid.regularities[cell] == Regularity::irregular_layer)
                                      : regular_shock_damping * shock;
    gradient.smooth_share() = is_irregular ? irregular_smooth_share : regular_smooth_share;
  }
}

using Records = std::array<Record, face_batch>;

/// One side of a batch of faces: each cell's state, and the changes that its gradient predicts.
struct alignas(64) Side {
  Records state, to_other, to_face;
};

/// `own` and `other` lead from the two cells to the face; in wall layers `other` leads from this cell to that.
template <bool HasLayers>
HWY_INLINE void project(const Record& state, const Gradient& gradient, const Float3& own, const Float3& other,
                        Side& side, int face) {
  const Narrow d;
  for (int k = 0; k < Record::width; k += narrow_lanes) {
    const auto along = [&](const Float3& offset) HWY_ATTR {
      return hn::Set(d, offset[0]) * hn::Load(d, &gradient.x.lanes[k]) +
             hn::Set(d, offset[1]) * hn::Load(d, &gradient.y.lanes[k]) +
             hn::Set(d, offset[2]) * hn::Load(d, &gradient.z.lanes[k]);
    };
    const auto to_face = along(own);
    hn::Store(hn::Load(d, &state.lanes[k]), d, &side.state[face].lanes[k]);
    hn::Store(HasLayers ? along(other) : to_face - along(other), d, &side.to_other[face].lanes[k]);
    hn::Store(to_face, d, &side.to_face[face].lanes[k]);
  }
}

HWY_INLINE States transpose(const Record* records) {
  const Columns v = transposed_records(records);
  return {{v[0], v[1], v[2]}, v[4], v[5], v[6], v[7]};
}

struct alignas(64) Workspace {
  Side left, right;
  std::array<float, face_batch> damping, smooth_share;
  BatchFluxes fluxes;
};

/// Follows `value` down at once, and up only by the share `release` of the gap.
HWY_INLINE Lanes hold_down(Lanes value, float* remembered, float release) {
  const Lanes before = hn::Load(Wide(), remembered);
  const Lanes held = hn::Min(value, before + all(release) * (value - before));
  hn::Store(held, Wide(), remembered);
  return held;
}

HWY_INLINE void compute_fluxes(const FaceBatch& batch, int first, HeldBatch* held, float release, Workspace& work) {
  const Wide d;
  const Lanes damping = hn::Load(d, &work.damping[first]);
  const Lanes order = hn::Min(all(Gradient::first_order) - damping, all(1));
  const States left = transpose(&work.left.state[first]);
  const States right = transpose(&work.right.state[first]);
  Lanes shock = hn::Min(damping, all(1));
  const Lanes smooth_share = hn::Load(d, &work.smooth_share[first]);
  Limiters left_limiters = limit(left, right, transpose(&work.left.to_other[first]), smooth_share);
  Limiters right_limiters = limit(right, left, transpose(&work.right.to_other[first]), smooth_share);
  if (held != nullptr) {
    shock = all(1) - hold_down(all(1) - shock, &held->smoothness[first], release);
    for (int k = 0; k < count(left_limiters); ++k) {
      left_limiters[k] = hold_down(left_limiters[k], &held->left[k][first], release);
      right_limiters[k] = hold_down(right_limiters[k], &held->right[k][first], release);
    }
  }
  const Vectors normal{hn::Load(d, &batch.normal_x[first]), hn::Load(d, &batch.normal_y[first]),
                       hn::Load(d, &batch.normal_z[first])};
  const Fluxes flux =
      ausm_plus(reconstruct(left, transpose(&work.left.to_face[first]), left_limiters, order),
                reconstruct(right, transpose(&work.right.to_face[first]), right_limiters, order), normal, shock);

  const Lanes area = hn::Load(d, &batch.area[first]);
  hn::StoreInterleaved4(area * flux.momentum.x, area * flux.momentum.y, area * flux.momentum.z, area * flux.mass, d,
                        work.fluxes.momentum_and_mass[first].data());
  const Lanes wave_rate = area * flux.wave_speed;
  hn::StoreInterleaved4(area * flux.energy, wave_rate, shock * wave_rate, all(0), d,
                        work.fluxes.energy_and_rates[first].data());
}

/// A shock's dissipation would heat a boundary layer, so across wall layers it is kept only where pressure jumps.
HWY_INLINE float share_of_damping(const Record& left, const Record& right) {
  const auto [low, high] = std::minmax(left.lanes[state_lane::pressure], right.lanes[state_lane::pressure]);
  return static_cast<float>(smoothstep(high / low, 1.003, 1.04));
}

template <bool HasLayers>
HWY_INLINE void add_fluxes(const Grid& grid, Slice batches, std::span<const Record> states,
                           std::span<const Gradient> gradients, LimiterMemory& memory, std::span<Record> residuals) {
  Workspace work;
  for (int index = batches.first; index < batches.first + batches.size; ++index) {
    const FaceBatch& batch = grid.batches[index];
    HeldBatch* held = memory.batches.empty() ? nullptr : &memory.batches[index];
    const FaceBatch& next = grid.batches[std::min(index + 1, count(grid.batches) - 1)];
    const auto* later = reinterpret_cast<const char*>(&grid.batches[std::min(index + 3, count(grid.batches) - 1)]);
    for (int face = 0; face < face_batch; ++face) {
      const auto& [left, right, from_left, from_right] = batch.links[face];
      // The processor stops fetching ahead while the fluxes are computed.
      __builtin_prefetch(later + face * sizeof(FaceBatch) / face_batch);
      const int coming = std::max(next.links[face].left, next.links[face].right);
      __builtin_prefetch(&states[coming]);
      __builtin_prefetch(&gradients[coming].x);
      __builtin_prefetch(&gradients[coming].z);
      __builtin_prefetch(&residuals[coming]);
      const Float3& left_reach = HasLayers ? grid.layered_batches[index].reaches[face][0] : from_right;
      const Float3& right_reach = HasLayers ? grid.layered_batches[index].reaches[face][1] : from_left;
      project<HasLayers>(states[left], gradients[left], from_left, left_reach, work.left, face);
      project<HasLayers>(states[right], gradients[right], from_right, right_reach, work.right, face);
      work.damping[face] = std::max(gradients[left].damping(), gradients[right].damping());
      if (HasLayers && work.damping[face] > 0 && grid.layered_batches[index].is_across[face] > 0)
        work.damping[face] *= share_of_damping(states[left], states[right]);
      work.smooth_share[face] = std::max(gradients[left].smooth_share(), gradients[right].smooth_share());
    }
    for (int first = 0; first < face_batch; first += wide_lanes)
      compute_fluxes(batch, first, held, memory.release, work);
    scatter(work.fluxes, batch, residuals);
  }
}

void fluxes_kernel(const Grid& grid, Slice batches, std::span<const Record> states, std::span<const Gradient> gradients,
                   LimiterMemory& memory, std::span<Record> residuals) {
  if (grid.has_layers()) return add_fluxes<true>(grid, batches, states, gradients, memory, residuals);
  add_fluxes<false>(grid, batches, states, gradients, memory, residuals);
}

}  // namespace
}  // namespace aeroheat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace aeroheat {

HWY_EXPORT(gradients_kernel);
HWY_EXPORT(fluxes_kernel);

void compute_gradients(const Grid& grid, Slice cells, std::span<const Record> states, std::span<Gradient> gradients) {
  HWY_DYNAMIC_DISPATCH(gradients_kernel)(grid, cells, states, gradients);
}

void add_face_fluxes(const Grid& grid, Slice batches, std::span<const Record> states,
                     std::span<const Gradient> gradients, LimiterMemory& memory, std::span<Record> residuals) {
  HWY_DYNAMIC_DISPATCH(fluxes_kernel)(grid, batches, states, gradients, memory, residuals);
}

}  // namespace aeroheat
#endif
