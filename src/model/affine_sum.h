#pragma once

#include <algorithm>
#include <vector>

#include "clausecut/cost.h"
#include "clausecut/inequality.h"

namespace clausecut {

/// The sum of coefficient * variable, plus a constant: what a sum over literals is once each ~x is 1 - x.
struct AffineSum {
  struct Entry {
    Variable variable;
    Cost coefficient;
  };
  /// One for each variable, in order. A coefficient may be 0.
  std::vector<Entry> entries;
  Cost constant = 0;

  /// The inequality says that this sum is at least 0.
  static AffineSum surplus_of(Inequality inequality) {
    std::ranges::sort(inequality.terms, {}, &Term::literal);
    AffineSum sum{{}, -Cost{inequality.at_least}};
    sum.entries.reserve(inequality.terms.size());
    for (const Term& term : inequality.terms) sum.add(term.literal, term.coefficient);
    return sum;
  }

  /// Says that this sum is at least 0, with a positive coefficient on each literal. `narrow` takes each coefficient to
  /// 64 bits. Returns the right-hand side.
  template <typename Narrow>
  Cost to_terms(std::vector<Term>& terms, Narrow narrow) const {
    Cost at_least = -constant;
    terms.clear();
    for (const auto& [variable, coefficient] : entries) {
      if (coefficient < 0) at_least -= coefficient;
      if (coefficient != 0)
        terms.push_back({narrow(coefficient < 0 ? -coefficient : coefficient), {variable, coefficient > 0}});
    }
    return at_least;
  }

  /// Literals must come sorted by variable.
  void add(Literal literal, Cost coefficient) {
    if (entries.empty() || entries.back().variable != literal.variable()) entries.push_back({literal.variable(), 0});
    entries.back().coefficient += literal.positive() ? coefficient : -coefficient;
    constant += literal.positive() ? 0 : coefficient;
  }
};

}  // namespace clausecut
