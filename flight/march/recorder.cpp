#include "flight/march/recorder.hpp"

#include <fmt/format.h>

#include "flight/setup/zoning.hpp"
#include "heating/validity.hpp"

namespace aeroheat {
namespace {

std::vector<SurfacePoint> zoned_probes(const Case& setup, const Vehicle& vehicle, const WallLayout& layout) {
  std::vector<SurfacePoint> probes;
  for (const SurfacePoint& probe : vehicle.probes)
    probes.push_back(within_zone(setup, vehicle.surface, layout.columns, probe));
  return probes;
}

/// Not where a part is too thin for its last layer.
bool has_back(const ColumnSpec& column) { return !column.lacks_layer(count(column.thicknesses) - 1); }

/// As version 2 of the checkpoint has them, with no `viscous_ratio`.
struct SecondValues {
  std::array<double, 25> numbers;

  WallValues present() const {
    WallValues values;
    for (int field = 0; field < count(numbers); ++field) values.*wall_fields.at(field).value = numbers.at(field);
    return values;
  }
};

struct SecondNode {
  SecondValues values;
  Vec3 edge_velocity;
  unsigned doubts;

  NodeResult present() const { return {values.present(), edge_velocity, doubts}; }
};

template <class Second, class Present>
void load_second_version(StateTransfer& state, const std::string& name, std::vector<Present>& values) {
  std::vector<Second> stored;
  state.on_root(name, stored);
  for (const Second& value : stored) values.push_back(value.present());
}

}  // namespace

Recorder::Recorder(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, const CoupledWall& wall)
    : communicator_(communicator),
      setup_(setup),
      vehicle_(vehicle),
      wall_(wall),
      exposure_(wall.exposure()),
      own_(exposure_.own_nodes()),
      total_area_(std::accumulate(vehicle.surface.areas.begin(), vehicle.surface.areas.end(), 0.0)),
      probes_(communicator, own_, zoned_probes(setup, vehicle, wall.columns().layout())),
      depths_(communicator, setup, vehicle.surface, wall, probes_, results_) {
  results_.peaks = {no_peak, no_peak, no_peak, no_peak};
  results_.doubts.resize(doubt_descriptions.size());
  some_have_backs_ = std::ranges::any_of(wall.columns().layout().columns, has_back);
}

NodeResult Recorder::result_at(int own_node, double recovery_temperature) const {
  const NodeHeating& node = exposure_.heating()[own_node];
  const EdgeState& edge = node.edge;
  const BoundaryLayer& layer = node.layer;
  const GasState& wall_gas = node.wall;
  const double flux = wall_.heat_flux(own_node);
  const Film film = exposure_.film_on(own_node);
  const ColumnReading column = wall_.reading(own_node);
  const Fronts fronts = column.fronts();
  const MassLoss loss = column.local_loss();
  const Band band = exposure_.band_of(own_node, flux);
  const double temperature = wall_.columns().front(wall_.temperatures(), own_node);
  return {{.pressure = exposure_.loads()[own_node].pressure,
           .heat_flux = flux,
           .wall_temperature = temperature,
           .back_temperature = wall_.columns().back(wall_.temperatures(), own_node),
           .recovery_temperature = recovery_temperature,
           .heat_load = wall_.heat_load(own_node),
           .film_coefficient = film.coefficient,
           .shear_stress = layer.shear_stress,
           .skin_friction = layer.shear_stress / std::max(exposure_.state().stream.dynamic_pressure(),
                                                          exposure_.state().section.dynamic_pressure()),
           .momentum_thickness = layer.momentum_thickness,
           .edge_mach = edge.mach(),
           .edge_temperature = edge.gas.temperature,
           .edge_density = edge.gas.density,
           .edge_speed = edge.speed,
           .intermittency = node.intermittency,
           .radiative_heat_flux = node.radiative_flux,
           .recovery_enthalpy = film.recovery_enthalpy,
           .wall_enthalpy = wall_gas.enthalpy + wall_gas.specific_heat * (temperature - wall_gas.temperature),
           .heat_flux_low = band.low,
           .heat_flux_high = band.high,
           .recession = fronts.recession,
           .char_depth = fronts.char_depth,
           .pyrolysis_depth = fronts.pyrolysis_depth,
           .gas_flux = loss.gas,
           .char_flux = loss.solid,
           .viscous_ratio = exposure_.correction_at(own_node)},
          node.velocity,
          setup_.prescribed ? 0 : node.doubts};
}

std::vector<NodeResult> Recorder::own_results() const {
  std::vector<double> pressures(own_.size);
  std::vector<double> enthalpies(own_.size);
  for (int i = 0; i < own_.size; ++i) {
    pressures[i] = exposure_.loads()[i].pressure;
    enthalpies[i] = exposure_.film_on(i).recovery_enthalpy;
  }
  std::vector<GasState> recovered(own_.size);
  setup_.air.at_each({Given::enthalpy, pressures, enthalpies}, recovered);
  std::vector<NodeResult> nodes;
  nodes.reserve(own_.size);
  for (int i = 0; i < own_.size; ++i) nodes.push_back(result_at(i, recovered[i].temperature));
  return nodes;
}

void Recorder::observe() {
  const double time = wall_.time();
  highest_ = {no_peak, no_peak, no_peak, no_peak};
  communicator_.together([&] {
    for (int i = 0; i < own_.size; ++i) {
      const Vec3& position = vehicle_.surface.nodes[own_.first + i];
      const double flux = wall_.heat_flux(i);
      const double front = wall_.columns().front(wall_.temperatures(), i);
      const double back = wall_.columns().back(wall_.temperatures(), i);
      const BoundaryLayer& layer = exposure_.heating()[i].layer;
      if (!std::isfinite(flux + front + back + layer.film.coefficient + layer.shear_stress +
                         layer.momentum_thickness)) {
        throw RunError(fmt::format("the heating is not finite at {} and {:.6g} s; look at the wall's mesh there",
                                   describe_position(position), time));
      }
      raise(highest_.heat_flux, {flux, time, position});
      raise(highest_.wall_temperature, {front, time, position});
      if (!some_have_backs_ || has_back(wall_.columns().layout().columns[own_.first + i]))
        raise(highest_.back_temperature, {back, time, position});
      raise(highest_.heat_load, {wall_.heat_load(i), time, position});
    }
  });
  const std::vector<Peaks> all = communicator_.gather_to_all(std::vector{highest_});
  const double earlier_peak = results_.peaks.wall_temperature.value;
  for (const auto peak : {&Peaks::heat_flux, &Peaks::wall_temperature, &Peaks::back_temperature, &Peaks::heat_load}) {
    highest_.*peak = std::ranges::max(all, {}, [&](const Peaks& peaks) { return (peaks.*peak).value; }).*peak;
    raise(results_.peaks.*peak, highest_.*peak);
  }
  depths_.observe(highest_.wall_temperature.value > earlier_peak);
  if (!setup_.prescribed) observe_doubts();
}

void Recorder::observe_doubts() {
  struct Tally {
    double area = 0;
    Peak most_heated = no_peak;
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
      raise(tallies[k].most_heated, {wall_.heat_flux(i), 0, vehicle_.surface.nodes[own_.first + i]});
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

NodeFields Recorder::nodes_before(int snapshot) const {
  return snapshot > 0 ? results_.snapshots[snapshot - 1].nodes : NodeFields();
}

void Recorder::add_row(bool keep_snapshot) {
  HistoryRow row{exposure_.state(), highest_.heat_flux.value, highest_.wall_temperature.value,
                 highest_.back_temperature.value, exposure_.forces()};
  const std::vector<double> blends = probes_.blend(
      [&](int, int node) {
        const GasState recovered =
            setup_.air.at_enthalpy(exposure_.loads()[node].pressure, exposure_.film_on(node).recovery_enthalpy);
        const WallValues values = result_at(node, recovered.temperature).values;
        std::vector<double> list;
        list.reserve(wall_fields.size());
        for (const WallField& field : wall_fields) list.push_back(values.*field.value);
        return list;
      },
      [](int) { return count(wall_fields); });
  row.probes.resize(blends.size() / wall_fields.size());
  for (int i = 0; i < count(blends); ++i)
    row.probes[i / count(wall_fields)].*wall_fields.at(i % count(wall_fields)).value = blends[i];
  row.interface_temperatures = depths_.interfaces_at_probes();
  row.depth_temperatures = depths_.thermocouples();
  if (communicator_.is_root()) results_.history.push_back(std::move(row));
  if (!keep_snapshot) return;

  Snapshot snapshot{wall_.time(), {communicator_, own_results(), nodes_before(count(results_.snapshots))}};
  depths_.complete(snapshot);
  if (communicator_.is_root()) results_.snapshots.push_back(std::move(snapshot));
}

void Recorder::transfer_history(StateTransfer& state) {
  struct Heading {
    FlightState state;
    double max_heat_flux, max_wall_temperature, max_back_temperature;
    Forces forces;
  };
  std::vector<Heading> headings;
  std::vector<WallValues> probes;
  std::vector<double> interfaces;
  std::vector<double> thermocouples;
  for (const HistoryRow& row : results_.history) {
    headings.push_back({row.state, row.max_heat_flux, row.max_wall_temperature, row.max_back_temperature, row.forces});
    probes.insert(probes.end(), row.probes.begin(), row.probes.end());
    interfaces.insert(interfaces.end(), row.interface_temperatures.begin(), row.interface_temperatures.end());
    thermocouples.insert(thermocouples.end(), row.depth_temperatures.begin(), row.depth_temperatures.end());
  }
  state.on_root("history/rows", headings);
  state.version() == 2 ? load_second_version<SecondValues>(state, "history/probes", probes)
                       : state.on_root("history/probes", probes);
  state.on_root("history/interfaces", interfaces);
  state.on_root("history/thermocouples", thermocouples);
  for (int i = 0; state.is_loading() && i < count(headings); ++i) {
    const auto& [flight, flux, front, back, forces] = headings[i];
    results_.history.push_back({flight, flux, front, back, forces, part_of(probes, i, count(headings)),
                                part_of(interfaces, i, count(headings)), part_of(thermocouples, i, count(headings))});
  }
}

void Recorder::transfer(StateTransfer& state) {
  state.shared("peaks/so_far", results_.peaks);
  state.shared("peaks/latest", highest_);
  state.shared("doubts/records", results_.doubts);
  state.shared("doubts/area_share", results_.doubtful_area_share);
  transfer_history(state);

  std::vector<double> times;
  times.reserve(results_.snapshots.size());
  for (const Snapshot& snapshot : results_.snapshots) times.push_back(snapshot.time);
  communicator_.broadcast(times);
  state.shared("snapshots/times", times);
  Snapshot elsewhere;
  if (communicator_.is_root()) results_.snapshots.resize(times.size());
  for (int i = 0; i < count(times); ++i) {
    Snapshot& snapshot = communicator_.is_root() ? results_.snapshots[i] : elsewhere;
    snapshot.time = times[i];
    const std::string name = fmt::format("snapshots/{}/nodes", i);
    if (state.is_loading()) {
      std::vector<NodeResult> nodes;
      state.version() == 2 ? load_second_version<SecondNode>(state, name, nodes) : state.on_root(name, nodes);
      if (communicator_.is_root()) snapshot.nodes = {Communicator::alone(), nodes, nodes_before(i)};
    } else if (communicator_.is_root()) {
      state.writer().add_in_pieces<NodeResult>(name, snapshot.nodes);
    }
    state.lasting_on_root(fmt::format("snapshots/{}/interfaces", i), snapshot.interface_temperatures);
  }
  depths_.transfer(state);
}

MarchResults Recorder::finish() && {
  depths_.finish();
  results_.energy_balance_error = wall_.energy_balance_error();
  results_.time_steps = wall_.steps();
  results_.forces = exposure_.forces();
  results_.last_nodes = communicator_.gather_to_root(own_results());
  if (const auto& point = exposure_.stagnation(); point && communicator_.is_root()) {
    const auto flux_at = [&](int node) { return results_.last_nodes[node].values.heat_flux; };
    results_.stagnation = {*point, nearest_point(vehicle_.surface, point->position).interpolate(flux_at)};
  }
  return std::move(results_);
}

}  // namespace aeroheat
