#pragma once

#include <cstddef>
#include <utility>

#include "base/clause_list.h"
#include "clausecut/limits.h"
#include "model/cnfopt.h"
#include "sat/propagate.h"

namespace clausecut {

/// A partial assignment with its cost, closed under the kernel's propagation, that grows and shrinks like a stack.
class Trail {
 public:
  /// Starts with no constraints, so that the owner can load a large formula in slices.
  explicit Trail(const CnfOpt& problem);

  /// These two come before the first assign().
  void add_clause(ClauseView clause) { refuted_ = refuted_ || !units_.add_at_root(clause, false, 0) || !settle(); }
  void add_row(const Inequality& row) { refuted_ = refuted_ || !units_.add_row_at_root(row) || !settle(); }
  /// Whether those alone are in conflict.
  bool refuted() const { return refuted_; }
  /// Makes `literal` true and propagates. After false, a conflict, the caller must backtrack.
  bool assign(Literal literal);
  /// Keeps the first `size` literals, where `size` is what size() was before some assign().
  void backtrack(std::size_t size);

  bool is_true(Literal literal) const { return units_.trail().is_true(literal); }
  bool is_false(Literal literal) const { return is_true(~literal); }
  bool is_free(Variable variable) const { return units_.trail().is_open({variable, true}); }
  /// The true literals, oldest first.
  ClauseView literals() const { return units_.trail().literals(); }
  std::size_t size() const { return units_.trail().size(); }
  bool complete() const { return size() == problem_.variable_count(); }
  /// The offset plus the weights of the true literals.
  Cost cost() const { return cost_; }
  /// The assignment in which every free variable takes a value that costs nothing.
  Assignment cheapest_extension() const;

  /// The effort since the last call.
  Work take_work() { return (units_.work() - std::exchange(taken_work_, units_.work())) / kKernelWorkPerOwn; }

 private:
  /// The kernel's price of a propagation includes conflict analysis, which a tree does without.
  static constexpr Work kKernelWorkPerOwn = 2;

  bool settle();

  const CnfOpt& problem_;
  sat::UnitPropagator units_;
  bool refuted_ = false;
  /// Of the first `priced_` literals.
  Cost cost_;
  std::size_t priced_ = 0;
  Work taken_work_ = 0;
};

}  // namespace clausecut
