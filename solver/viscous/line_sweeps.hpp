#pragma once

#include "solver/state.hpp"
#include "solver/viscous/line_layout.hpp"

// The sweeps of a line-implicit step. They are compiled for several vector widths and chosen at run time.
namespace aeroheat {

/// The flow about which a step is linearised, for each slot.
struct ViscousLinearisation {
  std::span<const Record> states, media, residuals;
};

/// A cell's unknowns are changes of entropy, motion and pressure, all as mass fluxes: c d(rho) - dp / c, rho du, and
/// dp / c. Its equations are combined to match, which lets blocks be inverted with no pivoting.
inline constexpr int line_unknowns = 5;
using UnknownValues = std::array<CellValues, line_unknowns>;
using BlockValues = std::array<UnknownValues, line_unknowns>;  ///< By column.

/// What the sweeps of one step keep of a row.
struct alignas(64) SweptRow {
  CellVectors velocity;
  CellValues sound_speed, static_enthalpy, pressure_slope, slowest_wave, diffusivity;
  BlockValues inverse;  ///< Of its own block, with the rows below eliminated.
  UnknownValues change;
};

/// Between a row and the one below.
struct alignas(64) RowCoupling {
  BlockValues from_below;
  BlockValues to_below;  ///< Times the inverse of that one's block.
};

struct LineArrays {
  LineArrays(const Grid& grid, const Vec3& wind)
      : layout(grid, wind), rows(layout.rows.size()), couplings(rows.size() - layout.batches()), changes(grid.slots) {}

  LineLayout layout;
  std::vector<SweptRow> rows;
  std::vector<RowCoupling> couplings;  ///< For each row but the first of a batch.
  std::vector<Record> changes;         ///< Of each cell's conserved state, in the lanes of a residual.
};

/// Lets each line take up the imbalance that it holds, and hands the waves that leave it to its neighbours. Even sweeps
/// run downwind and odd ones back; sweep 0 begins a step.
void sweep_lines(const ViscousLinearisation& flow, int sweep, LineArrays& arrays, std::span<Record> imbalances);
/// Sets `LineArrays::changes`, after the last sweep.
void collect_changes(LineArrays& arrays);

}  // namespace aeroheat
