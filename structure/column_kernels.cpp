#include "structure/column_kernels.hpp"

#include "core/simd_targets.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "structure/column_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "structure/column_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace aeroheat::HWY_NAMESPACE {
namespace {

using namespace column_lanes;

/// Walks inwards.
struct RowWriter : RowBuilder {
  Passage arriving;

  HWY_INLINE void store_heat(Pack volume, const Property& heat) {
    energy = energy + volume * heat.integral;
    capacity = capacity + volume * heat.value;
  }

  HWY_INLINE void leave(int point, const Passage& leaving) {
    write(point, arriving, leaving, arriving.heat - leaving.heat);
    arriving = leaving;
  }
};

HWY_INLINE Passage through_front(const ColumnBatch& batch, Window lanes, Pack temperature, FaceHeatBatch& faces) {
  CurveReader curve(batch.grid.emissivity);
  const Pack emissivity = curve.at(temperature).value;
  const Pack emissivity_slope = curve.at(temperature + each(1)).value - emissivity;
  const Pack excess = cube(temperature) * temperature - lanes(batch.load.environment);
  const Pack coefficient = lanes(batch.load.coefficient);
  const Pack heating = lanes(batch.load.cold_flux) - coefficient * temperature;
  const Pack radiated = each(stefan_boltzmann) * emissivity * excess;
  const Pack black_slope = emissivity * cube(temperature);
  const Pack slope = each(stefan_boltzmann) * hn::Max(each(4) * black_slope + emissivity_slope * excess, black_slope);
  lanes.set(faces.heating, heating);
  lanes.set(faces.heating_slope, hn::Neg(coefficient));
  lanes.set(faces.radiated, radiated);
  lanes.set(faces.radiated_slope, slope);
  return {heating - radiated, each(0), coefficient + slope};
}

/// Stands in for a CurveReader where the property does not vary.
struct ConstantReader {
  Pack value;

