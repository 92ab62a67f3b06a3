#include "heating/edge/base_flow.hpp"
#include "heating/laws/catalysis.hpp"
#include "heating/laws/extremes.hpp"
#include "heating/laws/shock_radiation.hpp"
#include "heating/layer/spikes.hpp"
#include "heating/steps/steps.hpp"
#include "heating/validity.hpp"

namespace aeroheat {
namespace {

/// With the logarithm of the coefficient, which a sharp corner does not swamp.
std::vector<RimLayer> rim_layers(const HeatedWall& wall, const std::vector<Base>& bases, const NodeHeatings& nodes) {
  std::vector<RimLayer> sums(bases.size());
  for (int k = 0; k < count(bases); ++k) {
    for (const auto& [index, share] : bases[k].rim) {
      if (!wall.own.contains(index)) continue;
      const NodeHeating& node = nodes[index - wall.own.first];
      sums[k].film.coefficient += share * std::log(std::max(node.layer.film.coefficient, 1e-30));
      sums[k].film.recovery_enthalpy += share * node.layer.film.recovery_enthalpy;
      sums[k].intermittency += share * node.intermittency;
    }
  }
  sums = wall.communicator.gather_to_all(sums);
  std::vector<RimLayer> rims(bases.size());
  for (int i = 0; i < count(sums); ++i) {
    RimLayer& rim = rims[i % count(bases)];
    rim.film.coefficient += sums[i].film.coefficient;
    rim.film.recovery_enthalpy += sums[i].film.recovery_enthalpy;
    rim.intermittency += sums[i].intermittency;
  }
  for (RimLayer& rim : rims) rim.film.coefficient = std::exp(rim.film.coefficient);
  return rims;
}

}  // namespace

void heat_round_edges(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes) {
  for (const auto& [i, flow] : outer.round_edges) {
    NodeHeating& node = nodes[i];
    const GasState gas = wall.air.at_enthalpy(flow.edge.gas.pressure, node.wall.enthalpy);
    const auto atoms = [&, i = i](const GasState& edge, const GasState& at_wall) {
      return recombination_enthalpy(edge, at_wall, node.layer.film, wall.finishes[i].catalysis, node.intermittency);
    };
    node.layer = layer_on(flow, wall.air, gas, node.intermittency);
    node.layer.film.recovery_enthalpy += atoms(flow.edge.gas, gas) - atoms(node.edge.gas, node.wall);
    node.doubts &= ~(doubt::sharp_edge | doubt::separation | doubt::converging);
  }
  for (const int i : outer.beside_round_edges) nodes[i].doubts &= ~doubt::sharp_edge;
}

void heat_bases(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes) {
  if (outer.bases.empty()) return;
  const std::vector<RimLayer> rims = rim_layers(wall, outer.bases, nodes);
  for (int k = 0; k < count(rims); ++k) {
    const Base& base = outer.bases[k];
    const Film separated = base_film(rims[k], base.pressure_ratio, outer.stream);
    for (int i = 0; i < count(base.nodes); ++i) {
      if (!wall.own.contains(base.nodes[i])) continue;
      NodeHeating& node = nodes[base.nodes[i] - wall.own.first];
      const BaseShares shares(dot(wall.surface.shapes[base.nodes[i]].normal, outer.stream.direction),
                              base.least_lees[i]);
      for (Film* film : {&node.layer.film, &node.response}) {
        *film = {shares.of(film->coefficient, separated.coefficient),
                 mix(film->recovery_enthalpy, separated.recovery_enthalpy, shares.outright)};
      }
      if (shares.outright == 1) node.doubts &= ~doubt::unsteady;
      node.layer.shear_stress *= 1 - shares.outright;
    }
  }
}

void add_corrections(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes) {
  const FreeStream& stream = outer.stream;
  const double knudsen = knudsen_number(stream.gas, wall.length);
  const RadiationLaw* law = wall.spec.shock_radiation && outer.stagnation ? radiation_law(wall.air.mixture()) : nullptr;
  const double radiation = law != nullptr ? law->flux(outer.nose_radius, stream.gas.density, stream.speed) : 0;
  for (int i = 0; i < wall.own.size; ++i) {
    NodeHeating& node = nodes[i];
    const Film plain = node.layer.film;
    if ((node.doubts & doubt::base) != 0)  // They go without saying.
      node.doubts &= ~(doubt::separation | doubt::converging | doubt::corner);
    Film film = plain;
    film.recovery_enthalpy +=
        recombination_enthalpy(node.edge.gas, node.wall, film, wall.finishes[i].catalysis, node.intermittency);
    node.layer.film = bridged(film, stream, -dot(wall.shape(i).normal, stream.direction), knudsen);
    node.layer.shear_stress *= node.layer.film.coefficient / film.coefficient;
    node.layer.film.coefficient *= wall.finishes[i].factor;

    // The exact tier's own slope takes the same corrections, as a factor and a shift of the flux.
    const Film exact = is_exact(wall.spec.method) ? node.response : plain;
    const double shift =
        (node.layer.film.recovery_enthalpy - plain.recovery_enthalpy) * plain.coefficient / exact.coefficient;
    node.response = {exact.coefficient * node.layer.film.coefficient / plain.coefficient,
                     exact.recovery_enthalpy + shift};
    node.radiative_flux =
        radiation > 0 ? radiation * std::pow(std::min(1.0, node.edge.gas.pressure / stream.pitot.pressure), 1.5) : 0;
  }
}

void flag_spikes(const HeatedWall& wall, const OuterFlow& outer, NodeHeatings& nodes) {
  if (dimension(wall.surface.space) == 2) return;
  const std::vector<double> films =
      wall.from_all([&](int i) { return nodes[i].layer.film.coefficient / wall.finishes[i].factor; });
  for (int i = 0; i < wall.own.size; ++i) {
    // A sharp edge is a spike by its nature, and says so. A round one that was too small to mesh needs no mesh.
    if ((nodes[i].doubts & (doubt::sharp_edge | doubt::base)) == 0 && is_spike(wall.stencil, films, wall.own.first + i))
      nodes[i].doubts |= doubt::unresolved;
  }
  for (const auto& [i, flow] : outer.round_edges) nodes[i].doubts &= ~doubt::unresolved;
}

}  // namespace aeroheat
