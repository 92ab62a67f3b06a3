#include "heating/band.hpp"

#include "heating/validity.hpp"

namespace aeroheat {
namespace {

/// Most gains are 1 at most nodes.
double log_of_gain(double gain) { return gain == 1 ? 0 : std::log(gain); }

/// Widths below and above, in the logarithm. Causes that are independent add as squares.
class Widths {
 public:
  void add(double below, double above) {
    below_ += square(below);
    above_ += square(above);
  }
  void add(double both) { add(both, both); }
  void add(const Band& factors) { add(log_of_gain(factors.low), log_of_gain(factors.high)); }
  Band band() const { return {std::exp(-std::sqrt(below_)), std::exp(std::sqrt(above_))}; }

 private:
  double below_ = 0;
  double above_ = 0;
};

/// Judgements, not calibrations: no data at hand hold these places.
constexpr auto flag_bands = std::to_array<std::pair<unsigned, Band>>({{doubt::sharp_edge, {0.5, 2}},
                                                                      {doubt::separation, {0.6, 1.3}},
                                                                      {doubt::converging, {0.5, 1.8}},
                                                                      {doubt::rarefied, {0.75, 1.25}},
                                                                      {doubt::base, {0.4, 2.5}},
                                                                      {doubt::unsteady, {0.7, 1.5}},
                                                                      {doubt::shaded, {0.5, 3}},
                                                                      {doubt::unresolved, {0.6, 1.7}}});

void add_laminar_widths(const NodeHeating& node, double share, Widths& widths) {
  widths.add(share * 0.05);
  widths.add(share * 0.25 * std::log(node.displacement));
  widths.add(share * 0.2 * std::log(node.history_gain));
  widths.add(share * 0.6 * (node.vorticity_gain - 1));
  widths.add(share * 0.2 * node.crossflow.log_growth);
  widths.add(share * 0.3 * node.crossflow.angle);
}

/// Those that no solution of the flow removes.
void add_common_widths(const NodeHeating& node, const Finish& finish, Widths& widths) {
  widths.add(1.2 * node.intermittency * (1 - node.intermittency));
  widths.add(0.5 * log_of_gain(node.roughness_gain));
  // Chemistry that lags, and the collision data.
  const double reacting = smoothstep(node.edge.total_enthalpy(), 3e6, 15e6);
  widths.add(0.12 * reacting, 0.2 * reacting);
  if (finish.catalysis) widths.add(0.3 * reacting);
  for (const auto& [flag, band] : flag_bands) {
    if ((node.doubts & flag) != 0) widths.add(band);
  }
}

/// Tunnels turn a layer from Re_theta / M = 100, and flight may not until 400.
double possible_transition(const HeatingSpec& spec, const NodeHeating& node, double roughness) {
  const double ripeness = smoothstep(node.instability(roughness).share_of(Transition{}, 150), 2.0 / 3, 1.6);
  if (ripeness == 0 || node.intermittency > 0.99) return 1;
  const double excess = 1.15 * turbulent_excess(node.edge, node.reference, node.growth);
  const double as_given = mix(1.0, excess, node.intermittency);
  // Where the case gives the place, it is trusted up to there.
  const bool is_given = spec.regime == Regime::transitional && !spec.transition.re_theta_over_mach;
  return mix(1.0, excess / as_given, is_given ? 0 : ripeness);
}

}  // namespace

Band film_band(const HeatedWall& wall, const OuterFlow& outer, const NodeHeating& node, int own_node) {
  Widths widths;
  const double turbulent = node.intermittency;
  add_laminar_widths(node, 1 - turbulent, widths);
  widths.add(0.15 * turbulent, 0.18 * turbulent);
  widths.add(mix(0.2, 0.45, turbulent) * log_of_gain(node.speed_gain));
  widths.add(outer.uncertainty);
  if (!is_full(wall.spec.method)) widths.add(is_exact(wall.spec.method) ? 0.08 : 0.15);
  add_common_widths(node, wall.finishes[own_node], widths);
  // Shocks that cross before a wall send a jet at it (Keyes and Hains, NASA TN D-7139), which no mesh here resolves.
  if (node.edge.gas.pressure > 1.1 * outer.stream.pitot.pressure && node.interaction.pressure_ratio == 1)
    widths.add({0.7, 3});
  widths.add({node.interaction.low, node.interaction.high});
  Band band = widths.band();
  band.high *= possible_transition(wall.spec, node, wall.finishes[own_node].roughness);
  return band;
}

Band solved_film_band(const HeatingSpec& spec, const Finish& finish, const NodeHeating& node, double error) {
  Widths widths;
  widths.add(0.03);
  widths.add(error);
  widths.add(0.15 * node.intermittency);
  // Published models give peaks on one flare from a half to 1.1 times the measured. Laminar bubbles are better known.
  const double interacting = smoothstep(std::log(node.interaction.high / node.interaction.low), 0, 0.5);
  widths.add(interacting * mix(0.2, 0.45, node.intermittency), interacting * mix(0.2, 0.6, node.intermittency));
  add_common_widths(node, finish, widths);
  Band band = widths.band();
  band.high *= possible_transition(spec, node, finish.roughness);
  return band;
}

Band convection_band(const Band& film, const NodeHeating& node, double flux) {
  constexpr double recovery_doubt = 0.01;  // of the edge's kinetic energy
  const double margin = node.layer.film.coefficient * recovery_doubt * 0.5 * square(node.edge.speed);
  const auto [least, most] = std::minmax({film.low * flux, film.high * flux});
  const auto width = [&](double of_film) { return std::sqrt(square(of_film) + square(margin)); };
  return {flux - width(flux - least), flux + width(most - flux)};
}

}  // namespace aeroheat
