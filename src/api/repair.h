#pragma once

#include <optional>

#include "clausecut/limits.h"
#include "model/cnfopt.h"

namespace clausecut {

/// A model that is close to `hint`, if a short search finds one.
std::optional<Assignment> repair(const CnfOpt& form, const Assignment& hint, const StopToken& stop);

}  // namespace clausecut
