#include "api/conversion.h"

#include <algorithm>
#include <limits>

#include "model/encoding.h"
#include "model/linear.h"
#include "schedule/clause_cut_method.h"

namespace clausecut {

CnfOpt strengthened_form(const Problem& problem, const Options& options) {
  CnfOpt form = to_cnfopt(problem);
  if (options.method == Method::kMilp) return form;
  Bounds bounds(form);
  ClauseStore store;
  Statistics statistics;
  // No tree follows, so the time for cuts also ends an LP that is under way.
  const StopToken stop(options.cut_seconds);
  for (const Inequality& cut : root_cuts({form, options, Extensions(), bounds, store, statistics, stop})) {
    form.add_constraint(cut);
  }
  return form;
}

Problem with_auxiliaries_shown(const Problem& problem) {
  const auto renumber = [&](Literal literal) { return Literal(problem.shown(literal.variable()), literal.positive()); };
  const auto renumbered = [&](ClauseView clause) {
    Clause literals(clause.size());
    std::ranges::transform(clause, literals.begin(), renumber);
    return literals;
  };
  Problem shown;
  shown.declare_variables(problem.variable_count());
  if (problem.maximizes()) shown.set_maximizes();
  for (const ClauseView clause : problem.hard()) shown.add_hard(renumbered(clause));
  for (const ClauseView clause : problem.soft()) shown.add_soft(renumbered(clause), 0);
  shown.set_weights(problem.scaling());
  for (Inequality row : problem.constraints()) {
    for (Term& term : row.terms) term.literal = renumber(term.literal);
    shown.add_constraint(row.terms, Relation::kAtLeast, row.at_least);
  }
  return shown;
}

Problem as_clausal_problem(CnfOpt form, const Problem& original) {
  auto last_name = static_cast<int>(original.variable_count());
  for (const int name : form.names) last_name = std::max(last_name, name);
  encode_rows(form);
  for (int& name : form.names) name = name == 0 ? ++last_name : name;

  const auto named = [&](Literal literal) { return Literal(form.names[literal.variable()] - 1, literal.positive()); };
  Problem problem;
  problem.declare_variables(original.variable_count());
  problem.set_decimals(original.decimals());
  const auto add_cost = [&](ClauseView clause, Cost weight) {
    constexpr Cost kLargest = std::numeric_limits<std::int64_t>::max();
    for (Cost part = 0; weight != 0; weight -= part) {
      part = std::clamp(weight, -kLargest, kLargest);
      problem.add_soft(clause, static_cast<std::int64_t>(part));
    }
  };
  Clause literals;
  for (const ClauseView clause : form.clauses) {
    literals.resize(clause.size());
    std::ranges::transform(clause, literals.begin(), named);
    problem.add_hard(literals);
  }
  for (std::uint32_t index = 0; index < form.weights.size(); ++index) {
    const Literal free_of_charge = ~named(Literal::from_index(index));
    add_cost({&free_of_charge, 1}, form.weights[index]);
  }
  add_cost({}, form.offset);
  return problem;
}

}  // namespace clausecut
