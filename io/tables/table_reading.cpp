#include "io/tables/table_reading.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "io/tables/column_words.hpp"

namespace aeroheat {
namespace {

constexpr int most_rival_columns = 4;  // in one role
constexpr int most_guessed_columns = 60;

TableColumn chosen_column(const DelimitedText& text, ColumnRole role, const ColumnChoice& choice,
                          const std::vector<TableColumn>& known) {
  std::vector<int> found = find_columns(text.names(), choice.name);
  if (const auto first = std::ranges::find(known, role, &TableColumn::role);
      choice.name.empty() && first != known.end() && !first->is_guess)
    found = {first->index};
  if (found.empty()) {
    throw InputError(choice.where,
                     fmt::format("the table has no column '{}'; {}", choice.name.empty() ? key_of(role) : choice.name,
                                 suggest(choice.name, text.names())));
  }
  if (count(found) > 1) {
    throw InputError(choice.where,
                     fmt::format("'{}' fits columns {} and {} of the table; give the whole name, or the number",
                                 choice.name, found[0] + 1, found[1] + 1));
  }
  TableColumn column = assign_column(text.names(), found[0], role);
  if (choice.unit) {
    column.unit = choice.unit;
    column.is_unit_assumed = false;
  }
  return column;
}

std::vector<TableColumn> candidates(const TableReading& reading) {
  const std::vector<TableColumn> known = recognise_columns(reading.text.names());
  std::vector<TableColumn> columns;
  for (int key = 0; key < column_keys; ++key) {
    const auto role = static_cast<ColumnRole>(key);
    if (!reading.is_chosen(role)) continue;
    const TableColumn column = chosen_column(reading.text, role, *reading.choice_for(role), known);
    if (const auto other = std::ranges::find(columns, column.index, &TableColumn::index); other != columns.end()) {
      throw InputError(reading.choice_for(role)->where, fmt::format("'{}' is the {} already; name another column",
                                                                    reading.name_of(column), key_of(other->role)));
    }
    columns.push_back(column);
  }
  for (const TableColumn& column : known) {
    const bool has_room = column.is_guess
                              ? std::ranges::count(columns, true, &TableColumn::is_guess) < most_guessed_columns
                              : std::ranges::count(columns, column.role, &TableColumn::role) < most_rival_columns;
    if (has_room && reading.choice_for(column.role) == nullptr &&
        std::ranges::count(columns, column.index, &TableColumn::index) == 0)
      columns.push_back(column);
  }
  return columns;
}

/// Two columns of equal standing, as in feet and in metres, must tell the same story.
void check_rivals(const TableReading& reading, const ColumnValues& column) {
  double scale = 0;
  for (const double value : column.values) scale = std::fmax(scale, std::abs(value));
  for (const ColumnValues& rival : reading.read.columns) {
    if (rival.role != column.role || rival.doubt != column.doubt || rival.is_clear() != column.is_clear() ||
        rival.is_guess)
      continue;
    for (int row = 0; row < count(column.values); ++row) {
      if (!(std::abs(rival.values[row] - column.values[row]) > 0.005 * scale)) continue;
      throw InputError(
          reading.text.locate(reading.read.lines[row]),
          fmt::format(
              "'{}' and '{}' differ, and either could be the {}; choose, as in 'columns: {{{}}}' under 'flight'",
              reading.name_of(column), reading.name_of(rival), key_of(column.role),
              reading.entry_for(column.role, column)));
    }
  }
}

}  // namespace

TableReading::TableReading(const DelimitedText& text, const TableOptions& options, TrajectoryTable& table)
    : text(text), options(options), table(table) {
  read = read_values(text, candidates(*this));
  record.lines = read.lines;
  std::erase_if(read.columns, [&](const ColumnValues& column) {
    return column.numbers == 0 && (column.fault_line == 0 || column.doubt >= least_worded_doubt) &&
           !is_chosen(column.role);
  });
}

const ColumnChoice* TableReading::choice_for(ColumnRole role) const {
  if (static_cast<int>(role) >= column_keys) return nullptr;
  const auto& choice = options.columns.at(static_cast<int>(role));
  return choice ? &*choice : nullptr;
}

const ColumnValues* TableReading::first_in(ColumnRole role, bool is_clear) const {
  const auto found = std::ranges::find_if(read.columns, [&](const ColumnValues& column) {
    return column.role == role && column.is_clear() == is_clear && !column.is_guess;
  });
  return found == read.columns.end() ? nullptr : &*found;
}

std::string TableReading::entry_for(ColumnRole role, const TableColumn& column) const {
  const std::string& name = name_of(column);
  const bool is_plain = count(find_columns(text.names(), name)) == 1 && name.find_first_of("\"\\") == std::string::npos;
  const std::string label = is_plain ? fmt::format("\"{}\"", name) : std::to_string(column.index + 1);
  return column.unit || role == ColumnRole::mach
             ? fmt::format("{}: {}", key_of(role), label)
             : fmt::format("{}: {{name: {}, unit: {}}}", key_of(role), label, describe_role(role).example_unit);
}

const std::vector<double>& TableReading::use(const ColumnValues& column, const char* assumed_unit) {
  if (column.fault_line > 0)
    throw InputError(text.locate(column.fault_line), fmt::format("in '{}': {}", name_of(column), column.fault));
  if (column.numbers == 0)
    throw InputError(text.locate_header(),
                     fmt::format("'{}' holds no numbers; choose another column", name_of(column)));
  // Of those that are known only by their words, the first is taken, and the others draw a warning.
  if (column.doubt < least_worded_doubt) check_rivals(*this, column);
  used[column.role] = &column;
  const std::string unit = column.clock_times > 0 ? "clock times, which end in seconds"
                           : column.unit          ? column.unit->name
                                                  : assumed_unit;
  table.notes.push_back(fmt::format("{} is column {}, '{}'{}", key_of(column.role), column.index + 1, name_of(column),
                                    unit.empty() ? "" : ", in " + unit));
  if (!column.placeholder_lines.empty()) {
    table.warnings.push_back(
        fmt::format("'{}' has no true value on {}: {:g} does not fit the rows round it, and is taken for a gap",
                    name_of(column), describe_lines(column.placeholder_lines), column.placeholder));
  }
  return column.values;
}

bool TableReading::take(ColumnRole role) {
  const ColumnValues* column = first_in(role, true);
  const ColumnValues* unclear = first_in(role, false);
  // "Altitude" with no unit is still a better guess than "z (m)".
  if (column == nullptr || (unclear != nullptr && unclear->doubt + 6 <= column->doubt)) return false;
  record.values[role] = use(*column);
  return true;
}

void TableReading::miss(ColumnRole role) {
  if (const ColumnValues* column = first_in(role, false)) {
    faults.push_back(fmt::format("'{}' has no {}unit", name_of(*column), column->has_brackets ? "known " : ""));
    remedies.push_back(entry_for(role, *column));
    return;
  }
  const auto guess = std::ranges::find(read.columns, role, &ColumnValues::role);
  const ColumnValues* likely = guess != read.columns.end()    ? &*guess
                               : role == ColumnRole::velocity ? first_in(ColumnRole::velocity_z)
                                                              : nullptr;
  faults.push_back(fmt::format("no column is recognised as the {}",
                               role == ColumnRole::velocity ? "mach or the velocity" : key_of(role)));
  remedies.push_back(likely != nullptr ? entry_for(role, *likely)
                                       : fmt::format("{}: {{name: NAME or NUMBER, unit: {}}}", key_of(role),
                                                     describe_role(role).example_unit));
}

void TableReading::refuse_missing() const {
  if (faults.empty()) return;
  throw InputError(text.locate_header(),
                   fmt::format("{}; say what is meant under 'flight', with the right units, as in 'columns: {{{}}}'",
                               joined(faults, ", and "), joined(remedies)));
}

Ambient TableReading::standard_air(int row) const {
  const double altitude = has(ColumnRole::altitude) ? record.values.at(ColumnRole::altitude)[row] : NAN;
  return altitude >= options.atmosphere.lowest() && altitude <= options.atmosphere.highest()
             ? options.atmosphere.at(altitude)
             : Ambient{NAN, NAN, NAN};
}

Ambient TableReading::flown_air(int row) const {
  if (!has(ColumnRole::pressure)) return standard_air(row);
  const double pressure = record.values.at(ColumnRole::pressure)[row];
  const double temperature = record.values.at(ColumnRole::temperature)[row];
  return {pressure, temperature, pressure / (options.air.cold_gas_constant() * temperature)};
}

double TableReading::sound_speed(int row) const {
  const double temperature = flown_air(row).temperature;
  return rough_sound_speed(options.air, temperature > 0 ? temperature : 250);
}

double TableReading::flown_speed(int row) const {
  return std::abs(has(ColumnRole::mach) ? record.values.at(ColumnRole::mach)[row] * sound_speed(row)
                                        : record.values.at(ColumnRole::velocity)[row]);
}

}  // namespace aeroheat
