#include <fmt/format.h>

#include <array>

#include "core/numerics.hpp"
#include "core/text.hpp"
#include "io/references/heat_flux_files.hpp"
#include "io/tables/table_values.hpp"

namespace aeroheat {
namespace {

struct WantedColumn {
  const char* name;
  Quantity quantity;
  const char* spellings;  ///< In lower case, with letters and digits only.
};

constexpr int required_columns = 4;
constexpr std::array<WantedColumn, 5> wanted_columns{{
    {"x", Quantity::length, "x xcoordinate coordinatex points0"},
    {"y", Quantity::length, "y ycoordinate coordinatey points1"},
    {"z", Quantity::length, "z zcoordinate coordinatez points2"},
    {"heat_flux", Quantity::heat_flux, "heatflux wallheatflux surfaceheatflux qw qdot"},
    {"wall_temperature", Quantity::temperature, "walltemperature twall tw"},
}};

/// A heading, split where a unit may start: at a bracket, or after a word that is a whole name.
std::optional<std::string> unit_after(const std::string& heading, const WantedColumn& wanted) {
  std::string stem;
  for (int at = 0; at <= count(heading); ++at) {
    const auto letter = static_cast<unsigned char>(at < count(heading) ? heading[at] : ' ');
    if (std::isalnum(letter) != 0) stem += static_cast<char>(std::tolower(letter));
    if (std::isalnum(letter) != 0 || std::ranges::count(split(wanted.spellings, ' '), stem) == 0) continue;
    std::string rest = heading.substr(at);
    rest.erase(0, rest.find_first_not_of(" _,/(["));
    if (!rest.empty() && heading.find_first_of("([", at) <= heading.size() - rest.size() &&
        (rest.back() == ')' || rest.back() == ']'))
      return rest.substr(0, rest.size() - 1);
    if (rest.empty() || find_unit(rest, wanted.quantity)) return rest;
  }
  return std::nullopt;
}

std::vector<int> columns_for(const Names& names, const WantedColumn& wanted) {
  std::vector<int> found;
  for (int index = 0; index < count(names); ++index) {
    if (unit_after(std::string(trimmed(names[index])), wanted)) found.push_back(index);
  }
  return found;
}

std::vector<TableColumn> find_heat_flux_columns(const DelimitedText& table) {
  std::vector<TableColumn> columns;
  for (const WantedColumn& wanted : wanted_columns) {
    const std::vector<int> found = columns_for(table.names(), wanted);
    if (found.empty() && count(columns) == required_columns) break;
    if (found.size() != 1) {
      throw InputError(table.locate_header(),
                       fmt::format("{} column is named '{}'; a reference needs one each of x, y, z and heat_flux",
                                   found.empty() ? "no" : "more than one", wanted.name));
    }
    const std::string spelling = unit_after(std::string(trimmed(table.names()[found[0]])), wanted).value_or("");
    // As times, the numbers are taken as they stand: a trajectory's placeholders may be true values here.
    columns.push_back(
        {ColumnRole::time, found[0], spelling.empty() ? std::nullopt : find_unit(spelling, wanted.quantity)});
    if (!spelling.empty() && !columns.back().unit) {
      throw InputError(table.locate_header(), fmt::format("'{}' is no unit of {}; use one of {}", spelling, wanted.name,
                                                          fmt::join(unit_names(wanted.quantity), ", ")));
    }
  }
  return columns;
}

}  // namespace

HeatFluxFile read_heat_flux_table(const Source& source) {
  const DelimitedText table(source.name, source.text, [](const Names& names) {
    return static_cast<int>(std::ranges::count_if(
        wanted_columns, [&](const WantedColumn& wanted) { return !columns_for(names, wanted).empty(); }));
  });
  const TableValues values = read_values(table, find_heat_flux_columns(table));
  const std::vector<ColumnValues>& columns = values.columns;
  if (values.other_lines.cut_line > 0)
    throw InputError(table.locate(values.other_lines.cut_line), "this row is cut off; copy the file again");
  HeatFluxFile file;
  for (int index = 0; index < count(columns); ++index) {
    if (columns[index].fault_line > 0) throw InputError(table.locate(columns[index].fault_line), columns[index].fault);
    if (columns[index].numbers_with_units > 0)
      throw InputError(table.locate_header(), "put each column's unit after its name, and plain numbers under it");
    if (index < 3 && columns[index].unit.has_value() != columns[0].unit.has_value())
      throw InputError(table.locate_header(), "give a unit for all of x, y and z, or for none");
  }
  if (columns[0].unit) file.unit = 1;
  for (int row = 0; row < count(values.lines); ++row) {
    const auto at = [&](int index) { return index < count(columns) ? columns[index].values[row] : 0; };
    if (std::isnan(at(3))) continue;  // A gauge that failed, or that measures something else.
    if (std::isnan(at(0) + at(1) + at(2) + at(4)) || (count(columns) > required_columns && at(4) <= 0))
      throw InputError(table.locate(values.lines[row]), "this row lacks a number; fill it in, or remove the row");
    file.points.push_back({{at(0), at(1), at(2)}, at(3), at(4)});
  }
  if (file.points.empty()) throw InputError(table.locate_header(), "no row has a heat flux; add them");
  return file;
}

}  // namespace aeroheat
