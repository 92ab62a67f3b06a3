#include "flight/recorder.hpp"

#include <fmt/core.h>

#include <limits>

#include "heating/validity.hpp"

namespace aeroheat {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

void raise(Peak& peak, const Peak& candidate) {
  if (candidate.value > peak.value) peak = candidate;
}

WallValues interpolate(const SurfacePoint& point, const std::vector<NodeResult>& nodes) {
  WallValues values;
  for (const WallField& field : wall_fields)
    values.*field.value = point.interpolate([&](int node) { return nodes[node].values.*field.value; });
  return values;
}

}  // namespace

Recorder::Recorder(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, const WallGrid& grid,
                   const Exposure& exposure)
    : communicator_(communicator),
      setup_(setup),
      vehicle_(vehicle),
      grid_(grid),
      exposure_(exposure),
      own_(exposure.own_nodes()),
      total_area_(std::accumulate(vehicle.surface.areas.begin(), vehicle.surface.areas.end(), 0.0)) {
  const Peak none{-infinity};
  results_.peaks = {none, none, none, none};
  results_.layers.assign(grid.layers.size(), {{infinity}, none});
  results_.doubts.resize(doubt_descriptions.size());
}

double Recorder::heat_flux(const WallView& wall, int own_node) const {
  return setup_.wall.model == WallModel::adiabatic
             ? 0
             : exposure_.loads()[own_node].flux(wall.states[own_node].temperatures.front());
}

NodeResult Recorder::result_at(const WallView& wall, int own_node) const {
  const auto& [edge, velocity, wall_gas, layer, response, intermittency, radiative_flux, doubts] =
      exposure_.heating()[own_node];
  const std::vector<double>& temperatures = wall.states[own_node].temperatures;
  return {{.pressure = edge.gas.pressure,
           .heat_flux = heat_flux(wall, own_node),
           .wall_temperature = temperatures.front(),
           .back_temperature = temperatures.back(),
           .recovery_temperature = setup_.air.at_enthalpy(edge.gas.pressure, layer.film.recovery_enthalpy).temperature,
           .heat_load = wall.totals[own_node].heating,
           .film_coefficient = layer.film.coefficient,
           .shear_stress = layer.shear_stress,
           .skin_friction = layer.shear_stress / std::max(exposure_.state().stream.dynamic_pressure(),
                                                          exposure_.state().section.dynamic_pressure()),
           .momentum_thickness = layer.momentum_thickness,
           .edge_mach = edge.mach(),
           .edge_temperature = edge.gas.temperature,
           .edge_density = edge.gas.density,
           .edge_speed = edge.speed,
           .intermittency = intermittency,
           .radiative_heat_flux = radiative_flux},
          velocity,
          setup_.prescribed ? 0 : doubts};
}

void Recorder::observe(const WallView& wall) {
  const double time = exposure_.state().time;
  communicator_.together([&] {
    for (int i = 0; i < own_.size; ++i) {
      const Vec3& position = vehicle_.surface.nodes[own_.first + i];
      const std::vector<double>& temperatures = wall.states[i].temperatures;
      const BoundaryLayer& layer = exposure_.heating()[i].layer;
      if (!std::isfinite(heat_flux(wall, i) + temperatures.front() + temperatures.back() + layer.film.coefficient +
                         layer.shear_stress + layer.momentum_thickness)) {
        throw RunError(fmt::format("the heating is not finite at {} and {:.6g} s; look at the wall's mesh there",
                                   describe_position(position), time));
      }
      raise(results_.peaks.heat_flux, {heat_flux(wall, i), time, position});
      raise(results_.peaks.wall_temperature, {temperatures.front(), time, position});
      raise(results_.peaks.back_temperature, {temperatures.back(), time, position});
      raise(results_.peaks.heat_load, {wall.totals[i].heating, time, position});
      for (int k = 0; k < count(grid_.layers); ++k) {
        const auto [low, high] = std::minmax_element(temperatures.begin() + grid_.layers[k].first_point,
                                                     temperatures.begin() + grid_.layers[k].last_point + 1);
        raise(results_.layers[k].hottest, {*high, time, position});
        if (*low < results_.layers[k].coldest.value) results_.layers[k].coldest = {*low, time, position};
      }
    }
  });
  if (!setup_.prescribed) observe_doubts(wall);
}

