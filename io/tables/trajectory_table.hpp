#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "flight/setup/trajectory.hpp"
#include "io/tables/trajectory_columns.hpp"

// Flights as trajectory programs, spreadsheets and loggers write them. All of these throw InputError.
namespace aeroheat {

struct TableOptions {
  ColumnChoices columns;
  std::optional<double> altitude_offset;
  /// These replace the table's own [rad].
  std::optional<double> angle_of_attack, sideslip;
  Air air = Air();
  Atmosphere atmosphere;
  bool has_own_atmosphere = false;
};

struct TrajectoryTable {
  std::vector<FlightPoint> points;  ///< Cleaned and thinned.
  std::vector<std::string> notes;   ///< How the file was read, a line each.
  std::vector<std::string> warnings;
};

/// `source` names the text in messages.
TrajectoryTable parse_trajectory_table(std::string_view text, const std::string& source,
                                       const TableOptions& options = {});

/// `named_at` is where the user asked for the file.
TrajectoryTable read_trajectory_table(const std::filesystem::path& path, const TableOptions& options = {},
                                      const SourceLocation& named_at = {});

/// What `aeroheat inspect` prints, as text or as JSON.
std::string describe_trajectory_table(const std::filesystem::path& path, bool as_json);

}  // namespace aeroheat
