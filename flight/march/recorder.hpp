#pragma once

#include "flight/march/depth_recorder.hpp"

namespace aeroheat {

/// Keeps what a march leaves behind: peaks and doubts from every step, rows and snapshots from output times.
/// Calls are collective.
class Recorder {
 public:
  Recorder(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, const CoupledWall& wall);

  /// After each step. Throws RunError if a value is not finite.
  void observe();
  void add_row(bool keep_snapshot);
  void transfer(StateTransfer& state);
  MarchResults finish() &&;

 private:
  void transfer_history(StateTransfer& state);
  NodeResult result_at(int own_node, double recovery_temperature) const;
  std::vector<NodeResult> own_results() const;
  NodeFields nodes_before(int snapshot) const;
  void observe_doubts();

  Communicator communicator_;
  const Case& setup_;
  const Vehicle& vehicle_;
  const CoupledWall& wall_;
  const Exposure& exposure_;
  Slice own_;
  double total_area_;
  bool some_have_backs_ = false;
  Peaks highest_;  ///< At the last step.
  MarchResults results_;
  ProbeBlender probes_;
  DepthRecorder depths_;
};

}  // namespace aeroheat
