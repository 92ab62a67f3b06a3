#include "solver/viscous/line_sweeps.hpp"

#include "core/simd_targets.hpp"
#include "solver/viscous/viscous_kernels.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/viscous/line_sweeps.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solver/viscous/blocks-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace aeroheat::HWY_NAMESPACE {
namespace {

constexpr int entropy_index = 0;
constexpr int motion_index = 1;
constexpr int pressure_index = 4;

/// What turns a cell's unknowns into conserved amounts, for any equation of state.
struct Thermal {
  Vectors velocity;
  Lanes sound_speed, slowness, enthalpy;  ///< The enthalpy is static.
  Lanes pressure_slope;

  /// Of pressure with density, at constant internal energy per volume.
  HWY_INLINE Lanes density_slope() const { return sound_speed * sound_speed - pressure_slope * enthalpy; }
  HWY_INLINE Gas gas(Lanes slowest) const {
    return {velocity, sound_speed, enthalpy + all(0.5F) * dot(velocity, velocity), slowest};
  }

  /// The conserved amounts, as seen by one past whom the gas moves at `relative`.
  HWY_INLINE Change change(const Unknowns& x, const Vectors& relative) const {
    const Vectors motion{x[motion_index], x[motion_index + 1], x[motion_index + 2]};
    const Lanes mass = (x[entropy_index] + x[pressure_index]) * slowness;
    const Lanes internal = (sound_speed * x[pressure_index] - density_slope() * mass) / pressure_slope;
    return {motion + mass * relative, mass,
            internal + dot(relative, motion) + all(0.5F) * dot(relative, relative) * mass, motion, x[pressure_index]};
  }

