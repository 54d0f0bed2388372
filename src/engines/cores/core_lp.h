#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engines/cores/reformulation.h"
#include "search/cut_reporter.h"
#include "search/linked_sat.h"
#include "search/relaxation/relaxation.h"

namespace clausecut {

/// The LP side of core-guided search: a small LP with a column for each term and a row for each core.
///
/// OLL gives each core the weight that the earlier ones have left, which is a greedy solution of this LP's dual. The
/// optimal duals prove more with the same cores, and OLL goes on from them. The LP's point says which terms the SAT
/// solver assumes false, so that it finds Clause Cuts of the point or a model near it. Its reduced costs harden terms.
class CoreLp {
 public:
  CoreLp(const Search& search, LinkedSat& sat, Reformulation& objective);

  /// Offers a clause that holds in every better solution as a row. It is taken if all its variables have a weight.
  void consider(ClauseView clause);
  /// Spends about `budget`, which it charges to the SAT solver. True if it has split the weights afresh.
  bool run(Work budget);
  /// Less would hardly cover building and solving the LP.
  Work least_budget() const { return least_budget_; }
  /// The best bound that the LP has proved.
  Cost lower() const { return lower_; }

 private:
  void build();
  Literal to_lp(Literal literal) const;
  Literal from_lp(Literal literal) const { return {terms_[literal.variable()].variable(), literal.positive()}; }
  void add_row(Inequality row);
  Work work() const { return sat_.work() + lp_->work(); }
  bool solve(Work limit);
  bool run_round(Work limit);
  bool separate(Work limit);
  void add_cut(Clause cut);
  bool adopt(const std::vector<double>& duals);

  Search search_;
  LinkedSat& sat_;
  Reformulation& objective_;
  CutReporter reporter_;
  /// The LP's rows after those of the objective.
  std::vector<Clause> cuts_;
  Work least_budget_;
  Cost lower_ = -kInfiniteCost;

  // Counters gain outputs between runs, so each run builds the LP afresh.
  /// By column, in order: the problem's terms and the outputs.
  Clause terms_;
  CnfOpt columns_;
  std::optional<proof::Log> proof_;
  std::optional<Relaxation> lp_;
};

}  // namespace clausecut
