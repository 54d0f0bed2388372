#include "cuts/metered_separator.h"

#include <cmath>

#include "model/row.h"

namespace clausecut {
namespace {

/// The largest coefficient of a cut, and the largest over the smallest: depth against the stability of the simplex.
constexpr Cost kLargestCutCoefficient = 1 << 22;
constexpr Cost kCutCoefficientRange = 10'000;

}  // namespace

double efficacy(const Inequality& cut, Point point) {
  auto missing = static_cast<double>(cut.at_least);
  double squares = 1e-9;
  for (const Term& term : cut.terms) {
    const auto coefficient = static_cast<double>(term.coefficient);
    missing -= coefficient * value_at(point, term.literal);
    squares += coefficient * coefficient;
  }
  return missing / std::sqrt(squares);
}

Inequality tame_cut(RowSum& sum, Point point) {
  sum.saturate();
  Cost largest = 0;
  for (const RowSum::Entry& entry : sum.entries()) largest = std::max(largest, entry.coefficient);
  const Cost tiny = largest / kCutCoefficientRange;
  sum.weaken([&](const RowSum::Entry& entry) { return entry.coefficient <= tiny ? entry.coefficient : 0; });
  sum.divide(largest / kLargestCutCoefficient + 1, [&](Literal literal) { return value_at(point, literal) < 0.5; });
  sum.saturate();
  return normal_row(sum.inequality());
}

}  // namespace clausecut
