#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "core/numerics.hpp"

namespace aeroheat {

/// Some of the indices below a limit, numbered in their order. It takes a bit and a half for each that could be in it.
class Subset {
 public:
  /// `list(add)` calls `add(index)` for each member, any number of times.
  template <class List>
  Subset(int limit, const List& list) : words_(limit / word_bits + 1, 0) {
    list([&](int index) { words_[index / word_bits] |= bit_of(index); });
    before_.reserve(words_.size());
    for (int first = 0; std::uint64_t word : words_) {
      before_.push_back(count(members_));
      for (; word != 0; word &= word - 1) members_.push_back(first + std::countr_zero(word));
      first += word_bits;
    }
  }

  const std::vector<int>& members() const { return members_; }
  int size() const { return count(members_); }
  bool contains(int index) const { return (words_[index / word_bits] & bit_of(index)) != 0; }
  /// A member's place among them.
  int number_of(int index) const {
    return before_[index / word_bits] + std::popcount(words_[index / word_bits] & (bit_of(index) - 1));
  }

 private:
  static constexpr int word_bits = 64;
  static std::uint64_t bit_of(int index) { return std::uint64_t{1} << (index % word_bits); }

  std::vector<std::uint64_t> words_;
  std::vector<int> before_;  ///< The members in all earlier words.
  std::vector<int> members_;
};

}  // namespace aeroheat
