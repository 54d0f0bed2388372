#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "clausecut/literal.h"

namespace clausecut {

struct Term {
  std::int64_t coefficient = 0;
  Literal literal;
};

/// The sum of the coefficients of the true literals is at least `at_least`.
struct Inequality {
  std::vector<Term> terms;
  std::int64_t at_least = 0;

  static Inequality of_clause(std::span<const Literal> clause) {
    Inequality inequality{{}, 1};
    for (const Literal literal : clause) inequality.terms.push_back({1, literal});
    return inequality;
  }
};

}  // namespace clausecut
