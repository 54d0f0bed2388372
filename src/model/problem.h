#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/clause_list.h"
#include "clausecut/cost.h"
#include "clausecut/inequality.h"
#include "clausecut/relation.h"

namespace clausecut {

/// The problem as the user gave it: minimise the weight of the falsified soft clauses over the assignments that satisfy
/// the hard clauses and the constraints. Clauses may be empty or tautological, and may repeat a literal.
///
/// A change that throws leaves the problem as it was. A variable past kMaxVariables gives std::invalid_argument, and a
/// number past its limit std::overflow_error; the message is a cause that can follow "FILE:LINE: ".
class Problem {
 public:
  static constexpr int kMaxDecimals = 18;

  /// Makes variable_count() at least `count`.
  void declare_variables(std::uint64_t count);
  void add_hard(ClauseView clause);
  /// Returns the clause's position. Ignoring signs, each weight is below 2^63 and their sum below 2^64.
  std::size_t add_soft(ClauseView clause, std::int64_t weight);
  /// A term of a linear objective is the soft clause that fails when its literal holds.
  std::size_t add_objective_term(Term term);
  void set_weight(std::size_t soft, std::int64_t weight);
  /// Ignoring signs, the bound and the sum of the coefficients are below 2^63. Variables may repeat.
  void add_constraint(std::span<const Term> terms, Relation relation, std::int64_t bound);
  /// From now on, weights and costs count units of 10^-`decimals`. Scales the weights so far to match, and throws
  /// std::invalid_argument if one would lose a digit.
  void set_decimals(int decimals);

  /// The largest DIMACS number that was declared or used.
  Variable variable_count() const { return variable_count_; }
  const ClauseList& hard() const { return hard_; }
  const ClauseList& soft() const { return soft_; }
  /// By soft clause. A negative weight rewards falsifying it.
  const std::vector<std::int64_t>& weights() const { return weights_; }
  /// Coefficients have either sign. An equation is two of these.
  const std::vector<Inequality>& constraints() const { return constraints_; }
  int decimals() const { return decimals_; }

  /// These three need a value for each of the variable_count() variables.
  bool is_feasible(const Assignment& assignment) const;
  Cost cost(const Assignment& assignment) const;
  std::vector<std::size_t> falsified_soft(const Assignment& assignment) const;

 private:
  Variable variable_count_with(ClauseView clause) const;

  Variable variable_count_ = 0;
  ClauseList hard_;
  ClauseList soft_;
  std::vector<std::int64_t> weights_;
  std::vector<Inequality> constraints_;
  Cost total_weight_ = 0;  // ignoring signs
  int decimals_ = 0;
};

bool satisfies(const Assignment& assignment, const Inequality& inequality);

}  // namespace clausecut
