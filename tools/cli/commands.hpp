#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/communicator.hpp"

// The subcommands. All are collective, and throw InputError or RunError on all ranks.
namespace aeroheat {

/// Where what is made of a file goes, unless the user says.
inline std::filesystem::path usual_folder(const std::filesystem::path& file) { return "results" / file.stem(); }

struct Arguments {
  std::string case_file;
  std::string output;  ///< Empty for the default.
  std::vector<std::string> overrides;
  bool is_quiet = false;
  bool resumes = false;
};

void run_command(const Communicator& communicator, const Arguments& arguments);
void size_command(const Communicator& communicator, const Arguments& arguments);
void study_command(const Communicator& communicator, const Arguments& arguments);
void check_command(const Communicator& communicator, const Arguments& arguments);
void mesh_command(const Communicator& communicator, const Arguments& arguments);

}  // namespace aeroheat
