#pragma once

#include <cstddef>
#include <deque>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "base/clause_list.h"
#include "engines/cores/lasting_cores.h"
#include "model/clause_index.h"
#include "model/cnfopt.h"
#include "search/bounds.h"
#include "search/clause_store.h"

namespace clausecut {

/// Distinct clauses that searches have shown to be implied. When there are too many, the older half goes.
class Lemmas {
 public:
  void copy_to(ClauseStore& store, std::size_t longest = std::numeric_limits<std::size_t>::max());
  /// Keeps the Validity::kImplied clauses that a search has added to `store`. They are sorted out when they are next
  /// needed, so that neither a last solve nor a stopped one pays for that. Call copy_to before the search.
  void take(std::unique_ptr<ClauseStore> store) { unsorted_ = std::move(store); }

 private:
  void sort_out(const ClauseStore& store);
  void add(ClauseView sorted);

  std::unique_ptr<ClauseStore> unsorted_;
  ClauseList clauses_;
  ClauseIndex index_;
};

/// "Under these assumptions, no model costs less than this by that objective." Added clauses leave it true, and it
/// still says something under another objective.
class ProvenBound {
 public:
  ProvenBound(const CnfOpt& form, Clause sorted_assumptions, Cost bound);

  /// Raises the lower bound to what follows for the objective and the assumptions of now. Where a change of weight
  /// alone would keep a solution from beating the incumbent, it tells `store`.
  void apply(const CnfOpt& form, ClauseView sorted_assumptions, Bounds& bounds, ClauseStore& store) const;

  /// Whether so many weights have changed that the bound is of little use.
  bool is_outweighed(const CnfOpt& form) const;

 private:
  Cost rise(const CnfOpt& form, Literal literal) const;

  Clause assumptions_;
  std::vector<Weight> weights_;
  Cost offset_;
  Cost bound_;
};

/// What one solve leaves to the next, in terms of the one growing Encoding. Nothing in it rests on an incumbent, on
/// presolve or on a blocking clause, and only a ProvenBound rests on assumptions.
struct Carryover {
  Lemmas lemmas;
  std::optional<ProvenBound> bound;
  std::optional<ProvenBound> bound_under_assumptions;
  /// The best models of the last few solves, newest first. They are only hints.
  std::deque<Assignment> models;
  /// For solves that follow a broad change of the weights. It may spend what the last whole search took.
  LastingCores cores;
  Work effort = 0;

  bool is_outweighed(const CnfOpt& form) const { return bound && bound->is_outweighed(form); }
  void remember(Assignment model);
};

}  // namespace clausecut
