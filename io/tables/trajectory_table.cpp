#include "io/tables/trajectory_table.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "core/numerics.hpp"
#include "core/text.hpp"
#include "io/results/version.hpp"
#include "io/tables/column_choices.hpp"

namespace aeroheat {
namespace {

constexpr int largest_table = 256;  // MB
constexpr double highest_pad = 30;  // m; a flight that starts lower probably counts from the ground

int score_header(const std::vector<std::string>& names, const ColumnChoices& choices) {
  std::set<ColumnRole> found;
  for (const TableColumn& column : recognise_columns(names)) {
    if (!column.is_guess) found.insert(column.role);
  }
  for (int key = 0; key < column_keys; ++key) {
    const auto& choice = choices.at(key);
    const bool is_named = choice && choice->name.find_first_not_of("0123456789") != std::string::npos;
    if (is_named && !find_columns(names, choice->name).empty()) found.insert(static_cast<ColumnRole>(key));
  }
  return count(found);
}

/// RocketPy's export_data(), with no variables named, writes the velocity but leaves it out of the header.
void complete_rocketpy_header(DelimitedText& text) {
  std::vector<std::string> names = text.names();
  if (text.first_row_width() != 14 ||
      !lower_case(joined(names, ",")).starts_with("time (s),x (m),y (m),z (m),e0,e1,e2,e3,w1"))
    return;
  names.insert(names.begin() + 4, {"Vx (m/s)", "Vy (m/s)", "Vz (m/s)"});
  text.rename(std::move(names));
}

/// A run's own history.csv is in SI, with angles in degrees, and its header does not say so.
TableOptions with_history_columns(TableOptions options, const DelimitedText& text) {
  constexpr std::string_view header =
      "time,altitude,mach,velocity,angle_of_attack,sideslip,pressure,temperature,density,max_heat_flux";
  const auto is_given = [](const std::optional<ColumnChoice>& choice) { return choice.has_value(); };
  if (!joined(text.names(), ",").starts_with(header) || std::ranges::any_of(options.columns, is_given)) return options;
  bool has_altitude = true;
  text.for_each_row([&](int, const Fields& fields, int) { has_altitude = has_altitude && !is_gap(fields[1]); });
  using enum ColumnRole;
  for (int key = 0; key < column_keys; ++key) {
    const auto role = static_cast<ColumnRole>(key);
    // With an atmosphere of the case's own, the same path is flown through that.
    const bool is_left_out = role == mach || role == pressure || (role == altitude && !has_altitude) ||
                             ((role == temperature || role == density) && has_altitude && options.has_own_atmosphere);
    options.columns.at(key) = {key_of(role), find_unit("", describe_role(role).quantity), is_left_out};
  }
  return options;
}

void check_time_rises(const TableReading& reading) {
  const std::vector<double>& times = reading.record.values.at(ColumnRole::time);
  for (int row = 0, latest = -1; row < count(times); ++row) {
    if (latest >= 0 && times[row] < times[latest]) {
      throw InputError(
          reading.text.locate(reading.read.lines[row]),
          fmt::format("the time runs backwards, from {:.9g} s on line {} to {:.9g} s; sort the rows and keep one "
                      "flight in a file, or name another column with 'columns: {{time: NAME}}' under 'flight'",
                      times[latest], reading.read.lines[latest], times[row]));
    }
    if (!std::isnan(times[row])) latest = row;
  }
}

void note_datum(TableReading& reading) {
  if (!reading.has(ColumnRole::altitude)) return;
  const ColumnValues& column = *reading.used.at(ColumnRole::altitude);
  if (reading.options.altitude_offset) {
    reading.table.notes.push_back(fmt::format("{:.6g} m is added to the altitude", *reading.options.altitude_offset));
    if (column.datum == Datum::sea_level && *reading.options.altitude_offset != 0)
      reading.table.warnings.push_back(
          fmt::format("'{}' is above sea level already, yet 'altitude_offset' is added", reading.name_of(column)));
    return;
  }
  const double start = *std::ranges::find_if(column.values, [](double value) { return !std::isnan(value); });
  const bool is_from_ground =
      column.datum == Datum::ground || (column.datum == Datum::unknown && std::abs(start) < highest_pad);
  if (!is_from_ground) return;
  (reading.used.contains(ColumnRole::pressure) || reading.used.contains(ColumnRole::density) ? reading.table.notes
                                                                                             : reading.table.warnings)
      .push_back(fmt::format("'{}' {} above the ground; give the pad's height above sea level as 'altitude_offset'",
                             reading.name_of(column),
                             column.datum == Datum::ground ? "is" : "starts at zero, so it may be"));
}

/// Decides which columns a run uses, and says so.
FlightRecord pick_columns(TableReading reading, const std::string& source) {
  const std::map<char, const char*> separators{
      {',', "commas"}, {';', "semicolons"}, {'\t', "tabs"}, {'|', "bars"}, {' ', "blanks"}};
  reading.table.notes.push_back(fmt::format("{}: {} rows, with {} between the columns{}", source, reading.rows(),
                                            separators.at(reading.text.separator()),
                                            reading.read.has_decimal_commas ? " and decimal commas" : ""));
  if (!reading.take(ColumnRole::time)) {
    reading.miss(ColumnRole::time);
    reading.record.values[ColumnRole::time].resize(reading.rows());  // The other lacks are named with it.
  }
  const bool has_altitude = reading.take(ColumnRole::altitude);
  if (has_altitude) {
    for (double& altitude : reading.record.values[ColumnRole::altitude])
      altitude += reading.options.altitude_offset.value_or(0);
  }
  pick_air(reading);
  pick_speed(reading);
  if (!has_altitude && !reading.has(ColumnRole::pressure)) reading.miss(ColumnRole::altitude);
  pick_angles(reading);
  reading.refuse_missing();
  check_time_rises(reading);
  note_datum(reading);
  const HeatedRows heated(
      reading.record.values.at(ColumnRole::time), [&](int row) { return reading.flown_air(row).density; },
      [&](int row) { return reading.flown_speed(row); });
  cross_check(reading, heated);
  account_for_lines(reading);
  account_for_columns(reading, heated);
  return std::move(reading.record);
}

}  // namespace

TrajectoryTable parse_trajectory_table(std::string_view text, const std::string& source, const TableOptions& options) {
  DelimitedText delimited(source, text,
                          [&](const std::vector<std::string>& names) { return score_header(names, options.columns); });
  complete_rocketpy_header(delimited);
  const std::string file = std::filesystem::path(source).filename().string();
  TrajectoryTable table;
  const TableOptions completed = with_history_columns(options, delimited);
  condense(pick_columns({delimited, completed, table}, file), delimited, completed, table);
  for (FlightPoint& point : table.points) {
    point.angle_of_attack = options.angle_of_attack.value_or(point.angle_of_attack);
    point.sideslip = options.sideslip.value_or(point.sideslip);
  }
  for (std::string& warning : table.warnings) warning = fmt::format("in {}, {}", file, warning);
  return table;
}

TrajectoryTable read_trajectory_table(const std::filesystem::path& path, const TableOptions& options,
                                      const SourceLocation& named_at) {
  limit_file_size(path, largest_table, "export fewer rows or columns");
  try {
    return parse_trajectory_table(read_text_file(path, named_at), path.string(), options);
  } catch (const std::bad_alloc&) {
    throw InputError({path.string()},
                     "there is too little memory to read this; export fewer rows or columns, or raise the limit");
  }
}

std::string describe_trajectory_table(const std::filesystem::path& path, bool as_json) {
  const TrajectoryTable table = read_trajectory_table(path);
  const Trajectory trajectory(Air(), table.points);
  const auto mach_of = [](const FlightState& state) { return state.stream.mach(); };
  const double mach = mach_of(std::ranges::max(trajectory.samples(), {}, mach_of));
  const std::optional<double> altitude = std::ranges::max(table.points, {}, &FlightPoint::altitude).altitude;
  if (as_json) {
    const nlohmann::ordered_json json{{"format_version", results_format_version},
                                      {"kind", "trajectory"},
                                      {"duration", trajectory.duration()},
                                      {"max_mach", mach},
                                      {"max_altitude", altitude ? nlohmann::ordered_json(*altitude) : nullptr},
                                      {"points", table.points.size()},
                                      {"notes", table.notes},
                                      {"warnings", table.warnings}};
    return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
  }
  std::string text =
      fmt::format("A trajectory of {:.6g} s, up to Mach {:.4g}{}\n  {}\n", trajectory.duration(), mach,
                  altitude ? fmt::format(" and {:.5g} km", *altitude / 1e3) : "", joined(table.notes, "\n  "));
  for (const std::string& warning : table.warnings) text += fmt::format("Warning: {}.\n", warning);
  return text;
}

}  // namespace aeroheat
