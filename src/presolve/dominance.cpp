#include "presolve/dominance.h"

#include <algorithm>

#include "model/columns.h"

namespace clausecut {
namespace {

/// Pairs that may be compared for each literal of the problem.
constexpr Work kComparisonsPerLiteral = 100;

struct Choice {
  Literal literal;
  Cost cost;
  /// The constraints that it helps and harms, folded into 64 bits.
  std::uint64_t helps = 0;
  std::uint64_t harms = 0;
};

std::int64_t gain_of(Literal literal, const ColumnEntry& entry) {
  return literal.positive() ? entry.gain : -entry.gain;
}

bool does_as_much(const Columns& columns, Literal better, Literal worse) {
  std::span<const ColumnEntry> one = columns[better.variable()];
  std::span<const ColumnEntry> other = columns[worse.variable()];
  while (!one.empty() || !other.empty()) {
    const std::uint32_t constraint =
        std::max(one.empty() ? 0 : one[0].constraint, other.empty() ? 0 : other[0].constraint);
    const auto take = [&](std::span<const ColumnEntry>& column, Literal literal) -> std::int64_t {
      if (column.empty() || column[0].constraint != constraint) return 0;
      return gain_of(literal, std::exchange(column, column.subspan(1))[0]);
    };
    if (take(one, better) < take(other, worse)) return false;
  }
  return true;
}

Choice choice_of(Literal literal, const CnfOpt& problem, const Columns& columns) {
  Choice choice{literal, Cost{problem.weight(literal)} - problem.weight(~literal)};
  for (const ColumnEntry& entry : columns[literal.variable()]) {
    (gain_of(literal, entry) > 0 ? choice.helps : choice.harms) |= std::uint64_t{1} << (entry.constraint % 64);
  }
  return choice;
}

}  // namespace

Clause rule_out_dominated(const CnfOpt& problem) {
  Clause units;
  if (std::ranges::none_of(problem.rows, is_at_most_one)) return units;
  const Columns columns = columns_of(problem);
  std::vector<bool> fixed(problem.variable_count());
  Work allowed = kComparisonsPerLiteral * problem.literal_count();
  for (const Inequality& row : problem.rows) {
    if (allowed < 0 || !is_at_most_one(row)) continue;
    std::vector<Choice> choices;
    for (const Term& term : row.terms) {
      if (!fixed[term.literal.variable()]) choices.push_back(choice_of(~term.literal, problem, columns));
      allowed -= std::ssize(columns[term.literal.variable()]);
    }
    std::ranges::stable_sort(choices, {}, &Choice::cost);
    for (auto worse = choices.begin(); worse != choices.end() && allowed >= 0; ++worse) {
      allowed -= worse - choices.begin();
      const bool dominated = std::any_of(choices.begin(), worse, [&](const Choice& better) {
        if ((worse->helps & ~better.helps) != 0 || (better.harms & ~worse->harms) != 0) return false;
        allowed -= std::ssize(columns[better.literal.variable()]);
        return !fixed[better.literal.variable()] && does_as_much(columns, better.literal, worse->literal);
      });
      if (!dominated) continue;
      fixed[worse->literal.variable()] = true;
      units.push_back(~worse->literal);
    }
  }
  return units;
}

}  // namespace clausecut
