#pragma once

#include <algorithm>
#include <memory>
#include <span>

#include "core/communicator.hpp"

namespace aeroheat {

/// An item that another rank owns.
struct RemoteIndex {
  int rank = 0;
  int index = 0;
};

/// Where an item lies, if each rank owns those from its entry of `firsts` up to the next rank's.
inline RemoteIndex owner_of(std::span<const int> firsts, int item) {
  const int rank = static_cast<int>(std::ranges::upper_bound(firsts, item) - firsts.begin()) - 1;
  return {rank, item - firsts[rank]};
}

/// Refreshes the copies that a rank keeps of other ranks' items. An array holds the owned items, then the copies.
class Halo {
 public:
  Halo(const Communicator& communicator, int owned, std::span<const RemoteIndex> sources);
  Halo(const Halo&) = delete;
  Halo& operator=(const Halo&) = delete;
  ~Halo();

  template <Plain T>
  void exchange(std::vector<T>& items) {
    exchange(items, [] {});
  }

  /// Does `meanwhile` while the messages travel. It must not change the owned items, touch the copies, or throw.
  template <Plain T>
  void exchange(std::vector<T>& items, const std::function<void()>& meanwhile) {
    exchange_items(items.data(), items.data() + owned_, sizeof(T), meanwhile);
  }

  /// The other way: calls `take(index, copy)` for each copy that another rank keeps of an owned item.
  template <Plain T, class Take>
  void send_back(const std::vector<T>& items, Take take) {
    const std::vector<int>& indices = copied_items();
    std::vector<T> copies(indices.size());
    return_items(items.data() + owned_, copies.data(), sizeof(T));
    for (int i = 0; i < count(copies); ++i) take(indices[i], copies[i]);
  }

 private:
  void exchange_items(const void* owned, void* copies, std::size_t item_bytes, const std::function<void()>& meanwhile);
  /// The owned item of each copy that `return_items` brings.
  const std::vector<int>& copied_items();
  void return_items(const void* copies, void* returned, std::size_t item_bytes);

  struct Pattern;
  int owned_;
  std::unique_ptr<Pattern> pattern_;  ///< Null on a single rank.
};

}  // namespace aeroheat
