#include "gas/air_kernels.hpp"

#include <bit>

#include "core/numerics.hpp"
#include "core/simd_targets.hpp"
#include "gas/equilibrium_table.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "gas/air_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// After the above, which includes this file again for each target.
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace aeroheat::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, EquilibriumTable::channels>;
using Pack = hn::Vec<Doubles>;
constexpr int pack_width = hn::MaxLanes(Doubles());
using Unpacked = std::array<double, pack_width>;

HWY_INLINE Pack each(double value) { return hn::Set(Doubles(), value); }
// The products keep what is not a number so, which Highway's functions do not.
HWY_INLINE Pack exp_of(Pack x) { return hn::Exp(Doubles(), x) + each(0) * x; }
HWY_INLINE Pack log_of(Pack x) { return hn::Log(Doubles(), x) + each(0) * x; }

/// The last value stands in for any beyond it.
HWY_INLINE Pack pack_of(std::span<const double> values, int first) {
  if (first + pack_width <= count(values)) return hn::LoadU(Doubles(), &values[first]);
  Unpacked padded;
  for (int lane = 0; lane < pack_width; ++lane) padded[lane] = values[std::min(first + lane, count(values) - 1)];
  return hn::LoadU(Doubles(), padded.data());
}

HWY_INLINE Unpacked unpacked(Pack pack) {
  Unpacked values;
  hn::StoreU(pack, Doubles(), values.data());
  return values;
}

/// Enthalpy [K] and specific heat, both over R, and the oscillator's mean quantum number.
struct Calorics {
  Pack enthalpy, specific_heat, quanta;
};

HWY_INLINE Calorics calorics(bool vibration, Pack temperature) {
  const Pack ratio = each(vibration_temperature) / temperature;
  const Pack quanta = vibration ? each(1) / (exp_of(hn::Min(ratio, each(300))) - each(1)) : each(0);
  return {each(rigid_specific_heat) * temperature + each(vibration_temperature) * quanta,
          each(rigid_specific_heat) + ratio * ratio * quanta * (each(1) + quanta), quanta};
}

/// By Newton's method. `target` is enthalpy over R, or the part of entropy over R that depends on temperature.
HWY_INLINE Pack ideal_temperature(bool vibration, Given given, Pack target) {
  const bool by_entropy = given == Given::entropy;
  const Pack rigid = target / each(rigid_specific_heat);
  Pack temperature = by_entropy ? exp_of(rigid) : rigid;
  auto is_moving = hn::FirstN(Doubles(), vibration ? pack_width : 0);
  for (int i = 0; i < newton_limit && !hn::AllFalse(Doubles(), is_moving); ++i) {
    const auto [enthalpy, specific_heat, quanta] = calorics(true, temperature);
    Pack next;
    if (by_entropy) {
      const Pack entropy = each(rigid_specific_heat) * log_of(temperature) +
                           quanta * each(vibration_temperature) / temperature + log_of(each(1) + quanta);
      next = temperature * exp_of((target - entropy) / specific_heat);
    } else {
      next = temperature + (target - enthalpy) / specific_heat;
    }
    const auto moves_much = hn::Abs(next - temperature) > each(newton_tolerance) * temperature;
    temperature = hn::IfThenElse(is_moving, next, temperature);
    is_moving = hn::And(is_moving, moves_much);
  }
  return temperature;
}

void ideal_kernel(bool vibration, const StateQuery& query, std::span<GasState> states) {
  for (int first = 0; first < count(states); first += pack_width) {
    Pack temperature = pack_of(query.values, first);
    if (query.given != Given::temperature) {
      const Pack offset = query.given == Given::entropy ? log_of(pack_of(query.pressures, first)) : each(0);
      temperature = ideal_temperature(vibration, query.given, temperature / each(gas_constant) + offset);
    }
    const Calorics heat = calorics(vibration, temperature);
    const Unpacked temperatures = unpacked(temperature);
    const Unpacked enthalpies = unpacked(each(gas_constant) * heat.enthalpy);
    const Unpacked specific_heats = unpacked(each(gas_constant) * heat.specific_heat);
    for (int lane = 0; lane < std::min(pack_width, count(states) - first); ++lane) {
      GasState& state = states[first + lane];
      state.temperature = temperatures[lane];
      state.enthalpy = enthalpies[lane];
      state.specific_heat = specific_heats[lane];
    }
  }
}

using Table = EquilibriumTable;

/// On an axis. What is not a number lands on its start, so that no index leaves the table.
HWY_INLINE Pack position_on(const Table::Axis& axis, Pack value) {
  const Pack position = (log_of(value) - each(axis.first_log)) / each(axis.step);
  return hn::IfThenElse(position > each(Table::Axis::lowest), hn::Min(position, each(axis.highest())),
                        each(Table::Axis::lowest));
}

/// Catmull and Rom's cubic through four nodes.
struct Cubics {
  HWY_INLINE explicit Cubics(Pack position) : first(hn::Floor(position) - each(1)) {
    const Pack t = position - first - each(1);
    weights = {t * (each(-0.5) + t * (each(1) - each(0.5) * t)), each(1) + t * t * (each(1.5) * t - each(2.5)),
               t * (each(0.5) + t * (each(2) - each(1.5) * t)), each(0.5) * t * t * (t - each(1))};
  }
  Pack first;
  std::array<Pack, 4> weights{};
};

