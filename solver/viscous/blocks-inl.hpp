// Blocks of five by five, with one cell in each vector lane. Highway includes this file once for each target.
#if defined(AEROHEAT_BLOCKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef AEROHEAT_BLOCKS_INL
#undef AEROHEAT_BLOCKS_INL
#else
#define AEROHEAT_BLOCKS_INL
#endif

#include "solver/viscous/line_sweeps.hpp"
#include "solver/waves-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace aeroheat::HWY_NAMESPACE {

using Unknowns = std::array<Lanes, line_unknowns>;
using Block = std::array<Unknowns, line_unknowns>;  ///< By column.

HWY_INLINE Unknowns no_unknowns() { return {all(0), all(0), all(0), all(0), all(0)}; }

HWY_INLINE Unknowns load_unknowns(const Strip& strip, const UnknownValues& values) {
  return {strip.load(values[0]), strip.load(values[1]), strip.load(values[2]), strip.load(values[3]),
          strip.load(values[4])};
}

HWY_INLINE void store_unknowns(const Strip& strip, const Unknowns& unknowns, UnknownValues& values) {
  for (int k = 0; k < line_unknowns; ++k) strip.store(unknowns[k], values[k]);
}

HWY_INLINE void add_to(Unknowns& sum, float sign, const Unknowns& more) {
  for (int k = 0; k < line_unknowns; ++k) sum[k] = hn::MulAdd(all(sign), more[k], sum[k]);
}

HWY_INLINE Unknowns times(const Strip& strip, const BlockValues& block, const Unknowns& vector) {
  Unknowns product = no_unknowns();
  for (int column = 0; column < line_unknowns; ++column) {
    for (int row = 0; row < line_unknowns; ++row)
      product[row] = hn::MulAdd(strip.load(block[column][row]), vector[column], product[row]);
  }
  return product;
}

/// By Gauss and Jordan.
HWY_INLINE void invert(Block& block) {
  for (int pivot = 0; pivot < line_unknowns; ++pivot) {
    const Lanes scale = all(1) / block[pivot][pivot];
    block[pivot][pivot] = all(1);
    for (Lanes& entry : block[pivot]) entry = scale * entry;
    for (int other = 0; other < line_unknowns; ++other) {
      if (other == pivot) continue;
      const Lanes factor = block[other][pivot];
      block[other][pivot] = all(0);
      for (int k = 0; k < line_unknowns; ++k) block[other][k] = hn::NegMulAdd(factor, block[pivot][k], block[other][k]);
    }
  }
}

}  // namespace aeroheat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
