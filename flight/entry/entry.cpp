#include "flight/entry/entry.hpp"

#include <algorithm>

namespace aeroheat {

std::vector<double> stations_of(const Table& table) {
  return table.is_constant() ? std::vector{0.0} : table.abscissae();
}

PathPoint Path::at(double time) const {
  using P = PathPoint;
  const auto after =
      std::clamp(std::ranges::upper_bound(points, time, {}, &P::time), points.begin() + 1, points.end() - 1);
  PathPoint point = after[-1];
  const double share = std::clamp((time - point.time) / (after->time - point.time), 0.0, 1.0);
  for (const auto value : {&P::time, &P::altitude, &P::velocity, &P::mach, &P::flight_path_angle, &P::azimuth,
                           &P::latitude, &P::longitude, &P::range, &P::crossrange, &P::dynamic_pressure,
                           &P::acceleration, &P::mass, &P::bank, &P::drag_coefficient, &P::lift_coefficient})
    point.*value = mix(point.*value, (*after).*value, share);
  return point;
}

const PathPoint& Path::peak_of(double PathPoint::*value) const { return *std::ranges::max_element(points, {}, value); }

}  // namespace aeroheat
