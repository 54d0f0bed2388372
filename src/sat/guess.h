#pragma once

#include "sat/phases.h"
#include "sat/propagate.h"

namespace clausecut::sat {

/// Encoders number their variables in an order that often leads straight to a model. So this extends the fully
/// propagated trail forwards and backwards, by true and by false, and by the other value where one fails at once.
/// If that gives a model, it becomes the saved phases. The trail ends as it began.
bool guess(UnitPropagator& propagator, Phases& phases);

}  // namespace clausecut::sat
