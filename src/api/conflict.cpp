#include "api/conflict.h"

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "api/driver.h"
#include "api/effort.h"
#include "api/refutation.h"
#include "model/lowering.h"

namespace clausecut {
namespace {

/// The constraints of `problem`, where those of rule k hold only under the variable that is k places past its last.
/// What is in no rule only defines auxiliaries.
Problem with_selectors(const Problem& problem, const std::vector<io::Rule>& rules) {
  std::vector<std::optional<Literal>> of_clause(problem.hard().size());
  std::vector<std::optional<Literal>> of_row(problem.constraints().size());
  for (Variable number = 0; number < rules.size(); ++number) {
    const io::Rule& rule = rules[number];
    const Literal selector(problem.variable_count() + number, true);
    for (std::size_t clause = rule.first_clause; clause < rule.end_clause; ++clause) of_clause[clause] = selector;
    for (std::size_t row = rule.first_row; row < rule.end_row; ++row) of_row[row] = selector;
  }
  Problem selective;
  selective.declare_variables(problem.variable_count() + rules.size());
  for (std::size_t index = 0; index < of_clause.size(); ++index) {
    Clause clause(problem.hard()[index].begin(), problem.hard()[index].end());
    if (of_clause[index]) clause.push_back(~*of_clause[index]);
    selective.add_hard(clause);
  }
  Lowering lowering(selective);
  for (std::size_t index = 0; index < of_row.size(); ++index) {
    WideConstraint row{{}, Relation::kAtLeast, problem.constraints()[index].at_least};
    for (const Term& term : problem.constraints()[index].terms) row.terms.push_back({term.coefficient, term.literal});
    lowering.add_conditional(of_row[index] ? Clause{*of_row[index]} : Clause(), row);
  }
  return selective;
}

/// Bounds that are derived from the rows would hide some of those, so each part of the rows is solved afresh.
Conflict find_conflict_of_integers(const Integers& integers, const Optimizer& optimizer, const StopToken& stop) {
  Conflict conflict{{}, true};
  const auto conflicts = [&](const std::vector<IntegerRow>& rows) {
    Problem part;
    for (const IntegerColumn& column : integers.columns) part.add_integer(column);
    for (const IntegerRow& row : rows) part.add_integer_row(row);
    Driver driver(std::move(part), optimizer);
    driver.callbacks().should_stop = [&] { return stop.requested(); };
    Status status = Status::kUnknown;
    try {
      status = driver.solve({}).status;
    } catch (const std::invalid_argument&) {  // NOLINT(bugprone-empty-catch): a column has lost its bounds
    }
    conflict.minimal = conflict.minimal && status != Status::kUnknown;
    return status == Status::kUnsatisfiable;
  };
  std::vector<IntegerRow> rows = integers.rows;
  for (std::ptrdiff_t count = std::ssize(rows); count > 0; count /= 2) {
    for (std::ptrdiff_t first = 0; first < std::ssize(rows) && !stop.requested();) {
      std::vector<IntegerRow> rest = rows;
      rest.erase(rest.begin() + first, rest.begin() + std::min(first + count, std::ssize(rest)));
      conflicts(rest) ? void(rows = std::move(rest)) : void(first += count);
    }
  }
  conflict.minimal = conflict.minimal && !stop.requested();
  for (const IntegerRow& row : rows) conflict.lines.push_back(row.line);
  // With no row left, the bounds of some column have no integer between them.
  const auto empty = std::ranges::find_if(integers.columns, [](const IntegerColumn& column) {
    return column.lower && column.upper &&
           column.lower->in_units(column.places) > column.upper->units_below(column.places);
  });
  if (rows.empty() && empty != integers.columns.end()) conflict.lines.push_back(empty->line);
  return conflict;
}

}  // namespace

Conflict find_conflict(const io::Input& input, const Statistics& statistics, const Options& options,
                       const Optimizer& optimizer, const StopToken& stop) {
  if (input.has_columns()) return find_conflict_of_integers(input.problem.integers(), optimizer, stop);
  Problem problem = input.problem;
  std::vector<io::Rule> rules = input.rules;
  if (problem.top()) {
    problem = with_top_lowered(std::move(problem));
    rules.push_back({input.top_line, input.problem.hard().size(), problem.hard().size(),
                     input.problem.constraints().size(), problem.constraints().size()});
  }
  std::ranges::stable_sort(rules, {}, &io::Rule::line);
  Clause selectors;
  while (selectors.size() < rules.size()) {
    selectors.emplace_back(problem.variable_count() + static_cast<Variable>(selectors.size()), true);
  }
  Conflict conflict;
  if (Encoding encoding; encoding.update(with_selectors(problem, rules), stop)) {
    const Narrowing how{.minimal = true, .effort = effort_of(statistics, encoding.form())};
    conflict.minimal = narrow_refutation(encoding, selectors, how, options, optimizer, stop);
  }
  for (const Literal selector : selectors) {
    conflict.lines.push_back(rules[selector.variable() - problem.variable_count()].line);
  }
  return conflict;
}

}  // namespace clausecut
