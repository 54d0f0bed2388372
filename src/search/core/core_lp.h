#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "search/core/core_search.h"
#include "search/cut_reporter.h"
#include "search/relaxation/relaxation.h"

namespace clausecut {

/// Clause Cuts over the objective. A small LP has a column for each objective term and a row for each core. Its point
/// says which terms the SAT solver assumes false, so that the next cores cut the point off or a model near it is found;
/// its reduced costs harden terms. When the bound stalls, its duals split the weights among the cores, as the greedy
/// split of OLL cannot, and core-guided search goes on from there.
class CoreLp : public Engine {
 public:
  CoreLp(const Search& search, std::uint64_t seed);

  Work run(Work budget) override;
  /// The bound that this engine has proved by itself.
  Cost lower() const { return successor_ ? successor_->lower() : lower_; }

 private:
  Work work() const { return sat_->work() + (lp_ ? lp_->work() : 0); }
  void start();
  /// The literal's counterpart in the LP, if it has one.
  std::optional<Literal> to_lp(Literal literal) const;
  Literal from_lp(Literal literal) const { return {variables_[literal.variable()], literal.positive()}; }
  double value(Literal literal) const { return lp_->value(*to_lp(literal)); }
  void add_row(ClauseView literals, std::size_t at_least);
  void solve_lp(Work budget);
  void separate(Work budget);
  void hand_over();

  Search search_;
  CutReporter reporter_;
  std::uint64_t seed_;
  std::unique_ptr<LinkedSat> sat_;
  /// The objective alone, on its own variables; `variables_` holds the problem's variable for each.
  CnfOpt objective_;
  std::vector<Variable> variables_;
  std::optional<Relaxation> lp_;
  Cost lower_;
  /// The LP's value in each round.
  std::vector<double> values_;
  bool separating_ = false;
  Clause assumptions_;
  Work call_work_ = 0;
  std::optional<CoreSearch> successor_;
};

}  // namespace clausecut
