#pragma once

#include "io/case/case_flow.hpp"

namespace aeroheat {

/// One of `heating.references`, with its file.
inline ReferenceSpec read_reference(const CaseValue& entry, const CaseFolder&, const ConditionReader&, const Case&) {
  entry.fail("references cannot be read yet");
}

}  // namespace aeroheat