void Recorder::observe_doubts(const WallView& wall) {
  struct Tally {
    double area = 0;
    Peak most_heated{-infinity};
  };
  std::vector<Tally> tallies(doubt_descriptions.size());
  double doubtful_area = 0;
  for (int i = 0; i < own_.size; ++i) {
    const unsigned doubts = exposure_.heating()[i].doubts;
    if (doubts == 0) continue;
    const double area = vehicle_.surface.areas[own_.first + i];
    doubtful_area += area;
    for (int k = 0; k < count(tallies); ++k) {
      if ((doubts & doubt_descriptions.at(k).flag) == 0) continue;
      tallies[k].area += area;
      raise(tallies[k].most_heated, {heat_flux(wall, i), 0, vehicle_.surface.nodes[own_.first + i]});
    }
  }
  results_.doubtful_area_share = std::max(results_.doubtful_area_share, communicator_.sum(doubtful_area) / total_area_);

  const std::vector<Tally> all = communicator_.gather_to_all(tallies);
  for (int k = 0; k < count(tallies); ++k) {
    Tally sum;
    for (int i = k; i < count(all); i += count(tallies)) {
      sum.area += all[i].area;
      raise(sum.most_heated, all[i].most_heated);
    }
    if (sum.area == 0) continue;
    DoubtRecord& record = results_.doubts[k];
    record.last_time = exposure_.state().time;
    if (record.area_share == 0) record.first_time = record.last_time;
    if (sum.area / total_area_ > record.area_share)
      record = {sum.area / total_area_, record.first_time, record.last_time, sum.most_heated.position};
  }
}

void Recorder::add_row(const WallView& wall, bool keep_snapshot) {
  std::vector<NodeResult> nodes(own_.size);
  for (int i = 0; i < own_.size; ++i) nodes[i] = result_at(wall, i);
  nodes = communicator_.gather_to_root(nodes);
  if (!communicator_.is_root()) return;

  const auto highest = [&](double WallValues::*field) {
    return std::ranges::max_element(nodes, {}, [&](const NodeResult& node) { return node.values.*field; })->values.*
           field;
  };
  HistoryRow row{exposure_.state(), highest(&WallValues::heat_flux), highest(&WallValues::wall_temperature),
                 highest(&WallValues::back_temperature)};
  for (const SurfacePoint& probe : vehicle_.probes) row.probes.push_back(interpolate(probe, nodes));
  results_.history.push_back(std::move(row));
  if (keep_snapshot) results_.snapshots.push_back({exposure_.state().time, std::move(nodes)});
}

MarchResults Recorder::finish() && {
  Peaks& peaks = results_.peaks;
  for (Peak* peak : {&peaks.heat_flux, &peaks.wall_temperature, &peaks.back_temperature, &peaks.heat_load})
    *peak = communicator_.best(*peak, &Peak::value);
  for (LayerExtremes& layer : results_.layers) {
    layer = {communicator_.best(layer.coldest, [](const Peak& peak) { return -peak.value; }),
             communicator_.best(layer.hottest, &Peak::value)};
  }
  results_.forces = pressure_forces(vehicle_.surface, vehicle_.reference, exposure_.state().section, exposure_.flow());
  if (const auto& point = exposure_.flow().stagnation; point && communicator_.is_root()) {
    results_.stagnation = {
        *point,
        interpolate(nearest_point(vehicle_.surface, point->position), results_.snapshots.back().nodes).heat_flux};
  }
  return std::move(results_);
}

}  // namespace aeroheat
