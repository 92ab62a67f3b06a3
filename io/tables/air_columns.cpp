#include <fmt/format.h>

#include "io/tables/column_choices.hpp"

namespace aeroheat {
namespace {

/// The air can be told from other things that have a temperature or a pressure up to here [m].
constexpr double well_known_atmosphere = 50e3;
constexpr double coarsest_air_digit = 0.02;  // as a share of the value; half of it moves the heating by 0.5%
constexpr double notable_density_factor = 1.04;

using AirColumns = std::map<ColumnRole, std::vector<double>>;

HeatedRows heated_in(const TableReading& reading, const RowFunction& density) {
  return {reading.record.values.at(ColumnRole::time), density, [&](int row) { return likely_speed(reading, row); }};
}

/// With this column's air or the standard one, whichever heats more.
HeatedRows heated_with(const TableReading& reading, const ColumnValues& column) {
  return heated_in(reading, [&](int row) {
    const Ambient standard = reading.standard_air(row);
    const double ratio = column.values[row] / standard.*air_field(column.role);
    return standard.density * (column.role == ColumnRole::temperature ? 1 : std::fmax(1, ratio));
  });
}

bool is_mostly_strange(const TableReading& reading, const ColumnValues& column) {
  int judged = 0;
  int strange = 0;
  for (int row = 0; row < reading.rows(); ++row) {
    if (std::isnan(column.values[row]) ||
        !(reading.record.values.at(ColumnRole::altitude)[row] <= well_known_atmosphere))
      continue;
    ++judged;
    strange += strangeness_of_air(reading, column, row) > 1 ? 1 : 0;
  }
  return 20 * strange > judged || column.numbers == 0;
}

/// A column of the air's state, unless it is far from any real atmosphere: a motor and a circuit board have pressures
/// and temperatures too.
const ColumnValues* air_column(TableReading& reading, ColumnRole role) {
  const ColumnValues* column = reading.first_in(role);
  if (column == nullptr && reading.is_chosen(role)) reading.miss(role);
  if (column == nullptr || !reading.has(ColumnRole::altitude)) return column;
  const auto row =
      heated_with(reading, *column).worst([&](int at) { return strangeness_of_air(reading, *column, at); });
  if (!row && (reading.is_chosen(role) || !is_mostly_strange(reading, *column))) return column;
  const std::string example =
      row ? fmt::format(" ({:.3g} times the standard on line {})",
                        column->values[*row] / reading.standard_air(*row).*air_field(role), reading.read.lines[*row])
          : "";
  reading.table.warnings.push_back(fmt::format(
      "'{}' is far from the air's {} at these altitudes{}, and is {}", reading.name_of(*column), key_of(role), example,
      reading.is_chosen(role) ? "flown as the case says; check its unit, and that of the altitude"
                              : fmt::format("left aside; check the altitude's unit, or take it with 'columns: {{{}}}'",
                                            reading.entry_for(role, *column))));
  return reading.is_chosen(role) ? column : nullptr;
}

/// Thin air in a fixed number of decimals ends as 0.001 and 0.000.
std::vector<double> unrounded(TableReading& reading, const ColumnValues& column) {
  std::vector<double> values = reading.use(column);
  if (column.role == ColumnRole::temperature) return values;
  const double half_step = column.finest_step / 2;
  const bool has_zero = std::ranges::count(values, 0.0) > 0;
  const bool has_altitude = reading.has(ColumnRole::altitude);
  std::vector<double> likely = values;
  for (int row = 0; row < count(values); ++row) {
    const double standard = reading.standard_air(row).*air_field(column.role);
    if (!(values[row] >= 0 && coarsest_air_digit * values[row] < column.finest_step)) continue;
    if (std::abs(standard - values[row]) <= half_step || (values[row] == 0 && has_altitude)) likely[row] = standard;
    if (values[row] == 0 && !has_altitude) likely[row] = half_step;
  }
  const double per_density = column.role == ColumnRole::pressure ? reading.options.air.cold_gas_constant() * 250 : 1;
  const auto row = heated_in(reading, [&](int at) {
                     return likely[at] / per_density;
                   }).discord([&](int at) { return values[at] / likely[at]; }, notable_density_factor);
  const bool is_mended = has_zero && has_altitude;
  if (row) {
    reading.table.warnings.push_back(
        fmt::format("'{}' has too few digits for the thin air, as on line {}; {}", reading.name_of(column),
                    reading.read.lines[*row],
                    is_mended ? "the standard atmosphere stands in there" : "it is flown as it is, so export more"));
  }
  return is_mended ? likely : values;
}

/// Of three columns that break the gas law, the density stays, since the heating goes by it.
void drop_third_column(TableReading& reading, std::vector<const ColumnValues*>& given) {
  const auto column_of = [&](ColumnRole role) { return *std::ranges::find(given, role, &ColumnValues::role); };
  const ColumnValues* pressure = column_of(ColumnRole::pressure);
  const ColumnValues* density = column_of(ColumnRole::density);
  const ColumnValues* temperature = column_of(ColumnRole::temperature);
  const auto implied = [&](int row) {
    return pressure->values[row] / (reading.options.air.cold_gas_constant() * temperature->values[row]);
  };
  const auto ratio = [&](int row) { return density->values[row] / implied(row); };
  const auto row = heated_in(reading, [&](int at) {
                     return std::fmax(implied(at), density->values[at]);
                   }).discord(ratio, notable_density_factor);
  const ColumnValues* dropped = given.back();
  if (row && dropped == density && !reading.is_chosen(ColumnRole::pressure) &&
      density->finest_step <= coarsest_air_digit * density->values[*row])
    dropped = pressure;
  std::erase(given, dropped);
  if (!row) return;
  reading.table.warnings.push_back(
      fmt::format("'{}' is {:.3g} times what '{}' and '{}' give for air, as on line {}; '{}' is left aside, unless "
                  "'columns' names it",
                  reading.name_of(*density), ratio(*row), reading.name_of(*pressure), reading.name_of(*temperature),
                  reading.read.lines[*row], reading.name_of(*dropped)));
}

void record_air(TableReading& reading, const AirColumns& columns) {
  using enum ColumnRole;
  for (int row = 0; row < reading.rows(); ++row) {
    const auto value = [&](ColumnRole role) { return columns.at(role)[row]; };
    const double kelvin = columns.contains(temperature) ? value(temperature)
                          : count(columns) == 2
                              ? value(pressure) / (reading.options.air.cold_gas_constant() * value(density))
                              : reading.standard_air(row).temperature;
    reading.record.values[temperature].push_back(std::isfinite(kelvin) ? kelvin : NAN);
    reading.record.values[pressure].push_back(columns.contains(pressure) ? value(pressure)
                                              : columns.contains(density)
                                                  ? value(density) * reading.options.air.cold_gas_constant() * kelvin
                                                  : reading.standard_air(row).pressure);
  }
}

}  // namespace

double strangeness_of_air(const TableReading& reading, const ColumnValues& column, int row) {
  const double standard = reading.standard_air(row).*air_field(column.role);
  if (std::isnan(standard)) return NAN;
  const double altitude = reading.record.values.at(ColumnRole::altitude)[row];
  // Wide bounds on what season, latitude and the sun do to the air.
  const int band = altitude > 100e3 ? 2 : altitude <= well_known_atmosphere && reading.options.air.is_air() ? 0 : 1;
  const double factor =
      (column.role == ColumnRole::temperature ? std::array{1.2, 1.5, 4.0} : std::array{2.0, 4.0, 30.0}).at(band);
  const double half_step = column.role == ColumnRole::temperature ? 0 : column.finest_step / 2;
  const double value = column.values[row];
  const double nearest = std::isnan(value) ? value : std::clamp(standard, value - half_step, value + half_step);
  return std::abs(std::log(std::max(nearest, 1e-300) / standard)) / std::log(factor);
}

void pick_air(TableReading& reading) {
  using enum ColumnRole;
  std::vector<const ColumnValues*> given{air_column(reading, temperature), air_column(reading, pressure),
                                         air_column(reading, density)};
  std::erase(given, nullptr);
  std::stable_partition(given.begin(), given.end(),
                        [&](const ColumnValues* column) { return reading.is_chosen(column->role); });
  std::vector<std::string>& notes = reading.table.notes;
  if (count(given) == 1 && !(reading.has(altitude) && reading.is_chosen(given[0]->role))) {
    notes.push_back(fmt::format("'{}' alone does not set the air, and is left aside", reading.name_of(*given[0])));
    given.clear();
  }
  const std::string usual =
      reading.options.atmosphere.is_standard() ? "the 1976 standard atmosphere" : "that of the case's atmosphere";
  if (given.empty()) return notes.push_back("the air is " + usual);
  if (count(given) == 3) drop_third_column(reading, given);
  AirColumns columns;
  for (const ColumnValues* column : given) columns[column->role] = unrounded(reading, *column);
  record_air(reading, columns);
  notes.emplace_back(count(given) == 2 ? "the air is the table's own" : "the rest of the air is " + usual);
}

}  // namespace aeroheat
