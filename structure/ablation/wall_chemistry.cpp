#include "structure/ablation/wall_chemistry.hpp"

#include <map>
#include <mutex>

#include "gas/chemistry/gibbs_solver.hpp"

namespace aeroheat {
namespace {

constexpr double top_share = 0.999;  // of the boiling temperature
constexpr int mixture_nodes = 21;    // even in the root of the gas's share

/// Places along the temperatures, as shares of the top one. They crowd towards it, where B' has no bound.
struct TemperatureNodes {
  static constexpr int total = 108;
  static constexpr double even = 70;
  static constexpr double crowding = 6;
  static constexpr double pole = 1 / top_share;

  static double place_of(double share) {
    return total - 1 + even * (share - 1) - crowding * std::log((pole - share) / (pole - 1));
  }
  static double slope_at(double share) { return even + crowding / (pole - share); }
  static double share_at(int node) {
    return bisect(0, 1, [&](double share) { return place_of(share) > node; });
  }
};

double pressure_of(int isobar) { return std::exp(isobar * PressureNodes::log_step); }

Bracket cell_of(double place, int nodes) {
  const double held = std::clamp(place, 0.0, nodes - 1.0);
  const int index = std::min(static_cast<int>(held), nodes - 2);
  return {index, held - index};
}

/// In a kilogram.
Elements mixed(const Elements& air, const Elements& gas, double gas_share) {
  Elements amounts{};
  for (int k = 0; k < element::total; ++k) amounts[k] = mix(air[k] / mass_of(air), gas[k] / mass_of(gas), gas_share);
  return amounts;
}

WallGas blended(const WallGas& a, const WallGas& b, double share) {
  return {mix(a.char_share, b.char_share, share), mix(a.enthalpy, b.enthalpy, share),
          mix(a.char_slope, b.char_slope, share), mix(a.enthalpy_slope, b.enthalpy_slope, share)};
}

/// Between the two of `items` whose `key` lies either side of `wanted`.
template <class Items, class Key, class Value>
WallGas between_items(const Items& items, double wanted, Key key, Value value) {
  const auto above = std::ranges::upper_bound(items, wanted, {}, key);
  if (above == items.begin()) return value(*above);
  if (above == items.end()) return value(above[-1]);
  return blended(value(above[-1]), value(*above), (wanted - key(above[-1])) / (key(*above) - key(above[-1])));
}

}  // namespace

Bracket PressureNodes::bracket_of(double log_pressure) { return cell_of(log_pressure / log_step, total); }

GasEnthalpy::GasEnthalpy(const Charring& charring) : values(std::size_t{PressureNodes::total} * temperatures) {
  std::vector<GibbsSolver> solvers;
  if (charring.gas_elements)
    solvers.assign(PressureNodes::total, {*charring.gas_elements, GibbsSolver::Carbon::as_given});
  for (int node = temperatures - 1; node >= 0; --node) {
    const Isotherm isotherm(coldest + node * step);
    for (int isobar = 0; isobar < PressureNodes::total; ++isobar) {
      values[isobar * temperatures + node] = charring.gas_enthalpy
                                                 ? (*charring.gas_enthalpy)(isotherm.temperature)
                                                 : solvers.at(isobar).solve(isotherm, pressure_of(isobar)).enthalpy;
    }
  }
}

std::shared_ptr<const CarbonChemistry> CarbonChemistry::with(const std::optional<Elements>& pyrolysis_gas,
                                                             const Elements& edge) {
  static std::mutex mutex;
  static std::map<std::pair<std::optional<Elements>, Elements>, std::shared_ptr<const CarbonChemistry>> built;
  const std::scoped_lock lock(mutex);
  auto& chemistry = built[{pyrolysis_gas, edge}];
  if (!chemistry) chemistry = std::make_shared<CarbonChemistry>(pyrolysis_gas, edge);
  return chemistry;
}

CarbonChemistry::CarbonChemistry(const std::optional<Elements>& pyrolysis_gas, const Elements& edge)
    : mixtures_(pyrolysis_gas ? mixture_nodes : 2), nodes_(index_of(PressureNodes::total, 0, 0)) {
  for (int isobar = 0; isobar < PressureNodes::total; ++isobar) {
    const auto boils = [&](double temperature) {
      return Isotherm(temperature).carbon_vapour_pressure() > pressure_of(isobar);
    };
    inverse_tops_.push_back(1 / (top_share * bisect(2000, 6000, boils)));
    fill_isobar(isobar, edge, pyrolysis_gas.value_or(edge));
  }
}

int CarbonChemistry::index_of(int isobar, int mixture, int temperature) const {
  return (isobar * mixtures_ + mixture) * TemperatureNodes::total + temperature;
}

void CarbonChemistry::fill_isobar(int isobar, const Elements& edge, const Elements& gas) {
  std::vector<Isotherm> isotherms;
  isotherms.reserve(TemperatureNodes::total);
  for (int node = 0; node < TemperatureNodes::total; ++node)
    isotherms.emplace_back(std::max(TemperatureNodes::share_at(node) / inverse_tops_[isobar], 200.0));
  for (int mixture = 0; mixture < mixtures_; ++mixture) {
    const Elements amounts = mixed(edge, gas, square(mixture / (mixtures_ - 1.0)));
    const double carbon_brought = amounts[element::carbon] * atomic_masses[element::carbon];
    GibbsSolver saturated(amounts, GibbsSolver::Carbon::saturated);
    GibbsSolver sooty(amounts, GibbsSolver::Carbon::as_given);
    for (int node = TemperatureNodes::total - 1; node >= 0; --node) {
      auto [enthalpy, carbon] = saturated.solve(isotherms[node], pressure_of(isobar));
      if (carbon < carbon_brought) enthalpy = sooty.solve(isotherms[node], pressure_of(isobar)).enthalpy;
      nodes_[index_of(isobar, mixture, node)] = {static_cast<float>(std::log((1 - carbon_brought) / (1 - carbon))),
                                                 static_cast<float>(enthalpy)};
    }
  }
}

double CarbonChemistry::top_temperature(double log_pressure) const {
  const auto [isobar, share] = PressureNodes::bracket_of(log_pressure);
  return 1 / mix(inverse_tops_[isobar], inverse_tops_[isobar + 1], share);
}

WallGas CarbonChemistry::at(double log_pressure, double gas_share, double temperature) const {
  const auto [isobar, pressure_share] = PressureNodes::bracket_of(log_pressure);
  const double inverse_top = mix(inverse_tops_[isobar], inverse_tops_[isobar + 1], pressure_share);
  const double warmth = std::min(temperature * inverse_top, 1.0);
  const auto [node, node_share] = cell_of(TemperatureNodes::place_of(warmth), TemperatureNodes::total);
  const int mixture = cell_of(std::sqrt(gas_share) * (mixtures_ - 1), mixtures_).index;
  const double mixture_share = (gas_share * square(mixtures_ - 1) - square(mixture)) / (2 * mixture + 1);

  std::array<double, 2> logs{};
  std::array<double, 2> enthalpies{};
  for (int corner = 0; corner < 4; ++corner) {
    const double weight =
        (corner / 2 == 1 ? pressure_share : 1 - pressure_share) * (corner % 2 == 1 ? mixture_share : 1 - mixture_share);
    const Node* pair = &nodes_[index_of(isobar + corner / 2, mixture + corner % 2, node)];
    for (int side = 0; side < 2; ++side) {
      logs[side] += weight * pair[side].log_char;
      enthalpies[side] += weight * pair[side].enthalpy;
    }
  }
  const double nodes_per_kelvin = warmth < 1 ? TemperatureNodes::slope_at(warmth) * inverse_top : 0;
  const double growth = std::exp(std::max(mix(logs[0], logs[1], node_share), 0.0));
  return {growth - 1, mix(enthalpies[0], enthalpies[1], node_share),
          growth > 1 ? growth * (logs[1] - logs[0]) * nodes_per_kelvin : 0,
          (enthalpies[1] - enthalpies[0]) * nodes_per_kelvin};
}

WallGas wall_gas_in(std::span<const BlowingIsobar> table, double log_pressure, double gas_share, double temperature) {
  const auto on_curve = [&](const BlowingIsobar::Curve& curve) {
    const auto slope = [&](const Table& values) { return 10 * (values(temperature + 0.1) - values(temperature)); };
    return WallGas{(1 - gas_share) * curve.char_blowing(temperature), curve.wall_enthalpy(temperature),
                   (1 - gas_share) * slope(curve.char_blowing), slope(curve.wall_enthalpy)};
  };
  const auto on_isobar = [&](const BlowingIsobar& isobar) {
    return between_items(
        isobar.curves, gas_share / std::max(1 - gas_share, 1e-12),
        [](const BlowingIsobar::Curve& curve) { return curve.gas_blowing; }, on_curve);
  };
  return between_items(
      table, log_pressure, [](const BlowingIsobar& isobar) { return std::log(isobar.pressure); }, on_isobar);
}

}  // namespace aeroheat
