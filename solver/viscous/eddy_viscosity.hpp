#pragma once

#include "core/halo.hpp"
#include "solver/grid.hpp"
#include "solver/state.hpp"
#include "solver/viscous/wall_condition.hpp"

namespace aeroheat {

/// The flow that the eddies live in.
struct MeanFlow {
  std::span<const Record> states;
  std::span<const Gradient> gradients;
  std::span<const float> viscosities;  ///< Of the gas alone, for each slot.
};

/// Spalart and Allmaras's model (Recherche Aerospatiale 1, 1994) as NASA's Turbulence Modeling Resource defines
/// SA-noft2, with the limit on the modified vorticity of Allmaras, Johnson and Spalart (ICCFD7-1902). Nothing is
/// fitted. Its convection is of first order. Calls are collective.
class EddyViscosity {
 public:
  EddyViscosity(const Communicator& communicator, const Grid& grid, const ViscousSetup& setup, const Vec3& wind,
                double stream_kinematic_viscosity);

  /// From the mixing length, for a flow that has its boundary layers already.
  void guess(const MeanFlow& flow);
  /// One implicit step.
  void relax(Halo& halo, const MeanFlow& flow, double courant_number);
  /// Of an owned cell, times its intermittency [Pa s].
  double at(int cell, double density, double viscosity) const;

 private:
  struct Link {
    int other = 0;
    Float3 area{};  ///< Times the outward normal.
    float conductance = 0;
    float weight = 0;  ///< Of the other's change in this cell's equation, at present.
  };
  struct Cell {
    float distance = 0;  ///< From the wall.
    float intermittency = 0;
    float wall_conductance = 0;
    float side_area = 0;
    float diagonal = 0;
    float right = 0;
  };

  void linearise(int cell, const MeanFlow& flow, double courant_number);
  void solve_line(std::span<const int> line);

  const Grid& grid_;
  Jagged<int> lines_;
  Jagged<Link> links_;
  std::vector<Cell> cells_;
  std::vector<float> values_, changes_;  ///< Of the model's variable, for each slot [m^2/s].
  std::vector<std::pair<double, double>> eliminated_;
};

}  // namespace aeroheat