  HWY_INLINE Property at(Pack temperature) const { return {value, value * temperature}; }
};

/// The writer is copied in and out, so that it stays in registers though the rows might alias it.
template <class Capacity, class Conductivity>
HWY_INLINE RowWriter through_layer(const CellBatch* cells, const Across* temperatures, const WallGrid::Span& layer,
                                   Capacity heat_capacity, Conductivity conductivity, RowWriter writer) {
  const Window lanes = writer.lanes;
  Property heat = heat_capacity.at(lanes(temperatures[layer.first_point]));
  Property outer = conductivity.at(lanes(temperatures[layer.first_point]));
  for (int i = layer.first_point, last = layer.last_point; i < last; ++i) {
    const CellBatch& cell = cells[i];
    // The next batch follows in memory. The processor stops fetching while this one is solved.
    const int ahead = i + count(writer.rows);
    __builtin_prefetch(&cells[ahead].conductance, 0, 2);
    __builtin_prefetch(&cells[ahead].outer_volume, 0, 2);
    __builtin_prefetch(&cells[ahead].inner_volume, 0, 2);
    __builtin_prefetch(&temperatures[ahead], 0, 2);
    __builtin_prefetch(&writer.base[ahead], 0, 2);
    const Pack temperature = lanes(temperatures[i + 1]);
    const Property inner = conductivity.at(temperature);
    const Pack conductance = lanes(cell.conductance);
    writer.store_heat(lanes(cell.outer_volume), heat);
    writer.leave(
        i, {conductance * (outer.integral - inner.integral), conductance * outer.value, conductance * inner.value});
    heat = heat_capacity.at(temperature);
    writer.store_heat(lanes(cell.inner_volume), heat);
    outer = inner;
  }
  return writer;
}

void linearise_lanes(const ColumnBatch& batch, const Across* temperatures, RowWriter writer, FaceHeatBatch& faces) {
  const Window lanes = writer.lanes;
  for (const WallGrid::Span& layer : batch.grid.layers) {
    const PropertyCurve& capacity = layer.heat_capacity;
    const PropertyCurve& conductivity = layer.conductivities.front();
    if (layer.conductivities.size() > 1) {
      writer = through_layer(batch.cells, temperatures, layer, CurveReader(capacity),
                             ConductivityReader(layer, lanes(batch.load.log_pressure)), writer);
    } else if (capacity.size() > 1 || conductivity.size() > 1) {
      writer =
          through_layer(batch.cells, temperatures, layer, CurveReader(capacity), CurveReader(conductivity), writer);
    } else {
      writer = through_layer(batch.cells, temperatures, layer, ConstantReader{each(capacity.front().value)},
                             ConstantReader{each(conductivity.front().value)}, writer);
    }
    if (const int i = layer.last_point; layer.behind) {
      writer.leave(i, exchange(layer.behind->conductance, layer.behind->emissivity, lanes(batch.cells[i].conductance),
                               lanes(temperatures[i]), lanes(temperatures[i + 1])));
    }
  }

  const BackCondition& back = batch.grid.back;
  const int last = count(writer.rows) - 1;
  const Passage lost =
      back.is_held ? writer.arriving
                   : exchange(back.heat_transfer_coefficient, back.emissivity, lanes(batch.cells[last].conductance),
                              lanes(temperatures[last]), each(back.temperature));
  lanes.set(faces.back_loss, lost.heat);
  lanes.set(faces.back_slope, lost.by_outer);
  writer.leave(last, {lost.heat, lost.by_outer, each(0)});
  if (back.is_held) hold_last_row(lanes, writer.rows);
}

void linearise_kernel(const ColumnBatch& batch, const Across* temperatures, const Across* base, double rate,
                      std::span<RowBatch> rows, FaceHeatBatch& faces) {
  for (Window lanes{0}; lanes.first < batch_width; lanes.first += pack_width) {
    const Passage arriving = through_front(batch, lanes, lanes(temperatures[0]), faces);
    linearise_lanes(batch, temperatures, {{lanes, base, rate, rows}, arriving}, faces);
  }
}

/// Each row waits for the last one's division, so all vectors of a batch go side by side.
void eliminate_kernel(std::span<RowBatch> rows) {
  constexpr int packs = batch_width / pack_width;
  std::array<Pack, packs> ratios, changes;
  for (int k = 0; k < packs; ++k) ratios[k] = changes[k] = each(0);
  for (RowBatch& row : rows) {
    for (int k = 0; k < packs; ++k) {
      const Window lanes{k * pack_width};
      const Pack above = lanes(row.above);
      const Pack pivot = each(1) / (lanes(row.here) - above * ratios[k]);
      ratios[k] = lanes(row.below) * pivot;
      changes[k] = (lanes(row.change) - above * changes[k]) * pivot;
      lanes.set(row.here, pivot);
      lanes.set(row.below, ratios[k]);
      lanes.set(row.change, changes[k]);
    }
  }
  for (int i = count(rows) - 2; i >= 0; --i) {
    for (int k = 0; k < packs; ++k) {
      const Window lanes{k * pack_width};
      changes[k] = lanes(rows[i].change) - lanes(rows[i].below) * changes[k];
      lanes.set(rows[i].change, changes[k]);
    }
  }
}

void substitute_kernel(std::span<const RowBatch> rows, double scale, double weight, const Across* extra,
                       Across* values) {
  for (Window lanes{0}; lanes.first < batch_width; lanes.first += pack_width) {
    const auto source_at = [&](int i)
                               HWY_ATTR { return each(scale) * lanes(values[i]) + each(weight) * lanes(extra[i]); };
    substitute_lanes(lanes, rows, source_at, values);
  }
}

bool update_kernel(std::span<const RowBatch> rows, const Across* base, double rate, double tolerance,
                   const StateBatch& state) {
  bool has_converged = true;
  for (Window lanes{0}; lanes.first < batch_width; lanes.first += pack_width) {
    auto is_small = each(0) < each(1);
    for (int i = 0; i < count(rows); ++i) {
      __builtin_prefetch(&state.energies[i + count(rows)], 1, 2);
      __builtin_prefetch(&state.powers[i + count(rows)], 1, 2);
      const Pack temperature = lanes(state.temperatures[i]);
      const Pack change = lanes(rows[i].change);
      const Pack energy = lanes(rows[i].energy) + lanes(rows[i].capacity) * change;
      is_small = hn::And(is_small, hn::Abs(change) < each(tolerance) * temperature);
      lanes.set(state.temperatures[i], temperature + hn::Min(hn::Max(change, each(-0.5) * temperature), temperature));
      lanes.set(state.energies[i], energy);
      lanes.set(state.powers[i], each(rate) * (energy - lanes(base[i])));
    }
    has_converged = has_converged && hn::AllTrue(Doubles(), is_small);
  }
  return has_converged;
}

}  // namespace
}  // namespace aeroheat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace aeroheat {

HWY_EXPORT(linearise_kernel);
HWY_EXPORT(eliminate_kernel);
HWY_EXPORT(substitute_kernel);
HWY_EXPORT(update_kernel);

void linearise_batch(const ColumnBatch& batch, const Across* temperatures, const Across* base, double rate,
                     std::span<RowBatch> rows, FaceHeatBatch& faces) {
  HWY_DYNAMIC_DISPATCH(linearise_kernel)(batch, temperatures, base, rate, rows, faces);
}

void eliminate_batch(std::span<RowBatch> rows) { HWY_DYNAMIC_DISPATCH(eliminate_kernel)(rows); }

void substitute_batch(std::span<const RowBatch> rows, double scale, double weight, const Across* extra,
                      Across* values) {
  HWY_DYNAMIC_DISPATCH(substitute_kernel)(rows, scale, weight, extra, values);
}

bool update_batch(std::span<const RowBatch> rows, const Across* base, double rate, double tolerance,
                  const StateBatch& state) {
  return HWY_DYNAMIC_DISPATCH(update_kernel)(rows, base, rate, tolerance, state);
}

}  // namespace aeroheat
#endif
