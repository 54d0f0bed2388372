#include "cuts/parity/parity_matrix.h"

#include <algorithm>

#include "cuts/parity/parities.h"

namespace clausecut {

ParityMatrix::ParityMatrix(const CnfOpt& problem, Work& work) {
  constexpr std::size_t kMostBits = std::size_t{1} << 30;
  const std::vector<Parity> parities = find_parities(problem, work);
  std::vector<std::optional<std::size_t>> columns(problem.variable_count());
  std::size_t terms = 0;
  for (const Parity& parity : parities) {
    for (const Variable variable : parity.variables) {
      if (columns[variable]) continue;
      columns[variable] = literals_.size();
      literals_.emplace_back(variable, problem.weight({variable, false}) == 0);
      terms += problem.weight(literals_.back()) > 0 ? 1 : 0;
    }
  }
  if (2 * terms < problem.terms().size() || parities.size() * literals_.size() > kMostBits) return;
  for (const Parity& parity : parities) {
    Row& row = rows_.emplace_back(Row{Bits(literals_.size()), parity.odd});
    for (const Variable variable : parity.variables) {
      const std::size_t column = columns[variable].value_or(0);
      row.columns.set(column);
      row.odd = row.odd == literals_[column].positive();
    }
    work += row_work();
  }
}

Work ParityMatrix::pivot(std::size_t row, std::size_t column) {
  Work work = 3 * std::ssize(rows_);
  Row& chosen = rows_[row];
  chosen.pivot = column;
  for (Row& other : rows_) {
    if (!other.columns[column] || &other == &chosen) continue;
    other.columns ^= chosen.columns;
    other.odd = other.odd != chosen.odd;
    work += row_work();
  }
  return work;
}

void ParityMatrix::negate(const Bits& columns) {
  for_each_bit(columns, [&](std::size_t column) { literals_[column] = ~literals_[column]; });
  for (Row& row : rows_) row.odd = row.odd != ((row.columns & columns).count() % 2 != 0);
}

ParityMatrix::Bits ParityMatrix::basic_solution() const {
  Bits solution(literals_.size());
  for (const Row& row : rows_) {
    if (row.pivot) solution[*row.pivot] = row.odd;
  }
  return solution;
}

Clause ParityMatrix::values(const Bits& true_columns) const {
  Clause holding = negation_of(literals_);
  for_each_bit(true_columns, [&](std::size_t column) { holding[column] = literals_[column]; });
  return holding;
}

}  // namespace clausecut
