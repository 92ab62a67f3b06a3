#pragma once

#include <filesystem>
#include <optional>

#include "core/communicator.hpp"
#include "gas/planets/planet.hpp"
#include "io/case/case_value.hpp"

// Readers of `planet`, `flight.atmosphere` and `gas`.
namespace aeroheat {

/// With the flight's own atmosphere, whose file rank 0 reads.
Planet read_planet(const Communicator& communicator, const CaseValue& root, const std::filesystem::path& folder);

Bounds altitude_bounds(const Atmosphere& atmosphere);

struct GasChoice {
  const GasMixture* mixture = nullptr;
  std::optional<AirModel> model;  ///< Empty for 'auto'.
  double prandtl = 0;             ///< Zero for the gas's usual one.

  Air with(AirModel fallback) const { return {*mixture, model.value_or(fallback), prandtl}; }
};

/// `section` is null if the case has none.
GasChoice read_gas(const CaseValue* section, const Planet& planet);

}  // namespace aeroheat
