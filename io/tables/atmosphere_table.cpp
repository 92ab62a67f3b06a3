#include "io/tables/atmosphere_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/numerics.hpp"
#include "core/text.hpp"
#include "io/tables/table_values.hpp"

namespace aeroheat {
namespace {

constexpr std::array level_roles{ColumnRole::altitude, ColumnRole::temperature, ColumnRole::pressure,
                                 ColumnRole::density};
/// Far more than any season or model changes the density by, below the thermosphere.
constexpr double strangest_density = 50;

/// The best column in each role that has one.
std::vector<TableColumn> level_columns(const std::vector<std::string>& names) {
  std::vector<std::string> spelt = names;
  for (std::string& name : spelt) {
    for (const auto& [letter, word] :
         {std::pair{"t", "temperature"}, {"p", "pressure"}, {"h", "altitude"}, {"z", "altitude"}}) {
      if (lower_case(trimmed(name)) == letter) name = word;
    }
  }
  std::vector<TableColumn> columns;
  for (const TableColumn& column : recognise_columns(spelt)) {
    if (!column.is_guess && std::ranges::count(level_roles, column.role) > 0 &&
        std::ranges::count(columns, column.role, &TableColumn::role) == 0)
      columns.push_back(column);
  }
  return columns;
}

AtmosphereLevel complete_level(const AtmosphereRow& row, const Atmosphere& usual, double r) {
  const auto check = [&](const std::optional<double>& value, const char* name, double low, double high,
                         const char* unit) {
    if (!value || (*value >= low && *value <= high)) return;
    throw InputError(row.where,
                     fmt::format("the {} is {:.6g} {}, but must be between {:g} and {:g} {}; check its digits, and "
                                 "give its unit if it is not in SI",
                                 name, *value, unit, low, high, unit));
  };
  check(row.altitude, "altitude", -2e4, 5e6, "m");
  check(row.pressure, "pressure", 1e-20, 2e7, "Pa");
  check(row.density, "density", 1e-20, 200, "kg/m3");
  if (!row.pressure && !row.density) throw InputError(row.where, "this level has no density and no pressure; give one");
  const double temperature = row.temperature               ? *row.temperature
                             : row.pressure && row.density ? *row.pressure / (r * *row.density)
                                                           : usual.at(row.altitude).temperature;
  check(temperature, "temperature", 40, 3000, "K");
  const double density = row.density ? *row.density : row.pressure.value_or(0) / (r * temperature);
  const Ambient air{row.pressure.value_or(density * r * temperature), temperature, density};
  if (row.altitude > usual.thermosphere_base()) return {row.altitude, air};
  if (const double ratio = air.pressure / (density * r * temperature); ratio > 1.5 || ratio < 1 / 1.5) {
    throw InputError(row.where,
                     fmt::format("the pressure is {:.3g} times what density and temperature give for this gas; "
                                 "check their units, and 'planet'",
                                 ratio));
  }
  if (const double ratio = density / usual.at(row.altitude).density;
      ratio > strangest_density || ratio < 1 / strangest_density) {
    throw InputError(row.where,
                     fmt::format("the density is {:.3g} times this planet's at {:.6g} m; check 'planet', and give "
                                 "the units, as in 'altitude (km)'",
                                 ratio, row.altitude));
  }
  return {row.altitude, air};
}

}  // namespace

std::vector<AtmosphereRow> read_atmosphere_rows(std::string_view text, const std::string& source) {
  const DelimitedText table(source, text,
                            [](const std::vector<std::string>& names) { return count(level_columns(names)); });
  std::vector<TableColumn> columns = level_columns(table.names());
  const auto has = [&](ColumnRole role) { return std::ranges::count(columns, role, &TableColumn::role) > 0; };
  if (!has(ColumnRole::altitude) || !(has(ColumnRole::density) || has(ColumnRole::pressure))) {
    throw InputError(table.locate_header(),
                     "an atmosphere needs a header that names its altitude, and its density or its pressure, as in "
                     "'altitude (km), temperature (K), density (kg/m3)'");
  }
  for (TableColumn& column : columns) {
    const Quantity quantity = describe_role(column.role).quantity;
    if (!column.unit && column.has_brackets) {
      throw InputError(table.locate_header(), fmt::format("the unit of '{}' is not known; use one of: {}",
                                                          table.names()[column.index], joined(unit_names(quantity))));
    }
    if (!column.unit) column.unit = find_unit("", quantity);
  }
  const TableValues read = read_values(table, columns);
  const OtherLines& other = read.other_lines;
  if (other.cut_line > 0) throw InputError(table.locate(other.cut_line), "this row is cut off; copy the file again");
  if (!other.unread.empty())
    throw InputError(table.locate(other.unread.front()), "this row cannot be read; mend it, or start it with '#'");
  std::vector<AtmosphereRow> rows(read.lines.size());
  for (const ColumnValues& column : read.columns) {
    if (column.fault_line > 0) throw InputError(table.locate(column.fault_line), column.fault);
    for (int row = 0; row < count(rows); ++row) {
      const double value = column.values[row];
      if (std::isnan(value)) {
        throw InputError(
            table.locate(read.lines[row]),
            fmt::format("'{}' has no value here; give one, or remove the row", table.names()[column.index]));
      }
      if (column.role == ColumnRole::altitude) rows[row].altitude = value;
      if (column.role == ColumnRole::temperature) rows[row].temperature = value;
      if (column.role == ColumnRole::pressure) rows[row].pressure = value;
      if (column.role == ColumnRole::density) rows[row].density = value;
    }
  }
  if (rows.empty()) throw InputError(table.locate_header(), "the atmosphere has no rows; add them");
  for (int row = 0; row < count(rows); ++row) rows[row].where = {source, read.lines[row]};
  return rows;
}

std::vector<AtmosphereLevel> complete_levels(std::vector<AtmosphereRow> rows, const Atmosphere& usual,
                                             double specific_gas_constant) {
  if (rows.size() < 2) throw InputError(rows.front().where, "an atmosphere needs at least two levels; add another");
  if (rows.front().altitude > rows.back().altitude) std::ranges::reverse(rows);
  std::vector<AtmosphereLevel> levels;
  for (const AtmosphereRow& row : rows) {
    if (!levels.empty() && row.altitude <= levels.back().altitude)
      throw InputError(
          row.where,
          "the altitudes must rise or fall throughout; sort the rows, and keep one profile with each altitude once");
    levels.push_back(complete_level(row, usual, specific_gas_constant));
  }
  const double fall = std::log(levels.front().air.density / levels.back().air.density);
  if (const double depth = levels.back().altitude - levels.front().altitude; fall > 0.3 && depth / fall < 1e3) {
    throw InputError(rows.back().where,
                     fmt::format("the density falls {:.3g}-fold in {:.6g} m; if the altitude is in km, say so, "
                                 "as in 'altitude (km)'",
                                 std::exp(fall), depth));
  }
  return levels;
}

}  // namespace aeroheat
