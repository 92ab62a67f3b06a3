#pragma once

#include <string_view>

namespace aeroheat {

/// What the transport of a mixture needs to know of one of its species.
struct Particle {
  std::string_view name;
  double mass = 0;  ///< [kg]
  int charge = 0;
};

/// Pi times the collision integrals of orders (1, 1) and (2, 2) [m^2].
struct CrossSections {
  double diffusion = 0;
  double viscosity = 0;
};

/// For a pair of which at least one is neutral. Two neutrals without data of their own take the mean of their
/// diameters, an ion Langevin's attraction, and an electron its values with N2; so a new gas needs only each neutral
/// with itself.
/// Throws std::invalid_argument if that is missing.
CrossSections cross_sections(const Particle& a, const Particle& b, double temperature);

}  // namespace aeroheat
