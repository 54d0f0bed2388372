#include "sat/guess.h"

namespace clausecut::sat {
namespace {

/// A failure may propagate the whole formula, so only a few are passed over.
constexpr int kFailuresPerGuess = 10;

bool holds_up(UnitPropagator& propagator, Literal decision) {
  propagator.decide(decision);
  if (propagator.propagate()) return true;
  propagator.backtrack(propagator.trail().level() - 1);
  return false;
}

bool descend_in_order(UnitPropagator& propagator, bool forwards, bool value) {
  const Variable count = propagator.trail().variable_count();
  int failures = 0;
  for (Variable step = 0; step < count; ++step) {
    const Literal literal(forwards ? step : count - 1 - step, value);
    if (!propagator.trail().is_open(literal) || holds_up(propagator, literal)) continue;
    if (++failures > kFailuresPerGuess || !holds_up(propagator, ~literal)) return false;
  }
  return true;
}

}  // namespace

bool guess(UnitPropagator& propagator, Phases& phases) {
  const unsigned level = propagator.trail().level();
  for (const bool forwards : {true, false}) {
    for (const bool value : {false, true}) {
      const bool found = descend_in_order(propagator, forwards, value);
      for (const Literal literal : found ? propagator.trail().above(level) : ClauseView()) phases.save(literal);
      propagator.backtrack(level);
      if (found) return true;
    }
  }
  return false;
}

}  // namespace clausecut::sat
