#pragma once

#include "flight/entry/entry.hpp"
#include "flight/setup/case.hpp"
#include "io/case/case_value.hpp"

namespace aeroheat {

/// The keys of `flight` that go only with its `entry`.
const Names& keys_beside_entry();

/// `flight` has an `entry`; the case has its planet and vehicle.
Entry read_entry(const CaseValue& flight, const Case& setup);

}  // namespace aeroheat
