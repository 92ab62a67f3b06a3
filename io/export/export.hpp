#pragma once

#include <string>
#include <vector>

namespace aeroheat {

/// The options of `aeroheat export`, as they were typed; empty where one was not.
struct ExportRequest {
  std::string folder, mesh, output;
  std::string loads;  ///< Some of film, temperature and pressure, with commas between them.
  std::vector<std::string> surfaces;
  std::string unit, temperature_unit, downstream, up, origin, reach, time, emissivity;
  bool is_gauge = false;
  bool is_bare = false;
};

struct ExportOutcome {
  std::string text;  ///< For the terminal.
  std::string json;  ///< The same figures, in SI.
  std::vector<std::string> warnings;
};

/// Maps a finished run's loads onto a structural mesh, and writes them. Throws InputError or RunError.
ExportOutcome export_loads(const ExportRequest& request);

}  // namespace aeroheat
