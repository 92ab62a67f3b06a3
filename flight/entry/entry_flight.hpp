#pragma once

#include <memory>

#include "flight/anchors/flight_flow.hpp"
#include "flight/entry/entry.hpp"
#include "structure/columns.hpp"

namespace aeroheat {

/// Gives a case its entry and a first trajectory, by Newton's theory on a coarse wall, for the mesh and the flow
/// solutions to be planned on. Collective, and alike on any number of ranks. Throws InputError.
void estimate_entry(const Communicator& communicator, Entry entry, Case& setup);

/// A case's flow, solved along its flight. An entry is first flown again on the forces of that flow, and with the
/// mass that its wall loses, until path and forces agree. Collective.
class FlownCase {
 public:
  FlownCase(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, const FlowStore& store,
            const std::vector<ColumnSpec>& columns, Progress& progress);
  FlownCase(const FlownCase&) = delete;
  FlownCase& operator=(const FlownCase&) = delete;

  /// With its final trajectory.
  const Case& setup() const { return setup_; }
  FlightFlow& flow() { return *flow_; }
  /// With the solutions that served only to find the path.
  FlowStatistics statistics() const;
  /// Null unless it is an entry.
  std::shared_ptr<const FlownEntry> entry() const { return flown_; }

 private:
  void solve_flow();
  /// Solves the flow for the present path, with room for it to move.
  void plan_flow();
  /// Flies until the airloads agree with the path. The flow is planned anew if the path has left it.
  void settle_path();
  /// Marches the wall roughly.
  Table ablated_mass(const std::vector<ColumnSpec>& columns);

  Communicator communicator_;
  Case setup_;
  const Vehicle& vehicle_;
  const FlowStore& store_;
  Progress& progress_;
  std::unique_ptr<FlightFlow> flow_;
  FlowStatistics spent_;
  std::shared_ptr<FlownEntry> flown_;
  Trajectory planned_;
  bool has_settled_ = true;
};

}  // namespace aeroheat
