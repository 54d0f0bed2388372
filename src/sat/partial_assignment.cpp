#include "clausecut/propagator.h"
#include "sat/propagate.h"

namespace clausecut {

std::span<const Literal> PartialAssignment::trail() const { return units_.trail().literals(); }
bool PartialAssignment::is_true(Literal literal) const { return units_.trail().is_true(units_.checked(literal)); }
unsigned PartialAssignment::level() const { return units_.trail().level(); }
void PartialAssignment::imply(Literal literal) { units_.imply_for_guest(literal); }
void PartialAssignment::fail(std::span<const Literal> causes) { units_.fail_for_guest(causes); }
void PartialAssignment::charge(Work work) { units_.charge(work); }

}  // namespace clausecut
