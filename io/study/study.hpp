#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/communicator.hpp"
#include "flight/setup/case.hpp"
#include "io/case/case_value.hpp"

namespace aeroheat {

/// One value of a varied key.
struct Setting {
  std::string text;              ///< As --set takes it.
  std::optional<double> number;  ///< In SI, with angles in degrees; empty for a word, a list or a map.
};

/// A key of the case that a study varies.
struct Variable {
  std::string path;
  std::string description;
  bool is_sampled = false;
  std::vector<Setting> settings;  ///< Its list, or one for each sample.
  int stride = 1;                 ///< How many runs in a row share a setting.
  SourceLocation where;

  int index_in(int run) const { return run / stride % count(settings); }
  const Setting& in(int run) const { return settings[index_in(run)]; }
};

/// The runs that a case's `study` asks for: each sample at each point of the grid, whose last list changes fastest.
struct Study {
  std::string name;
  std::vector<Variable> variables;
  int points = 1;
  int samples = 1;
  int seed = 1;
  bool sizes = false;

  std::filesystem::path file;
  std::string text;
  std::vector<std::string> overrides;
  CaseValue base;  ///< The case with those overrides, and without its study.

  int runs() const { return points * samples; }
  bool is_sampled() const;
  /// The "key.path=value" that make a run of the case.
  std::vector<std::string> assignments(int run) const;
  /// Collective; throws InputError.
  Case case_of(int run, const Communicator& communicator = Communicator::alone()) const;
};

/// Takes what `parse_case` takes. Throws InputError if the case has no study, or a faulty one.
Study parse_study(std::string text, const std::filesystem::path& path, const std::vector<std::string>& overrides = {});
/// Rank 0 reads the file, and all ranks parse it.
Study load_study(const Communicator& communicator, const std::filesystem::path& path,
                 const std::vector<std::string>& overrides = {});

/// Rank 0 reads it for all.
std::string load_text_of_case(const Communicator& communicator, const std::filesystem::path& path);
bool has_study(const std::string& text, const std::filesystem::path& path, const std::vector<std::string>& overrides);

/// The first run that is a valid case. If there is none, throws the InputError of the first, as with a misspelt key.
int first_valid_run(const Study& study);

/// A warning of the runs that are not valid cases, among the first thousand; empty if all are.
std::optional<std::string> describe_invalid_runs(const Study& study);

/// Why a run failed, on one line. A value that it refuses is named by its key, since the user typed no --set.
std::string reason_in(const std::exception& error);

/// What would be run, in lines for the terminal.
std::string describe_study(const Study& study);

}  // namespace aeroheat
