#pragma once

#include <memory>
#include <span>

#include "core/communicator.hpp"

namespace aeroheat {

/// An item that another rank owns.
struct RemoteIndex {
  int rank = 0;
  int index = 0;
};

/// Refreshes the copies that a rank keeps of other ranks' items. An array holds the owned items, then the copies.
class Halo {
 public:
  Halo(const Communicator& communicator, int owned, std::span<const RemoteIndex> sources);
  Halo(const Halo&) = delete;
  Halo& operator=(const Halo&) = delete;
  ~Halo();

  template <Plain T>
  void exchange(std::vector<T>& items) {
    exchange_items(items.data(), items.data() + owned_, sizeof(T));
  }

 private:
  void exchange_items(const void* owned, void* copies, std::size_t item_bytes);

  struct Pattern;
  int owned_;
  std::unique_ptr<Pattern> pattern_;  ///< Null on a single rank.
};

}  // namespace aeroheat
