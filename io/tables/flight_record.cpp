#include "io/tables/flight_record.hpp"

#include <fmt/format.h>

#include <numeric>

#include "core/numerics.hpp"
#include "core/text.hpp"
#include "flight/setup/thinning.hpp"

namespace aeroheat {
namespace {

constexpr int most_unthinned_rows = 200;
constexpr double shortest_step = 1e-6;    // s
constexpr double latest_time = 1e7;       // s
constexpr double lowest_pressure = 1e-8;  // Pa; the standard atmosphere's at its top
constexpr double angle_tolerance = radians(0.1);
/// Of the peak heating, and of the heat load.
constexpr double negligible_heating = 0.02;

/// Each moves the heating by about 0.6% or less. Pressures are held as logarithms.
double tolerance_of(ColumnRole role, double value) {
  switch (role) {
    case ColumnRole::mach:
      return 0.002 * std::max(value, 1.0);
    case ColumnRole::velocity:
      return 0.002 * std::max(value, 300.0);
    case ColumnRole::altitude:
      return 20 + 0.01 * std::max(0.0, value - 100e3);
    case ColumnRole::temperature:
      return 0.002 * std::abs(value);
    case ColumnRole::pressure:
      return 0.003;
    default:
      return angle_tolerance;
  }
}

Signal signal_of(ColumnRole role, std::vector<double> values) {
  Signal signal{std::move(values), {}};
  for (const double value : signal.values) signal.tolerances.push_back(tolerance_of(role, value));
  return signal;
}

class Condenser {
 public:
  Condenser(FlightRecord record, const DelimitedText& text, const TableOptions& options, TrajectoryTable& table)
      : text_(text),
        options_(options),
        table_(table),
        lines_(std::move(record.lines)),
        columns_(std::move(record.values)) {
    times_ = std::move(columns_.extract(ColumnRole::time).mapped());
  }

  void run() {
    const int rows = count(times_);
    settle_times();
    if (has(ColumnRole::pressure)) {
      for (double& value : columns_[ColumnRole::pressure]) value = std::log(std::max(value, lowest_pressure));
    }
    for (auto& [role, values] : columns_) find_gaps_and_spikes(role, values);
    fill_gaps();
    if (has(ColumnRole::velocity)) {
      for (double& value : columns_[ColumnRole::velocity]) value = std::abs(value);
    }
    check_ranges();
    tame_angles();
    if (count(times_) > most_unthinned_rows) thin_rows();
    for (int row = 0; row < count(times_); ++row) table_.points.push_back(point_at(row));
    if (count(times_) < rows)
      table_.notes.push_back(fmt::format("{} points stand for the {} rows", count(times_), rows));
  }

 private:
  bool has(ColumnRole role) const { return columns_.contains(role); }

  /// `keeps` is asked before any row moves.
  template <class Predicate>
  void keep_rows(Predicate keeps) {
    std::vector<int> rows;
    for (int row = 0; row < count(times_); ++row) {
      if (keeps(row)) rows.push_back(row);
    }
    if (count(rows) < 2) {
      throw InputError(text_.locate_header(),
                       "fewer than two times have a speed and an altitude; a trajectory needs more, and one condition "
                       "goes directly under 'flight'");
    }
    const auto squeeze = [&](auto& values) {
      for (int k = 0; k < count(rows); ++k) values[k] = values[rows[k]];
      values.resize(rows.size());
    };
    squeeze(times_);
    squeeze(lines_);
    for (auto& column : columns_) squeeze(column.second);
  }

  void settle_times() {
    std::vector<int> untimed;
    keep_rows([&](int row) {
      if (std::isnan(times_[row])) untimed.push_back(lines_[row]);
      return !std::isnan(times_[row]);
    });
    if (!untimed.empty())
      table_.warnings.push_back(fmt::format("there is no time on {}, so that is left out", describe_lines(untimed)));
    if (const double start = times_.front(); std::abs(start) > latest_time) {
      for (double& time : times_) time -= start;
      table_.notes.push_back(fmt::format("times are counted from the first, {:.12g} s", start));
    }
    if (times_.back() > latest_time) {
      throw InputError(text_.locate(lines_.back()),
                       "the time is past 1e7 s; check its unit, as in 'columns: {time: {unit: ms}}' under 'flight'");
    }
    std::vector<int> repeats;
    int kept = -1;
    keep_rows([&](int row) {
      if (kept < 0 || times_[row] >= times_[kept] + shortest_step) return (kept = row) >= 0;
      repeats.push_back(lines_[row]);
      for (auto& [role, values] : columns_) values[kept] = std::isnan(values[row]) ? values[kept] : values[row];
      return false;
    });
    if (!repeats.empty())
      table_.notes.push_back(fmt::format("a time is repeated on {}; its last row counts", describe_lines(repeats)));
  }

