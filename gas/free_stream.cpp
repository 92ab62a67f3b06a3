#include "gas/free_stream.hpp"

#include "gas/shock.hpp"

namespace aeroheat {

FreeStream make_free_stream(const Air& air, const GasState& gas, double speed, const Vec3& direction) {
  const ShockedGas shocked = normal_shock(air, gas, speed);
  const double entropy = air.entropy(gas);
  return {
      gas, speed, direction, air.at_rest(shocked.state, shocked.speed), entropy, air.entropy(shocked.state) - entropy};
}

Vec3 wind_direction(double angle_of_attack, double sideslip) {
  return {std::cos(angle_of_attack) * std::cos(sideslip), -std::sin(sideslip),
          std::sin(angle_of_attack) * std::cos(sideslip)};
}

}  // namespace aeroheat
