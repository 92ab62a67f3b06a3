#include "flight/job.hpp"

#include <fmt/format.h>

#include "core/stopwatch.hpp"
#include "flight/anchors/flow_store.hpp"
#include "flight/entry/entry_flight.hpp"
#include "flight/march/march.hpp"
#include "flight/setup/zoning.hpp"
#include "flight/sizing/sizing.hpp"
#include "flight/wall_warnings.hpp"
#include "flight/warnings.hpp"

namespace aeroheat {

Results run_job(const Communicator& communicator, const Case& given, const Vehicle& vehicle, Progress& progress,
                const JobOptions& options) {
  const Stopwatch watch;
  std::vector<ColumnSpec> columns = plan_columns(given, vehicle.surface);
  if (options.sizes) require_sizing(given, columns);
  Checkpoint checkpoint(communicator, given, vehicle, options.checkpoint_folder, options.resumes, progress);
  const FlowStore store(communicator, given, vehicle, checkpoint);
  FlownCase flown(communicator, given, vehicle, store, columns, progress);
  const Case& setup = flown.setup();
  FlightFlow& flow = flown.flow();
  std::vector<std::string> early_warnings = warnings_before_run(setup, vehicle, columns);
  flow.solve_corrections(columns);
  std::optional<SizingResult> sizing;
  if (options.sizes) sizing = size_wall(communicator, setup, vehicle, flow, columns, checkpoint, progress);
  progress.note("Heating and wall");
  Results results{march(communicator, setup, vehicle, flow, columns, checkpoint, progress), flown.statistics(),
                  flow.take_volume(), std::move(early_warnings)};
  results.entry = flown.entry();
  if (const auto& entry = results.entry)
    results.warnings.insert(results.warnings.begin(), entry->warnings.begin(), entry->warnings.end());
  results.coupling_seconds = watch.seconds() - results.flow.seconds;
  for (std::string& warning : warnings_after_run(setup, results.march, results.flow))
    results.warnings.push_back(std::move(warning));
  if (const double error = results.flow.interpolation_error.value_or(0); error > most_interpolation_error) {
    results.warnings.push_back(fmt::format(
        "between the Euler solutions, pressure or edge speed may still err by {:.1f}%, though anchors were added",
        100 * error));
  }
  results.warnings.insert(results.warnings.end(), checkpoint.warnings().begin(), checkpoint.warnings().end());
  if (sizing) warn_of_sizing(setup, *sizing, results.warnings);
  results.sizing = std::move(sizing);
  return results;
}

}  // namespace aeroheat
