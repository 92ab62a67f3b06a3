#include "flight/correction/viscous_quality.hpp"

#include <fmt/format.h>

#include "heating/validity.hpp"
#include "mesh/triangles/triangle_links.hpp"

namespace aeroheat {
namespace {

constexpr double most_swing = 0.03;
constexpr double most_outer_share = 0.15;
constexpr double most_mesh_error = 0.25;

/// 1 where the first cell is as thick as may be.
double coarseness(const ViscousNode& node) {
  constexpr double most_first_share = 0.08;
  constexpr double most_y_plus = 2;
  return std::max(node.first_share / most_first_share, node.intermittency * node.y_plus / most_y_plus);
}

/// The heat flux at a sharp edge has no limit, and a base keeps its correlation.
bool is_judged(const Vehicle& vehicle, std::span<const ExpectedNode> expected, int node) {
  const auto is_sharp = [&](const Neighbour& other) { return vehicle.surface.shapes[other.node].is_sharp; };
  return !expected[node].is_base && !vehicle.surface.shapes[node].is_sharp &&
         std::ranges::none_of(vehicle.stencil.neighbours[node], is_sharp);
}

/// On the axis of a blunt nose the scheme's heat flux dips, by 2 to 10% over some seven nodes. The true ratio is level
/// there, so it is taken from beside the dip.
void fill_dip_on_axis(const Vehicle& vehicle, std::vector<KnownRatio>& ratios) {
  constexpr int dip_nodes = 8;
  constexpr float deepest_dip = 0.15F;
  const Surface& surface = vehicle.surface;
  for (int tip = 0; tip < count(ratios) && surface.space == Space::axisymmetric; ++tip) {
    if (surface.nodes[tip].z > 0 || surface.shapes[tip].is_sharp || surface.shapes[tip].normal.x > 0) continue;
    std::vector<int> dip{tip};
    while (count(dip) < dip_nodes) {
      const auto radius = [&](const Neighbour& other) { return surface.nodes[other.node].z; };
      const int next = std::ranges::max(vehicle.stencil.neighbours[dip.back()], {}, radius).node;
      if (surface.shapes[next].is_sharp || ratios[next].log_ratio <= ratios[dip.back()].log_ratio) break;
      dip.push_back(next);
    }
    const float level = ratios[dip.back()].log_ratio;
    for (const int node : dip) ratios[node].log_ratio = std::min(level, ratios[node].log_ratio + deepest_dip);
  }
}

}  // namespace

Jagged<int> node_neighbours(const SurfaceStencil& stencil) {
  std::vector<int> nodes(stencil.neighbours.items().size());
  std::ranges::transform(stencil.neighbours.items(), nodes.begin(), &Neighbour::node);
  return {stencil.neighbours.starts(), std::move(nodes)};
}

void judge_solution(const Vehicle& vehicle, std::span<const ExpectedNode> expected,
                    std::span<const ViscousNode> coarser, double ratio, ViscousSolution& solution) {
  // Richardson's estimate, at an order between the scheme's and a shock's.
  const double error_share = 1 / std::max(1.0, std::pow(ratio, 1.5) - 1);
  std::vector<ViscousNode>& nodes = solution.nodes;
  std::vector<double> changes(nodes.size());
  for (int node = 0; node < count(nodes); ++node) {
    const auto [low, high] = std::minmax(nodes[node].heat_flux, coarser[node].heat_flux);
    changes[node] = error_share * (high - low) / (std::max(high, -low) + 1e-30);
  }
  std::vector<double> spread = changes;  // Two levels agree by chance wherever their curves cross.
  diffuse(node_neighbours(vehicle.stencil), spread, 3);

  ViscousQuality& quality = solution.quality;
  double total = 1e-300;
  std::array<double, 2> peaks{1e-300, 1e-300};
  for (int index = 0; index < count(nodes); ++index) {
    ViscousNode& node = nodes[index];
    node.mesh_error = std::max(changes[index], spread[index]);
    if (!is_judged(vehicle, expected, index)) continue;
    const double heat = vehicle.surface.areas[index] * std::abs(node.heat_flux);
    total += heat;
    quality.mesh_error += heat * changes[index];
    quality.unsettled_share += node.swing > most_swing ? heat : 0;
    quality.unresolved_share += coarseness(node) > 1 || node.outer_share > most_outer_share ? heat : 0;
    quality.y_plus += heat * node.y_plus;
    peaks = {std::max(peaks[0], node.heat_flux), std::max(peaks[1], coarser[index].heat_flux)};
  }
  for (double* sum : {&quality.mesh_error, &quality.unsettled_share, &quality.unresolved_share, &quality.y_plus})
    *sum /= total;
  quality.peak_mesh_error = error_share * std::abs(peaks[1] / peaks[0] - 1);
}

std::vector<KnownRatio> ratios_of(const Vehicle& vehicle, const ViscousSolution& solution,
                                  std::span<const ExpectedNode> expected) {
  constexpr double widest_ratio = 50;
  std::vector<KnownRatio> ratios(solution.nodes.size());
  for (int index = 0; index < count(ratios); ++index) {
    const ViscousNode& node = solution.nodes[index];
    const double ratio = node.heat_flux / expected[index].heat_flux;
    if (expected[index].is_base || !std::isfinite(ratio)) continue;
    const double width = coarseness(node);
    const double coverage = (1 - smoothstep(width, 2, 4)) * smoothstep(expected[index].drive, 0.05, 0.15);
    ratios[index] = {
        static_cast<float>(std::log(std::clamp(ratio, 1 / widest_ratio, widest_ratio))), static_cast<float>(coverage),
        static_cast<float>(std::hypot(node.mesh_error, std::min(node.swing, 1.0),
                                      0.05 * square(width) + std::min(node.outer_share, 0.5))),
        static_cast<float>(node.intermittency),
        (node.swing > most_swing ? doubt::unsteady : 0U) |
            (width > 1 || node.outer_share > most_outer_share || node.mesh_error > most_mesh_error ? doubt::unresolved
                                                                                                   : 0U)};
  }
  fill_dip_on_axis(vehicle, ratios);
  return ratios;
}

RatioRange range_of(const Surface& surface, std::span<const KnownRatio> ratios) {
  std::vector<std::pair<double, double>> ratio_areas;
  double total = 0;
  RatioRange range{0, 0, 0};
  for (int node = 0; node < count(ratios); ++node) {
    if (ratios[node].coverage < 0.5) continue;
    ratio_areas.emplace_back(std::exp(ratios[node].log_ratio), surface.areas[node]);
    total += surface.areas[node];
  }
  if (total <= 0) return {};
  std::ranges::sort(ratio_areas);
  for (double below = 0; const auto& [ratio, area] : ratio_areas) {
    range.mean_change += area / total * std::abs(ratio - 1);
    if (below <= 0.05 * total) range.low = ratio;
    if (below <= 0.95 * total) range.high = ratio;
    below += area;
  }
  return range;
}

std::vector<std::string> doubts_about(const ViscousSolution& solution, std::span<const ExpectedNode> expected,
                                      const Vehicle& vehicle) {
  const ViscousQuality& quality = solution.quality;
  const std::string which = fmt::format("the Navier-Stokes solution at Mach {:.3g}", solution.condition.stream.mach());
  const std::string finer = vehicle.has_own_mesh() ? "supply a finer mesh" : "try a finer 'vehicle.resolution'";
  std::vector<std::string> doubts;
  if (quality.unsettled_share > 0.02) {
    doubts.push_back(
        fmt::format("{} has not settled where {:.0f}% of the heat goes in, after {:.0f} iterations; that area is "
                    "flagged as unsteady, "
                    "and its band is wider",
                    which, 100 * quality.unsettled_share, quality.iterations));
  }
  if (quality.unresolved_share > 0.02) {
    doubts.push_back(
        fmt::format("{} has layers that are too thick at the wall, or end inside the boundary layer, where {:.0f}% of "
                    "the heat goes in; that area is flagged as unresolved, and its band is wider; {}",
                    which, 100 * quality.unresolved_share, finer));
  }
  if (quality.mesh_error > 0.05 || quality.peak_mesh_error > 0.1) {
    doubts.push_back(
        fmt::format("{} depends on its mesh: by its coarser level, its heat flux errs by {:.0f}% in the mean and "
                    "{:.0f}% at the peak, and its band is wider for that; {}",
                    which, 100 * quality.mesh_error, 100 * quality.peak_mesh_error, finer));
  }
  if (vehicle.has_own_mesh()) {
    doubts.emplace_back(
        "the Navier-Stokes solution's estimate of its mesh's error covers only the wall layers, since the rest of the "
        "mesh "
        "is your own; compare with a finer mesh");
  }
  if (std::ranges::any_of(expected,
                          [](const ExpectedNode& node) { return node.is_interacting && node.intermittency > 0.5; })) {
    doubts.emplace_back(
        "the Navier-Stokes solution has a turbulent layer at a corner or a shock, where its model has fallen 40% short "
        "of "
        "measured peaks; size to the band there, with 'sizing.heating_factor: high'");
  }
  double solved_heat = 0;
  double expected_heat = 0;
  for (int node = 0; node < count(expected); ++node) {
    const double weight = expected[node].is_base ? 0 : expected[node].intermittency * vehicle.surface.areas[node];
    solved_heat += weight * solution.nodes[node].heat_flux;
    expected_heat += weight * expected[node].heat_flux;
  }
  if (solved_heat < 0.75 * expected_heat) {
    doubts.push_back(fmt::format(
        "{} gives the turbulent wall {:.0f}% of the engineering heating; its model is unproven on so cold or young a "
        "layer, so size to the band, with 'sizing.heating_factor: high'",
        which, 100 * solved_heat / expected_heat));
  }
  return doubts;
}

}  // namespace aeroheat
