#include "api/conversion.h"

#include <algorithm>

#include "model/encoding.h"
#include "model/linear.h"
#include "model/narrow_weights.h"
#include "schedule/clause_cut_method.h"

namespace clausecut {

Program strengthened_program(const Problem& problem, const Options& options) {
  Encoding encoding;
  encoding.update(problem, StopToken());
  WideSum objective = encoding.exact_objective(problem);
  Program program{std::move(encoding.form()), std::move(objective), problem.weights().places()};
  if (options.method == Method::kMilp) return program;
  CnfOpt& form = program.form;
  if (problem.weights().wide()) set_weights(form, program.objective, rounded_weights(program.objective).units);
  Bounds bounds(form);
  ClauseStore store;
  Statistics statistics;
  // No tree follows, so the time for cuts also ends an LP that is under way.
  const StopToken stop(options.cut_seconds);
  for (const Inequality& cut : root_cuts({form, options, Extensions(), bounds, store, statistics, stop})) {
    form.add_constraint(cut);
  }
  return program;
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
  shown.set_maximizes(problem.maximizes());
  for (const ClauseView clause : problem.hard()) shown.add_hard(renumbered(clause));
  for (const ClauseView clause : problem.soft()) shown.add_soft(renumbered(clause), 0);
  shown.set_weights(problem.weights());
  for (Inequality row : problem.constraints()) {
    for (Term& term : row.terms) term.literal = renumber(term.literal);
    shown.add_constraint(row.terms, Relation::kAtLeast, row.at_least);
  }
  return shown;
}

Problem as_clausal_problem(Program program, const Problem& original) {
  CnfOpt& form = program.form;
  auto last_name = static_cast<int>(original.variable_count());
  for (const int name : form.names) last_name = std::max(last_name, name);
  encode_rows(form);
  for (int& name : form.names) name = name == 0 ? ++last_name : name;

  const auto named = [&](Literal literal) { return Literal(form.names[literal.variable()] - 1, literal.positive()); };
  Problem problem;
  problem.declare_variables(original.variable_count());
  problem.set_places(program.places);
  Clause literals;
  for (const ClauseView clause : form.clauses) {
    literals.resize(clause.size());
    std::ranges::transform(clause, literals.begin(), named);
    problem.add_hard(literals);
  }
  for (const auto& [weight, literal] : program.objective.terms) {
    problem.add_soft(Clause{~named(literal)}, Decimal{weight, -program.places});
  }
  if (program.objective.constant != 0) problem.add_soft({}, Decimal{program.objective.constant, -program.places});
  return problem;
}

PortableProblem as_portable_problem(const Problem& clausal) {
  PortableProblem portable;
  Problem& problem = portable.problem;
  problem.declare_variables(clausal.variable_count());
  const auto fresh_literal = [&] {
    problem.declare_variables(problem.variable_count() + 1);
    return Literal(problem.variable_count() - 1, true);
  };
  for (const ClauseView clause : clausal.hard()) {
    if (!clause.empty()) {
      problem.add_hard(clause);
      continue;
    }
    for (const bool sign : {true, false}) problem.add_hard(Clause{Literal(0, sign)});
  }
  for (std::size_t soft = 0; soft < clausal.soft().size(); ++soft) {
    const ClauseView clause = clausal.soft()[soft];
    const BigInteger weight = clausal.weights()[soft];
    if (clause.empty() || weight < 0) portable.shift += weight;
    if (clause.empty() || weight == 0) continue;
    if (weight > 0) {
      problem.add_soft(clause, Decimal{weight});
      continue;
    }
    // A reward is paid back unless the clause is falsified.
    const Literal falsified = clause.size() == 1 ? ~clause[0] : fresh_literal();
    if (clause.size() > 1) {
      for (const Literal literal : clause) problem.add_hard(Clause{~falsified, ~literal});
    }
    problem.add_soft(Clause{falsified}, Decimal{-weight});
  }
  return portable;
}

}  // namespace clausecut
