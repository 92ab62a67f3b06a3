#pragma once

#include <span>

#include "solver/cell_links.hpp"
#include "solver/local_pace.hpp"
#include "solver/state.hpp"

// The Gauss-Seidel sweep of an implicit step. It is compiled for several vector widths and chosen at run time.
namespace aeroheat {

/// The flow about which an implicit step is linearised.
struct Linearisation {
  std::span<const Record> states;
  std::span<const Record> residuals;
  std::span<const LocalPace> paces;
  float negligible = 0;  ///< Cells are passed over while their relative change at a Courant number of 1 is below this.
  float pressing = 0;    ///< Likewise, after the first sweep each way.
};

/// What the sweeps of one step keep of a batch of cells.
struct alignas(64) SweptBatch {
  CellVectors velocity;
  CellValues sound_speed, enthalpy;
  CellValues least_mass;    ///< The imbalance of mass that is negligible.
  CellValues slowest_wave;  ///< [m/s] No wave is upwinded as if it were slower.

  // The inverse of a cell's own block, in the variables (density x velocity change, pressure change / sound speed).
  // Pressure is eliminated last, and entropy stands apart.
  CellVectors inverse_diagonal;  ///< Of the velocity's symmetric 3 by 3 part.
  CellVectors inverse_across;    ///< Its entries yz, zx and xy.
  CellVectors to_pressure, from_pressure;
  CellValues pressure, entropy;

  // The change of the conserved state so far.
  CellVectors momentum;
  CellValues mass, energy;
};

struct SweepArrays {
  CellLinks links;
  std::vector<SweptBatch> batches;
  std::vector<std::uint8_t> has_changed;  ///< For each batch. Until then it has only its gas and `least_mass`.
};

/// Lets each owned cell take up the imbalance that it holds, and adds the waves that its change sends out to the
/// imbalances beyond its faces. Even sweeps run forward and odd ones back; sweep 0 begins a step.
void sweep_cells(const Grid& grid, const Linearisation& flow, int sweep, SweepArrays& arrays,
                 std::span<Record> imbalances);

}  // namespace aeroheat
