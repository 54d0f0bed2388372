#pragma once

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

  Work run(Work budget) override;
  /// The bound that this engine has proved by itself.
  Cost lower() const { return objective_ ? objective_->lower() : search_.problem.offset; }

 private:
  Work work() const { return work_ + sat_->work(); }
  void start();
  void take_core(Work effort);
  void take_model();
  void exhaust(Literal term);
  void open_round();
  void report_lower();

  Search search_;
  std::uint64_t seed_;
  std::optional<LinkedSat> sat_;
  std::optional<Reformulation> objective_;
  /// The terms of at least this weight are assumed false.
  Cost threshold_ = kInfiniteCost;
  Clause assumptions_;
  /// The work of the SAT call in progress, which may span slices.
  Work call_work_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
