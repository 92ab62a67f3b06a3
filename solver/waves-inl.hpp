// The linearised, upwinded flux of implicit steps, with one cell in each vector lane. Highway includes this file once
// for each target.
#if defined(AEROHEAT_WAVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef AEROHEAT_WAVES_INL
#undef AEROHEAT_WAVES_INL
#else
#define AEROHEAT_WAVES_INL
#endif

#include "solver/cell_links.hpp"
#include "solver/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace aeroheat::HWY_NAMESPACE {

/// The cells of a batch that one vector holds.
struct Strip {
  int batch;
  int lane;

  int first_cell() const { return batch * cell_batch + lane; }
  HWY_INLINE Lanes load(const CellValues& values) const { return hn::Load(Wide(), &values[lane]); }
  HWY_INLINE Vectors load(const CellVectors& values) const {
    return {load(values[0]), load(values[1]), load(values[2])};
  }
  HWY_INLINE void store(Lanes value, CellValues& values) const { hn::Store(value, Wide(), &values[lane]); }
  HWY_INLINE void store(const Vectors& value, CellVectors& values) const {
    store(value.x, values[0]);
    store(value.y, values[1]);
    store(value.z, values[2]);
  }
};

struct Gas {
  Vectors velocity;
  Lanes sound_speed, enthalpy, slowest_wave;
};

/// No wave is upwinded as if it were slower. The dissipative flux of a shock diffuses each at about the speed of sound.
HWY_INLINE Lanes slowest_wave(const Vectors& velocity, Lanes sound_speed, Lanes shock) {
  return (all(0.1F) + all(0.4F) * shock) * sound_speed +
         (all(0.03F) + all(0.05F) * shock) * hn::Sqrt(dot(velocity, velocity));
}

/// The outgoing part of the flux Jacobian at a face, times its area. It is `carried` times the identity, plus
/// [[extra, coupling], [coupling, extra]] on pressure and normal velocity.
struct OutgoingWaves {
  Vectors normal;
  Lanes carried, extra, coupling;
};

/// `slowest_carried` stands for `Gas::slowest_wave` in the waves of shear and entropy.
HWY_INLINE OutgoingWaves outgoing_waves(const Vectors& normal, Lanes area, const Gas& gas, Lanes slowest_carried) {
  const Lanes speed = dot(normal, gas.velocity);
  const auto outgoing = [&](Lanes wave, Lanes slowest) HWY_ATTR { return wave + hn::Max(hn::Abs(wave), slowest); };
  const Lanes fast = outgoing(speed + gas.sound_speed, gas.slowest_wave);
  const Lanes slow = outgoing(speed - gas.sound_speed, gas.slowest_wave);
  const Lanes quarter = all(0.25F) * area;
  const Lanes carried = (quarter + quarter) * outgoing(speed, slowest_carried);
  return {normal, carried, quarter * (fast + slow) - carried, quarter * (fast - slow)};
}

HWY_INLINE OutgoingWaves outgoing_waves(const LinkRow& row, const Strip& strip, const Gas& gas) {
  const auto component = [&](int axis) HWY_ATTR {
    const auto packed = hn::Load(hn::Rebind<std::int16_t, Wide>(), &row.normal[axis][strip.lane]);
    return all(1 / LinkRow::normal_scale) * hn::ConvertTo(Wide(), hn::PromoteTo(hn::RebindToSigned<Wide>(), packed));
  };
  return outgoing_waves({component(0), component(1), component(2)}, hn::LoadU(Wide(), &row.area[strip.lane]), gas,
                        gas.slowest_wave);
}

struct Symmetric {
  Vectors diagonal;
  Vectors across;  ///< yz, zx and xy.
};

/// What a cell's outgoing waves add to its own block, in the variables of `Change`: `common` to all of the diagonal,
/// `stiffness` to the motion and its trace to the pressure, and `row` between the two.
struct OwnBlock {
  Lanes common;
  Symmetric stiffness;
  Vectors row;

  HWY_INLINE void add(const OutgoingWaves& waves) {
    const Vectors& n = waves.normal;
    const Vectors e = waves.extra * n;
    common = common + waves.carried;
    stiffness = {stiffness.diagonal + Vectors{e.x * n.x, e.y * n.y, e.z * n.z},
                 stiffness.across + Vectors{e.y * n.z, e.z * n.x, e.x * n.y}};
    row = row + waves.coupling * n;
  }
};

struct Change {
  Vectors momentum;
  Lanes mass, energy;
  Vectors motion;  ///< Density x the change of velocity.
  Lanes pressure;  ///< Over the speed of sound.
};

/// Adds the waves that a change sends through one face of each cell to the imbalances of the slots `others`.
HWY_INLINE void pass_on(const OutgoingWaves& waves, const Gas& gas, const Change& change, const int* others,
                        Record* HWY_RESTRICT imbalances) {
  alignas(64) std::array<std::array<float, 4>, wide_lanes> momentum_and_mass;
  alignas(64) std::array<float, wide_lanes> energy;
  const auto& [normal, carried, extra, coupling] = waves;
  const Lanes motion = dot(normal, change.motion);
  const Lanes mass = (extra * change.pressure + coupling * motion) * (all(1) / gas.sound_speed);
  const Vectors force = (coupling * change.pressure + extra * motion) * normal;
  const Vectors momentum = carried * change.momentum + mass * gas.velocity + force;
  hn::StoreInterleaved4(momentum.x, momentum.y, momentum.z, carried * change.mass + mass, Wide(),
                        momentum_and_mass[0].data());
  hn::Store(carried * change.energy + mass * gas.enthalpy + dot(force, gas.velocity), Wide(), energy.data());
  for (int k = 0; k < wide_lanes; ++k) {
    Record& beyond = imbalances[others[k]];
    const Quad d;
    for (int i = 0; i < 4; i += hn::MaxLanes(d))
      hn::Store(hn::Load(d, &beyond.lanes[i]) + hn::Load(d, &momentum_and_mass[k][i]), d, &beyond.lanes[i]);
    beyond[residual_lane::energy] += energy[k];
  }
}

/// Processors do not foresee a walk backwards through blocks that are each read forwards.
template <class T>
HWY_INLINE void prefetch(std::span<const T> items) {
  const std::span<const std::byte> bytes = std::as_bytes(items);
  for (std::size_t offset = 0; offset < bytes.size(); offset += 64) __builtin_prefetch(&bytes[offset]);
}

}  // namespace aeroheat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
