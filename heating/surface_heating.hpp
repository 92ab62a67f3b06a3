#pragma once

#include <span>
#include <vector>

#include "heating/laws.hpp"
#include "heating/layer_growth.hpp"
#include "heating/surface_flow.hpp"

namespace aeroheat {

struct NodeHeating {
  EdgeState edge;
  Vec3 velocity;
  GasState wall;  ///< The gas at the wall temperature that the layer was computed for.
  LaminarLayer layer;
  unsigned doubts = 0;
};

/// Laminar heating of this rank's share of the solved nodes. Calls are collective: the local work is shared out, and
/// only the sweep, a few operations a node, is repeated on each rank.
class SurfaceHeating {
 public:
  SurfaceHeating(const Communicator& communicator, const Surface& surface, const SurfaceStencil& stencil,
                 const Air& air);

  Slice own_nodes() const { return own_; }
  const std::vector<NodeHeating>& nodes() const { return nodes_; }

  /// Rebuilds the edge state at the true free stream.
  void set_flow(const FreeStream& stream, const SurfaceFlow& flow);
  /// One wall temperature for each own node.
  void evaluate(std::span<const double> wall_temperatures);

 private:
  Communicator communicator_;
  const Surface& surface_;
  const SurfaceStencil& stencil_;
  Air air_;
  Slice own_;
  std::vector<NodeHeating> nodes_;
  std::vector<unsigned> flow_doubts_;
  GrowthSweep sweep_;
};

}  // namespace aeroheat
