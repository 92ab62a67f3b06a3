#pragma once

#include "flight/exposure.hpp"
#include "flight/results.hpp"
#include "structure/column.hpp"

namespace aeroheat {

/// The own columns at one time.
struct WallView {
  std::span<const ColumnState> states;
  std::span<const FaceHeat> totals;
};

/// Keeps what a march leaves behind: peaks and doubts from every step, rows and snapshots from output times.
/// Calls are collective.
class Recorder {
 public:
  Recorder(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, const WallGrid& grid,
           const Exposure& exposure);

  /// Throws RunError if a value is not finite.
  void observe(const WallView& wall);
  void add_row(const WallView& wall, bool keep_snapshot);
  MarchResults finish() &&;

 private:
  double heat_flux(const WallView& wall, int own_node) const;
  NodeResult result_at(const WallView& wall, int own_node) const;
  void observe_doubts(const WallView& wall);

  Communicator communicator_;
  const Case& setup_;
  const Vehicle& vehicle_;
  const WallGrid& grid_;
  const Exposure& exposure_;
  Slice own_;
  double total_area_;
  MarchResults results_;
};

}  // namespace aeroheat
