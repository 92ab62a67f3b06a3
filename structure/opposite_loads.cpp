#include "structure/opposite_loads.hpp"

#include <map>

namespace aeroheat {

OppositeLoads::OppositeLoads(const Communicator& communicator, const Columns& columns) {
  const std::vector<ColumnSpec>& specs = columns.layout().columns;
  if (std::ranges::all_of(specs, [](const ColumnSpec& spec) { return spec.opposite.empty(); })) return;
  const Slice own = columns.own();
  const std::vector<int> firsts = communicator.gather_to_all(std::vector{own.first});
  std::vector<RemoteIndex> sources;
  std::map<int, int> copies;
  const auto place_of = [&](int node) {
    if (own.contains(node)) return node - own.first;
    const auto [copy, is_new] = copies.try_emplace(node, own.size + count(sources));
    if (is_new) sources.push_back(owner_of(firsts, node));
    return copy->second;
  };
  weights_.resize(own.size);
  for (int i = 0; i < own.size; ++i) {
    for (const auto& [node, share] : specs[own.first + i].opposite) {
      // The load on a wall of another kind may mean something else.
      if (share > 0 && columns.layout().grid_of(node).model == columns.grid_of(i).model)
        weights_[i].push_back({place_of(node), share});
    }
  }
  known_.resize(own.size + sources.size());
  opposite_.resize(own.size);
  halo_.emplace(communicator, own.size, sources);
}

std::span<const SurfaceLoad> OppositeLoads::from(std::span<const SurfaceLoad> loads) {
  if (!halo_) return {};
  std::ranges::copy(loads, known_.begin());
  halo_->exchange(known_);
  for (int i = 0; i < count(weights_); ++i) {
    for (double total = 0; const auto& [index, share] : weights_[i]) {
      opposite_[i] = total == 0 ? known_[index] : load_between(opposite_[i], known_[index], share / (total + share));
      total += share;
    }
  }
  return opposite_;
}

}  // namespace aeroheat
