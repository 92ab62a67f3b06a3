#include "structure/ablation/ablating_kernels.hpp"

#include "core/simd_targets.hpp"
#include "structure/ablation/ablating_layer.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "structure/ablation/ablating_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "structure/ablation/charring-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace aeroheat::HWY_NAMESPACE {
namespace {

using namespace column_lanes;
/// The properties at a point. Those of the char and the gas are read only in a layer that chars.
struct PointValues {
  Pack temperature;
  Property heat, conduction;
  Property char_heat, char_conduction, gas;
};

struct PlainReader {
  static constexpr bool chars = false;

  PlainReader(const WallGrid::Span& layer, Window lanes, const ColumnBatch& batch, std::span<CharringRoom>)
      : heat(layer.heat_capacity), conduction(layer, lanes(batch.load.log_pressure)) {}

  HWY_INLINE PointValues at(int, Pack temperature) {
    const Property stored = heat.at(temperature);
    const Property conducted = conduction.at(temperature);
    return {temperature, stored, conducted, stored, conducted, {each(0), each(0)}};
  }

  CurveReader heat;
  ConductivityReader conduction;
};

/// Reads what `read_charring` has left in the room.
struct CharringReader {
  static constexpr bool chars = true;

  CharringReader(const WallGrid::Span&, Window lanes, const ColumnBatch&, std::span<CharringRoom> room)
      : lanes(lanes), room(room) {}

  HWY_INLINE Property read(const CharringRoom::Curve& curve) const { return {lanes(curve[0]), lanes(curve[1])}; }
  HWY_INLINE PointValues at(int point, Pack temperature) const {
    const CharringRoom& here = room[point];
    return {temperature,   read(here.heat), read(here.conduction), read(here.char_heat), read(here.char_conduction),
            read(here.gas)};
  }

  Window lanes;
  std::span<CharringRoom> room;
};

/// Walks outwards.
struct RowCloser : RowBuilder {
  Passage leaving;
  Pack source = each(0);
  Pack border = each(0);

  HWY_INLINE void close(int point, const Passage& arriving) {
    write(point, arriving, leaving, arriving.heat - leaving.heat + source);
    lanes.set(rows[point].border, border);
    leaving = arriving;
    source = border = each(0);
  }
};

/// A cell's part of the room.
struct Decomposition {
  Pack virgin, at_outer_face, decaying, decaying_slope;
};

/// What passes outwards through a place in a second.
struct Outflow {
  Pack volume, virgin_volume, gas;

  /// Its enthalpy, as an integral, and the slope of that.
  HWY_INLINE Property heat_at(const PointValues& point) const {
    const Pack char_volume = volume - virgin_volume;
    return {virgin_volume * point.heat.value + char_volume * point.char_heat.value + gas * point.gas.value,
            virgin_volume * point.heat.integral + char_volume * point.char_heat.integral + gas * point.gas.integral};
  }
};

class Sweep {
 public:
  Sweep(const ColumnBatch& batch, const ShrinkBatch* cells, const AblatingStage& stage, const RowCloser& closer,
        FrontBatch& front)
      : batch_(batch), cells_(cells), stage_(stage), lanes_(closer.lanes), closer_(closer), front_(front) {}

  void run(std::span<const int> first_amounts) {
    const std::vector<WallGrid::Span>& layers = batch_.grid.layers;
    for (int index = count(layers) - 1; index >= 0; --index) {
      const WallGrid::Span& layer = layers[index];
      const LayerState state = shrink_layer(index, first_amounts[index]);
      const bool chars = layer.ablation && layer.ablation->chars();
      // Gas passes from char to char, and elsewhere leaves by the side.
      gas_ = chars && !layer.behind ? gas_ * state.present : each(0);
      if (const int i = layer.last_point; layer.behind) {
        closer_.close(i + 1, exchange(layer.behind->conductance, layer.behind->emissivity,
                                      state.present * lanes_(batch_.cells[i].conductance),
                                      lanes_(stage_.temperatures[i]), lanes_(stage_.temperatures[i + 1])));
      }
      if (!chars) {
        cross<PlainReader>(layer, state);
        continue;
      }
      read_charring(layer, lanes_, lanes_(batch_.load.log_pressure), stage_.temperatures, front_.room);
      front_.has_settled &= Decomposer{layer, stage_, cells_, lanes_, state, front_.room}.run(first_amounts[index] + 1);
      cross<CharringReader>(layer, state);
    }
    closer_.close(0, {each(0), each(0), each(0)});
    lanes_.set(front_.all_gas, all_gas_);
    lanes_.set(front_.carried_energy, carried_);
  }

