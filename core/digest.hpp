#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <ranges>
#include <string>
#include <type_traits>

namespace aeroheat {

/// A 64-bit fingerprint that tells data apart by accident, not by design. The data must have no padding.
class Digest {
 public:
  template <class... Values>
  Digest& add(const Values&... values) {
    (add_one(values), ...);
    return *this;
  }

  /// Goes on with an array whose size has been added. All pieces but the last are whole numbers of 8 bytes.
  template <class Items>
  void add_piece(const Items& items) {
    static_assert(std::is_trivially_copyable_v<std::ranges::range_value_t<Items>>);
    add_bytes(std::data(items), std::size(items) * sizeof(std::ranges::range_value_t<Items>));
  }

  std::string text() const {
    std::string digits;
    for (int shift = 60; shift >= 0; shift -= 4) digits += "0123456789abcdef"[(state_ >> shift) & 15U];
    return digits;
  }

 private:
  template <class Value>
  void add_one(const Value& value) {
    if constexpr (std::ranges::contiguous_range<Value>) {
      stir(std::size(value));
      add_piece(value);
    } else {
      static_assert(std::is_trivially_copyable_v<Value>);
      add_bytes(&value, sizeof(Value));
    }
  }

  void add_bytes(const void* data, std::size_t size) {
    for (std::size_t done = 0; done < size; done += sizeof(std::uint64_t)) {
      std::uint64_t word = 0;
      std::memcpy(&word, static_cast<const char*>(data) + done, std::min(sizeof(word), size - done));
      stir(word);
    }
  }

  /// With the constants of SplitMix64.
  void stir(std::uint64_t word) {
    state_ = (state_ ^ word) + 0x9e3779b97f4a7c15U;
    state_ = (state_ ^ (state_ >> 30U)) * 0xbf58476d1ce4e5b9U;
    state_ = (state_ ^ (state_ >> 27U)) * 0x94d049bb133111ebU;
    state_ ^= state_ >> 31U;
  }

  std::uint64_t state_ = 0;
};

}  // namespace aeroheat
