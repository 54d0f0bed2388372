#include "engines/integers/integer_form.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/row_sum.h"

namespace clausecut {
namespace {

/// What would take longer is left to the search.
constexpr int kTighteningPasses = 8;

/// The largest value of `sign` times the sum.
Cost largest_sum(const Inequality& row, int sign, std::span<const LpColumn> columns) {
  Cost sum = 0;
  for (const auto& [coefficient, literal] : row.terms) {
    const LpColumn& column = columns[literal.variable()];
    sum += Cost{sign * coefficient} * (sign * coefficient > 0 ? column.upper : column.lower);
  }
  return sum;
}

/// Whether it has changed a bound.
bool narrow_columns(const Inequality& row, int sign, std::span<LpColumn> columns) {
  const Cost room = largest_sum(row, sign, columns) - sign * Cost{row.at_least};
  bool changed = false;
  for (const auto& [coefficient, literal] : row.terms) {
    LpColumn& column = columns[literal.variable()];
    if (room < 0 || Cost{std::abs(coefficient)} * (column.upper - column.lower) <= room) continue;
    const auto steps = static_cast<int>(room / std::abs(coefficient));
    sign* coefficient > 0 ? column.lower = column.upper - steps : column.upper = column.lower + steps;
    changed = true;
  }
  return changed;
}

/// Drops the fixed columns, saturates and divides. The row can be met. False if it is an equation that then cannot.
bool simplify_integer_row(IntegerForm::Row& row, std::span<const LpColumn> columns) {
  const Cost lacking = row.at_least + largest_sum(row, -1, columns);
  Cost at_least = lacking;
  std::int64_t divisor = 0;
  for (auto& [coefficient, literal] : row.terms) {
    const LpColumn& column = columns[literal.variable()];
    if (column.lower == column.upper) coefficient = 0;
    if (!row.equation) coefficient = static_cast<std::int64_t>(std::clamp<Cost>(coefficient, -lacking, lacking));
    at_least += Cost{coefficient} * (coefficient > 0 ? column.lower : column.upper);
    divisor = std::gcd(divisor, coefficient);
  }
  std::erase_if(row.terms, [](const Term& term) { return term.coefficient == 0; });
  divisor = std::max<std::int64_t>(divisor, 1);
  for (Term& term : row.terms) term.coefficient /= divisor;
  row.at_least = static_cast<std::int64_t>(-RowSum::floor_quotient(-at_least, divisor));
  return !row.equation || at_least % divisor == 0;
}

}  // namespace

Work IntegerForm::term_count() const {
  Work terms = booleans.literal_count();
  for (const Row& row : rows) terms += std::ssize(row.terms);
  return terms;
}

std::vector<std::uint32_t> IntegerForm::locks() const {
  std::vector<std::uint32_t> counts(2 * columns.size());
  for (const Row& row : rows) {
    for (const auto& [coefficient, literal] : row.terms) {
      ++counts[Literal(literal.variable(), coefficient < 0).index()];
      if (row.equation) ++counts[Literal(literal.variable(), coefficient > 0).index()];
    }
  }
  for (const Literal literal : booleans.clauses.literals()) ++counts[(~literal).index()];
  for (const Inequality& row : booleans.rows) {
    for (const Term& term : row.terms) ++counts[(~term.literal).index()];
  }
  return counts;
}

Cost IntegerForm::cost(const Values& values) const {
  Cost total = constant;
  for (std::size_t column = 0; column < columns.size(); ++column) total += columns[column].cost * values[column];
  return total;
}

bool IntegerForm::is_solution(const Values& values) const {
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (values[at] < columns[at].lower || values[at] > columns[at].upper) return false;
  }
  for (const Row& row : rows) {
    std::int64_t sum = 0;
    for (const auto& [coefficient, literal] : row.terms) sum += coefficient * values[literal.variable()];
    if (sum < row.at_least || (row.equation && sum > row.at_least)) return false;
  }
  return booleans.is_model(Assignment(values.begin(), values.begin() + booleans.variable_count()));
}

Work IntegerForm::tighten() {
  const Work terms = term_count() + std::ssize(columns);
  Work work = 30 * terms;
  bool changed = true;
  for (int pass = 0; pass < kTighteningPasses && std::exchange(changed, false); ++pass, work += 10 * terms) {
    for (const Row& row : rows) {
      changed = narrow_columns(row, 1, columns) || changed;
      changed = (row.equation && narrow_columns(row, -1, columns)) || changed;
    }
  }
  std::vector<Row> kept;
  for (Row& row : rows) {
    const Cost least = -largest_sum(row, -1, columns);
    if (!row.equation && least >= row.at_least) continue;
    if (largest_sum(row, 1, columns) < row.at_least || least > row.at_least || !simplify_integer_row(row, columns)) {
      booleans.clauses.add({});
    } else if (!row.terms.empty() && row.terms.back().literal.variable() >= booleans.variable_count()) {
      kept.push_back(std::move(row));
    } else {
      booleans.add_constraint(row);
      for (Term& term : row.terms) term.coefficient = -term.coefficient;
      if (row.equation) booleans.add_constraint({row.terms, -row.at_least});
    }
  }
  rows = std::move(kept);
  booleans.offset = constant;
  for (Variable at = 0; at < columns.size(); ++at) {
    const auto& [cost, lower, upper] = columns[at];
    if (at >= booleans.variable_count()) {
      booleans.offset += cost * (cost > 0 ? lower : upper);
      continue;
    }
    booleans.offset += std::min<Cost>(cost, 0);
    booleans.weights[Literal(at, cost > 0).index()] = static_cast<Weight>(std::max(cost, -cost));
    if (lower == upper) booleans.clauses.add({Literal(at, lower == 1)});
  }
  return work;
}

}  // namespace clausecut
