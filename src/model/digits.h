#pragma once

#include <span>
#include <vector>

#include "model/affine_sum.h"

namespace clausecut {

/// The integers that the rows of a CnfOpt spell in binary, whoever has written them so.
struct Digits {
  /// The variables of each, the lowest first. In every row as it was stated, each counts twice as much as the one
  /// before.
  std::vector<std::vector<Variable>> integers;
  /// The stated rows that have any. Each sum is at least 0, and its lowest digit stands for a whole integer.
  std::vector<AffineSum> rows;
  /// By position in the form, as far as they go: what those rows have become there, where the ratios are lost.
  std::vector<bool> replaced_clauses;
  std::vector<bool> replaced_rows;
};

/// Whether three terms in a row have coefficients that double, or halve. Without such a row there is nothing to find.
bool may_have_digits(const Inequality& row);

/// The digits of an integer are consecutive variables. One that has more than an `int` holds is split.
std::vector<std::vector<Variable>> find_digits(std::span<const AffineSum> rows, Variable variables);

}  // namespace clausecut
