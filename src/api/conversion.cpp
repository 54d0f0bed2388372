#include "api/conversion.h"

#include <algorithm>
#include <limits>

#include "cuts/cut.h"
#include "model/encoding.h"
#include "search/root/clause_cut_method.h"

namespace clausecut {

CnfOpt strengthened_form(const Problem& problem, const Options& options) {
  CnfOpt form = to_cnfopt(problem);
  if (options.method == Method::kMilp) return form;
  Bounds bounds(form);
  ClauseStore store;
  Statistics statistics;
  for (const Inequality& cut : root_cuts({form, options, Extensions(), bounds, store, statistics, StopToken()})) {
    if (const std::optional<Clause> clause = clause_of(cut)) {
      form.clauses.add(*clause);
    } else {
      form.rows.push_back(cut);
    }
  }
  return form;
}

Problem as_clausal_problem(const CnfOpt& form, const Problem& original) {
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
