#include "cuts/parity/parity_separator.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace clausecut {

std::vector<Inequality> ParitySeparator::find(Point point, Work budget) {
  Work spent = 0;
  if (!matrix_) matrix_.emplace(problem_, spent);
  spend(std::exchange(spent, 0));
  if (matrix_->rows().empty()) return {};
  // From here on each column is the literal that is nearer to 0.
  ParityMatrix matrix = *matrix_;
  const Clause& literals = matrix.literals();
  ParityMatrix::Bits high(literals.size());
  for (std::size_t column = 0; column < high.size(); ++column) high[column] = value_at(point, literals[column]) > 0.5;
  matrix.negate(high);
  std::vector<Inequality> cuts;
  add_cuts(matrix, point, cuts);

  // Among integral columns, those come first that gain most or cost least if they change.
  const auto doubt = [&](std::size_t column) {
    const Literal literal = literals[column];
    return std::pair(is_fractional(value_at(point, literal)) ? value_at(point, literal) : 0,
                     Cost{problem_.weight(~literal)} - problem_.weight(literal));
  };
  std::vector<std::size_t> order(literals.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), doubt);
  spent = 100 * std::ssize(order) + 4 * matrix.row_work() * std::ssize(matrix.rows());
  bool fractional = true;
  for (const std::size_t column : order) {
    if (fractional && (doubt(column).first == 0 || spent > budget)) add_cuts(matrix, point, cuts);
    fractional = doubt(column).first > 0;
    if (spent > budget) break;
    const auto row =
        std::ranges::find_if(matrix.rows(), [&](const auto& one) { return !one.pivot && one.columns[column]; });
    spent += 2 * (row - matrix.rows().begin());
    if (row != matrix.rows().end())
      spent += matrix.pivot(static_cast<std::size_t>(row - matrix.rows().begin()), column);
  }
  if (spent <= budget && fractional) add_cuts(matrix, point, cuts);
  if (spent <= budget) try_solutions(matrix);
  spend(spent);
  return cuts;
}

void ParitySeparator::add_cuts(const ParityMatrix& matrix, Point point, std::vector<Inequality>& cuts) {
  for (const ParityMatrix::Row& row : matrix.rows()) {
    Clause clause;
    for_each_bit(row.columns, [&](std::size_t column) { clause.push_back(matrix.literals()[column]); });
    spend(matrix.row_work() + 8 * std::ssize(clause));
    if (clause.empty() && !row.odd) continue;
    if (!row.odd) {
      Literal& highest = *std::ranges::max_element(clause, {}, [&](Literal one) { return value_at(point, one); });
      highest = ~highest;
    }
    std::ranges::sort(clause);
    if (violates(point, clause)) cuts.push_back(Inequality::of_clause(clause));
  }
}

// The basic solution, and those in which one other column is true.
void ParitySeparator::try_solutions(const ParityMatrix& matrix) {
  const Clause& literals = matrix.literals();
  ParityMatrix::Bits solution = matrix.basic_solution();
  const auto price_of_change = [&](std::size_t column) {
    const Literal holding = solution[column] ? literals[column] : ~literals[column];
    return Cost{problem_.weight(~holding)} - problem_.weight(holding);
  };
  std::vector<Cost> changes(literals.size());
  for (std::size_t column = 0; column < changes.size(); ++column) changes[column] = price_of_change(column);
  for (const ParityMatrix::Row& row : matrix.rows()) {
    if (!row.pivot) continue;
    const Cost price = price_of_change(*row.pivot);
    for_each_bit(row.columns, [&](std::size_t column) { changes[column] += price; });
    changes[*row.pivot] = 0;
    spend(5 * static_cast<Work>(row.columns.count()));
  }
  const auto best = static_cast<std::size_t>(std::ranges::min_element(changes) - changes.begin());
  if (best < changes.size() && changes[best] < 0) {
    solution.set(best);
    for (const ParityMatrix::Row& row : matrix.rows()) {
      if (row.pivot && row.columns[best]) solution.flip(*row.pivot);
    }
  }
  const Clause values = matrix.values(solution);
  Cost cost = 0;
  for (const Literal literal : values) cost += problem_.weight(literal);
  if (cost >= least_cost_) return;
  const Work before = oracle_.work();
  if (oracle_.solve(values, {.conflicts = kCompletingConflicts}) == SatResult::kSatisfiable) least_cost_ = cost;
  spend(oracle_.work() - before);
}

}  // namespace clausecut