 private:
  HWY_INLINE LayerState shrink_layer(int index, int row) const {
    const Pack outermost = hn::Min(lanes_(stage_.base_amounts[0]), each(count(batch_.grid.layers) - 1));
    const Choice is_outermost = outermost == each(index);
    const Choice is_present = outermost < each(index + 0.5);
    const Pack shrinking = hn::IfThenElseZero(is_outermost, lanes_(front_.shrinking));
    const Pack left = lanes_(stage_.base_amounts[row]) - each(stage_.step) * shrinking;
    lanes_.set(stage_.amounts[row], left);
    lanes_.set(stage_.amount_rates[row], hn::Neg(shrinking));
    return {is_outermost, hn::IfThenElseZero(is_present, each(1)), shrinking, left,
            hn::IfThenElseZero(is_present, each(1) / hn::Max(left, each(1e-9)))};
  }

  /// Books what leaves the layer at a point, or with a `sign` of -1 enters it.
  HWY_INLINE void carry_off(RowCloser& closer, double sign, const Property& heat) {
    closer.source = closer.source - each(sign) * heat.integral;
    if (sign > 0) closer.capacity = closer.capacity + each(stage_.step) * heat.value;
    carried_ = carried_ + each(sign) * heat.integral;
  }

  /// `sink` is the slope of the heat that decomposition takes, which helps Newton's method as a capacity would.
  HWY_INLINE void store(RowCloser& closer, Pack volume, Pack virgin, const PointValues& point, Pack sink) const {
    const Pack capacity = blend(point.char_heat.value, point.heat.value, virgin);
    closer.energy = closer.energy + volume * blend(point.char_heat.integral, point.heat.integral, virgin);
    closer.capacity = closer.capacity + volume * hn::Max(capacity + sink, each(0.3) * capacity);
  }

