#pragma once

#include <memory>
#include <optional>

#include "search/core/linked_sat.h"
#include "search/core/reformulation.h"
#include "search/engine.h"

namespace clausecut {

/// Core-guided search (OLL). It assumes that the heavy terms of the objective are false. Each core moves weight into
/// the lower bound; each model lets it count the cores so far, or go on to lighter terms.
class CoreSearch : public Engine {
 public:
  CoreSearch(const Search& search, std::uint64_t seed);
  /// Goes on from an `objective` that is already rewritten in part, on the loaded solver that it refers to.
  CoreSearch(const Search& search, std::unique_ptr<LinkedSat> sat, Reformulation objective);

  Work run(Work budget) override;
  /// The bound that this engine has proved by itself.
  Cost lower() const { return objective_ ? objective_->lower() : search_.problem.offset; }

 private:
  void take_core(Work effort);
  void take_model();
  void exhaust(Literal term, Work limit);
  void lower_threshold();
  void open_round();
  void sweep_for_cores();
  void drop_light_assumptions();

  Search search_;
  std::uint64_t seed_ = 0;
  std::unique_ptr<LinkedSat> sat_;
  std::optional<Reformulation> objective_;
  /// What the store held at the start, from an earlier solve. Clauses that are no cores relax nothing.
  std::vector<DerivedClause> known_cores_;
  bool wants_at_most_ones_ = false;
  /// The terms of at least this weight are assumed false. At first none is, which is the quickest way to a solution.
  Cost threshold_ = kInfiniteCost;
  Clause assumptions_;
  /// The work of the SAT call in progress, which may span slices.
  Work call_work_ = 0;
};

}  // namespace clausecut
