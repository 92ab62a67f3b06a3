#include "io/case/plausibility.hpp"

#include <fmt/format.h>
#include <array>
#include <map>

#include "core/numerics.hpp"

namespace aeroheat {
namespace {

/// Bare numbers of some keys, between two values in SI, are in doubt.
struct DoubtfulRange {
  std::string_view paths;  ///< Shell patterns, with blanks between them.
  double above;
  double below;
  const char* unit;
  const char* likely_units;
};

constexpr double any_size = 1e300;
constexpr auto doubtful_ranges = std::to_array<DoubtfulRange>({
    {"vehicle.radius vehicle.shoulder_radius vehicle.*.edge_radius vehicle.points.*.1", 9.99, any_size, "m",
     "mm or in"},
    {"vehicle.nose_radius vehicle.*.span", 15, any_size, "m", "mm or in"},
    {"vehicle.length vehicle.lengths.* vehicle.points.*.0", 80, any_size, "m", "mm or in"},
    {"vehicle.half_angle vehicle.half_angles.0 vehicle.aft_angle", 0, 0.999, "deg", "rad"},
    {"wall.temperature wall.zones.*.temperature wall*.back.temperature", 10, 150, "K", "degC or degF"},
    {"wall*.environment_temperature", 10, 101, "K", "degC or degF"},
    {"wall*.sizing.*_temperature", 0, 273, "K", "degC or degF"},
    {"wall*.layers.*.thickness wall*.sizing.min_thickness", 0.249, any_size, "m", "mm or in"},
    {"wall*.contact_resistance", 0.099, any_size, "m2 K/W", "cm2 K/W"},
    {"flight.until.altitude", 0, 400, "m", "km or kft"},
    {"heating.heat_flux", 0, 1000, "W/m2", "kW/m2 or W/cm2"},
});
constexpr std::string_view angle_paths =
    "*.flight_path_angle *.bank *.angle_of_attack *.sideslip *.sweep *.half_angle *.half_angles.* *.deflection *.phi "
    "*.phi.*";

std::optional<double> bare_number(const CaseValue& entry) {
  std::string_view rest = entry.text;
  const auto number = take_number(rest);
  return trimmed(rest).empty() ? number : std::nullopt;
}

bool is_at(const CaseValue& entry, std::string_view paths) {
  return std::ranges::any_of(split(paths, ' '),
                             [&](std::string_view pattern) { return matches_pattern(pattern, entry.path); });
}

std::string doubt_unit(const CaseValue& entry, std::string_view unit, std::string_view likely_units) {
  return placed(entry.location(),
                fmt::format("'{}' is read as {} {}, which is unlikely; if it is in {}, say so, or confirm with '{} {}'",
                            entry.path, entry.text, unit, likely_units, entry.text, unit));
}

/// Whether the digits are those of a whole number of degrees in radians, as 0.1745 and 3.14 are.
bool has_digits_of_radians(const CaseValue& entry, double number) {
  const std::size_t point = entry.text.find('.');
  const int decimals = point == std::string::npos ? 0 : static_cast<int>(entry.text.size() - point) - 1;
  if (decimals < 2 || std::abs(number) > 6.3 || std::abs(number) < 0.017) return false;
  const double step = decimals == 2 ? 90 : decimals == 3 ? 5 : 1;
  return std::abs(std::remainder(number, radians(step))) < 0.6 * std::pow(10, -std::min(decimals, 6));
}

class CaseDoubter {
 public:
  explicit CaseDoubter(const Trajectory& trajectory) : is_steady_(trajectory.is_steady()) {
    for (const FlightState& state : trajectory.samples()) {
      highest_ = std::max(highest_, state.altitude.value_or(0));
      fastest_ = std::max(fastest_, state.stream.speed);
    }
  }

