#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "model/cnfopt.h"

namespace clausecut {

/// A CnfOpt read as soft clauses again. A relaxation literal has a weight, and its variable occurs in just one clause
/// and in no row, as that literal: a cheapest model makes it true exactly when the rest of the clause is false.
class SoftForm {
 public:
  explicit SoftForm(const CnfOpt& problem) : relaxes_(problem.variable_count()), occurrences_(problem.weights.size()) {
    relaxations_.reserve(problem.clauses.size());
    for (const Literal literal : problem.clauses.literals()) ++occurrences_[literal.index()];
    for (const Inequality& row : problem.rows) {
      for (const Term& term : row.terms) ++occurrences_[term.literal.index()];
    }
    for (const ClauseView clause : problem.clauses) {
      std::optional<Literal>& found = relaxations_.emplace_back();
      for (const Literal literal : clause) {
        if (problem.weight(literal) == 0 || occurrences(literal) > 1 || occurrences(~literal) > 0) continue;
        if (!found || problem.weight(literal) <= problem.weight(*found)) found = literal;
      }
      if (found) relaxes_[found->variable()] = true;
    }
  }

  /// The lightest, if there are several. Nothing for a hard clause.
  std::optional<Literal> relaxation(std::size_t clause) const { return relaxations_[clause]; }
  bool is_relaxation(Variable variable) const { return relaxes_[variable]; }
  std::size_t occurrences(Literal literal) const { return occurrences_[literal.index()]; }

  /// Gives the relaxation variables the cheapest values that the other variables allow.
  void settle(const CnfOpt& problem, Assignment& assignment) const {
    for (std::size_t clause = 0; clause < relaxations_.size(); ++clause) {
      const std::optional<Literal> literal = relaxations_[clause];
      if (!literal) continue;
      assignment[literal->variable()] = !literal->positive();
      if (!satisfies(assignment, problem.clauses[clause])) assignment[literal->variable()] = literal->positive();
    }
  }

 private:
  std::vector<std::optional<Literal>> relaxations_;
  std::vector<bool> relaxes_;
  std::vector<std::uint32_t> occurrences_;
};

}  // namespace clausecut
