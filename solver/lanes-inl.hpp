// Arithmetic with one face or cell in each vector lane. Highway includes this file once for each target.
#if defined(AEROHEAT_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef AEROHEAT_LANES_INL
#undef AEROHEAT_LANES_INL
#else
#define AEROHEAT_LANES_INL
#endif

#include <hwy/highway.h>

#include <array>

#include "solver/grid.hpp"
#include "solver/state.hpp"

HWY_BEFORE_NAMESPACE();
namespace aeroheat::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Wide = hn::CappedTag<float, 16>;
using Quad = hn::CappedTag<float, 4>;
using Lanes = hn::Vec<Wide>;
constexpr int wide_lanes = hn::MaxLanes(Wide());
using Narrow = hn::CappedTag<float, Record::width>;
constexpr int narrow_lanes = hn::MaxLanes(Narrow());

HWY_INLINE Lanes all(float value) { return hn::Set(Wide(), value); }

struct Vectors {
  Lanes x, y, z;
};

HWY_INLINE Lanes dot(const Vectors& a, const Vectors& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
HWY_INLINE Vectors operator-(const Vectors& a, const Vectors& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE Vectors operator+(const Vectors& a, const Vectors& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
HWY_INLINE Vectors operator*(Lanes s, const Vectors& a) { return {s * a.x, s * a.y, s * a.z}; }

/// Each lane of a record, across consecutive records.
using Columns = std::array<Lanes, Record::width>;

HWY_INLINE Columns transposed_records(const Record* records) {
  const Wide d;
  const float* values = records->lanes.data();
  Columns v;
  hn::LoadInterleaved4(d, values, v[0], v[1], v[2], v[3]);
  hn::LoadInterleaved4(d, values + 4 * hn::Lanes(d), v[4], v[5], v[6], v[7]);
#if HWY_TARGET == HWY_SCALAR
  return v;
#else
  // Even lanes now hold the first half of each record, odd lanes the second.
  return {hn::ConcatEven(d, v[4], v[0]), hn::ConcatEven(d, v[5], v[1]), hn::ConcatEven(d, v[6], v[2]),
          hn::ConcatEven(d, v[7], v[3]), hn::ConcatOdd(d, v[4], v[0]),  hn::ConcatOdd(d, v[5], v[1]),
          hn::ConcatOdd(d, v[6], v[2]),  hn::ConcatOdd(d, v[7], v[3])};
#endif
}

/// What passes each face of a batch from left to right, as the two halves of a residual.
struct alignas(64) BatchFluxes {
  std::array<std::array<float, 4>, face_batch> momentum_and_mass, energy_and_rates;
};

HWY_INLINE void scatter(const BatchFluxes& fluxes, const FaceBatch& batch, std::span<Record> residuals) {
  alignas(16) static constexpr std::array<float, 4> signs{-1, 1, 1, 1};  // Rates add to both sides.
  const Quad d;
  for (int face = 0; face < face_batch; ++face) {
    Record& left = residuals[batch.links[face].left];
    Record& right = residuals[batch.links[face].right];
    for (int k = 0; k < 4; k += hn::MaxLanes(d)) {
      const auto low = hn::Load(d, &fluxes.momentum_and_mass[face][k]);
      const auto high = hn::Load(d, &fluxes.energy_and_rates[face][k]);
      hn::Store(hn::Load(d, &left.lanes[k]) + low, d, &left.lanes[k]);
      hn::Store(hn::Load(d, &left.lanes[k + 4]) + high, d, &left.lanes[k + 4]);
      hn::Store(hn::Load(d, &right.lanes[k]) - low, d, &right.lanes[k]);
      hn::Store(hn::MulAdd(hn::Load(d, &signs[k]), high, hn::Load(d, &right.lanes[k + 4])), d, &right.lanes[k + 4]);
    }
  }
}

}  // namespace aeroheat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
