#pragma once

#include <array>
#include <functional>

#include "support/encoders.h"
#include "support/random_rows.h"

namespace clausecut::testing {

struct Spelling {
  const char* name;
  std::function<void(const std::vector<Term>&, std::int64_t, CnfOpt&)> write;
  std::uint64_t heaviest;
};

inline const auto kSpellings = std::to_array<Spelling>({
    {"count", write_counter, 1},
    {"counter", write_counter, 9},
    {"totalizer", write_totalizer, 1},
    {"sorter", write_sorter, 1},
    {"diagram", write_diagram, 100},
    {"ordered", write_ordered_diagram, 12},
    {"repeating", write_sorter, 2},
    {"watchdog", write_watchdog, 1 << 20},
    {"adders", write_adders, 7},
    {"wide_adders", write_adders, std::uint64_t{1} << 50},
});

inline CnfOpt with_inputs(Random& random, Variable inputs, bool all_cost) {
  CnfOpt problem;
  while (problem.variable_count() < inputs) {
    const Literal literal(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), random.coin());
    problem.weights[literal.index()] = all_cost || random.coin() ? 1 + random.below(50) : 0;
  }
  return problem;
}

/// Returns the row that it has spelled.
inline Inequality add_encoding(Random& random, const Spelling& spelling, Variable inputs, std::size_t width,
                               CnfOpt& form) {
  std::vector<Term> terms;
  std::int64_t total = 0;
  for (const Literal literal : random_clause(random, inputs, width)) {
    terms.push_back({static_cast<std::int64_t>(1 + random.below(spelling.heaviest)), literal});
    total += terms.back().coefficient;
  }
  const std::int64_t most = total / 3 + static_cast<std::int64_t>(random.below(total / 4 + 1));
  spelling.write(terms, most, form);
  return normal_row(at_least_form(terms, most));
}

/// Drops a clause, or changes a sign in one, or adds one.
inline void damage(Random& random, CnfOpt& form) {
  const ClauseList old = std::exchange(form.clauses, {});
  const auto target = random.below(old.size());
  const auto kind = random.below(3);
  for (std::size_t at = 0; at < old.size(); ++at) {
    Clause literals(old[at].begin(), old[at].end());
    if (at == target && kind == 0 && !literals.empty()) literals.back() = ~literals.back();
    if (at != target || kind != 1) form.clauses.add(literals);
  }
  if (kind == 2) form.clauses.add(random_clause(random, form.variable_count(), 1 + random.below(3)));
}

}  // namespace clausecut::testing
