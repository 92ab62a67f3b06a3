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

/// This rank's clusters, linked to those of any rank by the number of faces between them.
WeightedGraph link_clusters(const Communicator& communicator, const Jagged<int>& neighbours, const Subset& touched,
                            const Jagged<int>& clusters) {
  const int first = run_starts(communicator, clusters.size())[communicator.rank()];
  std::vector<int> cluster_of(neighbours.size());
  for (int cluster = 0; cluster < clusters.size(); ++cluster) {
    for (const int cell : clusters[cluster]) cluster_of[cell] = first + cluster;
  }
  cluster_of = fetch_from_runs(communicator, cluster_of, touched.members());
  WeightedGraph graph;
  std::vector<int> found;
  for (int cluster = 0; cluster < clusters.size(); ++cluster) {
    found.clear();
    for (const int cell : clusters[cluster]) {
      for (const int neighbour : neighbours[cell]) {
        if (const int other = cluster_of[touched.number_of(neighbour)]; other != first + cluster)
          found.push_back(other);
      }
    }
    std::ranges::sort(found);
    for (int i = 0; i < count(found); ++i) {
      if (i == 0 || found[i] != found[i - 1]) graph.edge_weights.push_back(0);
      ++graph.edge_weights.back();
    }
    found.erase(std::unique(found.begin(), found.end()), found.end());
    graph.neighbours.push_back(found);
    graph.vertex_weights.push_back(count(clusters[cluster]));
  }
  return graph;
}

std::vector<int> metis_ranks_on_root(const Communicator& communicator, const WeightedGraph& graph, int ranks) {
  const std::vector<int> starts = run_starts(communicator, graph.neighbours.size());
  std::vector<int> all(communicator.is_root() ? starts.back() : 0);
  std::iota(all.begin(), all.end(), 0);
  const WeightedGraph whole{fetch_rows(communicator, graph.neighbours, all),
                            communicator.gather_to_root(graph.vertex_weights),
                            communicator.gather_to_root(graph.edge_weights)};
  communicator.on_root([&] { all = metis_ranks(whole.neighbours, ranks, whole.vertex_weights, whole.edge_weights); });
  return slice_of_runs(communicator, all, {starts[communicator.rank()], graph.neighbours.size()});
}

/// Clusters leave the parts ragged, so a cell joins the rank that has more of its neighbours than its own.
void smooth_rims(const Communicator& communicator, const Jagged<int>& neighbours, Slice own, const Subset& touched,
                 std::vector<int>& cell_ranks) {
  for (int pass = 0; pass < 3; ++pass) {
    const std::vector<int> ranks = fetch_from_runs(communicator, cell_ranks, touched.members());
    for (int cell = 0; cell < own.size; ++cell) {
      int& rank = cell_ranks[cell];
      const auto rank_of = [&](int other) {
        return own.contains(other) ? cell_ranks[other - own.first] : ranks[touched.number_of(other)];
      };
      const auto votes = [&](int candidate) { return std::ranges::count(neighbours[cell], candidate, rank_of); };
      for (const int other : neighbours[cell]) {
        if (rank_of(other) != rank && votes(rank_of(other)) > votes(rank)) rank = rank_of(other);
      }
    }
  }
}

}  // namespace

std::vector<int> metis_ranks(const Jagged<int>& neighbours, int ranks, const std::vector<int>& cell_weights,
                             const std::vector<int>& link_weights) {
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
  std::vector<idx_t> strengths(link_weights.begin(), link_weights.end());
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
                          weights.empty() ? nullptr : weights.data(), nullptr,
                          strengths.empty() ? nullptr : strengths.data(), &part_count, nullptr, nullptr, options.data(),
                          &cut, parts.data()) != METIS_OK) {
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
  const int size = std::clamp(starts.back() / ranks / fewest_clusters_in_part, 1, largest_cluster);
  const Jagged<int> clusters = grow_clusters(neighbours, own, size);
  const Subset touched(starts.back(), [&](auto add) { std::ranges::for_each(neighbours.items(), add); });
  const WeightedGraph graph = link_clusters(communicator, neighbours, touched, clusters);

  std::optional<std::vector<int>> cluster_ranks;
  if (communicator.sum(clusters.size()) > most_on_root)
    cluster_ranks = partition_spread_graph(communicator, graph, ranks);
  if (!cluster_ranks) cluster_ranks = metis_ranks_on_root(communicator, graph, ranks);
  std::vector<int> cell_ranks(own.size);
  for (int cluster = 0; cluster < clusters.size(); ++cluster) {
    for (const int cell : clusters[cluster]) cell_ranks[cell] = (*cluster_ranks)[cluster];
  }
  if (size > 1) smooth_rims(communicator, neighbours, own, touched, cell_ranks);
  return cell_ranks;
}

}  // namespace aeroheat
