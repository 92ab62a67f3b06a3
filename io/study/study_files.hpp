#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/study/run_study.hpp"

namespace aeroheat {

/// What a study comes to.
struct StudyDigest {
  std::string verdict;
  Verdict::Kind kind = Verdict::Kind::unjudged;
  std::string figures;         ///< Lines for the terminal.
  std::vector<Advice> advice;  ///< Each kind of warning once, with how many runs drew it.
  int failed = 0;
};

/// Writes study.csv, study.json and report.html. On rank 0; throws RunError.
StudyDigest write_study(const std::filesystem::path& folder, const Study& study, const StudyResults& results);

}  // namespace aeroheat