  void find_gaps_and_spikes(ColumnRole role, std::vector<double>& values) {
    std::vector<int> rows;
    std::vector<double> times;
    std::vector<double> known;
    std::vector<int> gaps;
    for (int row = 0; row < count(values); ++row) {
      if (std::isnan(values[row])) {
        gaps.push_back(lines_[row]);
        continue;
      }
      rows.push_back(row);
      times.push_back(times_[row]);
      known.push_back(values[row]);
    }
    if (!gaps.empty()) {
      table_.notes.push_back(
          fmt::format("the {} has no value on {}; the rows nearby stand in", key_of(role), describe_lines(gaps)));
    }
    std::vector<int> lines;
    for (const int spike : find_spikes(times, signal_of(role, std::move(known)))) {
      values[rows[spike]] = NAN;
      lines.push_back(lines_[rows[spike]]);
    }
    if (lines.empty()) return;
    table_.warnings.push_back(
        fmt::format("the {} leaps away from its neighbours on {}, which is taken for a spike and left out",
                    key_of(role), describe_lines(lines)));
  }

  /// The flight lasts while every column but the angles has values on both sides.
  void fill_gaps() {
    int first = 0;
    int last = count(times_) - 1;
    for (auto& [role, values] : columns_) {
      int before = -1;
      for (int row = 0; row < count(values); ++row) {
        if (std::isnan(values[row])) continue;
        for (int gap = before + 1; gap < row; ++gap) {
          values[gap] = before < 0 ? values[row]
                                   : mix(values[before], values[row],
                                         (times_[gap] - times_[before]) / (times_[row] - times_[before]));
        }
        if (before < 0 && !is_angle(role)) first = std::max(first, row);
        before = row;
      }
      std::fill(values.begin() + (before + 1), values.end(), before < 0 ? 0 : values[before]);
      if (!is_angle(role)) last = std::min(last, before);
    }
    const bool is_shortened = first > 0 || last + 1 < count(times_);
    keep_rows([&](int row) { return row >= first && row <= last; });
    if (is_shortened) {
      table_.warnings.push_back(
          fmt::format("values are missing at an end, so the flight runs only from {:.6g} to {:.6g} s", times_.front(),
                      times_.back()));
    }
  }

  [[noreturn]] void refuse(int row, ColumnRole role, const std::string& value, std::string_view range) const {
    const char* key = key_of(role);
    const std::string remedy =
        is_angle(role) ? fmt::format("mend the row, or replace the column with a fixed '{}: 0'", key)
                       : fmt::format("mend the row, or settle the column with 'columns: {{{}: {{name: ...{}}}}}'", key,
                                     role == ColumnRole::mach ? "" : ", unit: ...");
    throw InputError(text_.locate(lines_[row]),
                     fmt::format("the {} is {}, but must be {}; {} under 'flight'", key, value, range, remedy));
  }

  void check_ranges() {
    struct Range {
      ColumnRole role;
      double low, high;
      std::string unit, wording;
    };
    const double fastest = fastest_mach(options_.air);
    const double lowest = options_.atmosphere.lowest();
    const double highest = options_.atmosphere.highest();
    for (const Range& range : {Range{ColumnRole::mach, -0.05, fastest, "", fmt::format("between 0 and {}", fastest)},
                               {ColumnRole::velocity, 0, 2e4, " m/s", "below 20 km/s"},
                               {ColumnRole::altitude, lowest, highest, " m",
                                fmt::format("between {:g} and {:g} km", lowest / 1e3, highest / 1e3)},
                               {ColumnRole::temperature, 40, 15000, " K", "between 40 and 15000 K"},
                               {ColumnRole::pressure, 0, 1e7, " Pa", "below 10 MPa"}}) {
      for (int row = 0; row < count(times_) && has(range.role); ++row) {
        double& stored = columns_[range.role][row];
        const double value = range.role == ColumnRole::pressure ? std::exp(stored) : stored;
        if (!(value >= range.low && value <= range.high))
          refuse(row, range.role, fmt::format("{:.6g}{}", value, range.unit), range.wording);
        if (range.role == ColumnRole::mach) stored = std::abs(stored);
      }
    }
  }

  FlightPoint point_at(int row) const {
    const auto value = [&](ColumnRole role) {
      return has(role) ? std::optional(columns_.at(role)[row]) : std::nullopt;
    };
    FlightPoint point{times_[row], value(ColumnRole::mach), value(ColumnRole::velocity).value_or(0),
                      value(ColumnRole::altitude)};
    if (const auto pressure = value(ColumnRole::pressure))
      point.ambient = {std::exp(*pressure), value(ColumnRole::temperature).value_or(0)};
    point.angle_of_attack = value(ColumnRole::angle_of_attack).value_or(0);
    point.sideslip = value(ColumnRole::sideslip).value_or(0);
    return point;
  }

  std::vector<double> heating_of_rows() const {
    std::vector<double> heating;
    for (int row = 0; row < count(times_); ++row) {
      const FlightPoint point = point_at(row);
      const Ambient air = point.has_own_air() ? point.ambient : options_.atmosphere.at(point.altitude.value_or(0));
      const double speed = point.mach ? *point.mach * rough_sound_speed(options_.air, air.temperature) : point.velocity;
      heating.push_back(rough_heating(air.pressure / air.temperature, speed));
    }
    return heating;
  }

