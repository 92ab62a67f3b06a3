#pragma once

#include "io/case/case_flow.hpp"

namespace aeroheat {

/// One of `heating.references`, with its file. Collective.
ReferenceSpec read_reference(const CaseValue& entry, const CaseFolder& folder, const ConditionReader& read_condition,
                             const Case& setup);

}  // namespace aeroheat
