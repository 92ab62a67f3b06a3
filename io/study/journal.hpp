#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/study/study.hpp"
#include "io/verdict.hpp"

// What a study keeps as it goes, so that no run that has finished is lost.
namespace aeroheat {

/// What one run gave.
struct RunRecord {
  std::string reason;  ///< Why it failed; empty if it did not.
  Verdict::Kind verdict = Verdict::Kind::unjudged;
  std::vector<std::pair<std::string, double>> numbers;
  std::vector<std::string> warnings;
  std::vector<std::string> input_warnings;  ///< Those of them that came from reading the case.
  int solutions = 0;                        ///< That it had to compute itself. These two are not kept.
  int viscous_solutions = 0;
};

/// From the text of summary.json. What depends on the ranks, or on what was stored, is left out.
RunRecord record_of(const Case& setup, const Results& results, const std::string& summary);

/// For each run, a digest of its case and of the files that it reads. A record serves any run with its stamp.
std::vector<std::string> stamps_of(const Study& study);

/// Adds a line to this process's own file in the folder. Throws RunError.
void append_record(const std::filesystem::path& folder, const std::string& stamp, const RunRecord& record);

/// The record for each stamp, if there is one. A line that was cut off is passed over.
std::vector<std::optional<RunRecord>> read_records(const std::filesystem::path& folder,
                                                   const std::vector<std::string>& stamps);

}  // namespace aeroheat
