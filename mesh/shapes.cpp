#include "mesh/shapes.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "core/numerics.hpp"

namespace aeroheat {

Meridian round_nose(double radius) {
  Meridian meridian;
  meridian.add(pi / 2, 1 / radius, radius * pi / 2);
  return meridian;
}

Meridian cone_sections(double nose_radius, const std::vector<ConeSection>& sections) {
  Meridian meridian;
  if (nose_radius > 0) meridian.add(pi / 2, 1 / nose_radius, nose_radius * (pi / 2 - sections.front().half_angle));
  if (meridian.end().x > sections.front().length * (1 + 1e-9)) {
    throw std::invalid_argument(fmt::format(
        "the round nose alone is {:.4g} m long; lengthen the body or reduce 'nose_radius'", meridian.end().x));
  }
  double end_x = 0;
  for (const ConeSection& section : sections) {
    end_x += section.length;
    meridian.add(section.half_angle, 0, (end_x - meridian.end().x) / std::cos(section.half_angle));
    if (section.half_angle < 0 && meridian.end().r <= 0) {
      throw std::invalid_argument("the body closes onto its axis; shorten it or reduce its taper");
    }
  }
  return meridian;
}

}  // namespace aeroheat
