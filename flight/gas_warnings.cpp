#include "flight/gas_warnings.hpp"

#include <fmt/format.h>

#include "gas/mixture.hpp"
#include "heating/laws/shock_radiation.hpp"

namespace aeroheat {
namespace {

constexpr double glowing_temperature = 4000;  // K, at the nose; CN and C2 shine from about there
constexpr double glowing_nitrogen_speed = 9e3;
constexpr double infrared_speed = 2500;  // m/s; below it the layer's CO2 is too cool to matter
constexpr double infrared_size = 2;      // m

/// " between 3 and 9 s", from the first state that meets the condition to the last; nothing if none does.
template <class Predicate>
std::optional<std::string> span_while(const Trajectory& trajectory, Predicate holds) {
  const std::vector<FlightState>& states = trajectory.samples();
  const auto first = std::ranges::find_if(states, holds);
  if (first == states.end()) return std::nullopt;
  const double last = std::find_if(states.rbegin(), states.rend(), holds)->time;
  if (trajectory.is_steady() || (first == states.begin() && last == trajectory.end())) return "";
  return first->time == last ? fmt::format(" at {:.4g} s", last)
                             : fmt::format(" between {:.4g} and {:.4g} s", first->time, last);
}

std::string plain_exponent(double value) {
  std::string text = fmt::format("{:.1e}", value);
  return text.erase(text.size() - 2, text[text.size() - 2] == '0' ? 1 : 0);
}

void warn_of_lawless_gas(const Case& setup, std::vector<std::string>& warnings) {
  const GasMixture& gas = setup.air.mixture();
  const bool has_carbon = gas.elements()[element::carbon] > 0;
  const auto span = span_while(setup.trajectory, [&](const FlightState& state) {
    return has_carbon ? state.section.pitot.temperature > glowing_temperature
                      : state.section.speed > glowing_nitrogen_speed;
  });
  if (!span && !setup.heating.shock_radiation) return;
  warnings.push_back(fmt::format(
      "there is no correlation for shock-layer radiation in this gas ({}), so it is left out{}", gas.description(),
      !span ? ""
            : fmt::format(", though it matters{}; {}allow for it with 'heating.factor'", *span,
                          gas.cold_fraction("CH4") > 0
                              ? "at Titan the radiation of CN can equal the convective heating, so "
                              : "")));
}

}  // namespace

void warn_of_radiation(const Case& setup, const Vehicle& vehicle, std::vector<std::string>& warnings) {
  if (setup.prescribed) return;
  const RadiationLaw* law = radiation_law(setup.air.mixture());
  if (law == nullptr) return warn_of_lawless_gas(setup, warnings);
  if (setup.heating.shock_radiation) {
    const auto span = span_while(setup.trajectory, [&](const FlightState& state) {
      const FreeStream& stream = state.section;
      return stream.speed > law->faint_speed &&
             !(law->speeds.holds(stream.speed) && law->densities.holds(stream.gas.density));
    });
    if (span) {
      warnings.push_back(fmt::format(
          "the flight is outside {}'s {:.3g} to {:.3g} km/s and {} to {} kg/m3{}; the radiation is extrapolated",
          law->authors, law->speeds.low / 1e3, law->speeds.high / 1e3, plain_exponent(law->densities.low),
          plain_exponent(law->densities.high), *span));
    }
  } else if (const auto span = span_while(setup.trajectory, [&](const FlightState& state) {
               return state.section.speed > law->notable_speed;
             })) {
    warnings.push_back(fmt::format(
        "the speed passes {:.3g} km/s{}; the shock layer radiates, which needs 'heating.shock_radiation: true'",
        law->notable_speed / 1e3, *span));
  }
  const Box box = bounding_box(vehicle.surface.nodes);
  const double width = vehicle.surface.space == Space::axisymmetric ? 2 * box.high.z : box.high.z - box.low.z;
  if (setup.air.mixture().cold_fraction("CO2") > 0.5 && width > infrared_size &&
      span_while(setup.trajectory, [](const FlightState& state) { return state.section.speed > infrared_speed; })) {
    warnings.emplace_back(
        "the infrared radiation of hot CO2 has no correlation here and is left out; on a vehicle this large it adds to "
        "the heating late in the pulse, and can exceed the convective heating of the afterbody");
  }
}

void warn_of_radiating_nose(const Case& setup, const MarchResults& results, std::vector<std::string>& warnings) {
  const RadiationLaw* law = radiation_law(setup.air.mixture());
  if (!setup.heating.shock_radiation || results.history.empty() || law == nullptr) return;
  const double radius =
      results.stagnation ? effective_nose_radius(results.history.back().state.section, results.stagnation->point) : 0;
  if (law->radii.holds(radius)) return;
  warnings.push_back(
      fmt::format("the effective nose radius of {:.3g} m is outside {}'s {:.3g} to {:.3g} m; the radiation is {}",
                  radius, law->authors, law->radii.low, law->radii.high, results.stagnation ? "extrapolated" : "nil"));
}

void warn_of_atmosphere(const Case& setup, std::vector<std::string>& warnings) {
  const std::vector<AtmosphereLevel>& levels = setup.planet.atmosphere.own_levels();
  if (levels.empty()) return;
  const auto heating = [](const FlightState& state) {
    return rough_heating(state.stream.gas.density, state.stream.speed);
  };
  const double peak = heating(std::ranges::max(setup.trajectory.samples(), {}, heating));
  const auto span = span_while(setup.trajectory, [&](const FlightState& state) {
    return state.altitude && (*state.altitude < levels.front().altitude - 1 ||
                              (*state.altitude > levels.back().altitude + 1 && heating(state) > 0.02 * peak));
  });
  if (!span) return;
  warnings.push_back(fmt::format(
      "the flight leaves the table of 'flight.atmosphere', which runs from {:.4g} to {:.4g} km{}; the planet's own "
      "atmosphere stands in there, scaled to meet it",
      levels.front().altitude / 1e3, levels.back().altitude / 1e3, span->empty() ? "" : "," + *span));
}

}  // namespace aeroheat
