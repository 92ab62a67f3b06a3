#pragma once

#include <limits>
#include <optional>

#include "structure/lateral.hpp"
#include "structure/opposite_loads.hpp"

namespace aeroheat {

/// The heat equation of the whole wall, each rank with an even share of the columns. Calls are collective.
class Conduction {
 public:
  /// `surface` is read only if a zone conducts along the wall.
  Conduction(const Communicator& communicator, const WallLayout& layout, const Surface& surface);

  const Communicator& communicator() const { return communicator_; }
  const Columns& columns() const { return columns_; }

  /// Sets the powers and the face heat that go with a state's temperatures.
  void evaluate(std::span<const SurfaceLoad> loads, ThermalState& state);
  /// Finds the state with energies = `base` + `step` x powers, from the temperatures in `state`. Returns false, on all
  /// ranks, if Newton's method fails.
  bool solve(std::span<const SurfaceLoad> loads, double step, const PointField& base, ThermalState& state,
             const StepError* error = nullptr);
  /// Brings the zones that store no heat to their steady state, and leaves the others as they are.
  bool settle(std::span<const SurfaceLoad> loads, ThermalState& state);

 private:
  void linearise(std::span<const SurfaceLoad> loads, const TimeStage& stage, bool is_first, ThermalState& state);
  std::span<RowBatch> rows_of(int batch);
  /// Applies the changes in the rows, and returns whether they were small.
  bool update(const TimeStage& stage, ThermalState& state);
  void set_faces(ThermalState& state);
  bool solve_coupled(std::span<const SurfaceLoad> loads, double step, const PointField& base, ThermalState& state);

  Communicator communicator_;
  Columns columns_;
  OppositeLoads opposite_loads_;
  std::optional<LateralConduction> lateral_;
  double assembled_step_ = 1;
  int reuses_ = std::numeric_limits<int>::max();
  std::vector<RowBatch> rows_;
  std::vector<BatchWork> works_;
};

}  // namespace aeroheat
