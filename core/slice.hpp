#pragma once

#include <algorithm>
#include <cstdint>

namespace aeroheat {

/// A run of consecutive indices.
struct Slice {
  int first = 0;
  int size = 0;

  int end() const { return first + size; }
  bool contains(int index) const { return index >= first && index < end(); }
  /// What lies within `other`, counted from that one's first.
  Slice within(Slice other) const {
    const int from = std::clamp(first, other.first, other.end());
    return {from - other.first, std::clamp(end(), from, other.end()) - from};
  }
};

/// One of so many even shares, which follow each other in order.
struct Share {
  int index = 0;
  int shares = 1;

  Slice of(int total) const {
    const auto start = [&](int share) { return static_cast<int>(std::int64_t{total} * share / shares); };
    return {start(index), start(index + 1) - start(index)};
  }
};

}  // namespace aeroheat
