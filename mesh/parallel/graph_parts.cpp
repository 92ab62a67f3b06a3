#include "mesh/parallel/graph_parts.hpp"

#include <metis.h>

#include <array>

#include "core/errors.hpp"
#include "core/graph_partition.hpp"
#include "core/runs.hpp"
#include "core/subset.hpp"
#include "core/system/stop_signals.hpp"

namespace aeroheat {
namespace {

/// The cells of each cluster, as places in the run `own`. Clusters grow breadth first, up to `size`.
Jagged<int> grow_clusters(const Jagged<int>& neighbours, Slice own, int size) {
  Jagged<int> clusters;
  std::vector<std::uint8_t> is_taken(own.size, 0);
  std::vector<int> members;
  for (int seed = 0; seed < own.size; ++seed) {
    if (std::exchange(is_taken[seed], 1) != 0) continue;
    members.assign(1, seed);
    for (int next = 0; next < count(members); ++next) {
      for (const int cell : neighbours[members[next]]) {
        if (count(members) < size && own.contains(cell) && std::exchange(is_taken[cell - own.first], 1) == 0)
          members.push_back(cell - own.first);
      }
    }
    clusters.push_back(members);
  }
  return clusters;
}

/// For each of this rank's clusters, those of any rank that it touches.
Jagged<int> link_clusters(const Communicator& communicator, const Jagged<int>& neighbours, Slice own,
                          const Jagged<int>& clusters) {
  const int first = run_starts(communicator, clusters.size())[communicator.rank()];
  std::vector<int> cluster_of(own.size);
  for (int cluster = 0; cluster < clusters.size(); ++cluster) {
    for (const int cell : clusters[cluster]) cluster_of[cell] = first + cluster;
  }
  const Subset touched(nearest_int(communicator.sum(own.size)),
                       [&](auto add) { std::ranges::for_each(neighbours.items(), add); });
  cluster_of = fetch_from_runs(communicator, cluster_of, touched.members());
  Jagged<int> links;
  std::vector<int> found;
  for (int cluster = 0; cluster < clusters.size(); ++cluster) {
    found.clear();
    for (const int cell : clusters[cluster]) {
      for (const int neighbour : neighbours[cell]) {
        const int other = cluster_of[touched.number_of(neighbour)];
        if (other != first + cluster && std::ranges::find(found, other) == found.end()) found.push_back(other);
      }
    }
    std::ranges::sort(found);
    links.push_back(found);
  }
  return links;
}

std::vector<int> metis_ranks_on_root(const Communicator& communicator, const Jagged<int>& links,
                                     const std::vector<int>& weights, int ranks) {
  const std::vector<int> starts = run_starts(communicator, links.size());
  std::vector<int> all(communicator.is_root() ? starts.back() : 0);
  std::iota(all.begin(), all.end(), 0);
  const Jagged<int> whole = fetch_rows(communicator, links, all);
  const std::vector<int> all_weights = communicator.gather_to_root(weights);
  communicator.on_root([&] { all = metis_ranks(whole, ranks, all_weights); });
  return slice_of_runs(communicator, all, {starts[communicator.rank()], links.size()});
}

}  // namespace

std::vector<int> metis_ranks(const Jagged<int>& neighbours, int ranks, const std::vector<int>& cell_weights) {
  const int cells = neighbours.size();
  std::vector<int> cell_ranks(cells, 0);
  if (ranks == 1) return cell_ranks;
  if (cells < 8 * ranks) {  // Too few for METIS, which then prints and leaves parts empty.
    for (int cell = 0; cell < cells; ++cell) cell_ranks[cell] = static_cast<int>(1L * cell * ranks / cells);
    return cell_ranks;
  }
  std::vector<idx_t> starts(neighbours.starts().begin(), neighbours.starts().end());
  std::vector<idx_t> items(neighbours.items().begin(), neighbours.items().end());
  std::vector<idx_t> weights(cell_weights.begin(), cell_weights.end());
  std::vector<idx_t> parts(cells);
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_UFACTOR] = 10;  // 1% imbalance
  idx_t vertices = cells;
  idx_t constraints = 1;
  idx_t part_count = ranks;
  idx_t cut = 0;
  const StopSignalMask held(true);  // METIS takes SIGTERM for an error of its own, and jumps out of its work.
  if (METIS_PartGraphKway(&vertices, &constraints, starts.data(), items.data(),
                          weights.empty() ? nullptr : weights.data(), nullptr, nullptr, &part_count, nullptr, nullptr,
                          options.data(), &cut, parts.data()) != METIS_OK) {
    throw RunError("METIS could not partition the mesh");
  }
  return {parts.begin(), parts.end()};
}

std::vector<int> spread_ranks(const Communicator& communicator, const Jagged<int>& neighbours, int ranks,
                              int most_on_root) {
  constexpr int fewest_clusters_in_part = 2000;  // Fewer would make its rim ragged.
  constexpr int largest_cluster = 64;
  const std::vector<int> starts = run_starts(communicator, neighbours.size());
  const Slice own{starts[communicator.rank()], neighbours.size()};
  const Jagged<int> clusters =
      grow_clusters(neighbours, own, std::clamp(starts.back() / ranks / fewest_clusters_in_part, 1, largest_cluster));
  const Jagged<int> links = link_clusters(communicator, neighbours, own, clusters);
  std::vector<int> weights(clusters.size());
  for (int cluster = 0; cluster < clusters.size(); ++cluster) weights[cluster] = count(clusters[cluster]);

  std::optional<std::vector<int>> cluster_ranks;
  if (communicator.sum(clusters.size()) > most_on_root)
    cluster_ranks = partition_spread_graph(communicator, links, weights, ranks);
  if (!cluster_ranks) cluster_ranks = metis_ranks_on_root(communicator, links, weights, ranks);
  std::vector<int> cell_ranks(own.size);
  for (int cluster = 0; cluster < clusters.size(); ++cluster) {
    for (const int cell : clusters[cluster]) cell_ranks[cell] = (*cluster_ranks)[cluster];
  }
  return cell_ranks;
}

}  // namespace aeroheat