  /// The other way, for the equations.
  HWY_INLINE Unknowns equations(Lanes mass, const Vectors& momentum, Lanes energy, const Vectors& relative) const {
    const Vectors motion = momentum - mass * relative;
    const Lanes internal = energy - dot(relative, motion) - all(0.5F) * dot(relative, relative) * mass;
    const Lanes pressure = (density_slope() * mass + pressure_slope * internal) * slowness;
    return {sound_speed * mass - pressure, motion.x, motion.y, motion.z, pressure};
  }
};

HWY_INLINE Thermal thermal_of(const SweptRow& row, const Strip& strip) {
  const Lanes sound_speed = strip.load(row.sound_speed);
  return {strip.load(row.velocity), sound_speed, all(1) / sound_speed, strip.load(row.static_enthalpy),
          strip.load(row.pressure_slope)};
}

HWY_INLINE Columns gathered(std::span<const Record> records, const LineRow& row, const Strip& strip) {
  std::array<Record, wide_lanes> copies;
  for (int k = 0; k < wide_lanes; ++k) copies[k] = records[row.cells[strip.lane + k]];
  return transposed_records(copies.data());
}

/// A cell, as the faces of its line see it.
struct LineCell {
  Thermal thermal;
  Lanes density, pressure, viscosity, conduction, shock, slowest_wave, courant_number, wall_hold;
};

HWY_INLINE LineCell describe_cell(const ViscousLinearisation& flow, const LineRow& row, const Strip& strip,
                                  SweptRow& swept) {
  const Columns state = gathered(flow.states, row, strip);
  const Columns medium = gathered(flow.media, row, strip);
  const Vectors velocity{state[0], state[1], state[2]};
  const Lanes slowest = slowest_wave(velocity, state[state_lane::sound_speed], medium[medium_lane::shock]);
  strip.store(velocity, swept.velocity);
  strip.store(state[state_lane::sound_speed], swept.sound_speed);
  strip.store(medium[medium_lane::enthalpy], swept.static_enthalpy);
  strip.store(medium[medium_lane::pressure_slope], swept.pressure_slope);
  strip.store(slowest, swept.slowest_wave);
  strip.store(medium[medium_lane::diffusion] / state[state_lane::density], swept.diffusivity);
  return {thermal_of(swept, strip),
          state[state_lane::density],
          state[state_lane::pressure],
          medium[medium_lane::viscosity],
          medium[medium_lane::conduction],
          medium[medium_lane::shock],
          slowest,
          medium[medium_lane::courant_number],
          medium[medium_lane::wall_hold]};
}

/// From the faces that leave the line, and from pseudo-time. `line_area` is that of the others, times their thinness.
HWY_INLINE Block own_block(const LineCell& cell, std::span<const SideRow> sides, Lanes diffusivity, Lanes line_area,
                           Lanes planar_area, const Strip& strip) {
  const Vectors zero{all(0), all(0), all(0)};
  const Gas gas = cell.thermal.gas(cell.slowest_wave);
  OwnBlock own{all(0), {zero, zero}, zero};
  Lanes diffusion = all(0);
  for (const SideRow& side : sides) {
    own.add(outgoing_waves(side.link, strip, gas));
    diffusion = diffusion + diffusivity * hn::Abs(strip.load(side.conductance));
  }
  const Vectors& d = own.stiffness.diagonal;
  const Vectors& a = own.stiffness.across;
  const Lanes trace = d.x + d.y + d.z;
  const Lanes rate = own.common + trace + all(0.5F) * line_area * gas.sound_speed;
  const Lanes common = hn::IfThenElse(rate > all(0), own.common + diffusion + rate / cell.courant_number, all(1));
  return {{{common, all(0), all(0), all(0), all(0)},
           {all(0), common + d.x, a.z, a.y, own.row.x},
           {all(0), a.z, common + d.y, a.x, own.row.y},
           {all(0), a.y, a.x, common + d.z, own.row.z},
           {all(0), own.row.x, own.row.y, own.row.z - gas.sound_speed * planar_area, common + trace}}};
}

struct LineFace {
  Vectors outward;
  Lanes area, conductance, thinness;
};

HWY_INLINE Unknowns unit_unknowns(int column) {
  Unknowns x = no_unknowns();
  x[column] = all(1);
  return x;
}

/// The viscous force and heat that leave through a face, to the thin-layer approximation.
HWY_INLINE void add_diffusion(const LineCell& cell, const Unknowns& x, const Vectors& normal, Lanes friction,
                              Lanes conduction, Vectors& momentum, Lanes& energy) {
  const Vectors motion{x[motion_index], x[motion_index + 1], x[motion_index + 2]};
  momentum = momentum + friction * (motion + (all(1.0F / 3) * dot(normal, motion)) * normal);
  energy = energy +
           conduction * cell.thermal.sound_speed * (x[pressure_index] - x[entropy_index] / cell.thermal.pressure_slope);
}

/// What a change of `from` sends to `to`: it is added to `own`, and gives `other`. The waves are split at the mean of
/// the two, since a split at each cell's own state would diffuse a boundary layer; but not so in a shock.
HWY_INLINE void send_along_line(const LineCell& from, const LineCell& to, const LineFace& face, Block& own,
                                Block& other) {
  const Lanes jump = all(3) * (to.pressure - from.pressure) / hn::Min(to.pressure, from.pressure);
  const Lanes share = all(0.5F) / (all(1) + jump * jump);
  const auto mean = [&](Lanes a, Lanes b) HWY_ATTR { return a + share * (b - a); };
  const Thermal& here = from.thermal;
  const Vectors relative = share * (here.velocity - to.thermal.velocity);
  const Gas gas{here.velocity - relative, mean(here.sound_speed, to.thermal.sound_speed),
                mean(here.enthalpy, to.thermal.enthalpy), mean(from.slowest_wave, to.slowest_wave)};
  const Lanes shock = hn::Max(from.shock, to.shock) * hn::Min(all(10) * hn::Abs(jump), all(1));
  const Lanes slowest_carried = gas.slowest_wave * hn::Max(shock, all(0.2F) * face.thinness);
  const OutgoingWaves waves = outgoing_waves(face.outward, face.area, gas, slowest_carried);
  const Lanes slowness = all(1) / gas.sound_speed;
  const Lanes volume = all(1) / from.density;
  const Lanes density_ratio = mean(from.density, to.density) * volume;
  const Lanes half = all(0.5F) * face.conductance * volume;
  for (int column = 0; column < line_unknowns; ++column) {
    const Unknowns x = unit_unknowns(column);
    const Change change = here.change(x, relative);
    const Lanes motion = density_ratio * dot(waves.normal, change.motion);
    const Lanes pressure = change.pressure * here.sound_speed * slowness;
    const Lanes acoustic = (waves.extra * pressure + waves.coupling * motion) * slowness;
    const Lanes mass = waves.carried * change.mass + acoustic;
    Vectors momentum =
        waves.carried * change.momentum + (waves.coupling * pressure + waves.extra * motion) * waves.normal;
    Lanes energy = waves.carried * change.energy + acoustic * gas.enthalpy;
    add_diffusion(from, x, waves.normal, half * (from.viscosity + to.viscosity),
                  half * (from.conduction + to.conduction), momentum, energy);
    add_to(own[column], 1, here.equations(mass, momentum, energy, relative));
    other[column] =
        to.thermal.equations(hn::Neg(mass), all(-1) * momentum, hn::Neg(energy), to.thermal.velocity - gas.velocity);
  }
}

HWY_INLINE void add_foot(const LineCell& cell, const LineFace& face, Block& own) {
  const Lanes conductance = face.conductance / cell.density;
  for (int column = 0; column < line_unknowns; ++column) {
    const Unknowns x = unit_unknowns(column);
    const Lanes impact = dot(face.outward, {x[motion_index], x[motion_index + 1], x[motion_index + 2]});
    Vectors momentum = (face.area * cell.thermal.sound_speed * (x[pressure_index] + impact)) * face.outward;
    Lanes energy = all(0);
    add_diffusion(cell, x, face.outward, conductance * cell.viscosity, conductance * cell.conduction * cell.wall_hold,
                  momentum, energy);
    add_to(own[column], 1, cell.thermal.equations(all(0), momentum, energy, cell.thermal.velocity));
  }
}

HWY_INLINE LineFace face_under(const LineRow& row, const Strip& strip, float sign) {
  return {all(sign) * strip.load(row.upward), strip.load(row.area), strip.load(row.conductance),
          strip.load(row.thinness)};
}

HWY_INLINE void store_inverse(Block block, const Strip& strip, SweptRow& row) {
  invert(block);
  for (int column = 0; column < line_unknowns; ++column) store_unknowns(strip, block[column], row.inverse[column]);
  store_unknowns(strip, no_unknowns(), row.change);
}

HWY_NOINLINE void factorise(const ViscousLinearisation& flow, const Strip& strip, LineArrays& arrays) {
  const LineLayout& layout = arrays.layout;
  const int first = layout.first_rows[strip.batch];
  const int end = layout.first_rows[strip.batch + 1];
  LineCell below{};
  Block pending{};
  for (int index = first; index < end; ++index) {
    const LineRow& row = layout.rows[index];
    const LineCell cell = describe_cell(flow, row, strip, arrays.rows[index]);
    const LineFace downward = face_under(row, strip, -1);
    Block block =
        own_block(cell, layout.sides_of(index), strip.load(arrays.rows[index].diffusivity),
                  all(2) * downward.area * hn::Max(downward.thinness, cell.shock), strip.load(row.planar_area), strip);
    if (index == first) {
      add_foot(cell, downward, block);
    } else {
      Block from_below;
      Block to_below;
      send_along_line(below, cell, face_under(row, strip, 1), pending, from_below);
      send_along_line(cell, below, downward, block, to_below);
      SweptRow& lower = arrays.rows[index - 1];
      store_inverse(pending, strip, lower);
      RowCoupling& coupling = arrays.couplings[index - strip.batch - 1];
      for (int column = 0; column < line_unknowns; ++column)
        store_unknowns(strip, from_below[column], coupling.from_below[column]);
      for (int column = 0; column < line_unknowns; ++column) {
        const Unknowns reduced = times(strip, lower.inverse, to_below[column]);
        store_unknowns(strip, reduced, coupling.to_below[column]);
        add_to(block[column], -1, times(strip, coupling.from_below, reduced));
      }
    }
    below = cell;
    pending = block;
  }
  store_inverse(pending, strip, arrays.rows[end - 1]);
}

struct alignas(64) Step : UnknownValues {};

/// Takes the imbalances of a strip's lines, and leaves in `steps` the changes that would meet them.
HWY_INLINE void solve_lines(const LineArrays& arrays, const Strip& strip, std::span<Record> imbalances,
                            std::span<Step> steps) {
  const int first = arrays.layout.first_rows[strip.batch];
  const auto coupling_under = [&](int k) -> const RowCoupling& {
    return arrays.couplings[first + k - strip.batch - 1];
  };
  Unknowns step = no_unknowns();
  for (int k = 0; k < count(steps); ++k) {
    const LineRow& row = arrays.layout.rows[first + k];
    const Columns held = gathered(imbalances, row, strip);
    for (int lane = 0; lane < wide_lanes; ++lane) imbalances[row.cells[strip.lane + lane]] = {};
    const Thermal thermal = thermal_of(arrays.rows[first + k], strip);
    Unknowns right = thermal.equations(held[residual_lane::mass], {held[0], held[1], held[2]},
                                       held[residual_lane::energy], thermal.velocity);
    if (k > 0) add_to(right, -1, times(strip, coupling_under(k).from_below, step));
    step = times(strip, arrays.rows[first + k].inverse, right);
    store_unknowns(strip, step, steps[k]);
  }
  for (int k = count(steps) - 1; k > 0; --k) {
    const Unknowns correction = times(strip, coupling_under(k).to_below, step);
    step = load_unknowns(strip, steps[k - 1]);
    add_to(step, -1, correction);
    store_unknowns(strip, step, steps[k - 1]);
  }
}

HWY_INLINE void take_step(const Unknowns& step, std::span<const SideRow> sides, const Strip& strip, SweptRow& row,
                          Record* imbalances) {
  Unknowns total = load_unknowns(strip, row.change);
  add_to(total, 1, step);
  store_unknowns(strip, total, row.change);
  const Thermal thermal = thermal_of(row, strip);
  const Gas gas = thermal.gas(strip.load(row.slowest_wave));
  const Change change = thermal.change(step, thermal.velocity);
  for (const SideRow& side : sides) {
    OutgoingWaves waves = outgoing_waves(side.link, strip, gas);
    waves.carried = waves.carried + strip.load(row.diffusivity) * hn::ZeroIfNegative(strip.load(side.conductance));
    pass_on(waves, gas, change, &side.link.others[strip.lane], imbalances);
  }
}

void line_sweep_kernel(const ViscousLinearisation& flow, int sweep, LineArrays& arrays, std::span<Record> imbalances) {
  const LineLayout& layout = arrays.layout;
  std::vector<Step> storage;
  for (int turn = 0; turn < layout.batches(); ++turn) {
    const int batch = sweep % 2 == 0 ? turn : layout.batches() - 1 - turn;
    const int first = layout.first_rows[batch];
    const int rows = layout.first_rows[batch + 1] - first;
    if (count(storage) < rows) storage.resize(rows);
    const std::span steps(storage.data(), rows);
    // The whole batch is read before any of it is changed, so that the answer is the same for every vector width.
    for (Strip strip{batch, 0}; strip.lane < cell_batch; strip.lane += wide_lanes) {
      if (sweep == 0) factorise(flow, strip, arrays);
      solve_lines(arrays, strip, imbalances, steps);
    }
    for (int k = 0; k < rows; ++k) {
      for (Strip strip{batch, 0}; strip.lane < cell_batch; strip.lane += wide_lanes) {
        take_step(load_unknowns(strip, steps[k]), layout.sides_of(first + k), strip, arrays.rows[first + k],
                  imbalances.data());
      }
    }
  }
}

void changes_kernel(LineArrays& arrays) {
  alignas(64) std::array<std::array<float, 4>, wide_lanes> momentum_and_mass;
  alignas(64) std::array<float, wide_lanes> energy;
  for (int row = 0; row < count(arrays.rows); ++row) {
    for (Strip strip{0, 0}; strip.lane < cell_batch; strip.lane += wide_lanes) {
      const Thermal thermal = thermal_of(arrays.rows[row], strip);
      const Change change = thermal.change(load_unknowns(strip, arrays.rows[row].change), thermal.velocity);
      hn::StoreInterleaved4(change.momentum.x, change.momentum.y, change.momentum.z, change.mass, Wide(),
                            momentum_and_mass[0].data());
      hn::Store(change.energy, Wide(), energy.data());
      for (int k = 0; k < wide_lanes; ++k) {
        Record& record = arrays.changes[arrays.layout.rows[row].cells[strip.lane + k]];
        std::ranges::copy(momentum_and_mass[k], record.lanes.begin());
        record[residual_lane::energy] = energy[k];
      }
    }
  }
}

}  // namespace
}  // namespace aeroheat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace aeroheat {

HWY_EXPORT(line_sweep_kernel);
HWY_EXPORT(changes_kernel);

void sweep_lines(const ViscousLinearisation& flow, int sweep, LineArrays& arrays, std::span<Record> imbalances) {
  HWY_DYNAMIC_DISPATCH(line_sweep_kernel)(flow, sweep, arrays, imbalances);
}

void collect_changes(LineArrays& arrays) { HWY_DYNAMIC_DISPATCH(changes_kernel)(arrays); }

}  // namespace aeroheat
#endif
