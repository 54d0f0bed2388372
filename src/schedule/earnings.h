#pragma once

#include "clausecut/literal.h"
#include "clausecut/options.h"
#include "search/pace.h"

namespace clausecut {

// How much effort an engine has earned. Only the ratios between shares matter; an engine that holds the best lower
// bound and is still raising it has 1.

/// An engine is a contender, with this share, if this many times its recent gain would take the lead.
inline constexpr double kContender = 0.5;
inline constexpr double kOvertakingGains = 1.5;

/// For an engine measured by its own lower bound, given the best bounds of all. Its next success would raise it by
/// about `step`. `trailing` is its share while it has no prospect of taking the lead.
double bound_share(const Pace& bound, double lower, double upper, double step, double trailing);

/// For an engine that expects to finish after `remaining` work.
double finishing_share(const Options& options, double remaining);

/// For an engine measured by the part of its tree that is done.
/// Where its estimate is poor, it keeps a share in proportion to `trust`.
double tree_share(const Options& options, const Pace& progress, Variable variables, double trust);

/// For Clause Cuts, measured by the part of the variables that they fix and of the gap that they close.
double cut_share(const Options& options, const Pace& gain, Work literals);

/// For an engine measured by how lately it has lowered the incumbent's cost, in a `run` of so much work.
/// `gap` is the part of that cost which the lower bound does not reach.
double finder_share(const Options& options, const Pace& savings, Work run, double gap, Work literals,
                    bool holds_incumbent);

/// By this an engine's share is multiplied while it has nothing to show, after so much work of all.
double idle_factor(Work run);

}  // namespace clausecut
