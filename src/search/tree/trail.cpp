#include "search/tree/trail.h"

namespace clausecut {

Trail::Trail(const CnfOpt& problem) : problem_(problem), cost_(problem.offset) {
  units_.grow(problem.variable_count());
}

bool Trail::assign(Literal literal) {
  if (!is_free(literal.variable())) return is_true(literal);
  units_.decide(literal);
  return settle();
}

bool Trail::settle() {
  const bool consistent = units_.propagate();
  for (; priced_ < size(); ++priced_) cost_ += problem_.weight(literals()[priced_]);
  return consistent;
}

void Trail::backtrack(std::size_t size) {
  unsigned level = units_.trail().level();
  while (level > 0 && units_.trail().size_at(level - 1) >= size) --level;
  for (; priced_ > units_.trail().size_at(level); --priced_) cost_ -= problem_.weight(literals()[priced_ - 1]);
  units_.backtrack(level);
}

Assignment Trail::cheapest_extension() const {
  Assignment assignment(problem_.variable_count());
  for (Variable variable = 0; variable < problem_.variable_count(); ++variable) {
    assignment[variable] = is_free(variable) ? problem_.weight({variable, false}) != 0 : is_true({variable, true});
  }
  return assignment;
}

}  // namespace clausecut
