#pragma once

#include "base/random.h"
#include "sat/phases.h"
#include "sat/propagate.h"

namespace clausecut::sat {

/// A random walk (probSAT) from the saved phases, over the variables that the fully propagated trail leaves open.
/// The assignment that broke the fewest clauses becomes the saved phases, so if it is a model, the next descent
/// finds it. Does nothing, and says so, if there are rows or `budget` would hardly cover the set-up.
bool walk(UnitPropagator& propagator, Phases& phases, Random& random, Work budget);

}  // namespace clausecut::sat
