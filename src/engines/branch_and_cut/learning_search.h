#pragma once

#include <optional>
#include <vector>

#include "engines/branch_and_cut/lp_propagator.h"
#include "sat/cdcl.h"
#include "search/cutoff.h"
#include "search/engine.h"
#include "search/tree/subtree_search.h"

namespace clausecut {

/// Clause learning under the row "cost below the incumbent", until that row has no solution.
class LearningSearch : public Engine {
 public:
  enum class Guide {
    kLp,        ///< Branch-and-cut that learns: the LP is a propagator, and makes the decisions.
    kActivity,  ///< No LP. It restarts, branches by activity and learns by cutting planes.
  };

  /// `cuts` are for the LP, and hold in every solution better than the incumbent.
  LearningSearch(const Search& search, Guide guide, std::uint64_t seed, std::vector<Inequality> cuts = {});

  Work run(Work budget) override;

  /// Null unless the LP guides it, and before its set-up.
  const LpPropagator* lp() const { return lp_ ? &*lp_ : nullptr; }
  /// Literals that hold in every solution better than the incumbent, some twice.
  Clause units() const;
  /// An estimate of the part of the tree that is done, where each decision halves what is left of its node.
  double progress() const { return done_; }

  /// From now on it searches only below these literals, once its root is done. They are assumptions, so all that it
  /// learns holds everywhere.
  void search_below(Clause literals, const Relaxation::Basis* basis = nullptr);
  /// The LP's bounds on all that is below them, and on the node in hand. Nothing unless it has made a decision there.
  std::optional<std::pair<Cost, Cost>> plunge_bounds() const;
  /// After plunge_bounds(): the other side of each decision, and the node in hand. Together they are all that is open
  /// below those literals, and their shares are parts of that.
  std::vector<Subtree> open_nodes() const;
  std::int64_t conflicts() const { return conflicts_; }
  /// Adds its first decision to them and returns that, if it has made any.
  std::optional<Literal> keep_first_branch();
  /// Whether nothing below them beats the incumbent.
  bool exhausted() const { return exhausted_; }

 private:
  Work work() const { return work_ + solver_.statistics().work; }
  bool load(Work budget);
  void catch_up();
  void note_learned(ClauseView clause);
  void take_model();
  void publish_units();

  Search search_;
  Guide guide_;
  bool exchange_;
  sat::Cdcl solver_;
  std::optional<LpPropagator> lp_;
  /// The problem with its at-most-ones as rows, while it is being loaded.
  std::optional<CnfOpt> gathered_;
  std::vector<Inequality> first_cuts_;
  std::size_t loaded_ = 0;
  bool ready_ = false;
  /// What it searches below.
  Clause path_;
  bool exhausted_ = false;
  bool visits_root_ = false;
  Cost upper_ = kInfiniteCost;
  std::optional<Cutoff> cutoff_;
  /// The solver's, where cutting planes add it up in a proof.
  Inequality proved_cutoff_;
  std::size_t store_cursor_ = 0;
  std::size_t published_ = 0;
  std::int64_t conflicts_ = 0;
  /// By level: the part of the whole tree that is open below the node there.
  std::vector<double> open_{1};
  double done_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
