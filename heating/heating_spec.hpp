#pragma once

#include <optional>

namespace aeroheat {

enum class HeatingMethod {
  reference_enthalpy,
  reference_temperature,
  modified_reference_enthalpy,
  similarity,
  boundary_layer
};

constexpr bool is_exact(HeatingMethod method) {
  return method == HeatingMethod::similarity || method == HeatingMethod::boundary_layer;
}

enum class Regime { laminar, turbulent, transitional };

struct Transition {
  std::optional<double> re_theta_over_mach;
  double x = 0;  ///< With `length`, if there is no criterion.
  double length = 0;
};

enum class CatalysisFormula { goulard, ji_wang };

/// A wall that does not recombine every atom that reaches it.
struct FiniteCatalysis {
  double efficiency = 0;  ///< The share of the atoms that strike it; the rates [m/s] add to what this gives.
  double oxygen_rate = 0;
  double nitrogen_rate = 0;
  CatalysisFormula formula = CatalysisFormula::goulard;
};

struct HeatingSpec {
  HeatingMethod method = HeatingMethod::reference_enthalpy;
  Regime regime = Regime::laminar;
  Transition transition;
  std::optional<FiniteCatalysis> catalysis;  ///< Empty for a fully catalytic wall.
  bool shock_radiation = false;
  bool entropy_swallowing = true;
};

}  // namespace aeroheat
