#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "base/clause_list.h"
#include "clausecut/cost.h"
#include "clausecut/inequality.h"
#include "clausecut/limits.h"
#include "clausecut/literal.h"
#include "model/row.h"

namespace clausecut {

struct Digits;

/// Minimise `offset` plus the weights of the true literals over the models of `clauses` and `rows`: the form that every
/// search works on. Variables are dense.
struct CnfOpt {
  /// No clause holds a variable twice. Unit clauses and the empty clause may occur.
  ClauseList clauses;
  /// In the normal form of model/row.h.
  std::vector<Inequality> rows;
  /// Clauses that the constraints imply. They only tighten the LP, so a search may ignore them.
  ClauseList hints;
  /// By Literal::index: what the literal costs when true. At most one literal of a variable has a weight.
  std::vector<Weight> weights;
  Cost offset = 0;
  /// By variable: the DIMACS number by which the user knows it.
  std::vector<int> names;
  /// Null unless some variables are the digits of integers.
  std::shared_ptr<const Digits> digits = nullptr;

  Variable variable_count() const { return static_cast<Variable>(names.size()); }
  Weight weight(Literal literal) const { return weights[literal.index()]; }

  /// The literals that have a weight, in order.
  Clause terms() const {
    Clause found;
    for (std::uint32_t index = 0; index < weights.size(); ++index) {
      if (weights[index] > 0) found.push_back(Literal::from_index(index));
    }
    return found;
  }

  Variable add_variable(int name) {
    names.push_back(name);
    weights.resize(2 * names.size());
    return variable_count() - 1;
  }

  /// Adds the clauses or the row that `constraint` comes to.
  void add_constraint(Inequality constraint) {
    split_up(
        std::move(constraint), [&](ClauseView clause) { clauses.add(clause); },
        [&](Inequality row) { rows.push_back(std::move(row)); });
  }

  /// The clauses are numbered first, and then the rows.
  std::size_t constraint_count() const { return clauses.size() + rows.size(); }
  Inequality constraint(std::size_t number) const {
    return number < clauses.size() ? Inequality::of_clause(clauses[number]) : rows[number - clauses.size()];
  }
  /// Gives one constraint to anything that has add_clause and add_row. Returns its length.
  template <typename Solver>
  std::size_t hand_over(std::size_t constraint, Solver& solver) const {
    if (constraint < clauses.size()) {
      solver.add_clause(clauses[constraint]);
      return clauses[constraint].size();
    }
    solver.add_row(rows[constraint - clauses.size()]);
    return rows[constraint - clauses.size()].terms.size();
  }
  /// The same for the constraints from `next` on, which it advances. False if it was told to stop before the last.
  template <typename Solver>
  bool hand_over_rest(std::size_t& next, Solver& solver, const StopToken& stop) const {
    constexpr std::size_t kLiteralsPerPoll = 16'384;
    for (std::size_t unpolled = kLiteralsPerPoll; next < constraint_count(); ++next) {
      if (unpolled >= kLiteralsPerPoll && stop.requested()) return false;
      unpolled = (unpolled < kLiteralsPerPoll ? unpolled : 0) + 1 + hand_over(next, solver);
    }
    return true;
  }

  /// The literals of all constraints. It takes a pass over the rows.
  Work literal_count() const {
    Work literals = std::ssize(clauses.literals());
    for (const Inequality& row : rows) literals += std::ssize(row.terms);
    return literals;
  }

  /// From 0 for clauses alone to 1 where rows have a tenth of the literals or more. Rows are what an LP is good at.
  double row_weight() const {
    constexpr double kLeadingRows = 0.1;
    return std::min(1.0, (1 - clause_part()) / kLeadingRows);
  }
  /// The part of the literals that is in clauses.
  double clause_part() const {
    return static_cast<double>(clauses.literals().size() + 1) / static_cast<double>(literal_count() + 1);
  }

  bool is_model(const Assignment& assignment) const {
    bool all = true;
    for (const ClauseView clause : clauses) all = all && satisfies(assignment, clause);
    for (const Inequality& row : rows) all = all && satisfies(assignment, row);
    return all;
  }

  Cost cost(const Assignment& assignment) const {
    Cost total = offset;
    for (Variable variable = 0; variable < variable_count(); ++variable) {
      total += weight(Literal(variable, assignment[variable]));
    }
    return total;
  }
};

}  // namespace clausecut
