#include "core/units.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "core/numerics.hpp"
#include "core/text.hpp"

namespace aeroheat {
namespace {

/// SI value = (number + offset) x factor.
struct Unit {
  std::string name;
  double factor = 1;
  double offset = 0;
};

// Exact by definition (NIST SP 811); the Btu is the International Table one.
constexpr double inch = 0.0254;
constexpr double foot = 0.3048;
constexpr double pound = 0.45359237;
constexpr double pound_force = pound * 9.80665;
constexpr double btu = 1055.05585262;
constexpr double rankine = 5.0 / 9;
constexpr double square_foot = foot * foot;
constexpr double cubic_foot = foot * foot * foot;

/// The first unit is that of a bare number.
std::vector<Unit> units_of(Quantity quantity) {
  switch (quantity) {
    case Quantity::number:
      return {{""}};
    case Quantity::length:
      return {{"m"},        {"km", 1e3},  {"cm", 1e-2}, {"mm", 1e-3},
              {"um", 1e-6}, {"in", inch}, {"ft", foot}, {"kft", 1e3 * foot}};
    case Quantity::area:
      return {{"m2"}, {"cm2", 1e-4}, {"mm2", 1e-6}, {"in2", inch * inch}, {"ft2", square_foot}};
    case Quantity::time:
      return {{"s"}, {"sec"}, {"ms", 1e-3}, {"min", 60}, {"h", 3600}};
    case Quantity::angle:
      return {{"deg", pi / 180}, {"degrees", pi / 180}, {"rad"}};
    case Quantity::temperature:
      return {{"K"}, {"degC", 1, 273.15}, {"degF", rankine, 459.67}, {"degR", rankine}};
    case Quantity::speed:
      return {{"m/s"},
              {"km/s", 1e3},
              {"km/h", 1 / 3.6},
              {"ft/s", foot},
              {"mph", 5280 * foot / 3600},
              {"kt", 1852.0 / 3600}};
    case Quantity::pressure:
      return {{"Pa"},
              {"hPa", 1e2},
              {"kPa", 1e3},
              {"MPa", 1e6},
              {"bar", 1e5},
              {"mbar", 1e2},
              {"atm", 101325},
              {"torr", 101325.0 / 760},
              {"psi", pound_force / (inch * inch)},
              {"psf", pound_force / square_foot}};
    case Quantity::density:
      return {{"kg/m3"},
              {"g/cm3", 1e3},
              {"lb/ft3", pound / cubic_foot},
              {"lb/in3", pound / (inch * inch * inch)},
              {"slug/ft3", pound_force / foot / cubic_foot}};
    case Quantity::heat_flux:
      return {{"W/m2"}, {"kW/m2", 1e3}, {"MW/m2", 1e6}, {"W/cm2", 1e4}, {"Btu/ft2/s", btu / square_foot}};
    case Quantity::specific_heat:
      return {{"J/kg/K"}, {"kJ/kg/K", 1e3}, {"J/g/K", 1e3}, {"Btu/lb/degF", btu / pound / rankine}};
    case Quantity::conductivity:
      return {{"W/m/K"}, {"W/cm/K", 1e2}, {"Btu/h/ft/degF", btu / 3600 / foot / rankine}};
    case Quantity::heat_transfer_coefficient:
      return {{"W/m2/K"}, {"kW/m2/K", 1e3}, {"Btu/h/ft2/degF", btu / 3600 / square_foot / rankine}};
  }
  return {};
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  text = result.append(text, done);
}

/// Brings the ways of writing one unit together: "W/(m² K)", "W/m^2-K" and "W/m2/K" all give "W/m2K".
std::string canonical(std::string_view spelling) {
  std::string text(spelling);
  for (const auto& [from, to] : {std::pair{"°", "deg"}, {"²", "2"}, {"³", "3"}, {"µ", "u"}, {"μ", "u"}, {"·", ""}}) {
    replace_all(text, from, to);
  }
  const auto first_slash = text.find('/');
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool divides = i > first_slash && std::string_view("/-*.").find(text[i]) != std::string_view::npos;
    if (!divides && std::string_view(" ^()").find(text[i]) == std::string_view::npos) result += text[i];
  }
  return result;
}

/// Letter case is free, except where it is all that tells milli from mega.
bool same_unit(const std::string& typed, const std::string& known) {
  const bool has_m_prefix = known.starts_with("MPa") || known.starts_with("MW") || typed == "Mm";
  return has_m_prefix ? typed[0] == known[0] && lower_case(typed) == lower_case(known)
                      : lower_case(typed) == lower_case(known);
}

}  // namespace

double parse_quantity(std::string_view text, Quantity quantity) {
  std::string spaced(text);
  for (const char* space : {"\u00A0", "\u202F", "\u2009"}) replace_all(spaced, space, " ");
  replace_all(spaced, "\u2212", "-");
  std::string_view rest = spaced;
  const auto number = take_number(rest);
  if (!number) throw std::invalid_argument(fmt::format("'{}' is not a finite number; write one such as 1.5", text));

  const std::string typed = canonical(trimmed(rest));
  const auto units = units_of(quantity);
  std::vector<std::string> names;
  for (const Unit& unit : units) {
    if (typed.empty() || same_unit(typed, canonical(unit.name))) {
      const double value = (*number + unit.offset) * unit.factor;
      if (!std::isfinite(value))
        throw std::invalid_argument(fmt::format("'{}' is too large; check its exponent", text));
      return value;
    }
    names.push_back(unit.name);
  }
  if (std::string_view(",'_.0123456789").find(typed[0]) != std::string_view::npos) {
    throw std::invalid_argument(fmt::format("'{}' is ambiguous; use a decimal point and no thousands separator", text));
  }
  if (quantity == Quantity::number)
    throw std::invalid_argument(fmt::format("'{}' must be a plain number, with no unit", text));
  throw std::invalid_argument(fmt::format("the unit '{}' does not fit; use one of: {}", trimmed(rest), joined(names)));
}

}  // namespace aeroheat
