#pragma once

#include <optional>
#include <vector>

#include "heating/edge/surface_flow.hpp"
#include "heating/heating_spec.hpp"
#include "heating/laws/round_edge.hpp"
#include "heating/laws/transition.hpp"
#include "heating/laws/turbulence.hpp"
#include "heating/layer/layer_growth.hpp"
#include "heating/layer/shoulders.hpp"

// What the steps of the heating read and write. Each rank works on its own run of the solved nodes, and repeats the
// sweeps along the whole surface, so the steps are collective.
namespace aeroheat {

/// What does not change along a flight.
struct HeatedWall {
  Communicator communicator;
  const Surface& surface;
  const SurfaceStencil& stencil;
  Air air;
  HeatingSpec spec;
  Slice own;
  double length = 0;
  std::vector<Shoulder> shoulders;
  std::vector<Finish> finishes;  ///< Of each own node.

  const NodeShape& shape(int own_node) const { return surface.shapes[own.first + own_node]; }
  template <class T>
  std::vector<T> own_part(const std::vector<T>& all) const {
    return {all.begin() + own.first, all.begin() + own.first + own.size};
  }
  /// `value_of(own_node)` from every rank.
  template <class Value>
  auto from_all(Value value_of) const {
    std::vector<decltype(value_of(0))> values(surface.solved_nodes);
    for (int i = 0; i < own.size; ++i) values[own.first + i] = value_of(i);
    communicator.complete_shares(values);
    return values;
  }
};

/// The inviscid flow at one time, before the layer swallows any of it.
struct OuterFlow {
  struct Node {
    EdgeState edge;
    Vec3 velocity;
    EntropyProfile profile{};
    Crossflow crossflow{};
    double entropy = 0;
    unsigned doubts = 0;
  };

  FreeStream stream;
  double spanwise_speed = 0;
  std::optional<StagnationPoint> stagnation;
  double nose_radius = 0;  ///< The effective one.
  std::vector<Base> bases;
  std::vector<std::pair<int, RoundEdgeFlow>> round_edges;  ///< By own node, like the next three.
  std::vector<int> beside_round_edges;
  std::vector<Node> nodes;
  std::vector<double> pressures;
  std::vector<double> log_pressures;  ///< At all solved nodes, like `sweep`.
  GrowthSweep sweep;
  bool swallows = false;
  bool is_given = false;
  bool has_crossflow = false;
  bool has_compression = false;  ///< The pressure rises along some streamline.
  double uncertainty = 0;        ///< Of the heating, from the flow model.
};

/// What a shock or a corner does at a node.
struct Interaction {
  double pressure_ratio = 1;  ///< Over that ahead of it.
  double low = 1;             ///< The least and the most that the film could be there, over its value.
  double high = 1;
};

struct NodeHeating {
  EdgeState edge;
  Vec3 velocity;
  GasState wall;  ///< The gas at the wall temperature that the layer was computed for.
  BoundaryLayer layer;
  /// For the wall to solve with: the same heat flux as the layer's film, and the true slope with this node's
  /// temperature.
  Film response;
  double intermittency = 0;
  double radiative_flux = 0;
  unsigned doubts = 0;

  double swallowed =
      0;  ///< How far the edge's entropy lies below the wall's, over R. The next evaluation starts from it.
  double speed_gain = 1;  ///< Of the edge over the wall streamline.
  GasState reference;
  double growth = 0;  ///< W, with crossflow.
  CrossflowEffect crossflow;
  double crossflow_gain = 1;  ///< Of W.
  TurbulentReference turbulent_reference;
  double turbulent_mass = 0;  ///< Edge density times momentum thickness.
  double displacement = 1;    ///< The pressure on the layer over that on the bare wall.
  double history_gain = 1;    ///< Of the laminar film over that of a similar layer.
  double vorticity_gain = 1;
  double roughness_gain = 1;
  Interaction interaction;

  Instability instability(double roughness) const {
    return instability_of(edge, wall, reference, growth, crossflow.angle, roughness);
  }
};
using NodeHeatings = std::vector<NodeHeating>;

/// A state for each own node, at its pressure and `value_of(own_node)`.
template <class Value>
std::vector<GasState> states_at(const HeatedWall& wall, const OuterFlow& outer, Given given, Value value_of) {
  std::vector<double> values(wall.own.size);
  for (int i = 0; i < wall.own.size; ++i) values[i] = value_of(i);
  std::vector<GasState> states(wall.own.size);
  wall.air.at_each({given, outer.pressures, values}, states);
  return states;
}

}  // namespace aeroheat