  /// The heating below which rows, all together, are negligible.
  double heating_threshold(const std::vector<double>& heating) const {
    const auto load = [&](int row) {
      return heating[row] * (times_[std::min(row + 1, count(times_) - 1)] - times_[std::max(row - 1, 0)]);
    };
    std::vector<int> rows(heating.size());
    std::iota(rows.begin(), rows.end(), 0);
    std::ranges::sort(rows, {}, [&](int row) { return heating[row]; });
    double spare = 0;
    for (const int row : rows) spare += negligible_heating * load(row);
    double threshold = negligible_heating * heating[rows.back()];
    for (const int row : rows) {
      spare -= load(row);
      if (spare < 0) threshold = std::min(threshold, heating[row]);
    }
    return threshold;
  }

  /// On the pad, at apogee and under a parachute the wind comes from anywhere, and heats nothing.
  void tame_angles() {
    if (!has(ColumnRole::angle_of_attack) && !has(ColumnRole::sideslip)) return;
    const std::vector<double> heating = heating_of_rows();
    const double threshold = heating_threshold(heating);
    for (auto& [role, values] : columns_) {
      if (is_angle(role)) tame(role, values, heating, threshold);
    }
  }

  /// Takes the short way round from one heated row to the next: from 179 to -179 degrees is through 180.
  void unwrap(ColumnRole role, std::vector<double>& angles, const std::vector<double>& heating, double threshold) {
    double before = 0;
    for (int row = 0; row < count(angles); ++row) {
      const bool is_heated = heating[row] >= threshold;
      if (is_heated && std::abs(angles[row]) > 2 * pi * (1 + 1e-9))
        refuse(row, role, fmt::format("{:.4g} deg", degrees(angles[row])),
               "within 360 degrees of zero while the wall is heated");
      if (const double turns = std::round((angles[row] - before) / (2 * pi) * (1 - 1e-9)); turns != 0 && is_heated)
        angles[row] -= 2 * pi * turns;
      if (is_heated) before = angles[row];
    }
  }

  void tame(ColumnRole role, std::vector<double>& angles, const std::vector<double>& heating, double threshold) {
    const int last = count(angles) - 1;
    unwrap(role, angles, heating, threshold);
    double low = std::numeric_limits<double>::infinity();
    double high = -low;
    for (int row = 0; row <= last; ++row) {
      const bool is_heated = heating[row] >= threshold;
      // In a sparse table, a cool row sets the angle over part of a heated stretch.
      const bool is_beside = heating[row] > 1e-3 * threshold &&
                             std::max(heating[std::max(row - 1, 0)], heating[std::min(row + 1, last)]) >= threshold;
      const bool is_allowed = std::abs(angles[row]) <= radians(60) * (1 + 1e-9);
      if (!is_heated && !(is_beside && is_allowed)) continue;
      low = std::min(low, angles[row]);
      high = std::max(high, angles[row]);
    }
    if (std::max(-low, high) < angle_tolerance) low = high = 0;
    if (std::ranges::all_of(angles, [&](double angle) { return angle >= low && angle <= high; })) return;
    for (double& angle : angles) angle = std::clamp(angle, low, high);
    const char* key = key_of(role);
    table_.notes.push_back(
        low == 0 && high == 0
            ? fmt::format("the {} is within 0.1 deg of zero while the wall is heated, and is taken as zero", key)
            : fmt::format("where the heating is under 2% of its peak, the {} is kept between {:.3g} and {:.3g} deg",
                          key, degrees(low), degrees(high)));
  }

  void thin_rows() {
    std::vector<Signal> signals;
    for (const auto& [role, values] : columns_) signals.push_back(signal_of(role, values));
    Thinned thinned = thin(times_, signals);
    keep_rows([&](int row) { return std::ranges::binary_search(thinned.rows, row); });
    int k = 0;
    for (auto& [role, values] : columns_) {
      if (thinned.is_smoothed[k]) table_.notes.push_back(fmt::format("the {} is noisy, and is smoothed", key_of(role)));
      values = std::move(thinned.values[k++]);
    }
  }

  const DelimitedText& text_;
  const TableOptions& options_;
  TrajectoryTable& table_;
  std::vector<int> lines_;
  std::map<ColumnRole, std::vector<double>> columns_;
  std::vector<double> times_;
};

}  // namespace

void condense(FlightRecord record, const DelimitedText& text, const TableOptions& options, TrajectoryTable& table) {
  Condenser(std::move(record), text, options, table).run();
}

double rough_sound_speed(const Air& air, double temperature) {
  return air.is_air() ? std::sqrt(1.4 * gas_constant * temperature)
                      : Air(air.mixture(), AirModel::vibrating).at_temperature(1e3, temperature).sound_speed;
}

}  // namespace aeroheat
