#pragma once

#include "clausecut/literal.h"
#include "search/pace.h"

namespace clausecut {

// How much effort an engine has earned. Only the ratios between shares matter; an engine that holds the best lower
// bound and is still raising it has 1.

/// For an engine measured by its own lower bound, given the best bounds of all. `trailing` is its share while it has
/// no prospect of taking the lead.
double bound_share(const Pace& bound, double lower, double upper, double trailing);

/// For an engine that expects to finish after `remaining` work.
double finishing_share(double remaining);

/// For an engine measured by the part of its tree that is done.
double tree_share(const Pace& progress, Variable variables);

/// For an engine measured by what its solutions have taken off the incumbent's cost.
double finder_share(const Pace& savings, double gap);

}  // namespace clausecut
