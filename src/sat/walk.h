#pragma once

#include "base/random.h"
#include "sat/phases.h"
#include "sat/propagate.h"

namespace clausecut::sat {

/// A random walk (probSAT) from the saved phases, over the variables that the fully propagated trail leaves open.
/// The assignment that broke the fewest clauses becomes the saved phases, so if it is a model, the next descent
/// finds it. Does nothing, and says so, if `budget` would hardly cover the set-up.
bool walk(Propagator& propagator, Phases& phases, Random& random, Work budget);

}  // namespace clausecut::sat
