#pragma once

#include <optional>
#include <string>

#include "flight/setup/vehicle.hpp"

namespace aeroheat {

/// Whether it is a built-in shape on a ray mesh, whose vehicle takes no time to make and follows the flight.
bool has_ray_mesh(const Case& setup);

/// The same for cases whose vehicles differ at most in their probes. It covers what `prepare_vehicle` reads.
std::string shape_key_of(const Case& setup);

/// Keeps the last vehicle, since one from CAD takes longer to make than a run on it.
class VehicleCache {
 public:
  /// Collective. What it returns lasts until the next call.
  const Vehicle& vehicle_of(const Communicator& communicator, const Case& setup);
  const std::optional<Vehicle>& last() const { return vehicle_; }

 private:
  std::string key_;
  std::optional<Vehicle> vehicle_;
};

}  // namespace aeroheat