  template <class Reader>
  HWY_NOINLINE void cross(const WallGrid::Span& layer, const LayerState state) {
    const AblatingLayer* ablation = layer.ablation.get();
    const Pack density = each(Reader::chars ? ablation->density : 1);
    const Pack lost_density = each(Reader::chars ? ablation->density - ablation->char_density : 0);
    const Pack step = each(stage_.step);
    RowCloser closer = closer_;
    Reader reader(layer, lanes_, batch_, front_.room);
    PointValues inner = reader.at(layer.last_point, lanes_(stage_.temperatures[layer.last_point]));
    Outflow in{each(0), each(0), gas_};
    Decomposition found{each(1), each(1), each(0), each(0)};
    carry_off(closer, -1, in.heat_at(inner));
    for (int i = layer.last_point - 1; i >= layer.first_point; --i) {
      const CellBatch& cell = batch_.cells[i];
      const ShrinkBatch& shrink = cells_[i];
      const PointValues outer = reader.at(i, lanes_(stage_.temperatures[i]));
      const Pack drop = outer.temperature - inner.temperature;
      Pack weight = each(1);
      if constexpr (Reader::chars) {
        const CharringRoom& room = front_.room[i];
        found = {lanes_(room.virgin), lanes_(room.at_outer_face), lanes_(room.decaying), lanes_(room.decaying_slope)};
        weight = within(density * found.virgin / (density - lost_density * (each(1) - found.virgin)), 0, 1);
      }
      const Pack volume = lanes_(cell.outer_volume) + lanes_(cell.inner_volume);
      const Pack passing = state.shrinking * (lanes_(shrink.behind) + volume);
      const Outflow out{passing, passing * found.at_outer_face, in.gas + lost_density * volume * found.decaying};
      const Pack share = lanes_(cell.inner_volume) * lanes_(shrink.inverse_volume);
      const Outflow middle{blend(in.volume, out.volume, share), blend(in.virgin_volume, out.virgin_volume, share),
                           blend(in.gas, out.gas, share)};

      const Pack narrowing = lanes_(shrink.narrowing[0]) +
                             state.left * (lanes_(shrink.narrowing[1]) + state.left * lanes_(shrink.narrowing[2]));
      const Pack conductance = lanes_(cell.conductance) * narrowing * state.inverse_left;
      const Pack conducted = conductance * blend(outer.char_conduction.integral - inner.char_conduction.integral,
                                                 outer.conduction.integral - inner.conduction.integral, weight);
      const Pack by_outer = conductance * blend(outer.char_conduction.value, outer.conduction.value, weight);
      const Pack by_inner = conductance * blend(inner.char_conduction.value, inner.conduction.value, weight);
      // Central, and upwind by as much as would otherwise make it oscillate.
      const Property carried_outer = middle.heat_at(outer);
      const Property carried_inner = middle.heat_at(inner);
      const Pack upwind = hn::Max(each(0.5) * carried_outer.value - by_outer, each(0));
      const Passage passage{conducted + upwind * drop - each(0.5) * (carried_outer.integral + carried_inner.integral),
                            by_outer + upwind - each(0.5) * carried_outer.value,
                            by_inner + upwind + each(0.5) * carried_inner.value};

      const Pack cooling = each(0.5) * (lanes_(shrink.behind) + lanes_(cell.inner_volume)) * drop *
                           blend(inner.char_heat.value, inner.heat.value, found.virgin);
      const Pack steepening = step * conducted * state.inverse_left + hn::IfThenElseZero(upwind > each(0), cooling);
      const Pack sink = step * found.decaying_slope * state.inverse_left *
                        (lost_density * inner.gas.integral - inner.heat.integral + inner.char_heat.integral);
      store(closer, state.left * lanes_(cell.inner_volume), found.virgin, inner, sink);
      closer.border = closer.border + hn::IfThenElseZero(state.is_outermost, cooling - steepening);
      closer.close(i + 1, passage);
      store(closer, state.left * lanes_(cell.outer_volume), found.virgin, outer, sink);
      closer.border = hn::IfThenElseZero(state.is_outermost, cooling + steepening);
      inner = outer;
      in = out;
    }
    carry_off(closer, 1, in.heat_at(inner));
    closer_ = closer;
    all_gas_ = all_gas_ + in.gas - gas_;
    gas_ = in.gas;
    note_face(state.is_outermost, inner, found.at_outer_face);
  }

  HWY_INLINE void note_face(Choice is_outermost, const PointValues& face, Pack virgin) const {
    const auto note = [&](Across& values, Pack value)
                          HWY_ATTR { lanes_.set(values, hn::IfThenElse(is_outermost, value, lanes_(values))); };
    note(front_.virgin_share, virgin);
    note(front_.solid_enthalpy, blend(face.char_heat.integral, face.heat.integral, virgin));
    note(front_.solid_heat, blend(face.char_heat.value, face.heat.value, virgin));
    note(front_.gas_flux, gas_);
    note(front_.gas_enthalpy, face.gas.integral);
    note(front_.gas_heat, face.gas.value);
  }