  /// One warning for each kind, since a list repeats its slip.
  void visit(const CaseValue& entry) {
    for (const CaseValue& child : entry.children) visit(child);
    const auto number = bare_number(entry);
    if (!number) return;
    const auto check = [&](const DoubtfulRange& range) {
      if (*number > range.above && *number < range.below && is_at(entry, range.paths))
        doubts_.try_emplace(range.paths, doubt_unit(entry, range.unit, range.likely_units));
    };
    std::ranges::for_each(doubtful_ranges, check);
    if (highest_ < 400 && fastest_ > 500) check({"flight*.altitude", 0, 400, "m", "km or kft"});
    if (is_steady_ && fastest_ < 3500) check({"flight.altitude", 79e3, 3e5, "m", "ft"});
    if (fastest_ < 15) check({"flight*.velocity", 0, 15, "m/s", "km/s"});
    if (has_digits_of_radians(entry, *number)) check({angle_paths, -any_size, any_size, "deg", "rad"});
  }

  std::vector<std::string> doubts() const {
    std::vector<std::string> texts;
    texts.reserve(doubts_.size());
    for (const auto& [kind, text] : doubts_) texts.push_back(text);
    return texts;
  }

 private:
  bool is_steady_;
  double highest_ = 0;
  double fastest_ = 0;
  std::map<std::string_view, std::string> doubts_;
};

/// Whether a table starts at a bare 0 to 30, as one in degC does.
bool starts_near_zero(const CaseValue& property) {
  if (property.children.empty()) return false;
  const CaseValue& row = property.children.front();
  if (property.is_list() && !row.is_list()) return false;
  const auto first = bare_number(property.is_map() ? CaseValue{.text = row.key} : row.children.front());
  return first && *first <= 30;
}

}  // namespace

std::vector<std::string> doubts_about_case(const CaseValue& root, const Trajectory& trajectory) {
  CaseDoubter doubter(trajectory);
  doubter.visit(root);
  return doubter.doubts();
}

std::vector<std::string> doubts_about_material(const CaseValue& definition, const Material& material) {
  constexpr double room = 300;  // K
  std::vector<std::string> doubts;
  const auto doubt = [&](const char* key, const std::string& fault, std::string_view likely_units) {
    const CaseValue& entry = *definition.find(key);
    doubts.push_back(
        placed(entry.location(), fmt::format("'{}' {}; if it is in {}, say so", entry.path, fault, likely_units)));
  };
  const double density = material.density(room);
  const double specific_heat = material.specific_heat(room);
  const double conductivity = material.conductivity(room);
  // Osmium has 22.6 g/cm3, uranium 116 J/kg/K, and diamond 2,200 W/m/K. Foams and blankets may be very light.
  if (density < (conductivity > 0.1 ? 23 : 3))
    doubt("density", fmt::format("is {:.4g} kg/m3, which is too light for this solid", density), "g/cm3 or lb/in3");
  if (specific_heat < 100)
    doubt("specific_heat", fmt::format("is {:.4g} J/kg/K, which no solid has at room temperature", specific_heat),
          "J/g/K or Btu/lb/degF");
  if (conductivity < 0.05 && density > 2000)
    doubt("conductivity", fmt::format("is {:.4g} W/m/K, which is too low for so dense a solid", conductivity),
          "cal/cm/s/K or Btu/ft/s/degF");
  if (conductivity > 20 && density < 400 && density >= 23 && bare_number(*definition.find("conductivity")) &&
      bare_number(*definition.find("density")))
    doubt("conductivity", fmt::format("is {:.4g} W/m/K, which is high for {:.4g} kg/m3", conductivity, density),
          "mW/m/K, or the density in lb/ft3");
  if (const CaseValue* limit = definition.find("limit"); limit != nullptr && bare_number(*limit).value_or(room) < 273)
    doubt("limit", fmt::format("is {} K, below freezing", limit->text), "degC");
  // Near absolute zero a solid holds next to no heat, so a true table from there shows itself.
  const bool is_cryogenic = material.specific_heat(0) < 0.3 * specific_heat;
  for (const char* key : {"specific_heat", "conductivity"}) {
    if (!is_cryogenic && starts_near_zero(*definition.find(key)))
      doubt(key, "has a table that starts below 30 K", "degC");
  }
  return doubts;
}

}  // namespace aeroheat
