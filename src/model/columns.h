#pragma once

#include <cstdint>

#include "base/index.h"
#include "model/cnfopt.h"

namespace clausecut {

struct ColumnEntry {
  /// What the constraint's left side gains when the variable becomes true. A clause is a row of ones.
  std::int64_t gain;
  std::uint32_t constraint;
};

/// By variable: its constraints, the highest number first.
using Columns = Index<ColumnEntry>;

inline Columns columns_of(Variable variables, const ClauseList& clauses, const std::vector<Inequality>& rows) {
  return {variables, [&](auto enter) {
            std::uint32_t constraint = 0;
            const auto take = [&](std::int64_t coefficient, Literal literal) {
              enter(literal.variable(), ColumnEntry{literal.positive() ? coefficient : -coefficient, constraint});
            };
            for (; constraint < clauses.size(); ++constraint) {
              for (const Literal literal : clauses[constraint]) take(1, literal);
            }
            for (const Inequality& row : rows) {
              for (const Term& term : row.terms) take(term.coefficient, term.literal);
              ++constraint;
            }
          }};
}
inline Columns columns_of(const CnfOpt& problem) {
  return columns_of(problem.variable_count(), problem.clauses, problem.rows);
}

}  // namespace clausecut
