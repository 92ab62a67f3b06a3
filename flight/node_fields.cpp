#include "flight/node_fields.hpp"

#include "heating/validity.hpp"

namespace aeroheat {
namespace {

constexpr int velocity_column = count(wall_fields);
constexpr int node_columns = velocity_column + 4;
static_assert(doubt_descriptions.back().flag < 1U << 23U, "A float must hold every sum of flags");

/// Column after column.
std::vector<float> columns_of_nodes(const std::vector<NodeResult>& nodes) {
  std::vector<float> columns(nodes.size() * node_columns);
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    const auto& [values, velocity, doubts] = nodes[node];
    std::size_t place = node;
    const auto put = [&](double value) {
      columns[std::exchange(place, place + nodes.size())] = static_cast<float>(value);
    };
    for (const WallField& field : wall_fields) put(values.*field.value);
    for (const double value : {velocity.x, velocity.y, velocity.z, 1.0 * doubts}) put(value);
  }
  return columns;
}

}  // namespace

NodeFields::NodeFields(const Communicator& communicator, const std::vector<NodeResult>& run, const NodeFields& before) {
  std::vector<std::vector<float>> letters(communicator.size());
  letters.front() = columns_of_nodes(run);
  letters = communicator.exchange(std::move(letters));
  if (!communicator.is_root()) return;
  std::vector<float> values;
  for (int column = 0; column < node_columns; ++column) {
    values.clear();
    for (const std::vector<float>& letter : letters) {
      const int nodes = count(letter) / node_columns;
      const auto first = letter.begin() + std::ptrdiff_t{column} * nodes;
      values.insert(values.end(), first, first + nodes);
    }
    const bool is_unchanged = !before.columns_.empty() && values == *before.columns_[column];
    columns_.push_back(is_unchanged ? before.columns_[column] : std::make_shared<const std::vector<float>>(values));
  }
}

std::span<const float> NodeFields::field(double WallValues::*value) const {
  return *columns_.at(std::ranges::find(wall_fields, value, &WallField::value) - wall_fields.begin());
}

Vec3 NodeFields::edge_velocity(int node) const {
  const auto part = [&](int axis) { return (*columns_[velocity_column + axis])[node]; };
  return {part(0), part(1), part(2)};
}

NodeResult NodeFields::at(int node) const {
  WallValues values;
  for (int column = 0; const WallField& field : wall_fields) values.*field.value = columns_.at(column++)->at(node);
  return {values, edge_velocity(node), doubts(node)};
}

std::vector<NodeResult> NodeFields::read(Slice nodes) const {
  std::vector<NodeResult> results;
  results.reserve(nodes.size);
  for (int node = nodes.first; node < nodes.end(); ++node) results.push_back(at(node));
  return results;
}

}  // namespace aeroheat
