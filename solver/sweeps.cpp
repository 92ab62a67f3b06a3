#include "solver/sweeps.hpp"

#include "core/simd_targets.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/sweeps.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solver/waves-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace aeroheat::HWY_NAMESPACE {
namespace {

/// Of a strip's records; the last owned cell stands in for any beyond it.
HWY_INLINE Columns columns_of(const Grid& grid, std::span<const Record> records, const Strip& strip) {
  if (strip.first_cell() + wide_lanes <= grid.owned) return transposed_records(&records[strip.first_cell()]);
  std::array<Record, wide_lanes> padded;
  for (int k = 0; k < wide_lanes; ++k) padded[k] = records[std::min(strip.first_cell() + k, grid.owned - 1)];
  return transposed_records(padded.data());
}

HWY_INLINE Gas gas_of(const SweptBatch& batch, const Strip& strip) {
  return {strip.load(batch.velocity), strip.load(batch.sound_speed), strip.load(batch.enthalpy),
          strip.load(batch.slowest_wave)};
}

HWY_INLINE void describe_gas(const Grid& grid, const Linearisation& flow, const Strip& strip, SweptBatch& batch) {
  const Columns state = columns_of(grid, flow.states, strip);
  const Columns residual = columns_of(grid, flow.residuals, strip);
  const Vectors velocity{state[0], state[1], state[2]};
  const Lanes wave_rate = residual[residual_lane::wave_rate];
  strip.store(velocity, batch.velocity);
  strip.store(state[state_lane::sound_speed], batch.sound_speed);
  strip.store(state[state_lane::enthalpy], batch.enthalpy);
  strip.store(all(0.5F * flow.negligible) * wave_rate * state[state_lane::density], batch.least_mass);
  // One face in four with the dissipative flux is enough.
  const Lanes shock = hn::Min(all(4) * residual[residual_lane::damped_wave_rate] / wave_rate, all(1));
  strip.store(slowest_wave(velocity, state[state_lane::sound_speed], shock), batch.slowest_wave);
}

HWY_INLINE Vectors operator*(const Symmetric& m, const Vectors& v) {
  return {m.diagonal.x * v.x + m.across.z * v.y + m.across.y * v.z,
          m.across.z * v.x + m.diagonal.y * v.y + m.across.x * v.z,
          m.across.y * v.x + m.across.x * v.y + m.diagonal.z * v.z};
}

/// `scale` brings the entries near 1, so that the determinant of a tiny cell does not underflow.
HWY_INLINE Symmetric inverse_of(const Symmetric& matrix, Lanes scale) {
  const Vectors d = scale * matrix.diagonal;
  const Vectors a = scale * matrix.across;
  const Vectors diagonal{d.y * d.z - a.x * a.x, d.z * d.x - a.y * a.y, d.x * d.y - a.z * a.z};
  const Vectors across{a.y * a.z - a.x * d.x, a.z * a.x - a.y * d.y, a.x * a.y - a.z * d.z};
  const Lanes factor = scale / (d.x * diagonal.x + a.z * across.z + a.y * across.y);
  return {factor * diagonal, factor * across};
}

HWY_INLINE void invert_blocks(const Grid& grid, const CellLinks& links, const Linearisation& flow, const Strip& strip,
                              SweptBatch& batch) {
  alignas(64) CellValues wave_rate{}, courant_number{}, planar_area{};
  for (int k = 0; k < wide_lanes; ++k) {
    const int cell = std::min(strip.first_cell() + k, grid.owned - 1);
    wave_rate[strip.lane + k] = flow.residuals[cell][residual_lane::wave_rate];
    courant_number[strip.lane + k] = flow.paces[cell].courant_number();
    if (!grid.planar_areas.empty() && cell == strip.first_cell() + k)
      planar_area[strip.lane + k] = grid.planar_areas[cell];
  }
  const Gas gas = gas_of(batch, strip);
  const Vectors zero{all(0), all(0), all(0)};
  OwnBlock block{all(0.5F) * strip.load(wave_rate) / strip.load(courant_number), {zero, zero}, zero};
  for (const LinkRow& link : links.of(strip.batch)) block.add(outgoing_waves(link, strip, gas));
  const auto& [common, stiffness, row] = block;
  const Vectors column{row.x, row.y, row.z - gas.sound_speed * strip.load(planar_area)};
  const Symmetric inverse = inverse_of({stiffness.diagonal + Vectors{common, common, common}, stiffness.across},
                                       all(1) / strip.load(wave_rate));
  const Vectors from_pressure = inverse * column;
  const Lanes trace = stiffness.diagonal.x + stiffness.diagonal.y + stiffness.diagonal.z;
  strip.store(inverse.diagonal, batch.inverse_diagonal);
  strip.store(inverse.across, batch.inverse_across);
  strip.store(inverse * row, batch.to_pressure);
  strip.store(from_pressure, batch.from_pressure);
  strip.store(all(1) / (common + trace - dot(row, from_pressure)), batch.pressure);
  strip.store(all(1) / common, batch.entropy);
  strip.store(zero, batch.momentum);
  strip.store(all(0), batch.mass);
  strip.store(all(0), batch.energy);
}

HWY_INLINE Change solve_blocks(const SweptBatch& batch, const Strip& strip, const Gas& gas, const Columns& imbalance) {
  const Vectors& u = gas.velocity;
  const Lanes kinetic = all(0.5F) * dot(u, u);
  const Lanes slowness = all(1) / gas.sound_speed;
  // Internal energy per unit of `Change::pressure`, for a perfect gas of the same enthalpy and sound speed.
  const Lanes capacity = hn::Max((gas.enthalpy - kinetic) * slowness, all(2.5F) * gas.sound_speed);
  const Lanes mass = imbalance[residual_lane::mass];
  const Vectors motion = Vectors{imbalance[0], imbalance[1], imbalance[2]} - mass * u;
  const Lanes pressure = (imbalance[residual_lane::energy] - dot(u, motion) - kinetic * mass) / capacity;

  Change change;
  change.pressure = strip.load(batch.pressure) * (pressure - dot(strip.load(batch.to_pressure), motion));
  change.motion = Symmetric{strip.load(batch.inverse_diagonal), strip.load(batch.inverse_across)} * motion -
                  change.pressure * strip.load(batch.from_pressure);
  change.mass = strip.load(batch.entropy) * (mass - slowness * pressure) + slowness * change.pressure;
  change.momentum = change.motion + change.mass * u;
  change.energy = capacity * change.pressure + dot(u, change.motion) + kinetic * change.mass;
  return change;
}

HWY_INLINE bool is_negligible(const Columns& imbalance, const SweptBatch& batch, const Strip& strip, float laxity) {
  const Lanes enthalpy = strip.load(batch.enthalpy);
  const Lanes momentum = hn::Abs(imbalance[0]) + hn::Abs(imbalance[1]) + hn::Abs(imbalance[2]);
  const Lanes mass =
      hn::Max(hn::Abs(imbalance[residual_lane::mass]),
              hn::Max(hn::Abs(imbalance[residual_lane::energy]), momentum * hn::Sqrt(enthalpy)) / enthalpy);
  return hn::AllTrue(Wide(), mass < all(laxity) * strip.load(batch.least_mass));
}

/// What tells whether a batch matters. Sweeps wait for memory, in patterns that the processor does not foresee.
HWY_INLINE void prefetch_batch(const Grid& grid, const Linearisation& flow, bool is_first_sweep,
                               const SweepArrays& arrays, std::span<const Record> imbalances, int index) {
  const SweptBatch& batch = arrays.batches[index];
  const int first = index * cell_batch;
  const int cells = std::min(cell_batch, grid.owned - first);
  for (const CellValues* values : {&batch.enthalpy, &batch.least_mass}) __builtin_prefetch(values);
  prefetch(imbalances.subspan(first, cells));
  if (!is_first_sweep) return;
  prefetch(std::span<const CellValues>(batch.velocity));
  for (const CellValues* values : {&batch.sound_speed, &batch.slowest_wave}) __builtin_prefetch(values);
  prefetch(flow.states.subspan(first, cells));
  prefetch(flow.residuals.subspan(first, cells));
}

void sweep_kernel(const Grid& grid, const Linearisation& flow, int sweep, SweepArrays& arrays,
                  std::span<Record> imbalances) {
  const int batches = arrays.links.batches();
  const float laxity = sweep >= 2 && flow.pressing > flow.negligible ? flow.pressing / flow.negligible : 1;
  std::array<Columns, cell_batch / wide_lanes> held;
  for (int step = 0; step < batches; ++step) {
    const int index = sweep % 2 == 0 ? step : batches - 1 - step;
    const auto batch_ahead = [&](int steps) {
      return std::clamp(index + (sweep % 2 == 0 ? steps : -steps), 0, batches - 1);
    };
    SweptBatch& batch = arrays.batches[index];
    // The whole batch is read before any of it is changed, so that the answer is the same for every vector width.
    bool matters = false;
    prefetch_batch(grid, flow, sweep == 0, arrays, imbalances, batch_ahead(4));
    for (Strip strip{index, 0}; strip.lane < cell_batch; strip.lane += wide_lanes) {
      if (sweep == 0) describe_gas(grid, flow, strip, batch);
      Columns& imbalance = held[strip.lane / wide_lanes];
      imbalance = columns_of(grid, imbalances, strip);
      matters = matters || !is_negligible(imbalance, batch, strip, laxity);
    }
    if (!matters) continue;
    const int ahead = batch_ahead(2);
    prefetch(arrays.links.of(ahead));
    prefetch(std::span<const SweptBatch>(&arrays.batches[ahead], 1));
    const auto next_links = arrays.links.of(batch_ahead(1));
    const int first = index * cell_batch;
    std::fill_n(imbalances.begin() + first, std::min(cell_batch, grid.owned - first), Record{});
    const bool is_fresh = std::exchange(arrays.has_changed[index], 1) == 0;
    for (Strip strip{index, 0}; strip.lane < cell_batch; strip.lane += wide_lanes) {
      if (is_fresh) invert_blocks(grid, arrays.links, flow, strip, batch);
      const Gas gas = gas_of(batch, strip);
      const Change change = solve_blocks(batch, strip, gas, held[strip.lane / wide_lanes]);
      strip.store(strip.load(batch.momentum) + change.momentum, batch.momentum);
      strip.store(strip.load(batch.mass) + change.mass, batch.mass);
      strip.store(strip.load(batch.energy) + change.energy, batch.energy);
      for (int row = 0; const LinkRow& link : arrays.links.of(index)) {
        const LinkRow& next = next_links[std::min(row++, count(next_links) - 1)];
        for (int k = 0; k < wide_lanes; ++k) __builtin_prefetch(&imbalances[next.others[strip.lane + k]]);
        pass_on(outgoing_waves(link, strip, gas), gas, change, &link.others[strip.lane], imbalances.data());
      }
    }
  }
}

}  // namespace
}  // namespace aeroheat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace aeroheat {

HWY_EXPORT(sweep_kernel);

void sweep_cells(const Grid& grid, const Linearisation& flow, int sweep, SweepArrays& arrays,
                 std::span<Record> imbalances) {
  HWY_DYNAMIC_DISPATCH(sweep_kernel)(grid, flow, sweep, arrays, imbalances);
}

}  // namespace aeroheat
#endif
