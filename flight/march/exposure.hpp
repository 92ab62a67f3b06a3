#pragma once

#include <span>
#include <vector>

#include "flight/march/receded_heating.hpp"

namespace aeroheat {

/// What this rank's share of the wall is exposed to: the flight, the flow and the heating, at one time.
class Exposure {
 public:
  Exposure(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, FlightFlow& flight_flow,
           std::span<const ColumnSpec> columns);

  /// From now on, each zone's heating is multiplied by the factor that it is sized with.
  void apply_margins() { has_margins_ = true; }
  /// From now on the air neither heats nor cools the wall, which goes on radiating.
  void end_flight() { has_ended_ = true; }

  /// From now on the flow is that round this outline. Collective.
  void reshape(const RecedingOutline& outline);

  /// Moves to a time and to wall temperatures, one for each own node. Collective.
  const std::vector<SurfaceLoad>& update(double time, std::span<const double> wall_temperatures);

  /// For a steady flight and a wall that has settled, where only the clock moves.
  void hold_until(double time) { state_.time = time; }

  Slice own_nodes() const { return heating_.own_nodes(); }
  const FlightState& state() const { return state_; }
  const std::optional<StagnationPoint>& stagnation() const { return stagnation_; }
  const std::vector<NodeHeating>& heating() const { return corrections_.empty() ? engineering() : corrected_; }
  /// The film over that of the engineering method.
  double correction_at(int own_node) const { return corrections_.empty() ? 1 : corrections_[own_node].ratio; }
  /// Collective.
  Forces forces() const;
  const std::vector<SurfaceLoad>& loads() const { return loads_; }
  /// The layer's, or that which is prescribed. It is not lessened by blowing.
  Film film_on(int own_node) const;
  /// Round a heat flux that reaches the wall now [W/m^2].
  Band band_of(int own_node, double heat_flux) const;

 private:
  SurfaceLoad load_on(int own_node, double temperature) const;
  void prescribe(int own_node, double temperature, double factor, SurfaceLoad& load) const;
  SurfaceLoad soak_load_on(int own_node) const;
  const std::vector<NodeHeating>& engineering() const { return receded_ ? receded_->nodes() : heating_.nodes(); }
  void correct();
  Band film_band_at(int own_node) const;

  Communicator communicator_;
  std::span<const ColumnSpec> columns_;
  const Case& setup_;
  const Vehicle& vehicle_;
  FlightFlow& flight_flow_;
  SurfaceHeating heating_;
  ForceIntegrator forces_;
  std::unique_ptr<RecededHeating> receded_;
  double datum_;                    ///< The air's enthalpy at the temperature where that of the elements is zero.
  std::vector<const Zone*> zones_;  ///< Of each own node.
  bool has_flow_ = false;
  bool has_margins_ = false;
  bool has_ended_ = false;
  FlightState state_;
  std::optional<StagnationPoint> stagnation_;
  std::vector<NodeCorrection> corrections_;  ///< Empty if there are none.
  std::vector<NodeHeating> corrected_;
  std::vector<SurfaceLoad> loads_;
};

}  // namespace aeroheat
