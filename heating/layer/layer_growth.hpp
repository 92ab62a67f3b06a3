#pragma once

#include <array>
#include <span>
#include <vector>

#include "mesh/wall/surface_stencil.hpp"

// The momentum integral of the axisymmetric analogue (Zoby, Moss and Sutton), as one equation on the surface:
//   u . grad W + 2 (div u) W = rho* mu*,   with momentum thickness 0.664 sqrt(W) / rho_e.
// It is regular at stagnation points and holds the plate, the cone and the attachment line, with no streamline traced.
namespace aeroheat {

inline constexpr double laminar_spreading = 2;  // the factor on div u

/// Converging flow may thicken the layer this many times as fast as on a plate. Beyond it the layer really rolls up
/// or separates; holding it back errs towards more heating.
inline constexpr double fastest_growth = 4;

/// How the edge flow reaches and strains one node.
struct Kinematics {
  double speed = 0;
  double divergence = 0;               ///< [1/s]
  double acceleration = 0;             ///< Of the speed along the streamline [1/s].
  double streamwise_acceleration = 0;  ///< The same, but on a leading edge, where that is of the flow across it.
  double stretching = 0;               ///< The larger principal rate of strain [1/s].
  double speed_along_edge = 0;         ///< On a swept leading edge, the part of the speed that runs along it.
  Vec2 across_edge;                    ///< There, the direction across it; shorter as the edge fades.
  bool starts_layer = false;           ///< A sharp edge, or an open edge through which the flow enters.
  std::array<Weight, 2> upstream{};    ///< Where the streamline through the node leaves its ring of neighbours.
  double upstream_distance = 0;        ///< 0 if the flow is at rest.

  double upstream_value(const std::vector<double>& values) const {
    return upstream[0].share * values[upstream[0].index] + upstream[1].share * values[upstream[1].index];
  }
};

/// `velocities` has one for each solved node.
Kinematics kinematics_at(const Surface& surface, const SurfaceStencil& stencil, std::span<const Vec3> velocities,
                         int node);

struct Growth {
  double value = 0;           ///< W. Where the layer starts, that which gives the mean heating of the first half cell.
  bool is_held_back = false;  ///< Converging flow would thicken the layer faster than it is allowed to.
};

/// Something that the flow carries along the wall. At a node, the share `renewal` of it is replaced by `fresh`.
struct Carried {
  double fresh = 0;
  double renewal = 0;
};

/// Solves for W with one upwind sweep, repeated only over stretches whose nodes depend on each other.
class GrowthSweep {
 public:
  GrowthSweep() = default;
  explicit GrowthSweep(std::vector<Kinematics> nodes);

  const Kinematics& operator[](int node) const { return nodes_[node]; }
  /// `sources` is rho* mu* at each solved node.
  std::vector<Growth> solve(const SurfaceStencil& stencil, std::span<const double> sources,
                            double spreading = laminar_spreading, double fastest = fastest_growth) const;
  /// For each node, the highest of `values` on the way to it.
  std::vector<double> highest_upstream(std::vector<double> values) const;
  /// A node with nothing upstream takes the fresh value.
  std::vector<double> carry(std::span<const Carried> sources) const;
  const std::vector<int>& order() const { return order_; }
  /// Calls `update(node)` in order, and again over a stretch of several nodes while it says that any has changed.
  template <class Update>
  void settle(Update update) const {
    constexpr int most_sweeps = 200;
    for (int first = 0; const int end : stretch_ends_) {
      for (int sweep = 0; sweep < most_sweeps; ++sweep) {
        bool has_changed = false;
        for (int place = first; place < end; ++place) has_changed |= update(order_[place]);
        if (!has_changed || end - first == 1) break;
      }
      first = end;
    }
  }

 private:
  void find_stretches();
  void order_by_depth();
  Growth integrate(int node, std::span<const double> sources, std::span<const Growth> growth, double spreading,
                   double fastest) const;

  std::vector<Kinematics> nodes_;
  std::vector<int> order_;  ///< Upstream first.
  /// The order falls into stretches, in none of which a node depends on a later stretch. These are their ends.
  std::vector<int> stretch_ends_;
};

}  // namespace aeroheat
