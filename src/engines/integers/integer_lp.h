#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engines/branch_and_cut/cut_source.h"
#include "engines/branch_and_cut/lp_policy.h"
#include "engines/integers/bound_trail.h"
#include "search/relaxation/branching.h"

namespace clausecut {

/// The LP beside a BoundTrail. It prunes and moves bounds with reasons, adds cuts, rounds, and proposes decisions.
class IntegerLp {
 public:
  /// How a dive picks its next decision. Booleans come first, but for kLocks.
  enum Dive : std::uint8_t {
    kNearest,  ///< The value that is nearest to a whole one goes there.
    kUp,       ///< The largest fraction goes up, which suits choices and switches.
    kLocks,    ///< The value goes the way in which it endangers the fewest rows.
    kGuided,   ///< The value that is nearest to the incumbent's goes towards it.
    kDiveCount,
  };

  /// `search` is of the form's Booleans. `offer` gets solutions of the form.
  IntegerLp(const Search& search, const IntegerForm& form, BoundTrail& bounds, sat::Cdcl& solver,
            std::function<void(const Values&)> offer);

  /// After the bounds have been propagated. True if there is nothing left to do at this node but to decide.
  bool visit(PartialAssignment& assignment);
  void backtrack(std::size_t size);
  /// After visit(). Nothing if the LP has failed, or its point is whole.
  std::optional<BoundTrail::Bound> branch();
  std::optional<BoundTrail::Bound> dive(Dive rule, const Values& incumbent);
  Point point() const { return relaxation_.point(); }

  bool root_done() const { return root_done_; }
  bool wants_cuts() const { return root_done_ && (is_cutting_ || cutting_.is_due_again(work())); }
  /// The bound below the decisions up to this level of the trail, on the solutions that beat the incumbent.
  Cost bound_at(unsigned level) const;
  /// The LP's value before the first cut and before the first decision, and its point there.
  const std::optional<std::pair<double, double>>& root_bounds() const { return root_bounds_; }
  Point root_point() const { return root_point_; }
  Relaxation& relaxation() { return relaxation_; }
  Work work() const { return work_ + relaxation_.work() + cuts_.work() + branching_.work(); }

 private:
  bool still_solved();
  void follow_bounds();
  void note_value(LpStatus status);
  bool cut();
  void round();
  BoundTrail::Bound rounded(View way) const;

  Search search_;
  const IntegerForm& form_;
  BoundTrail& bounds_;
  sat::Cdcl& solver_;
  const sat::Trail& trail_;
  std::function<void(const Values&)> offer_;
  Relaxation relaxation_;
  Work terms_;
  CutSource cuts_;
  ReliabilityBranching branching_;
  /// By View::index: the constraints that its growth endangers.
  std::vector<std::uint32_t> locks_;
  /// By column: the largest value below its last branching.
  std::vector<int> splits_;

  Cost upper_ = kInfiniteCost;
  bool solved_ = false;
  bool node_has_cuts_ = false;
  bool root_done_ = false;
  bool is_cutting_ = true;
  RootCutting cutting_;
  PathBounds path_bounds_;
  Cost lower_;
  std::size_t frozen_ = 0;
  std::int64_t solves_ = 0;
  bool cuts_pay_ = true;
  double cut_value_ = 0;
  std::optional<std::pair<double, double>> root_bounds_;
  std::vector<double> root_point_;
  Share rounding_;
  Work work_ = 0;
};

}  // namespace clausecut