/// The position along the temperatures at which a channel has `value`.
HWY_INLINE Pack find_column(const Table& table, const Cubics& across, Table::Channel channel, Pack value) {
  const auto at_node = [&](int row, Pack column) HWY_ATTR {
    const Pack node = (across.first + each(row)) * each(Table::temperatures.nodes) + column;
    const auto index = hn::ConvertTo(hn::RebindToSigned<Doubles>(), node * each(Table::channels));
    return hn::GatherIndex(Doubles(), &table.nodes().front()[channel], index);
  };
  const auto in_column = [&](Pack column) HWY_ATTR {
    Pack sum = each(0);
    for (int row = 0; row < 4; ++row) sum = hn::MulAdd(across.weights[row], at_node(row, column), sum);
    return sum;
  };
  // Bisect along one row, and walk the last few columns on the true curve.
  const Pack lowest = each(Table::Axis::lowest);
  const Pack highest = hn::Floor(each(Table::temperatures.highest()));
  Pack low = lowest;
  for (int stride = std::bit_floor(unsigned{Table::temperatures.nodes}); stride > 0; stride /= 2) {
    const Pack trial = hn::Min(low + each(stride), highest);
    low = hn::IfThenElse(at_node(1, trial) > value, low, trial);
  }
  std::array<Pack, 4> v{};
  for (int walked = 0; walked < Table::temperatures.nodes; ++walked) {
    v[1] = in_column(low);
    v[2] = in_column(low + each(1));
    const Pack step = hn::IfThenElse(v[1] > value, each(-1), hn::IfThenElseZero(v[2] <= value, each(1)));
    const Pack next = hn::Clamp(low + step, lowest, highest);
    if (hn::AllTrue(Doubles(), next == low)) break;
    low = next;
  }
  v[0] = in_column(low - each(1));
  v[3] = in_column(low + each(2));
  const Pack linear = each(0.5) * (v[2] - v[0]);
  const Pack quadratic = v[0] - each(2.5) * v[1] + each(2) * v[2] - each(0.5) * v[3];
  const Pack cubic = each(1.5) * (v[1] - v[2]) + each(0.5) * (v[3] - v[0]);
  Pack t = each(0.5);
  for (int i = 0; i < 4; ++i) {
    const Pack misfit = v[1] + t * (linear + t * (quadratic + t * cubic)) - value;
    t = t - misfit / (linear + t * (each(2) * quadratic + each(3) * t * cubic));
    t = hn::IfThenElseZero(t > each(0), hn::Min(t, each(1)));
  }
  return hn::Min(low + t, each(Table::temperatures.highest()));
}

void equilibrium_kernel(const Table& table, const StateQuery& query, std::span<GasState> states) {
  for (int first = 0; first < count(states); first += pack_width) {
    const Pack value = pack_of(query.values, first);
    const Cubics across(position_on(Table::pressures, pack_of(query.pressures, first)));
    const bool is_direct = query.given == Given::temperature;
    const Pack column =
        is_direct ? position_on(Table::temperatures, value)
                  : find_column(table, across, query.given == Given::entropy ? Table::entropy : Table::enthalpy, value);
    const Pack log_temperature = each(Table::temperatures.first_log) + each(Table::temperatures.step) * column;
    const Unpacked temperatures = unpacked(is_direct ? value : exp_of(log_temperature) + each(0) * value);

    // The blend of sixteen nodes runs across each state's channels instead, which lie together.
    const Cubics along(column);
    const Unpacked corners = unpacked(across.first * each(Table::temperatures.nodes) + along.first);
    std::array<Unpacked, 16> weights;
    for (int k = 0; k < 16; ++k) weights[k] = unpacked(across.weights[k / 4] * along.weights[k % 4]);
    for (int lane = 0; lane < std::min(pack_width, count(states) - first); ++lane) {
      const Table::Values* corner = &table.nodes()[static_cast<int>(corners[lane])];
      Table::Values blend;
      for (int channel = 0; channel < Table::channels; channel += pack_width) {
        Pack sum = each(0);
        for (int k = 0; k < 16; ++k) {
          const Table::Values& node = corner[k / 4 * Table::temperatures.nodes + k % 4];
          sum = hn::MulAdd(each(weights[k][lane]), hn::LoadU(Doubles(), &node[channel]), sum);
        }
        hn::StoreU(sum, Doubles(), &blend[channel]);
      }
      states[first + lane] = Table::state_of(query.pressures[first + lane], temperatures[lane], blend);
    }
  }
}

}  // namespace
}  // namespace aeroheat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace aeroheat {

HWY_EXPORT(ideal_kernel);
HWY_EXPORT(equilibrium_kernel);

void find_ideal_states(bool vibration, const StateQuery& query, std::span<GasState> states) {
  HWY_DYNAMIC_DISPATCH(ideal_kernel)(vibration, query, states);
}

void find_tabulated_states(const EquilibriumTable& table, const StateQuery& query, std::span<GasState> states) {
  HWY_DYNAMIC_DISPATCH(equilibrium_kernel)(table, query, states);
}

}  // namespace aeroheat
#endif
