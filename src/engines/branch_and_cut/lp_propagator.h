#pragma once

#include <optional>
#include <vector>

#include "clausecut/propagator.h"
#include "engines/branch_and_cut/cut_source.h"
#include "engines/branch_and_cut/lp_policy.h"
#include "sat/cdcl.h"
#include "search/relaxation/branching.h"
#include "search/relaxation/lp_reasons.h"
#include "search/relaxation/rounding.h"

namespace clausecut {

/// The LP inside the SAT solver. It prunes nodes and fixes literals, with reasons from which the solver learns; it
/// adds cuts, offers rounded points, and chooses the decisions where it has been solved.
class LpPropagator final : public Propagator {
 public:
  /// `solver` has the problem's variables, and no others.
  LpPropagator(const Search& search, sat::Cdcl& solver);

  bool propagate(PartialAssignment& assignment) override;
  Clause explain(Literal implied) override;
  void backtrack(std::size_t size) override;
  std::optional<Literal> decide() override;

  /// Takes a clause that holds in every solution better than the incumbent, without a return to level 0.
  void add_improving(ClauseView clause);
  /// These two hand the LP's cuts, which hold in those solutions too, to a search that starts afresh.
  std::vector<Inequality> cuts() const { return relaxation_.active_disposables(); }
  void add_cut(const Inequality& cut);
  /// It holds those cuts. Null without a proof.
  proof::Log* proof() const { return relaxation_.proof(); }
  /// Such units, its own among them. They may contradict each other.
  ClauseView units() const { return units_; }
  /// The root's bound on the solutions that beat the incumbent.
  Cost lower() const { return lower_; }
  /// The same below the decisions up to this level of the trail.
  Cost bound_at(unsigned level) const { return std::max(lower_, path_bounds_.at(trail_.size_at(level))); }
  /// Whether the incumbent has improved since the LP was last solved at level 0, or more cuts are due there.
  bool root_is_stale() const { return search_.bounds.upper() < root_upper_ || wants_cuts(); }
  bool wants_cuts() const { return root_done_ && (!cutting_done_ || cutting_.is_due_again(work())); }
  Relaxation::Basis basis() const { return relaxation_.basis(); }
  void restore(const Relaxation::Basis& basis) {
    relaxation_.restore(basis);
    solved_ = false;
  }
  bool root_done() const { return root_done_; }
  /// The LP's value before the first cut, and before the first decision.
  const std::optional<std::pair<double, double>>& root_bounds() const { return root_bounds_; }
  /// Of the last root: the LP's point, and the bound that goes with the dearer literal of each open variable.
  Point root_point() const { return root_point_; }
  std::span<const Relaxation::Penalty> penalties() const { return penalties_; }
  Work work() const;

 private:
  enum class Outcome { kSettled, kUnfinished };

  Outcome visit(PartialAssignment& assignment);
  void judge_cuts();
  void apply_penalties();
  void imply_units(PartialAssignment& assignment);
  bool still_solved() const;
  bool pays() const;
  void follow_trail();
  bool prune(PartialAssignment& assignment);
  void cut_root();
  void finish_root();
  void dive(Work budget);

  Search search_;
  sat::Cdcl& solver_;
  const sat::Trail& trail_;
  Relaxation relaxation_;
  LpReasons reasons_;
  CutSource cuts_;
  Rounding rounding_;
  ReliabilityBranching branching_;

  Work turn_work_;
  /// The incumbent's cost when the LP was last solved.
  Cost upper_ = kInfiniteCost;
  Cost lower_;
  Cost root_upper_ = kInfiniteCost;
  PathBounds path_bounds_;
  /// The trail as the relaxation knows it; the first `agreed_` of them are still on the trail.
  Clause fixed_;
  std::size_t agreed_ = 0;
  std::size_t frozen_ = 0;
  /// Whether the relaxation is optimal for `fixed_`.
  bool solved_ = false;
  bool interrupted_ = false;
  bool node_has_cuts_ = false;

  Clause units_;
  /// By Literal::index.
  std::vector<bool> is_unit_;
  /// Batches of units on the trail: its size before each, and how many units it then had.
  std::vector<std::pair<std::size_t, std::size_t>> unit_marks_;
  std::size_t implied_units_ = 0;
  /// Every solve scans the pool, so clauses from elsewhere may only grow it by so many more literals.
  std::size_t import_room_;

  RootCutting cutting_;
  bool cuts_pay_ = true;
  /// The solves after which the cuts are judged, and the LP's value at the root with them.
  std::int64_t judging_at_ = kSolvesBeforeJudgingCuts;
  double cut_value_ = 0;
  bool cutting_done_ = false;
  bool root_done_ = false;
  std::optional<std::pair<double, double>> root_bounds_;
  std::vector<double> root_point_;
  /// The highest bound last.
  std::vector<Relaxation::Penalty> penalties_;

  /// Under a proof: the sum of rows behind the penalties with its multiple of the objective, and the sum behind the
  /// last pruning.
  proof::Lemma root_rows_;
  Cost root_scale_ = 0;
  proof::Lemma pruning_;

  Share diving_;
  std::int64_t solves_ = 0;
  std::int64_t prunings_ = 0;
  std::int64_t infeasible_ = 0;
  Work charged_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
