#pragma once

#include "heating/heating_spec.hpp"
#include "heating/laws.hpp"

namespace aeroheat {

inline constexpr double lewis_number = 1.4;

/// What the diffusion and recombination of the edge's atoms add to the recovery enthalpy of a film at a Lewis number
/// of 1 [J/kg]. For a fully catalytic wall it is Fay and Riddell's term; for any other the layer is frozen.
double recombination_enthalpy(const GasState& edge, const GasState& wall, const Film& film,
                              const std::optional<FiniteCatalysis>& catalysis);

}  // namespace aeroheat
