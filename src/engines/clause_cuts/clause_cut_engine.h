#pragma once

#include <optional>
#include <vector>

#include "cuts/implied_clauses.h"
#include "search/cut_reporter.h"
#include "search/engine.h"
#include "search/relaxation/relaxation.h"

namespace clausecut {

/// Clause Cuts as an engine of the default method. It proves the implied literals, then the implied binary clauses
/// that its LP's point violates, and then LCCA's cuts. It does so on the tight part of the clauses first, and then on
/// the whole problem. Its cuts go to the store, and once they have gained much it asks for a new presolve.
class ClauseCutEngine : public Engine {
 public:
  /// `run` is the work of all engines so far, which a restart would lose.
  ClauseCutEngine(const Search& search, const Work& run) : search_(search), run_(run), reporter_(search) {}

  Work run(Work budget) override;

  /// The part of the variables that it has fixed, plus the part of its LP's gap that it has closed.
  double gain() const;
  /// Whether a hard question waits for the case split, and how far that has come.
  bool splitting() const { return stuck_ && !oracle_->cases().finished(); }
  double split_progress() const { return oracle_->cases().progress(); }
  /// The part of the variables that its oracle has.
  double tight_share() const { return (part_.variable_count() + 1.0) / (search_.problem.variable_count() + 1.0); }

 private:
  enum class Phase { kUnits, kPairs, kLearned, kDry };

  Work work() const;
  void begin(CnfOpt part);
  void step(Work budget);
  bool solve_lp(Work budget);
  ImpliedClauses::Outcome find_learned(Work budget, std::vector<Clause>& cuts);
  void publish(Clause cut, CutRound* call);
  void end_phase();

  Search search_;
  const Work& run_;
  CutReporter reporter_;
  /// What the oracle has. Its names are the problem's variables.
  CnfOpt part_;
  bool whole_ = false;
  std::optional<proof::Log> proof_;
  std::optional<SatOracle> oracle_;
  std::optional<ImpliedClauses> implied_;
  Phase phase_ = Phase::kUnits;
  /// What a question may take. It doubles when that is too little.
  Work patience_ = 0;
  bool stuck_ = false;
  std::size_t published_cases_ = 0;

  std::optional<Relaxation> lp_;
  /// Over the variables of `part_`. Empty while the LP is to be solved.
  std::vector<double> point_;
  /// The LP's value before the first cut, and now.
  std::optional<double> first_value_;
  double value_ = 0;
  double rise_by_long_cuts_ = 0;
  /// All of its cuts, and how many the LP has.
  ClauseList cuts_;
  std::size_t cuts_in_lp_ = 0;
  std::vector<bool> is_fixed_;
  double fixed_share_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
