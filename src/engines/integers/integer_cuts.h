#pragma once

#include <memory>
#include <vector>

#include "cuts/metered_separator.h"
#include "engines/integers/bound_trail.h"

namespace clausecut {

/// The separators of an LP with integers. Their cuts hold within the bounds of level 0, and none is written to a proof.
std::vector<std::shared_ptr<MeteredSeparator>> integer_separators(const IntegerForm& form, const BoundTrail& bounds,
                                                                  DualSimplex& simplex, sat::Cdcl& solver);

}  // namespace clausecut
