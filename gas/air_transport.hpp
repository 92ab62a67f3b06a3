#pragma once

#include <vector>

#include "gas/mixture.hpp"
#include "gas/transport.hpp"

namespace aeroheat {

/// Up to here a gas has its cold viscosity and a constant Prandtl number [K].
inline constexpr double coolest_reacting = 1000;

/// The share of the way from that to the transport of the reacting mixture.
double reacting_share(double temperature);

MixtureTransport transport_of(const GasMixture& gas, double temperature);

/// The Prandtl number of a gas in equilibrium, with its reactions, over the usual one of the cool gas.
class PrandtlTable {
 public:
  explicit PrandtlTable(const GasMixture& gas);
  double operator()(double pressure, double temperature) const;

 private:
  std::vector<double> ratios_;  ///< A row of pressures for each temperature.
};

}  // namespace aeroheat
