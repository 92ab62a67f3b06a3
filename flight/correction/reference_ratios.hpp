#pragma once

#include "flight/correction/expected_wall.hpp"

namespace aeroheat {

/// A user's points, each at its place on the wall.
class PlacedReference {
 public:
  /// Points that are off the wall are left out. Throws InputError if most are.
  PlacedReference(const ReferenceSpec& spec, const Vehicle& vehicle);

  int points_left_out() const { return count(spec_.points) - count(places_); }
  /// Of the data's own wall, at each solved node.
  std::vector<double> temperatures() const;
  /// Ratios that meet the points, run smoothly between them, and fade away from them. Throws InputError if the heat
  /// flux is nothing like the `expected`, as with another unit or sign.
  std::vector<KnownRatio> ratios(std::span<const ExpectedNode> expected, ReferenceReport& report) const;

 private:
  struct Place {
    SurfacePoint point;
    const ReferencePoint* given = nullptr;
  };
  struct Sample {
    const SurfacePoint* point = nullptr;
    double value = 0;
  };

  std::vector<double> spread(const std::vector<Sample>& samples) const;
  std::vector<double> coverage(const std::vector<Sample>& samples) const;

  const ReferenceSpec& spec_;
  const Vehicle& vehicle_;
  double size_;
  std::vector<Place> places_;
};

}  // namespace aeroheat
