#pragma once

#include <rapidcheck.h>

#include "tests/support/checks.hpp"

// Inside a property, these draw values that RapidCheck can shrink. CTest fixes the seed.
namespace aeroheat {

inline int any_index(int size) { return *rc::gen::resize(100, rc::gen::inRange(0, size)); }

inline double any_between(double low, double high) { return low + (high - low) * any_index(100001) / 1e5; }

/// Even in the logarithm.
inline double any_scale(double low, double high) { return std::exp(any_between(std::log(low), std::log(high))); }

inline bool is_close(double value, double expected, double share) {
  return std::abs(value - expected) <= share * std::abs(expected);
}

}  // namespace aeroheat
