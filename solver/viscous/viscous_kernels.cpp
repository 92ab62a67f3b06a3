#include "solver/viscous/viscous_kernels.hpp"

#include "core/simd_targets.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/viscous/viscous_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solver/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace aeroheat::HWY_NAMESPACE {
namespace {

/// For each face of a batch: the means of its two cells, and the changes from left to right.
struct alignas(64) FaceMeans {
  std::array<Record, face_batch> state, change, x, y, z;
  std::array<float, face_batch> viscosity, conduction, enthalpy_change;
};

HWY_INLINE void store_mean(const Record& left, const Record& right, Record& mean) {
  const Narrow d;
  for (int k = 0; k < Record::width; k += narrow_lanes)
    hn::Store(hn::Set(d, 0.5F) * (hn::Load(d, &left.lanes[k]) + hn::Load(d, &right.lanes[k])), d, &mean.lanes[k]);
}

HWY_INLINE void store_change(const Record& left, const Record& right, Record& change) {
  const Narrow d;
  for (int k = 0; k < Record::width; k += narrow_lanes)
    hn::Store(hn::Load(d, &right.lanes[k]) - hn::Load(d, &left.lanes[k]), d, &change.lanes[k]);
}

HWY_INLINE void compute_stresses(const FaceBatch& batch, const LayeredBatch& layered, const FaceMeans& means, int first,
                                 BatchFluxes& fluxes) {
  const Wide d;
  const auto load = [&](const auto& values) HWY_ATTR { return hn::Load(d, &values[first]); };
  const Vectors normal{load(batch.normal_x), load(batch.normal_y), load(batch.normal_z)};
  const Vectors apart{load(layered.apart[0]), load(layered.apart[1]), load(layered.apart[2])};
  const Lanes closeness = load(layered.closeness);
  const Columns state = transposed_records(&means.state[first]);
  const Columns change = transposed_records(&means.change[first]);
  const Columns x = transposed_records(&means.x[first]);
  const Columns y = transposed_records(&means.y[first]);
  const Columns z = transposed_records(&means.z[first]);
  const auto mean_gradient = [&](int lane) HWY_ATTR { return Vectors{x[lane], y[lane], z[lane]}; };
  // The mean gradient, mended along the normal until it gives the change between the cells (Mathur and Murthy, Numer.
  // Heat Transfer B 31, 1997).
  const auto mended = [&](const Vectors& mean, Lanes found)
                          HWY_ATTR { return mean + (closeness * (found - dot(mean, apart))) * normal; };
  const Vectors u = mended(mean_gradient(0), change[0]);
  const Vectors v = mended(mean_gradient(1), change[1]);
  const Vectors w = mended(mean_gradient(2), change[2]);
  const Vectors kinetic = state[0] * mean_gradient(0) + state[1] * mean_gradient(1) + state[2] * mean_gradient(2);
  const Vectors enthalpy = mended(mean_gradient(state_lane::enthalpy) - kinetic, load(means.enthalpy_change));

  const Lanes area = hn::IfThenElseZero(closeness > all(0), hn::Neg(load(batch.area)));
  const Lanes dilatation = u.x + v.y + w.z + state[2] * load(layered.curvature);
  const Vectors strain = Vectors{dot(u, normal), dot(v, normal), dot(w, normal)} + normal.x * u + normal.y * v +
                         normal.z * w - (all(2.0F / 3) * dilatation) * normal;
  const Vectors force = (area * load(means.viscosity)) * strain;
  const Lanes energy =
      dot(force, {state[0], state[1], state[2]}) + area * load(means.conduction) * dot(enthalpy, normal);
  hn::StoreInterleaved4(force.x, force.y, force.z, all(0), d, fluxes.momentum_and_mass[first].data());
  hn::StoreInterleaved4(energy, all(0), all(0), all(0), d, fluxes.energy_and_rates[first].data());
}

void viscous_kernel(const Grid& grid, std::span<const Record> states, std::span<const Gradient> gradients,
                    std::span<const Record> media, std::span<Record> residuals) {
  FaceMeans means;
  BatchFluxes fluxes;
  for (int index = 0; index < count(grid.batches); ++index) {
    const FaceBatch& batch = grid.batches[index];
    for (int face = 0; face < face_batch; ++face) {
      const int left = batch.links[face].left;
      const int right = batch.links[face].right;
      store_mean(states[left], states[right], means.state[face]);
      store_change(states[left], states[right], means.change[face]);
      store_mean(gradients[left].x, gradients[right].x, means.x[face]);
      store_mean(gradients[left].y, gradients[right].y, means.y[face]);
      store_mean(gradients[left].z, gradients[right].z, means.z[face]);
      means.viscosity[face] = 0.5F * (media[left][medium_lane::viscosity] + media[right][medium_lane::viscosity]);
      means.conduction[face] = 0.5F * (media[left][medium_lane::conduction] + media[right][medium_lane::conduction]);
      means.enthalpy_change[face] = media[right][medium_lane::enthalpy] - media[left][medium_lane::enthalpy];
    }
    for (int first = 0; first < face_batch; first += wide_lanes)
      compute_stresses(batch, grid.layered_batches[index], means, first, fluxes);
    scatter(fluxes, batch, residuals);
  }
}

}  // namespace
}  // namespace aeroheat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace aeroheat {

HWY_EXPORT(viscous_kernel);

void add_viscous_fluxes(const Grid& grid, std::span<const Record> states, std::span<const Gradient> gradients,
                        std::span<const Record> media, std::span<Record> residuals) {
  HWY_DYNAMIC_DISPATCH(viscous_kernel)(grid, states, gradients, media, residuals);
}

}  // namespace aeroheat
#endif
