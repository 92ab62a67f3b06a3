#pragma once

#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "core/numerics.hpp"

namespace aeroheat {

/// Rows of unequal length in one allocation (compressed rows).
template <class T>
class Jagged {
 public:
  /// Collects (row, item) pairs into `rows` rows, keeping their order within each.
  static Jagged grouped(int rows, const std::vector<std::pair<int, T>>& pairs) {
    Jagged result;
    result.starts_.assign(rows + 1, 0);
    for (const auto& pair : pairs) ++result.starts_[pair.first + 1];
    std::partial_sum(result.starts_.begin(), result.starts_.end(), result.starts_.begin());
    std::vector<int> next = result.starts_;
    result.items_.resize(pairs.size());
    for (const auto& [row, item] : pairs) result.items_[next[row]++] = item;
    return result;
  }

  void push_back(std::span<const T> row) {
    items_.insert(items_.end(), row.begin(), row.end());
    starts_.push_back(count(items_));
  }

  int size() const { return count(starts_) - 1; }
  std::span<const T> operator[](int row) const {
    return {items_.data() + starts_[row], items_.data() + starts_[row + 1]};
  }
  const std::vector<int>& starts() const { return starts_; }
  const std::vector<T>& items() const { return items_; }

  /// Calls `visit` on each array, for sending between ranks.
  template <class Visit>
  void for_each_array(Visit visit) {
    visit(starts_);
    visit(items_);
  }

 private:
  std::vector<int> starts_{0};
  std::vector<T> items_;
};

/// For each of `columns` items, the rows that hold it.
inline Jagged<int> transposed(const Jagged<int>& rows, int columns) {
  std::vector<std::pair<int, int>> pairs;
  pairs.reserve(rows.items().size());
  for (int row = 0; row < rows.size(); ++row) {
    for (const int item : rows[row]) pairs.emplace_back(item, row);
  }
  return Jagged<int>::grouped(columns, pairs);
}

}  // namespace aeroheat
