#include "model/wide_sum.h"

#include <algorithm>
#include <utility>

namespace clausecut {
namespace {

/// c * l is c - c * ~l.
void turn_term(WideTerm& term, BigInteger& constant) {
  constant += term.coefficient;
  term = {-term.coefficient, ~term.literal};
}

}  // namespace

void WideSum::normalize() {
  drop_negations();
  if (!std::ranges::is_sorted(terms, {}, &WideTerm::literal)) std::ranges::sort(terms, {}, &WideTerm::literal);
  auto kept = terms.begin();
  for (auto term = terms.begin(); term != terms.end();) {
    WideTerm merged = std::move(*term++);
    for (; term != terms.end() && term->literal == merged.literal; ++term) merged.coefficient += term->coefficient;
    if (merged.coefficient < 0) turn_term(merged, constant);
    if (merged.coefficient != 0) *kept++ = std::move(merged);
  }
  terms.erase(kept, terms.end());
}

void WideSum::drop_negations() {
  for (WideTerm& term : terms) {
    if (!term.literal.positive()) turn_term(term, constant);
  }
}

BigInteger WideSum::value(const Assignment& assignment) const {
  BigInteger sum = constant;
  for (const WideTerm& term : terms) {
    if (holds(assignment, term.literal)) sum += term.coefficient;
  }
  return sum;
}

BigInteger WideSum::span() const {
  BigInteger sum = 0;
  for (const WideTerm& term : terms) sum += abs(term.coefficient);
  return sum;
}

}  // namespace clausecut
