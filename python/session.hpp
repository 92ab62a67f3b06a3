#pragma once

#include <filesystem>
#include <string>
#include <vector>

// What the Python module calls. Nothing here knows Python, so it runs without the interpreter's lock.
namespace aeroheat {

struct PythonRequest {
  std::string text;  ///< Of the case; empty to read it from `file`.
  std::filesystem::path file;
  std::vector<std::string> overrides;
  std::filesystem::path output;  ///< Empty for no files.
  bool sizes = false;
  bool resumes = false;
  bool is_quiet = true;
};

struct PythonRun {
  std::string summary, surface, history;  ///< As their files hold them.
  std::string verdict;
  std::vector<double> times;
  std::vector<std::string> field_names;
  std::vector<double> fields;  ///< By field, then time, then solved node.
};

/// Both run on this process alone, one call at a time, and start MPI if need be. They throw InputError and RunError.
/// A signal stops them with Stopped, and is then raised again.
PythonRun run_for_python(const PythonRequest& request);
void study_for_python(const PythonRequest& request);

/// Ends MPI, if this process started it.
void end_python_session();

}  // namespace aeroheat
