#include "flight/job.hpp"

#include "core/stopwatch.hpp"
#include "flight/march.hpp"
#include "flight/warnings.hpp"

namespace aeroheat {

Results run_job(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, Progress& progress) {
  const Stopwatch watch;
  FlightFlow flow(communicator, setup, vehicle, progress);
  flow.solve_anchors();
  progress.note("Heating and wall");
  Results results{march(communicator, setup, vehicle, flow, progress), flow.statistics(), flow.take_volume(),
                  warnings_before_run(setup, vehicle)};
  results.coupling_seconds = watch.seconds() - results.flow.seconds;
  for (std::string& warning : warnings_after_run(setup, results.march, results.flow))
    results.warnings.push_back(std::move(warning));
  return results;
}

}  // namespace aeroheat
