// What is left of the columns of an AblatingBatch, and where it lies.
#include "structure/ablation/ablating_batch.hpp"
#include "structure/ablation/ablating_layer.hpp"
#include "structure/taper.hpp"

namespace aeroheat {
namespace {

constexpr double burnt_through_share = 3e-3;
constexpr double longest_bite = 0.75;  // of what is left of a layer, in one step
// The shares of the virgin material that are left at the two fronts.
constexpr double char_front_share = 0.02;
constexpr double pyrolysis_front_share = 0.98;

int reactions_of(const WallGrid::Span& layer) { return layer.ablation ? count(layer.ablation->decays) : 0; }

}  // namespace

AblatingBatch::AblatingBatch(const WallGrid& grid, std::span<const CellBatch> cells,
                             const std::array<std::vector<double>, batch_width>& depths,
                             const std::array<Curvature, batch_width>& curvatures)
    : grid_(grid), depths_(depths), curvatures_(curvatures), cells_(cells.size()), shapes_(grid.layers.size()) {
  for (int layer = 0; layer < count(grid.layers); ++layer) {
    first_amounts_.push_back(first_amounts_.back() + 1 + grid.layers[layer].cells() * reactions_of(grid.layers[layer]));
    for (int lane = 0; lane < batch_width; ++lane) shape_layer(lane, layer, cells);
  }
}

void AblatingBatch::shape_layer(int lane, int layer, std::span<const CellBatch> cells) {
  const WallGrid::Span& span = grid_.layers[layer];
  LayerShape& shape = shapes_[layer][lane];
  for (int i = span.last_point - 1; i >= span.first_point; --i) {
    const double volume = cells[i].outer_volume[lane] + cells[i].inner_volume[lane];
    cells_[i].behind[lane] = shape.volume;
    cells_[i].inverse_volume[lane] = 1 / volume;
    shape.volume += volume;
  }
  // The square of the area is linear in the volume on a cylinder, and nearly so on a sphere.
  const auto at_share = [&](double share) {
    return square(area_at(curvatures_[lane], depth_before(lane, layer, share * shape.volume)));
  };
  const double back = at_share(0);
  const double bend = 2 * (back + at_share(1)) - 4 * at_share(0.5);
  shape.squared_area = {back, at_share(1) - back - bend, bend};
  for (int i = span.first_point; i < span.last_point; ++i) {
    const double share = (cells_[i].behind[lane] + cells[i].inner_volume[lane]) / shape.volume;
    for (int power = 0; power < 3; ++power)
      cells_[i].narrowing.at(power)[lane] =
          shape.squared_area.at(power) * std::pow(share, power) / shape.squared_area_at(share);
  }
}

double AblatingBatch::depth_before(int lane, int layer, double volume) const {
  const double top = depths_[lane][grid_.layers[layer].first_point];
  const double bottom = depths_[lane][grid_.layers[layer].last_point];
  const double whole = shapes_[layer][lane].volume;
  double depth = mix(bottom, top, volume / whole);
  for (int step = 0; step < 20 && volume != whole; ++step) {
    const double move = (volume_between(curvatures_[lane], depth, bottom) - volume) / area_at(curvatures_[lane], depth);
    depth = std::clamp(depth + move, top, bottom);
    if (std::abs(move) < 1e-7 * bottom) break;
  }
  return volume == whole ? top : depth;
}

void AblatingBatch::start(Across* amounts) const {
  for (int row = 0; row < this->amounts(); ++row) amounts[row].fill(row == 0 ? 0 : 1);
}

int AblatingBatch::outermost(const Across* amounts, int lane) const {
  return std::min(static_cast<int>(amounts[0][lane]), count(shapes_) - 1);
}

double AblatingBatch::longest_step(const Across* amounts, const Across* rates) const {
  double longest = std::numeric_limits<double>::infinity();
  for (int lane = 0; lane < batch_width; ++lane) {
    const int row = first_amounts_[outermost(amounts, lane)];
    if (rates[row][lane] < 0) longest = std::min(longest, -longest_bite * amounts[row][lane] / rates[row][lane]);
  }
  return longest;
}

bool AblatingBatch::has_spent_layer(const Across* amounts, int lane) const {
  const int layer = layers_lost(amounts, lane);
  return layer != count(shapes_) && left_of(amounts, lane, layer) <= burnt_through_share;
}

void AblatingBatch::shed(int lane, Across* amounts, Across* temperatures) const {
  const int layer = layers_lost(amounts, lane);
  amounts[0][lane] = layer + 1;
  if (layer + 1 == count(shapes_)) return;
  for (int row = first_amounts_[layer]; row < first_amounts_[layer + 1]; ++row) amounts[row][lane] = 0;
  const int face = grid_.layers[layer + 1].first_point;
  for (int point = 0; point < face; ++point) temperatures[point][lane] = temperatures[face][lane];
}

double AblatingBatch::virgin_share(const Across* amounts, int lane, int layer, int point) const {
  const WallGrid::Span& span = grid_.layers[layer];
  const int reactions = reactions_of(span);
  const double left = left_of(amounts, lane, layer);
  if (reactions == 0 || left == 0) return 1;
  const int first = first_amounts_[layer] + 1 + (std::min(point, span.last_point - 1) - span.first_point) * reactions;
  double share = 0;
  for (int r = 0; r < reactions; ++r) share += span.ablation->decays[r].weight * amounts[first + r][lane];
  return share / left;
}

double AblatingBatch::mass(const Across* amounts, int lane) const {
  double sum = 0;
  for (int layer = 0; layer < count(shapes_); ++layer) {
    const WallGrid::Span& span = grid_.layers[layer];
    for (int i = span.first_point; span.ablation && i < span.last_point; ++i) {
      sum += span.ablation->density_at(virgin_share(amounts, lane, layer, i)) * left_of(amounts, lane, layer) /
             cells_[i].inverse_volume[lane];
    }
  }
  return sum;
}

double AblatingBatch::area(const Across* amounts, int lane) const {
  const int layer = outermost(amounts, lane);
  return std::sqrt(shapes_[layer][lane].squared_area_at(left_of(amounts, lane, layer)));
}

double AblatingBatch::recession(const Across* amounts, int lane) const {
  const int layer = outermost(amounts, lane);
  return depth_before(lane, layer, left_of(amounts, lane, layer) * shapes_[layer][lane].volume);
}

std::vector<double> AblatingBatch::depths(const Across* amounts, int lane) const {
  std::vector<double> now = depths_[lane];
  const int layer = outermost(amounts, lane);
  const WallGrid::Span& span = grid_.layers[layer];
  const double left = left_of(amounts, lane, layer);
  for (int i = span.first_point; left < 1 && i < span.last_point; ++i)
    now[i] = depth_before(lane, layer, left * (cells_[i].behind[lane] + 1 / cells_[i].inverse_volume[lane]));
  std::fill_n(now.begin(), span.first_point, now[span.first_point]);
  return now;
}

Fronts AblatingBatch::fronts(const Across* amounts, int lane) const {
  const std::vector<double> now = depths(amounts, lane);
  const auto deepest = [&](double share) {
    for (int layer = count(shapes_) - 1; layer >= outermost(amounts, lane); --layer) {
      const WallGrid::Span& span = grid_.layers[layer];
      for (int i = span.last_point - 1; i >= span.first_point; --i) {
        const double here = virgin_share(amounts, lane, layer, i);
        if (here > share) continue;
        if (i + 1 == span.last_point) return now[i + 1];
        const double behind = virgin_share(amounts, lane, layer, i + 1);
        return 0.5 * mix(now[i] + now[i + 1], now[i + 1] + now[i + 2], (share - here) / (behind - here));
      }
    }
    return now.front();
  };
  return {now.front(), deepest(char_front_share), deepest(pyrolysis_front_share)};
}

}  // namespace aeroheat
