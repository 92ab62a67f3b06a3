#include "mesh/layers/layer_spacing.hpp"

#include "core/table.hpp"

namespace aeroheat {

int layers_to_add(std::span<const double> heights, std::span<const double> first_heights, double growth) {
  constexpr double served_share = 0.9;  // of the columns
  std::vector<double> needed(heights.size());
  for (int column = 0; column < count(needed); ++column)
    needed[column] = std::log1p(growth * heights[column] / first_heights[column]) / growth;
  const auto served = needed.begin() + static_cast<int>(served_share * (count(needed) - 1));
  std::ranges::nth_element(needed, served);
  return std::max(2, nearest_int(*served));
}

std::vector<double> crowd_column(std::span<const double> distances, int added, double first_height) {
  const int old_layers = count(distances) - 1;
  const double height = distances.back();
  std::vector<double> crowded(old_layers + added + 1, height);
  crowded.front() = 0;
  if (height <= 0) return crowded;

  // The series puts added * log(1 + y / scale) / log(1 + height / scale) nodes below y.
  const double wanted = std::max(1 / first_height - 1 / distances[1], 1 / first_height / 4);
  const double scale = std::exp(bisect(std::log(1e-12 * height), std::log(1e3 * height), [&](double logarithm) {
    return added / (std::exp(logarithm) * std::log1p(height / std::exp(logarithm))) < wanted;
  }));
  const double rate = added / std::log1p(height / scale);
  const auto series_below = [&](double y) { return rate * std::log1p(y / scale); };
  int old = 0;
  double y = 0;
  for (int node = 1; node < old_layers + added; ++node) {
    while (old + 1 + series_below(distances[old + 1]) < node) ++old;
    const double thickness = distances[old + 1] - distances[old];
    y = std::max(y, distances[old]);
    for (int turn = 0; turn < 20; ++turn) {  // The count is concave in y, so Newton's steps rise to it from below.
      const double lack = node - old - (y - distances[old]) / thickness - series_below(y);
      y += lack / (1 / thickness + rate / (scale + y));
      if (lack < 1e-6) break;
    }
    crowded[node] = y;
  }
  return crowded;
}

}  // namespace aeroheat
