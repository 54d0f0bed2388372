#include "clausecut/separator.h"

namespace clausecut {

bool violates(Point point, std::span<const Literal> clause) {
  double sum = 0;
  for (const Literal literal : clause) sum += value_at(point, literal);
  return sum < 1 - kViolationTolerance;
}

bool violates(Point point, const Inequality& inequality) {
  double sum = 0;
  for (const Term& term : inequality.terms)
    sum += static_cast<double>(term.coefficient) * value_at(point, term.literal);
  return sum < static_cast<double>(inequality.at_least) - kViolationTolerance;
}

Clause integral_literals(Point point) {
  Clause literals;
  for (Variable variable = 0; variable < point.size(); ++variable) {
    const Literal nearest(variable, point[variable] > 0.5);
    if (value_at(point, nearest) >= 1 - kIntegralityTolerance) literals.push_back(nearest);
  }
  return literals;
}

}  // namespace clausecut
