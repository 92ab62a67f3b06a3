#pragma once

#include <optional>

#include "gas/air.hpp"
#include "solver/local_pace.hpp"
#include "solver/viscous/eddy_viscosity.hpp"

namespace aeroheat {

class EnergyTable;

/// What makes the Euler equations those of Navier and Stokes, or Reynolds's: transport, eddies, and walls with no slip.
/// Walls and stings count alike, the walls first. Calls are collective.
class ViscousTerms {
 public:
  /// The grid must have wall layers, and stay where it is.
  ViscousTerms(const Communicator& communicator, const Grid& grid, const Air& air, const EnergyTable& energy_table,
               const Record& free_stream, const ViscousSetup& setup);

  /// Brings the media, the walls and the eddies up to a flow, and adds its viscous fluxes to the residuals.
  void add_fluxes(Halo& halo, std::span<const Record> states, std::span<const Gradient> gradients,
                  double courant_number, std::span<Record> residuals);
  /// For each slot, as `medium_lane` has them, ready for an implicit step.
  std::span<const Record> media_for(std::span<const Gradient> gradients, std::span<const LocalPace> paces);

  /// As of the last fluxes.
  const std::vector<WallHeat>& walls() const { return heats_; }
  const std::vector<WallCondition>& conditions() const { return conditions_; }

 private:
  void describe_gas(std::span<const Record> states, Slice cells);
  void add_eddies(Halo& halo, const MeanFlow& flow, double courant_number);
  void add_wall(int index, const BoundaryFace& face, std::span<const Record> states, Record& residual);
  void add_hoop_stresses(std::span<const Record> states, std::span<const Gradient> gradients,
                         std::span<Record> residuals) const;

  const Grid& grid_;
  Air air_;
  const EnergyTable& energy_table_;
  double total_enthalpy_;
  std::vector<WallCondition> conditions_;
  std::vector<WallHeat> heats_;
  std::vector<int> line_tops_;
  std::vector<Record> media_;
  std::vector<float> viscosities_;  ///< Of the gas alone.
  std::optional<EddyViscosity> eddies_;
  bool has_eddies_yet_ = false;
};

}  // namespace aeroheat
