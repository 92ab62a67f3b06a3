#pragma once

#include <optional>

#include "flight/flow/forces.hpp"
#include "heating/surface_heating.hpp"
#include "mesh/wall/shade.hpp"

namespace aeroheat {

/// The whole aerodynamic load on a vehicle, in any gas however thin. Calls are collective.
class Aerodynamics {
 public:
  struct Coefficients {
    double drag = 0;
    double lift = 0;
    double side_force = 0;
  };

  Aerodynamics(const Communicator& communicator, const Case& setup, const Vehicle& vehicle);

  /// Of pressure, friction and any open base, bridged to free-molecular flow.
  Coefficients forces(const FreeStream& stream, const SurfaceFlow& flow);
  /// Of the pressure alone, about the centre of mass; positive nose up.
  double pitching_moment(const FreeStream& stream, const SurfaceFlow& flow) const;

 private:
  /// With the lift of friction too.
  Coefficients sum(const FreeStream& stream, const NodeHeatings& nodes) const;
  Coefficients free_molecular(const FreeStream& stream);
  /// Adds what an open base has below the free stream's pressure.
  void add_base_suction(const FreeStream& stream, NodeHeatings& nodes) const;

  Communicator communicator_;
  const Case& setup_;
  const Vehicle& vehicle_;
  SurfaceHeating heating_;
  Slice own_;
  ForceIntegrator integrator_;
  std::optional<Shade> shade_;
  Vec3 shade_wind_;
  std::vector<double> shaded_shares_;
};

}  // namespace aeroheat
