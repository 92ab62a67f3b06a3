#pragma once

#include <span>
#include <vector>

#include "mesh/surface.hpp"
#include "structure/wall_grid.hpp"

namespace aeroheat {

/// Heat through the faces of a column, per unit of outer area: rates [W/m^2], or their sums over time [J/m^2].
struct FaceHeat {
  double heating = 0;   ///< Into the outer face, before it re-radiates.
  double radiated = 0;  ///< From the outer face.
  double back_loss = 0;
};

/// At each point of the grid, per unit of outer area.
struct ColumnState {
  std::vector<double> temperatures;
  std::vector<double> energies;
  std::vector<double> powers;  ///< The rate of change of the energies.
  FaceHeat faces;
};

/// The share of the way to a centre of curvature that a column may reach. A tighter curvature is eased to this.
inline constexpr double deepest_reach = 0.9;

/// Conduction along one normal of a curved wall, by finite volumes in enthalpy and Kirchhoff potential, so that energy
/// is conserved however the properties vary.
class Column {
 public:
  Column(const WallGrid& grid, const Curvature& curvature);

  /// At one temperature, but for a back face that is held at its own. The powers are not set.
  ColumnState uniform(double temperature) const;
  /// Sets the powers and the face heat that go with a state's temperatures.
  void evaluate(const SurfaceLoad& load, ColumnState& state);

  /// Finds the state with energies = `base` + `step` x powers, from the temperatures in `state`. With an empty `base`,
  /// finds the steady state. Returns false if Newton's method fails.
  bool solve(const SurfaceLoad& load, double step, std::span<const double> base, ColumnState& state);
  /// Turns errors in energy into the errors in temperature that would survive the last `solve`.
  void filter(std::span<double> errors) const;

  double stored_energy(std::span<const double> temperatures) const;
  /// The volume of a layer per unit of outer area [m].
  double volume_of(int layer) const;

 private:
  struct Cell {
    double conductance;  ///< Area over thickness [1/m].
    double outer_volume;
    double inner_volume;
  };
  /// One point's balance, and its derivatives by the temperatures above, here and below.
  struct Row {
    double energy, capacity, power;
    double above, here, below;
  };

  /// Calls `visit(point, energy)` for the two halves of every cell.
  template <class Visit>
  void for_each_half_cell(std::span<const double> temperatures, Visit visit) const;
  FaceHeat face_heat(const SurfaceLoad& load, std::span<const double> temperatures) const;
  void linearise(const SurfaceLoad& load, std::span<const double> temperatures);
  /// Replaces the derivatives by the factors of the matrix capacity - step x d(power)/dT.
  void factorise(double step, bool is_steady);

  const WallGrid& grid_;
  std::vector<Cell> cells_;
  double back_area_ = 1;
  std::vector<Row> rows_;
};

}  // namespace aeroheat
