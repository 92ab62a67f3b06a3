#pragma once

#include <span>
#include <vector>

#include "structure/property_curve.hpp"
#include "structure/wall_spec.hpp"

namespace aeroheat {

struct AblatingLayer;

/// The points through the wall of one zone. There is one on each face and on each interface, and two at a joint.
struct WallGrid {
  struct Span : SolidCurves {
    int first_point = 0;
    int last_point = 0;
    std::optional<Joint> behind;
    std::shared_ptr<const AblatingLayer> ablation;
    PropertyCurve conductivity_along;  ///< Empty if it is the same as through the wall.

    int cells() const { return last_point - first_point; }
    /// The conductivity along the wall, over that through it.
    double anisotropy(double temperature, double log_pressure) const;
  };

  WallModel model = WallModel::transient;
  double start_temperature = 0;
  double tolerance = 0;
  bool lateral_conduction = false;
  std::vector<double> depths{0};
  std::vector<Span> layers;  ///< Empty if the wall does not conduct.
  PropertyCurve emissivity;
  BackCondition back;        ///< An isothermal wall is one point that is held.
  double shortest_time = 0;  ///< After a step in heating, from which the cells are within the tolerance.

  bool ablates() const {
    return std::ranges::any_of(layers, [](const Span& layer) { return layer.ablation != nullptr; });
  }
  int points() const { return count(depths); }
  /// The depths with the layers stretched to other thicknesses; with none, the grid's own.
  std::vector<double> depths_for(std::span<const double> thicknesses) const;
};

/// For a transient wall, refines until the front and back temperatures after a step in heat flux are within the wall's
/// tolerance of those on a grid twice as fine, at all times from `shortest_time` to `duration`. A steady flat or
/// spherical wall is exact on any grid; it gets one that keeps other shapes within the tolerance.
WallGrid choose_grid(const WallSpec& wall, double shortest_time, double duration);

}  // namespace aeroheat
