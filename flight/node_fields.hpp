#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/communicator.hpp"
#include "flight/wall_values.hpp"

namespace aeroheat {

/// Each node's results at one time, in single precision. A field that has not changed shares its memory with the time
/// before.
class NodeFields {
 public:
  NodeFields() = default;
  /// From each rank's run of the nodes; empty but on rank 0. Collective.
  NodeFields(const Communicator& communicator, const std::vector<NodeResult>& run, const NodeFields& before);

  int size() const { return columns_.empty() ? 0 : count(*columns_.front()); }
  std::span<const float> field(double WallValues::*value) const;
  Vec3 edge_velocity(int node) const;
  unsigned doubts(int node) const { return static_cast<unsigned>((*columns_.back())[node]); }
  NodeResult at(int node) const;
  std::vector<NodeResult> read(Slice nodes) const;

 private:
  /// The `wall_fields`, the edge's velocity and the doubts.
  std::vector<std::shared_ptr<const std::vector<float>>> columns_;
};

}  // namespace aeroheat
