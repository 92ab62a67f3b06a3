#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <string>

namespace aeroheat {

using testing::AllOf;
using testing::HasSubstr;

/// Matches a value within a share of `expected`.
inline auto within(double share, double expected) { return testing::DoubleNear(expected, share * std::abs(expected)); }

/// The message of the `Error` that `action` throws; empty if it throws none.
template <class Error, class Action>
std::string message_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

}  // namespace aeroheat
