#pragma once

#include <cstddef>
#include <unordered_map>
#include <vector>

#include "clausecut/sat.h"
#include "model/cnfopt.h"
#include "search/core/totalizer.h"

namespace clausecut {

/// The literals that have a weight, in order.
Clause terms_of(const CnfOpt& problem);

/// The objective as the OLL algorithm rewrites it. For every model,
///
///     cost = lower() + the weights of the true terms + the weighted surpluses that are still pending.
///
/// A surplus is by how much a row "at least k of these literals" is overfulfilled. Once it is counted, its term is the
/// counter's output for k + 1, which stands for all higher outputs too.
class Reformulation {
 public:
  /// `sat` holds the problem's clauses, and gets those of the counters.
  Reformulation(const CnfOpt& problem, SatSolver& sat);

  Cost lower() const { return lower_; }
  Cost weight(Literal literal) const { return literal.index() < weights_.size() ? weights_[literal.index()] : 0; }
  /// The literals that have a weight, heaviest first.
  const Clause& terms();

  /// Given that at least `at_least` of the terms are true, moves their common weight into the lower bound.
  void relax(ClauseView terms, std::size_t at_least);
  /// The same with any `multiplier`, for distinct problem literals, before any counter exists. Where a literal's weight
  /// falls short, its negation becomes a term.
  void relax_by(ClauseView literals, std::size_t at_least, Cost multiplier);
  /// Forgets a term that is false in every model of interest.
  void drop(Literal term) { weights_[term.index()] = 0; }

  bool has_pending() const { return !pending_.empty() || !successors_due_.empty(); }
  /// Counts the pending surpluses. Returns the terms of the new counters.
  Clause count_pending();
  /// Given that the counter output `term` is true, relaxes it and returns the next output, if there is one.
  std::optional<Literal> advance(Literal term);

 private:
  struct Surplus {
    Clause literals;
    std::size_t at_least;
    Cost weight;
  };
  struct Output {
    std::size_t counter;
    std::size_t count;
  };

  void add_weight(Literal literal, Cost weight);
  Literal output(Output place);
  std::optional<Literal> weigh_successor(Literal term, Cost weight);

  SatSolver& sat_;
  Cost lower_;
  std::vector<Cost> weights_;
  /// Holds every literal with a weight, and perhaps others and repeats.
  Clause terms_;
  std::vector<Surplus> pending_;
  std::vector<std::pair<Literal, Cost>> successors_due_;
  std::vector<Totalizer> counters_;
  std::unordered_map<Variable, Output> outputs_;
};

}  // namespace clausecut
