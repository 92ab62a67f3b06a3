#pragma once

#include <string>
#include <vector>

#include "flight/job.hpp"
#include "io/case/case_file.hpp"
#include "tests/support/checks.hpp"

namespace aeroheat {

/// A case run in memory. The results are whole on rank 0.
struct Job {
  explicit Job(const std::string& text, const std::vector<std::string>& overrides = {},
               const Communicator& communicator = Communicator::alone(), const JobOptions& options = {})
      : setup(parse_case(text, "case.yaml", overrides)), vehicle(prepare_vehicle(communicator, setup)) {
    Progress silent;
    results = run_job(communicator, setup, vehicle, silent, options);
  }

  /// At the last time.
  const WallValues& probe(int index) const { return results.march.history.back().probes.at(index); }
  const std::vector<NodeResult>& nodes() const { return results.march.last_nodes; }
  const FreeStream& stream() const { return results.march.history.back().state.stream; }

  Case setup;
  Vehicle vehicle;
  Results results;
};

}  // namespace aeroheat
