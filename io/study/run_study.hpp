#pragma once

#include <filesystem>
#include <vector>

#include "flight/progress.hpp"
#include "io/study/journal.hpp"

namespace aeroheat {

struct StudyResults {
  std::vector<RunRecord> runs;  ///< On rank 0.
  int resumed = 0;              ///< Runs that an earlier start had finished.
  int solutions = 0;            ///< Of the Euler equations, that were computed.
  int viscous_solutions = 0;
  double seconds = 0;
};

/// Shares the runs among the ranks, and keeps each in the folder as it ends. One that fails has its reason. Collective;
/// throws InputError if no run is valid, and Stopped after a stop signal.
StudyResults run_study(const Communicator& world, const Study& study, const std::filesystem::path& folder, bool resumes,
                       Progress& progress);

}  // namespace aeroheat
