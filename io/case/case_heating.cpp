#include <fmt/format.h>

#include "gas/mixture.hpp"
#include "io/case/case_sections.hpp"
#include "io/case/material_properties.hpp"

namespace aeroheat {
namespace {

bool is_sphere(const VehicleSpec& vehicle) {
  const auto* body = std::get_if<Body>(&vehicle.geometry);
  if (body == nullptr || !body->revolved || body->meridian.is_sharp()) return false;
  return body->meridian.arcs().size() == 1 && body->meridian.nose().curvature > 0;
}

const Names prescribed_keys{"heat_flux",        "distribution", "film_coefficient", "recovery_enthalpy_298",
                            "wall_temperature", "pressure"};

/// A number, or rows of a time and a value. A time that is given twice is a step.
Table read_in_time(const CaseValue& entry, Quantity quantity, const Bounds& bounds, const Trajectory& flight) {
  if (!entry.is_list()) return Table(entry.quantity(quantity, bounds));
  if (flight.duration() == 0) entry.fail("a table in time needs a flight with a 'duration'; add one, or give a number");
  const std::vector<Table::Point> points = read_rows_in_time(entry, quantity, bounds, 1e-6 * flight.duration());
  if (points.size() > 1 && (points.front().x >= flight.end() || points.back().x <= flight.start())) {
    entry.fail(fmt::format("its times lie outside the flight, which runs from {:.6g} to {:.6g} s; shift them",
                           flight.start(), flight.end()));
  }
  return Table(points);
}

PrescribedHeating read_prescribed(const CaseValue& section, const CaseValue& method, const Case& setup) {
  for (const char* key :
       {"regime", "transition", "catalysis", "formula", "shock_radiation", "entropy_swallowing", "roughness"})
    section.forbid(key, "has no effect on a prescribed heat flux");
  const auto in_time = [&](const CaseValue& entry, Quantity quantity, const Bounds& bounds) {
    return read_in_time(entry, quantity, bounds, setup.trajectory);
  };
  PrescribedHeating heating;
  if (const CaseValue* pressure = section.find("pressure"))
    heating.pressure = in_time(*pressure, Quantity::pressure, {1e-3, 1e8, "between 0.001 and 1e8 Pa"});
  if (const CaseValue* held = section.find("wall_temperature")) {
    for (const char* key : {"heat_flux", "distribution", "film_coefficient", "recovery_enthalpy_298"})
      section.forbid(key, "cannot go with 'wall_temperature'");
    if (setup.wall.model == WallModel::isothermal)
      held->fail("an isothermal wall has its own 'temperature'; choose another 'wall.model'");
    heating.wall_temperature = in_time(*held, Quantity::temperature, wall_temperature_bounds);
  } else if (section.find("film_coefficient") != nullptr || section.find("recovery_enthalpy_298") != nullptr) {
    const double coldest = std::floor(setup.air.mixture().formation_enthalpy() / 1e4) * 1e4 - 2.5e5;
    heating.film = {in_time(section.require("film_coefficient", "0.3"), Quantity::mass_flux,
                            {0, 1e3, "between 0 and 1000 kg/m2/s"}),
                    in_time(section.require("recovery_enthalpy_298", "15 MJ/kg"), Quantity::specific_energy,
                            {coldest, 2e8, fmt::format("between {:g} and 200 MJ/kg", coldest / 1e6)})};
  }
  const bool needs_flux = !heating.film && !heating.wall_temperature;
  if (const CaseValue* flux = needs_flux ? &section.require("heat_flux", "50 kW/m2") : section.find("heat_flux"))
    heating.heat_flux = in_time(*flux, Quantity::heat_flux, {0, 1e10, "between 0 and 1e10 W/m2"});
  if (const CaseValue* distribution = section.find("distribution")) {
    heating.has_lees_distribution = distribution->word({"uniform", "lees"}) == 1;
    if (heating.has_lees_distribution && !is_sphere(setup.vehicle))
      distribution->fail("Lees' distribution is for 'shape: sphere'; use 'uniform'");
  }
  const WallSpec& wall = setup.wall;
  if (wall.model == WallModel::adiabatic)
    method.fail("an adiabatic wall cannot take a prescribed heat flux; choose another 'wall.model'");
  if (needs_flux && wall.model == WallModel::steady && wall.emissivity == 0 && wall.back.is_adiabatic() &&
      !wall.lateral_conduction) {
    method.fail(
        "a steady wall that loses no heat cannot take a prescribed heat flux; give it an 'emissivity' or a 'back' "
        "condition");
  }
  return heating;
}

Transition read_transition(const CaseValue& entry) {
  entry.with_keys({"x", "length", "re_theta_over_mach", "crossflow", "attachment_line", "roughness"});
  Transition transition;
  for (const auto& [key, criterion] : {std::pair{"crossflow", &transition.crossflow},
                                       {"attachment_line", &transition.attachment_line},
                                       {"roughness", &transition.roughness}}) {
    const CaseValue* given = entry.find(key);
    if (given == nullptr) continue;
    *criterion = lower_case(given->scalar()) == "none"
                     ? std::numeric_limits<double>::infinity()
                     : given->quantity(Quantity::number, {1, 1e5, "between 1 and 1e5, or 'none'"});
  }
  if (const auto criterion = entry.quantity_of("re_theta_over_mach", Quantity::number, {1, 1e5, "between 1 and 1e5"})) {
    for (const char* key : {"x", "length"}) entry.forbid(key, "cannot go with 're_theta_over_mach'");
    transition.re_theta_over_mach = criterion;
    return transition;
  }
  for (const char* key : {"crossflow", "attachment_line"}) entry.forbid(key, "goes only with 're_theta_over_mach'");
  const double x = transition.x = entry.require("x", "0.4 m").quantity(Quantity::length);
  // Unless it is given, transition takes as long again as the laminar run from a nose at the origin.
  const CaseValue* length = x > 0 ? entry.find("length") : &entry.require("length", "0.2 m");
  transition.length = length != nullptr ? length->quantity(Quantity::length, {1e-6, 1e3, "between 1 um and 1 km"}) : x;
  return transition;
}

}  // namespace

std::optional<FiniteCatalysis> read_catalysis(const CaseValue& entry, const CaseValue* formula) {
  FiniteCatalysis catalysis;
  if (entry.is_map()) {
    entry.with_keys({"efficiency", "oxygen", "nitrogen", "formula"});
    if (formula != nullptr) entry.forbid("formula", "is given twice");
    if (formula == nullptr) formula = entry.find("formula");
    if (const auto efficiency = entry.quantity_of("efficiency", Quantity::number, {0, 1, "between 0 and 1"})) {
      for (const char* key : {"oxygen", "nitrogen"}) entry.forbid(key, "cannot go with 'efficiency'");
      catalysis.efficiency = *efficiency;
    } else {
      const Bounds rates{0, 1e9, "zero or positive"};
      catalysis.oxygen_rate = entry.require("oxygen", "1 m/s").quantity(Quantity::speed, rates);
      catalysis.nitrogen_rate = entry.require("nitrogen", "1 m/s").quantity(Quantity::speed, rates);
    }
  }
  if (formula != nullptr) catalysis.formula = formula->choice<CatalysisFormula>({"goulard", "ji_wang"});
  if (!entry.is_map() && entry.word({"full", "none"}) == 0) return std::nullopt;
  return catalysis;
}

std::vector<Table::Point> read_rows_in_time(const CaseValue& entry, Quantity quantity, const Bounds& bounds,
                                            double shortest_step) {
  std::vector<Table::Point> points;
  double last_time = -std::numeric_limits<double>::infinity();
  for (const CaseValue& row : entry.items()) {
    const double time = row.items(2)[0].quantity(Quantity::time, {-1e9, 1e9, "within 1e9 s of zero"});
    if (time < last_time) row.fail("times must rise; reorder the rows or remove this one");
    last_time = time;
    const double earliest = points.empty() ? time : points.back().x + shortest_step + 1e-14 * std::abs(time);
    points.push_back({std::max(time, earliest), row.items(2)[1].quantity(quantity, bounds)});
  }
  return points;
}

void read_surface_keys(const CaseValue& entry, Finish& finish) {
  finish.roughness =
      entry.quantity_of("roughness", Quantity::length, {0, 0.02, "between 0 and 20 mm (a bare number is in metres)"})
          .value_or(finish.roughness);
  finish.factor =
      entry.quantity_of("factor", Quantity::number, {0.01, 100, "between 0.01 and 100"}).value_or(finish.factor);
}

void read_heating(const CaseValue& section, Case& setup) {
  section.with_keys(concatenated({"method", "regime", "transition", "catalysis", "formula", "shock_radiation",
                                  "entropy_swallowing", "roughness", "factor", "references"},
                                 prescribed_keys));
  HeatingSpec& heating = setup.heating;
  read_surface_keys(section, heating.finish);
  if (const CaseValue* method = section.find("method")) {
    const Names names{"reference_enthalpy", "reference_temperature", "modified_reference_enthalpy",
                      "similarity",         "boundary_layer",        "prescribed"};
    if (method->word(names) == count(names) - 1) {
      setup.prescribed = read_prescribed(section, *method, setup);
      return;
    }
    heating.method = method->choice<HeatingMethod>(names);
    setup.heating_where = method->location();
    if (!setup.air.is_air() && !is_full(heating.method) && !is_exact(heating.method))
      method->fail(
          "this method holds constants of air; in another gas use reference_enthalpy, similarity or boundary_layer");
  }
  for (const std::string& key : prescribed_keys) section.forbid(key, "goes only with 'method: prescribed'");

  if (const CaseValue* regime = section.find("regime")) {
    heating.regime = regime->choice<Regime>({"laminar", "turbulent", "transitional"});
    if (heating.regime != Regime::laminar && heating.method != HeatingMethod::reference_enthalpy &&
        heating.method != HeatingMethod::boundary_layer) {
      regime->fail(
          "this method is for laminar layers; the methods that can serve are reference_enthalpy and boundary_layer");
    }
  }
  if (heating.regime == Regime::transitional) {
    const CaseValue& transition = section.require("transition", "{re_theta_over_mach: 150}");
    heating.transition = read_transition(transition);
    setup.transition_where = transition.location();
  } else {
    section.forbid("transition", "goes only with 'regime: transitional'");
  }
  if (const CaseValue* catalysis = section.find("catalysis")) {
    heating.finish.catalysis = read_catalysis(*catalysis, section.find("formula"));
  } else {
    section.forbid("formula", "goes only with 'catalysis'");
  }
  if (const CaseValue* swallowing = section.find("entropy_swallowing")) {
    heating.entropy_swallowing = swallowing->boolean();
    if (heating.entropy_swallowing && is_exact(heating.method))
      swallowing->fail("this method does not swallow entropy; reference_enthalpy does");
  }
  if (const CaseValue* radiation = section.find("shock_radiation")) {
    heating.shock_radiation = radiation->boolean();
    if (heating.shock_radiation && setup.wall.model == WallModel::adiabatic)
      radiation->fail("an adiabatic wall cannot take radiation; choose another 'wall.model'");
  }
}

}  // namespace aeroheat
