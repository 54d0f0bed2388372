#include "model/row.h"

#include <algorithm>
#include <numeric>

#include "base/clause_list.h"
#include "clausecut/cost.h"

namespace clausecut {
namespace {

/// Leaves each variable once, with a positive coefficient. Returns the right-hand side that goes with that.
Cost merge_terms(std::vector<Term>& terms, Cost at_least) {
  if (!std::ranges::is_sorted(terms, {}, &Term::literal)) std::ranges::sort(terms, {}, &Term::literal);
  auto kept = terms.begin();
  for (auto term = terms.begin(); term != terms.end();) {
    const Variable variable = term->literal.variable();
    std::int64_t sum = 0;
    for (; term != terms.end() && term->literal.variable() == variable; ++term) {
      sum += term->literal.positive() ? term->coefficient : -term->coefficient;
      at_least -= term->literal.positive() ? 0 : term->coefficient;
    }
    at_least -= std::min<std::int64_t>(sum, 0);
    if (sum != 0) *kept++ = {std::abs(sum), {variable, sum > 0}};
  }
  terms.erase(kept, terms.end());
  return at_least;
}

/// A term that satisfies the row alone does so after any division, so only the others limit the divisor.
void tighten_row(Inequality& row) {
  const auto is_partial = [&](const Term& term) { return term.coefficient < row.at_least; };
  std::int64_t divisor = 0;
  std::int64_t partial_sum = 0;
  for (const Term& term : row.terms) {
    if (!is_partial(term)) continue;
    if (divisor != 1) divisor = std::gcd(divisor, term.coefficient);
    partial_sum += term.coefficient;
  }
  if (partial_sum < row.at_least) {
    std::erase_if(row.terms, is_partial);
    divisor = row.at_least;
  }
  const std::int64_t at_least = (row.at_least - 1) / divisor + 1;
  for (Term& term : row.terms) {
    term.coefficient = !is_partial(term) ? at_least : divisor == 1 ? term.coefficient : term.coefficient / divisor;
  }
  row.at_least = at_least;
}

}  // namespace

Inequality normal_row(Inequality inequality) {
  const Cost at_least = merge_terms(inequality.terms, inequality.at_least);
  inequality.at_least = 0;
  if (at_least <= 0) return {{}, 0};
  if (at_least > room_of(inequality)) return {{}, 1};
  inequality.at_least = static_cast<std::int64_t>(at_least);
  tighten_row(inequality);
  return inequality;
}

std::int64_t room_of(const Inequality& row) {
  std::int64_t room = -row.at_least;
  for (const Term& term : row.terms) room += term.coefficient;
  return room;
}

Clause take_forced(Inequality& row) {
  const std::int64_t room = room_of(row);
  Clause forced;
  std::erase_if(row.terms, [&](const Term& term) {
    if (term.coefficient <= room) return false;
    forced.push_back(term.literal);
    row.at_least -= term.coefficient;
    return true;
  });
  if (forced.empty()) return forced;
  row = normal_row(std::move(row));
  for (const Literal more : take_forced(row)) forced.push_back(more);
  return forced;
}

Clause literals_of(const Inequality& row) {
  Clause literals(row.terms.size());
  std::ranges::transform(row.terms, literals.begin(), &Term::literal);
  return literals;
}

Inequality at_most_one(std::span<const Literal> literals) {
  Inequality row = Inequality::of_clause(negation_of(literals));
  row.at_least = std::ssize(literals) - 1;
  return normal_row(std::move(row));
}

bool is_at_most_one(const Inequality& row) { return row.at_least + 1 == std::ssize(row.terms) && room_of(row) == 1; }

bool satisfies(const Assignment& assignment, const Inequality& inequality) {
  Cost sum = 0;
  for (const Term& term : inequality.terms) sum += holds(assignment, term.literal) ? term.coefficient : 0;
  return sum >= inequality.at_least;
}

}  // namespace clausecut
