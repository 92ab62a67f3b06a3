#include "mesh/cell_layout.hpp"

#include <array>

namespace aeroheat {

const CellLayout& layout_of(CellShape shape) {
  static const std::array<CellLayout, 6> layouts{{
      {{{0, 1}, {1, 2}, {2, 0}}, {0, 2, 1}},
      {{{0, 1}, {1, 2}, {2, 3}, {3, 0}}, {0, 3, 2, 1}},
      {{{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}, {0, 2, 1, 3}},
      {{{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}, {0, 3, 2, 1, 4}},
      {{{0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}, {0, 2, 1}, {3, 4, 5}}, {0, 2, 1, 3, 5, 4}},
      {{{0, 3, 2, 1}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {0, 4, 7, 3}, {4, 5, 6, 7}}, {0, 3, 2, 1, 4, 7, 6, 5}},
  }};
  return layouts.at(static_cast<std::size_t>(shape));
}

bool remove_collapsed_edges(std::vector<int>& face, int dimension) {
  face.erase(std::unique(face.begin(), face.end()), face.end());
  if (face.size() > 1 && face.front() == face.back()) face.pop_back();
  return count(face) >= dimension;
}

bool are_wound_alike(std::span<const int> a, std::span<const int> b) {
  const auto at = std::ranges::find(b, a[0]) - b.begin();
  return a.size() == 2 ? at == 0 : b[(at + 1) % b.size()] == a[1];
}

std::vector<int> first_equal_rows(const Jagged<int>& rows, int limit) {
  std::vector<std::pair<int, int>> by_lowest_item(rows.size());
  for (int row = 0; row < rows.size(); ++row) by_lowest_item[row] = {std::ranges::min(rows[row]), row};
  const auto buckets = Jagged<int>::grouped(limit, by_lowest_item);

  std::vector<int> firsts(rows.size());
  std::vector<std::pair<std::uint64_t, int>> keyed;  // A sum over its items brings equal rows together cheaply.
  for (int bucket = 0; bucket < buckets.size(); ++bucket) {
    keyed.clear();
    for (const int row : buckets[bucket]) {
      std::uint64_t key = 0;
      for (const std::uint64_t item : rows[row]) key += item * item * item;
      keyed.emplace_back(key, row);
    }
    std::ranges::sort(keyed);
    for (int i = 0, start = 0; i < count(keyed); ++i) {
      if (keyed[i].first != keyed[start].first) start = i;
      int j = start;
      while (j < i && !std::ranges::is_permutation(rows[keyed[j].second], rows[keyed[i].second])) ++j;
      firsts[keyed[i].second] = keyed[j].second;
    }
  }
  return firsts;
}

}  // namespace aeroheat
