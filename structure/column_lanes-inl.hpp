// Arithmetic with one column in each vector lane. Highway includes this file once for each target.
#if defined(AEROHEAT_COLUMN_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef AEROHEAT_COLUMN_LANES_INL
#undef AEROHEAT_COLUMN_LANES_INL
#else
#define AEROHEAT_COLUMN_LANES_INL
#endif

#include <hwy/highway.h>

#include "structure/column_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace aeroheat::HWY_NAMESPACE::column_lanes {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, batch_width>;
using Pack = hn::Vec<Doubles>;
constexpr int pack_width = hn::MaxLanes(Doubles());

HWY_INLINE Pack each(double value) { return hn::Set(Doubles(), value); }
HWY_INLINE Pack cube(Pack x) { return x * x * x; }

/// The lanes of a batch that one vector holds.
struct Window {
  int first;

  HWY_INLINE Pack operator()(const Across& values) const { return hn::Load(Doubles(), values.data() + first); }
  HWY_INLINE void set(Across& values, Pack pack) const { hn::Store(pack, Doubles(), values.data() + first); }
};

struct Property {
  Pack value;
  Pack integral;
};

/// Reads a curve with no gathers. Temperatures differ little from point to point and from lane to lane, so it keeps its
/// place, and adds a ramp for each knot that only some lanes have passed.
class CurveReader {
 public:
  CurveReader() = default;
  explicit CurveReader(const PropertyCurve& curve) : first_(curve.data()), last_(&curve.back()), knot_(first_) {}

  HWY_INLINE Property at(Pack temperature) {
    const Doubles d;
    while (knot_ != first_ && !hn::AllFalse(d, temperature < each(knot_->temperature))) --knot_;
    while (knot_ != last_ && hn::AllTrue(d, temperature > each(knot_[1].temperature))) ++knot_;
    const Pack run = temperature - each(knot_->temperature);
    Property property{each(knot_->value) + each(knot_->slope) * run,
                      each(knot_->integral) + (each(knot_->value) + each(0.5 * knot_->slope) * run) * run};
    for (const Knot* knot = knot_; knot != last_ && !hn::AllFalse(d, temperature > each(knot[1].temperature)); ++knot) {
      const Pack beyond = hn::Max(temperature - each(knot[1].temperature), each(0));
      const Pack ramp = each(knot[1].slope - knot->slope) * beyond;
      property = {property.value + ramp, property.integral + each(0.5) * ramp * beyond};
    }
    return property;
  }

 private:
  const Knot* first_;
  const Knot* last_;
  const Knot* knot_;
};

/// Blends the isobars that any lane lies next to.
class ConductivityReader {
 public:
  ConductivityReader(const SolidCurves& layer, Pack log_pressure) {
    const std::vector<double>& logs = layer.log_pressures;
    for (int i = 0; i < count(layer.conductivities); ++i) {
      Pack weight = each(1);
      for (const int other : {i - 1, i + 1}) {
        if (other >= 0 && other < count(logs))
          weight = hn::Min(weight, (log_pressure - each(logs[other])) * each(1 / (logs[i] - logs[other])));
      }
      if (hn::AllFalse(Doubles(), weight > each(0))) continue;
      weights_[used_] = hn::Max(weight, each(0));
      curves_[used_++] = CurveReader(layer.conductivities[i]);
    }
  }

  HWY_INLINE Property at(Pack temperature) {
    Property sum{each(0), each(0)};
    for (int i = 0; i < used_; ++i) {
      const Property part = curves_[i].at(temperature);
      sum = {sum.value + weights_[i] * part.value, sum.integral + weights_[i] * part.integral};
    }
    return sum;
  }

 private:
  std::array<Pack, most_isobars> weights_;
  std::array<CurveReader, most_isobars> curves_;
  int used_ = 0;
};

/// The heat that passes inwards between two points, and its slopes with their temperatures.
struct Passage {
  Pack heat;
  Pack by_outer;
  Pack against_inner;
};

HWY_INLINE Passage exchange(double conductance, double emissivity, Pack area, Pack outer, Pack inner) {
  const Pack linear = area * each(conductance);
  const Pack radiant = area * each(emissivity * stefan_boltzmann);
  return {linear * (outer - inner) + radiant * (cube(outer) * outer - cube(inner) * inner),
          linear + each(4) * radiant * cube(outer), linear + each(4) * radiant * cube(inner)};
}

/// Sums what a point stores, and writes its row once both of its sides are known.
struct RowBuilder {
  Window lanes;
  const Across* base;
  double rate;
  std::span<RowBatch> rows;
  Pack energy = each(0);
  Pack capacity = each(0);

  /// `gain` is the net heat that the point takes in.
  HWY_INLINE void write(int point, const Passage& arriving, const Passage& leaving, Pack gain) {
    RowBatch& row = rows[point];
    lanes.set(row.energy, energy);
    lanes.set(row.capacity, capacity);
    lanes.set(row.above, hn::Neg(arriving.by_outer));
    lanes.set(row.here, each(rate) * capacity + arriving.against_inner + leaving.by_outer);
    lanes.set(row.below, hn::Neg(leaving.against_inner));
    lanes.set(row.change, gain + each(rate) * (lanes(base[point]) - energy));
    energy = capacity = each(0);
  }
};

/// Solves eliminated rows for the right side `source_at(row)`, which may read its own row of `values`.
template <class Source>
HWY_INLINE void substitute_lanes(Window lanes, std::span<const RowBatch> rows, Source source_at, Across* values) {
  Pack value = each(0);
  for (int i = 0; i < count(rows); ++i) {
    value = (source_at(i) - lanes(rows[i].above) * value) * lanes(rows[i].here);
    lanes.set(values[i], value);
  }
  for (int i = count(rows) - 2; i >= 0; --i) {
    value = lanes(values[i]) - lanes(rows[i].below) * value;
    lanes.set(values[i], value);
  }
}

HWY_INLINE void hold_last_row(Window lanes, std::span<RowBatch> rows) {
  lanes.set(rows.back().above, each(0));
  lanes.set(rows.back().here, each(1));
  lanes.set(rows.back().change, each(0));
  if (rows.size() > 1) lanes.set(rows[rows.size() - 2].below, each(0));
}

}  // namespace aeroheat::HWY_NAMESPACE::column_lanes
HWY_AFTER_NAMESPACE();

#endif
