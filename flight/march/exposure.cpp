#include "flight/march/exposure.hpp"

#include "heating/validity.hpp"

namespace aeroheat {
namespace {

constexpr double holding_coefficient = 1e9;  // W/(m^2 K); it holds a face within 0.1 K under 100 MW/m^2
constexpr double holding_delay = 1e-4;       // of the flight, since a step in temperature would take an endless flux
// Of the blowing correction (Chen and Milos, J. Spacecraft and Rockets 36, 1999).
constexpr double laminar_blowing = 0.5;
constexpr double turbulent_blowing = 0.4;

}  // namespace

Exposure::Exposure(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, FlightFlow& flight_flow,
                   std::span<const ColumnSpec> columns)
    : communicator_(communicator),
      columns_(columns),
      setup_(setup),
      vehicle_(vehicle),
      flight_flow_(flight_flow),
      heating_(communicator, vehicle.surface, vehicle.stencil, setup.air, setup.heating),
      forces_(vehicle.surface, vehicle.reference, own_nodes()),
      datum_(setup.air.datum()),
      loads_(heating_.own_nodes().size) {
  for (int i = 0; i < count(loads_); ++i) {
    zones_.push_back(&setup.zone(columns[own_nodes().first + i].zone));
    if (zones_.back() != &setup.wall) heating_.set_finish(i, zones_.back()->finish);
  }
}

void Exposure::reshape(const RecedingOutline& outline) {
  receded_ = std::make_unique<RecededHeating>(communicator_, setup_, vehicle_, outline, columns_);
  has_flow_ = false;
}

Forces Exposure::forces() const {
  return receded_ ? receded_->forces(state_.section) : forces_(communicator_, state_.section, heating());
}

void Exposure::prescribe(int own_node, double temperature, double factor, SurfaceLoad& load) const {
  const PrescribedHeating& given = *setup_.prescribed;
  const Zone& zone = *zones_[own_node];
  const double time = state_.time;
  if (given.pressure) load.pressure = (*given.pressure)(time);
  if (given.wall_temperature) {
    const double delay = zone.model == WallModel::transient ? holding_delay * setup_.trajectory.duration() : 0;
    const double share = delay > 0 ? std::min((time - setup_.trajectory.start()) / delay, 1.0) : 1;
    load.heat_transfer_coefficient = holding_coefficient;
    load.driving_temperature = mix(zone.temperature, (*given.wall_temperature)(time), share);
    return;
  }
  const Vec3& normal = vehicle_.surface.shapes[own_nodes().first + own_node].normal;
  const double angle = std::acos(std::clamp(-dot(normal, state_.stream.direction), 0.0, 1.0));
  const double share =
      zone.finish.factor *
      (given.has_lees_distribution ? lees_distribution(angle, std::max(state_.stream.mach(), 1.0)) : 1);
  load.imposed_flux = factor * share * given.heat_flux(time);
  if (!given.film) return;
  const GasState wall = setup_.air.at_temperature(load.pressure, temperature);
  const double drive = given.film->recovery_enthalpy(time) + datum_ - wall.enthalpy;
  const double helping = drive > 0 ? 1 : 1 / factor;
  load.film_coefficient = factor * share * given.film->coefficient(time);
  load.recovery_enthalpy = wall.enthalpy - datum_ + helping * drive;
  load.heat_transfer_coefficient = helping * load.film_coefficient * wall.specific_heat;
  load.driving_temperature = temperature + drive / wall.specific_heat;
}

Film Exposure::film_on(int own_node) const {
  if (!setup_.prescribed || !setup_.prescribed->film) return heating()[own_node].layer.film;
  return {loads_[own_node].film_coefficient, loads_[own_node].recovery_enthalpy + datum_};
}

SurfaceLoad Exposure::load_on(int own_node, double temperature) const {
  const Zone& zone = *zones_[own_node];
  const NodeHeating& node = heating()[own_node];
  const bool is_sized = has_margins_ && zone.sizing;
  const bool is_at_top = is_sized && zone.sizing->is_to_top_of_band;
  const double factor = is_sized ? zone.sizing->heating_factor : 1;
  SurfaceLoad load{.environment_temperature = zone.environment_temperature.value_or(state_.sky_temperature),
                   .pressure = node.edge.gas.pressure};
  if (setup_.prescribed) {
    prescribe(own_node, temperature, factor, load);
    return load;
  }
  const double specific_heat = node.wall.specific_heat;
  load.imposed_flux = (is_at_top ? radiation_band.high : factor) * node.radiative_flux;
  load.heat_transfer_coefficient = node.response.coefficient * specific_heat;
  load.driving_temperature = temperature + (node.response.recovery_enthalpy - node.wall.enthalpy) / specific_heat;
  // A margin must not help air that cools the wall.
  if (load.driving_temperature > temperature) load.heat_transfer_coefficient *= factor;
  double film_margin = factor;
  if (is_at_top) {
    const Band film = film_band_at(own_node);
    film_margin = film.high;
    const double flux = load.convection(temperature);
    load.heat_transfer_coefficient *= flux > 0 ? film.high : film.low;
    load.driving_temperature = temperature + convection_band(film, node, flux).high / load.heat_transfer_coefficient;
  }
  // The film that brings the oxygen keeps its margin, since a jump in it would stall the time steps.
  load.film_coefficient = film_margin * node.layer.film.coefficient;
  load.recovery_enthalpy =
      node.wall.enthalpy - datum_ + load.convection(temperature) / std::max(load.film_coefficient, 1e-300);
  load.blowing_factor = mix(laminar_blowing, turbulent_blowing, node.intermittency);
  if (zone.model == WallModel::adiabatic) {
    // Only the driving temperature counts. Reacting air's specific heat can carry it far past the answer.
    load.heat_transfer_coefficient = 1;
    load.driving_temperature = std::clamp(load.driving_temperature, temperature / 1.5, temperature * 1.5);
  }
  return load;
}

void Exposure::correct() {
  constexpr unsigned interacting = doubt::shock_impingement | doubt::corner;
  constexpr unsigned answered = interacting | doubt::separation | doubt::converging | doubt::unresolved;
  corrected_ = engineering();
  std::vector<double> intermittencies(corrected_.size());
  std::ranges::transform(corrected_, intermittencies.begin(), &NodeHeating::intermittency);
  corrections_ = flight_flow_.correction().at(state_, own_nodes(), intermittencies);
  for (int i = 0; i < count(corrected_); ++i) {
    NodeHeating& node = corrected_[i];
    node.layer.film.coefficient *= corrections_[i].ratio;
    node.response.coefficient *= corrections_[i].ratio;
    // A turbulence model is no better at a shock than the law that it replaces, so there the flags stay.
    const bool is_modelled = node.intermittency > 0.5 && corrections_[i].given_share < 0.5;
    if (corrections_[i].closeness > 0.5) node.doubts &= ~answered | (is_modelled ? interacting : 0);
    node.doubts |= corrections_[i].doubts;
  }
}

Band Exposure::film_band_at(int own_node) const {
  constexpr double given_width = 0.05;  // A user's data come with no error of their own.
  const Band far = receded_ ? receded_->band(own_node) : heating_.band(own_node);
  if (corrections_.empty()) return far;
  const NodeCorrection& correction = corrections_[own_node];
  const Band solved =
      solved_film_band(setup_.heating, zones_[own_node]->finish, corrected_[own_node], correction.error);
  const double given = std::hypot(given_width, correction.error);
  // Away from the sources the ratio itself is in doubt, so the band takes in the engineering value too.
  const auto edge = [&](double Band::*side, double sign) {
    const double near = mix(std::log(solved.*side), sign * given, correction.given_share);
    const double wide = sign * std::max(sign * std::log(far.*side), -sign * std::log(correction.ratio));
    return std::exp(mix(wide, near, correction.closeness));
  };
  // Where a turbulence model and the turbulent law differ, either may be right.
  constexpr double widest_dissent = 3;
  const double modelled = corrected_[own_node].intermittency * (1 - correction.given_share);
  const double dissent = std::pow(std::min(1 / correction.ratio, widest_dissent), modelled);
  return {edge(&Band::low, -1), std::max(edge(&Band::high, 1), dissent)};
}

Band Exposure::band_of(int own_node, double heat_flux) const {
  if (setup_.prescribed || zones_[own_node]->model == WallModel::adiabatic) return {heat_flux, heat_flux};
  const NodeHeating& node = heating()[own_node];
  const Band convection = convection_band(film_band_at(own_node), node, heat_flux - node.radiative_flux);
  return {convection.low + radiation_band.low * node.radiative_flux,
          convection.high + radiation_band.high * node.radiative_flux};
}

SurfaceLoad Exposure::soak_load_on(int own_node) const {
  // A zone that stores no heat has no temperature unless something ties it to the air's.
  return {.heat_transfer_coefficient = zones_[own_node]->model == WallModel::transient ? 0.0 : 1e-3,
          .driving_temperature = state_.sky_temperature,
          .environment_temperature = loads_[own_node].environment_temperature,
          .pressure = state_.ambient.pressure};
}

const std::vector<SurfaceLoad>& Exposure::update(double time, std::span<const double> wall_temperatures) {
  if (has_ended_) {
    state_.time = time;
    for (int i = 0; i < count(loads_); ++i) loads_[i] = soak_load_on(i);
    return loads_;
  }
  if (!has_flow_ || (time != state_.time && !setup_.trajectory.is_steady())) {
    state_ = setup_.trajectory.at(time);
    if (receded_) {
      stagnation_ = receded_->set_flow(state_);
    } else {
      const SurfaceFlow flow = flight_flow_.at(state_);
      heating_.set_flow(state_.section, flow, state_.spanwise_speed);
      stagnation_ = flow.stagnation;
    }
    has_flow_ = true;
  }
  state_.time = time;
  receded_ ? receded_->evaluate(wall_temperatures) : heating_.evaluate(wall_temperatures);
  if (!flight_flow_.correction().empty()) correct();
  for (int i = 0; i < count(loads_); ++i)
    loads_[i] = load_on(i, setup_.prescribed ? wall_temperatures[i] : heating()[i].wall.temperature);
  return loads_;
}

}  // namespace aeroheat
