#pragma once

#include <cstdint>

#include "clausecut/inequality.h"

namespace clausecut {

// A row is an inequality in normal form: its variables ascend, each coefficient is from 1 to the right-hand side, and
// their sum is below 2^63 and at least the right-hand side. Two rows have no terms: 0 >= 0 and 0 >= 1.

/// The row with the same 0/1 solutions, saturated and divided, which also tightens the LP. Ignoring signs, the sum of
/// the coefficients of `inequality` must be below 2^63.
Inequality normal_row(Inequality inequality);

/// By how much the row is exceeded if all its literals hold.
std::int64_t room_of(const Inequality& row);
/// Removes and returns the literals that the row cannot do without. What is left is a row again.
Clause take_forced(Inequality& row);
/// Whether one true literal is enough, and needed.
inline bool is_clause(const Inequality& row) { return row.at_least == 1; }
Clause literals_of(const Inequality& row);
/// The row that lets at most one of `literals` hold.
Inequality at_most_one(std::span<const Literal> literals);
/// Whether the row says that at most one of its literals is false.
bool is_at_most_one(const Inequality& row);

bool satisfies(const Assignment& assignment, const Inequality& inequality);

/// Hands `add_clause` and `add_row` what `inequality` comes to: units, and then a clause, a row or nothing.
template <typename AddClause, typename AddRow>
void split_up(Inequality inequality, AddClause add_clause, AddRow add_row) {
  Inequality row = normal_row(std::move(inequality));
  for (const Literal forced : take_forced(row)) add_clause(Clause{forced});
  if (is_clause(row)) {
    add_clause(literals_of(row));
  } else if (row.at_least > 0) {
    add_row(std::move(row));
  }
}

}  // namespace clausecut
