#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "search/core/core_lp.h"
#include "search/core/linked_sat.h"
#include "search/core/lp_turns.h"
#include "search/core/reformulation.h"
#include "search/engine.h"

namespace clausecut {

/// Core-guided search (OLL). It assumes that the heavy terms of the objective are false. Each core moves weight into
/// the lower bound; each model lets it count the cores so far, or go on to lighter terms. Given `turns`, it alternates
/// with a CoreLp on the same solver and objective.
class CoreSearch : public Engine {
 public:
  CoreSearch(const Search& search, std::uint64_t seed, std::optional<LpTurns> turns = {})
      : search_(search), seed_(seed), turns_(std::move(turns)) {}

  Work run(Work budget) override;
  /// The bound that this engine has proved by itself.
  Cost lower() const;

 private:
  void run_oll(Work budget);
  void run_lp(Work budget);
  void take_core(Work effort);
  void take_model();
  void start_rounds();
  void lower_threshold();
  void open_round();
  void sweep_for_cores();
  void drop_light_assumptions();

  Search search_;
  std::uint64_t seed_;
  std::optional<LinkedSat> sat_;
  std::optional<Reformulation> objective_;
  std::optional<CoreLp> lp_;
  std::optional<LpTurns> turns_;
  /// What the store held at the start, from an earlier solve. Clauses that are no cores relax nothing.
  std::vector<DerivedClause> known_cores_;
  /// The terms of at least this weight are assumed false. At first none is, which is the quickest way to a solution.
  Cost threshold_ = kInfiniteCost;
  Clause assumptions_;
  /// The work of the SAT call in progress, which may span slices.
  Work call_work_ = 0;
};

}  // namespace clausecut
