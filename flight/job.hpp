#pragma once

#include "flight/results.hpp"

namespace aeroheat {

struct JobOptions {
  bool sizes = false;                       ///< The wall is sized first, and then flown.
  std::filesystem::path checkpoint_folder;  ///< Empty for no checkpoints.
  bool resumes = false;
};

/// The whole computation: Euler solutions and any entry's path, then heating and wall along the flight. Collective; the
/// results are whole on rank 0. Throws RunError.
Results run_job(const Communicator& communicator, const Case& given, const Vehicle& vehicle, Progress& progress,
                const JobOptions& options = {});

}  // namespace aeroheat
