#pragma once

#include "core/vec3.hpp"
#include "gas/air.hpp"

namespace aeroheat {

/// The oncoming air in the vehicle's frame, with the states that follow from it alone.
struct FreeStream {
  GasState gas;
  double speed = 0;
  Vec3 direction{1, 0, 0};
  GasState pitot;  ///< At rest behind a normal shock; its enthalpy is the total enthalpy.
  double entropy = 0;
  double shock_entropy_rise = 0;  ///< Through a normal shock [J/(kg K)].

  double mach() const { return speed / gas.sound_speed; }
  Vec3 velocity() const { return speed * direction; }
  double dynamic_pressure() const { return 0.5 * gas.density * speed * speed; }
};

FreeStream make_free_stream(const Air& air, const GasState& gas, double speed, const Vec3& direction = {1, 0, 0});

/// The way the wind blows. Positive angle of attack makes z < 0 windward, positive sideslip y > 0 (starboard).
Vec3 wind_direction(double angle_of_attack, double sideslip);

}  // namespace aeroheat
