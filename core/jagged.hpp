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
  Jagged() = default;
  /// Row `i` is the items from `starts[i]` up to `starts[i + 1]`.
  Jagged(std::vector<int> starts, std::vector<T> items) : starts_(std::move(starts)), items_(std::move(items)) {}

  /// Collects items into `rows` rows, keeping their order within each. `list(add)` must call `add(row, item)` for each,
  /// and is called twice.
  template <class List>
  static Jagged grouped(int rows, const List& list) {
    Jagged result;
    result.starts_.assign(rows + 1, 0);
    list([&](int row, const T&) { ++result.starts_[row + 1]; });
    std::partial_sum(result.starts_.begin(), result.starts_.end(), result.starts_.begin());
    std::vector<int> next = result.starts_;
    result.items_.resize(result.starts_.back());
    list([&](int row, const T& item) { result.items_[next[row]++] = item; });
    return result;
  }
  /// Likewise from (row, item) pairs.
  static Jagged grouped(int rows, const std::vector<std::pair<int, T>>& pairs) {
    return grouped(rows, [&](auto add) {
      for (const auto& [row, item] : pairs) add(row, item);
    });
  }

  void push_back(std::span<const T> row) {
    items_.insert(items_.end(), row.begin(), row.end());
    starts_.push_back(count(items_));
  }

  void reserve(std::size_t rows, std::size_t items) {
    starts_.reserve(rows + 1);
    items_.reserve(items);
  }
  /// Replaces each item by what `change` makes of it.
  template <class Change>
  void transform(Change change) {
    for (T& item : items_) item = change(item);
  }

  int size() const { return count(starts_) - 1; }
  std::span<const T> operator[](int row) const {
    return {items_.data() + starts_[row], items_.data() + starts_[row + 1]};
  }
  std::span<T> edit(int row) { return {items_.data() + starts_[row], items_.data() + starts_[row + 1]}; }
  const std::vector<int>& starts() const { return starts_; }
  const std::vector<T>& items() const { return items_; }
  std::pair<std::vector<int>, std::vector<T>> release() && { return {std::move(starts_), std::move(items_)}; }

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
  return Jagged<int>::grouped(columns, [&](auto add) {
    for (int row = 0; row < rows.size(); ++row) {
      for (const int item : rows[row]) add(item, row);
    }
  });
}

}  // namespace aeroheat
