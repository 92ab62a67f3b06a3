#include "flight/wall_warnings.hpp"

#include <fmt/format.h>

#include "flight/setup/zoning.hpp"
#include "structure/ablation/ablator.hpp"

namespace aeroheat {
namespace {

constexpr double cold_table_slack = 0.05;
constexpr double deepest_plain_reach = 0.9;  // of the way to a centre of curvature
constexpr double notable_relief = 0.02;      // of the absolute temperature
constexpr double notable_blunting = 0.1;     // recession over the radius of curvature
constexpr double melting_slack = 30;         // K, more than a melting surface overshoots by

std::string place_and_time(const Case& setup, const Peak& peak) {
  return describe_position(peak.position) +
         (setup.trajectory.duration() > 0 ? fmt::format(" at {:.4g} s", peak.time) : "");
}

void warn_of_overlaps(const Surface& surface, const std::vector<ColumnSpec>& columns,
                      std::vector<std::string>& warnings) {
  const auto first = std::ranges::find_if(columns, &ColumnSpec::overlaps);
  if (first == columns.end()) return;
  warnings.push_back(
      fmt::format("at {} nodes, as at {}, the part is thinner than the walls of its two sides; a wall that is sized or "
                  "has a 'back' condition keeps its whole thickness, as though it were laid on outside the shape",
                  std::ranges::count_if(columns, &ColumnSpec::overlaps),
                  describe_position(surface.nodes[first - columns.begin()])));
}

void warn_of_thick_walls(const Case& setup, const Surface& surface, const std::vector<ColumnSpec>& columns,
                         std::vector<std::string>& warnings) {
  int thick = 0;
  double last_x = bounding_box(surface.nodes).low.x;
  for (int node = 0; node < count(columns); ++node) {
    const Zone& zone = setup.zone(columns[node].zone);
    const Curvature& curvature = surface.shapes[node].curvature;
    if (!zone.conducts() || (zone.lateral_conduction && zone.layers.size() == 1) ||
        std::max(curvature.first, curvature.second) * thickness_of(zone, columns[node]) <= deepest_plain_reach)
      continue;
    ++thick;
    last_x = std::max(last_x, surface.nodes[node].x);
  }
  if (thick == 0) return;
  warnings.push_back(
      fmt::format("at {} nodes, up to x = {:.4g} m, the wall is as thick as its radius of curvature; it is taken as "
                  "solid there, and temperatures deeper than that radius are rough",
                  thick, last_x));
}

void warn_of_layer(const Case& setup, const LayerExtremes& layer, std::vector<std::string>& warnings) {
  const Zone& zone = setup.zone(layer.zone);
  const std::string name = fmt::format("layer {} ({}){}", layer.layer, layer.material,
                                       setup.zones.empty() ? "" : fmt::format(" of zone '{}'", zone.name));
  if (layer.limit && layer.hottest.value > *layer.limit) {
    warnings.push_back(fmt::format(
        "{} passes its service limit of {:.0f} K: it reaches {:.0f} K at {}, a margin of {:.1f} K", name, *layer.limit,
        layer.hottest.value, place_and_time(setup, layer.hottest), *layer.limit - layer.hottest.value));
  }
  if (layer.burnt_area > 0) {
    warnings.push_back(fmt::format("{} burns through, first at {}, and by the end over {:.3g} m2; {}", name,
                                   place_and_time(setup, layer.first_burnt), layer.burnt_area,
                                   layer.layer + 1 < count(zone.layers)
                                       ? "the next layer takes the heating there"
                                       : "no wall is left there, so its later values mean nothing"));
  }
  const auto& ablator = zone.layers[layer.layer].material.ablation;
  if (ablator && ablator->burns_cold && !setup.prescribed) {
    warnings.push_back(fmt::format(
        "{} has an 'equilibrium_carbon' surface, which burns even when cold, so it recedes too much wherever it stays "
        "under about 900 K; 'surface: carbon', as in pica, does not",
        name));
  }
  if (ablator && ablator->melting && layer.layer > 0 && layer.burnt_area == 0 &&
      layer.hottest.value > ablator->melting->temperature + melting_slack) {
    warnings.push_back(fmt::format(
        "{} reaches {:.0f} K at {}, above the {:.0f} K at which it melts; only the surface can melt, so it has stayed",
        name, layer.hottest.value, place_and_time(setup, layer.hottest), ablator->melting->temperature));
  }
  const auto [low, high] = zone.layers[layer.layer].material.tabulated_range();
  const auto warn = [&](const Peak& peak, double end) {
    warnings.push_back(fmt::format(
        "{} reaches {:.0f} K at {}, {:.0f} K outside its table; its properties are tabulated only to {:.0f} K and are "
        "held there",
        name, peak.value, place_and_time(setup, peak), std::abs(peak.value - end), end));
  };
  if (layer.hottest.value > high * (1 + 1e-3)) warn(layer.hottest, high);
  if (layer.coldest.value < low * (1 - cold_table_slack)) warn(layer.coldest, low);
}

void warn_of_ablation(const Case& setup, const MarchResults& results, std::vector<std::string>& warnings) {
  if (const auto& ablation = results.ablation;
      ablation && !ablation->is_followed && !setup.prescribed && ablation->blunting.value > notable_blunting) {
    warnings.push_back(fmt::format(
        "the wall recedes by {:.0f}% of its radius of curvature at {}, but the flow is that round the first shape; a "
        "nose that blunts is heated less than is given here, and one that sharpens more; 'wall.shape_change: true' "
        "follows it on a blunt, built-in body of revolution",
        100 * ablation->blunting.value, describe_position(ablation->blunting.position)));
  }
  if (setup.shape_change && !(results.ablation && results.ablation->is_followed)) {
    warnings.emplace_back(
        "'wall.shape_change' has no effect here: it needs a wall that ablates, heating that is not prescribed, and a "
        "blunt, built-in body of revolution, such as a 'profile'");
  }
  if (results.ablation && setup.prescribed && !setup.prescribed->film && !setup.prescribed->wall_temperature) {
    warnings.emplace_back(
        "a prescribed heat flux has no film, so the ablator neither oxidises nor blocks any of it by blowing; for a "
        "test in a hot stream give 'film_coefficient' and 'recovery_enthalpy_298'");
  }
}

}  // namespace

void warn_of_wall_shape(const Case& setup, const Surface& surface, const std::vector<ColumnSpec>& columns,
                        std::vector<std::string>& warnings) {
  warn_of_thick_walls(setup, surface, columns, warnings);
  warn_of_overlaps(surface, columns, warnings);
  if (const auto node = first_unmirrored_node(setup, surface)) {
    warnings.push_back(fmt::format(
        "the zones do not have the mesh's symmetry, as at {}; the part that is not meshed takes the zones of "
        "its mirror image",
        describe_position(surface.nodes[*node])));
  }
}

void warn_of_wall_temperatures(const Case& setup, const MarchResults& results, std::vector<std::string>& warnings) {
  for (const LayerExtremes& layer : results.layers) warn_of_layer(setup, layer, warnings);
  warn_of_ablation(setup, results, warnings);
  for (int i = 0; i < count(results.profiles); ++i) {
    const std::vector<double>& depths = setup.probes[i].depths;
    const double back = results.profiles[i].depths.empty() ? 0 : results.profiles[i].depths.back();
    if (depths.empty() || std::ranges::max(depths) <= back * (1 + 1e-9)) continue;
    warnings.push_back(
        fmt::format("probe '{}' has a depth of {:.4g} m, in a wall that is {:.4g} m thick; it is left empty",
                    setup.probes[i].name, std::ranges::max(depths), back));
  }
  if (const auto& relief = results.lateral_relief;
      relief && relief->cooling.value > notable_relief * relief->temperature) {
    warnings.push_back(
        fmt::format("lateral conduction is left out, so the wall runs too hot: it would take roughly {:.0f} K from the "
                    "{:.0f} K at {}, and warm the wall nearby; set 'wall.lateral_conduction: true'",
                    relief->cooling.value, relief->temperature, place_and_time(setup, relief->cooling)));
  }
}

void warn_of_sizing(const Case& setup, const SizingResult& sizing, std::vector<std::string>& warnings) {
  for (const SizedZone& sized : sizing.zones) {
    const Zone& zone = setup.zone(sized.zone);
    if (sized.hottest.value > sized.limit) {
      warnings.push_back(
          fmt::format("the sized wall of zone '{}' is still {:.1f} K over its limit at {}; size it again", zone.name,
                      sized.hottest.value - sized.limit, place_and_time(setup, sized.hottest)));
    }
    if (zone.model == WallModel::transient && zone.sizing &&
        sized.hottest.time >= setup.trajectory.end() + zone.sizing->soak) {
      warnings.push_back(
          fmt::format("the limited face of zone '{}' is still warming at {:.6g} s, where the sizing ends; if it must "
                      "last beyond that, give a longer 'sizing.soak'",
                      zone.name, sized.hottest.time));
    }
  }
  if (sizing.unsettled > 0) {
    warnings.push_back(
        fmt::format("{} of the thicknesses did not settle in {} passes, and may not be the thinnest; "
                    "sizing the sized case goes on from them",
                    sizing.unsettled, sizing.passes));
  }
}

}  // namespace aeroheat