  const ColumnBatch& batch_;
  const ShrinkBatch* cells_;
  const AblatingStage& stage_;
  Window lanes_;
  RowCloser closer_;
  FrontBatch& front_;
  Pack gas_ = each(0);
  Pack all_gas_ = each(0);
  Pack carried_ = each(0);
};

void sweep_kernel(const ColumnBatch& batch, const ShrinkBatch* cells, std::span<const int> first_amounts,
                  const AblatingStage& stage, std::span<RowBatch> rows, FrontBatch& front, FaceHeatBatch& faces) {
  const BackCondition& back = batch.grid.back;
  const int last = count(rows) - 1;
  front.has_settled = true;
  if (front.room.size() < rows.size()) front.room.resize(rows.size());
  for (Window lanes{0}; lanes.first < batch_width; lanes.first += pack_width) {
    const Passage lost = exchange(back.heat_transfer_coefficient, back.emissivity, lanes(batch.cells[last].conductance),
                                  lanes(stage.temperatures[last]), each(back.temperature));
    const double rate = stage.step > 0 ? 1 / stage.step : 0;
    Sweep(batch, cells, stage, {{lanes, stage.base_energies, rate, rows}, {lost.heat, lost.by_outer, each(0)}}, front)
        .run(first_amounts);
    lanes.set(faces.back_loss, back.is_held ? lanes(rows[last].change) : lost.heat);
    lanes.set(faces.back_slope, back.is_held ? hn::Neg(lanes(rows[last].above)) : lost.by_outer);
    if (!back.is_held) continue;
    lanes.set(rows[last].border, each(0));
    hold_last_row(lanes, rows);
  }
}

void tie_border_kernel(std::span<RowBatch> rows, const Across& gap, const Across& slope, double step) {
  for (Window lanes{0}; lanes.first < batch_width; lanes.first += pack_width) {
    for (RowBatch& row : rows) {
      const Pack power = lanes(row.border) * lanes(gap);
      lanes.set(row.change, lanes(row.change) - power);
      lanes.set(row.energy, lanes(row.energy) + each(step) * power);
      lanes.set(row.border, lanes(row.border) * lanes(slope));
    }
  }
}

void eliminate_border_kernel(std::span<RowBatch> rows, Across* room) {
  for (Window lanes{0}; lanes.first < batch_width; lanes.first += pack_width) {
    const auto border_at = [&](int i) HWY_ATTR { return lanes(rows[i].border); };
    substitute_lanes(lanes, rows, border_at, room);
    const Pack first = lanes(rows[0].change) / (each(1) + lanes(room[0]));
    for (int i = 0; i < count(rows); ++i) lanes.set(rows[i].change, lanes(rows[i].change) - lanes(room[i]) * first);
  }
}

void finish_border_kernel(std::span<RowBatch> rows, const Across& scale, double step) {
  for (Window lanes{0}; lanes.first < batch_width; lanes.first += pack_width) {
    const Pack first = each(step) * lanes(scale) * lanes(rows[0].change);
    for (RowBatch& row : rows) {
      lanes.set(row.change, lanes(row.change) * lanes(scale));
      lanes.set(row.energy, lanes(row.energy) + lanes(row.border) * first);
    }
  }
}

}  // namespace
}  // namespace aeroheat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace aeroheat {

HWY_EXPORT(sweep_kernel);
HWY_EXPORT(tie_border_kernel);
HWY_EXPORT(eliminate_border_kernel);
HWY_EXPORT(finish_border_kernel);

void sweep_batch(const ColumnBatch& batch, const ShrinkBatch* cells, std::span<const int> first_amounts,
                 const AblatingStage& stage, std::span<RowBatch> rows, FrontBatch& front, FaceHeatBatch& faces) {
  HWY_DYNAMIC_DISPATCH(sweep_kernel)(batch, cells, first_amounts, stage, rows, front, faces);
}

void tie_border(std::span<RowBatch> rows, const Across& gap, const Across& slope, double step) {
  HWY_DYNAMIC_DISPATCH(tie_border_kernel)(rows, gap, slope, step);
}

void eliminate_border(std::span<RowBatch> rows, Across* room) {
  HWY_DYNAMIC_DISPATCH(eliminate_border_kernel)(rows, room);
}

void finish_border(std::span<RowBatch> rows, const Across& scale, double step) {
  HWY_DYNAMIC_DISPATCH(finish_border_kernel)(rows, scale, step);
}

}  // namespace aeroheat
#endif
