#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "clausecut/sat.h"
#include "engines/cores/totalizer.h"
#include "model/cnfopt.h"
#include "proof/log.h"

namespace clausecut {

/// Whether so few weights differ that cores can mostly be kept from splitting them.
bool has_few_weights(const CnfOpt& problem);

/// The objective as the OLL algorithm rewrites it. For every model,
///
///     cost = lower() + the weights of the true terms + the weighted surpluses that have no output yet.
///
/// A surplus is by how much a row "at least k of these literals" is overfulfilled. It is counted in unary, by outputs
/// for k + 1, k + 2 and so on. Each is made once a core has drawn on the weight of the one before.
class Reformulation {
 public:
  /// The literals sum to `at_least` plus the outputs, those not yet made included.
  struct Row {
    Clause literals;
    std::size_t at_least = 1;
    /// The weight that it has taken from each literal, and given to each output.
    Cost multiplier = 0;
    Clause outputs;
    std::unique_ptr<Totalizer> counter;

    /// Over the outputs that have been made.
    Inequality inequality() const;
  };

  /// `sat` holds the problem's clauses, and gets those of the counters. Its proof, if it has one, holds the inequality
  /// of each row.
  Reformulation(const CnfOpt& problem, SatSolver& sat);

  Cost lower() const { return lower_; }
  Cost weight(Literal literal) const { return std::max<Cost>(signed_weight(literal), 0); }
  /// The literals that have a weight, in order.
  Clause terms() const;
  /// Orders assumptions by the weight that they spare, the greatest first.
  void sort_assumptions(Clause& assumptions) const;
  /// A row's literals are the problem's, or outputs of earlier rows.
  const std::vector<Row>& rows() const { return rows_; }

  /// Given that at least `at_least` of the terms are true, moves their common weight into the lower bound.
  /// Under a proof, that is a clause or an at-most-one constraint which propagation shows.
  void relax(ClauseView terms, std::size_t at_least);
  /// Splits the weights afresh among the rows and then the `clauses`, by `multipliers` from 0 to 2^64. It does so,
  /// and the clauses become rows, only if that raises the lower bound.
  bool resplit(std::span<const Clause> clauses, std::span<const Cost> multipliers);
  /// If the solver has fixed the term, takes it out of the objective and says so.
  bool settle(Literal term);

  /// Makes the outputs that are due. False if there is none.
  bool count_pending();
  /// Makes the outputs that `model` would make true, so that its terms weigh all that it costs. False if there is none.
  bool count_surpluses(const Assignment& model);

  /// Under a proof, these derive that the true terms fit between lower() and the incumbent, until the next call,
  ConstraintId prove_limit();
  /// and that no model costs less than lower().
  void prove_lower();

 private:
  Derivation sum_of_rows();
  void prove_output(const Row& row, const Inequality& before);
  Cost signed_weight(Literal literal) const {
    return literal.positive() ? weights_[literal.variable()] : -weights_[literal.variable()];
  }
  void add_weight(Literal literal, Cost amount);
  void wake_owner(Literal term);
  void reset_weights();
  Cost common_weight(const Row& row) const;
  void draw(Row& row, Cost amount);
  bool needs_output(const Row& row) const;
  void add_output(std::size_t number);

  const CnfOpt& problem_;
  SatSolver& sat_;
  proof::Log* proof_;
  proof::Lemma limit_;
  /// The cutoff from which `limit_` follows; 0 once the rows have changed.
  ConstraintId limit_cutoff_ = 0;
  Cost lower_ = 0;
  /// By variable: the weight of its positive literal, or less that of its negative one.
  std::vector<Cost> weights_;
  std::vector<Row> rows_;
  /// The rows that may need another output.
  std::vector<std::size_t> pending_;
  /// The row of each output.
  std::unordered_map<Variable, std::size_t> owners_;
};

}  // namespace clausecut
