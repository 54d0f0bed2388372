#pragma once

#include <vector>

#include "base/clause_list.h"
#include "clausecut/cost.h"
#include "clausecut/inequality.h"
#include "clausecut/literal.h"

namespace clausecut {

/// Minimise `offset` plus the weights of the true literals over the models of `clauses`: the form that every search
/// works on. Variables are dense.
struct CnfOpt {
  /// No clause holds a variable twice. Unit clauses and the empty clause may occur.
  ClauseList clauses;
  /// Linear constraints that `clauses` imply. They only tighten the LP, so a search may ignore them.
  std::vector<Inequality> rows;
  /// By Literal::index: what the literal costs when true. At most one literal of a variable has a weight.
  std::vector<Weight> weights;
  Cost offset = 0;
  /// By variable: the DIMACS number by which the user knows it.
  std::vector<int> names;

  Variable variable_count() const { return static_cast<Variable>(names.size()); }
  Weight weight(Literal literal) const { return weights[literal.index()]; }

  Variable add_variable(int name) {
    names.push_back(name);
    weights.resize(2 * names.size());
    return variable_count() - 1;
  }

  bool is_model(const Assignment& assignment) const {
    bool all = true;
    for (const ClauseView clause : clauses) all = all && satisfies(assignment, clause);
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
