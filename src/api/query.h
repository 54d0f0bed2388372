#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "api/carryover.h"
#include "api/supervisor.h"
#include "clausecut/solver.h"
#include "model/encoding.h"
#include "search/search.h"

namespace clausecut {

/// How to search. A call takes a copy, which its callbacks then cannot change.
struct Settings {
  Options options;
  Extensions extensions;
  Optimizer optimizer;
};

/// One call of solve or enumerate. Its assumptions and blocking clauses are clauses of the form while it lasts; what is
/// derived in their presence stays here and ends with it.
class Query {
 public:
  Query(const Problem& problem, Encoding& encoding, Carryover& carryover, Settings settings, Supervisor& supervisor,
        Clause assumptions);
  Query(const Query&) = delete;
  Query& operator=(const Query&) = delete;
  ~Query();

  /// Searches for an optimum. `result` is true at every moment, so it can be reported whatever is thrown.
  void find_best(const std::optional<Assignment>& start, Result& result);
  /// Rules out what agrees with the proven `last` on the input variables `distinct_on` (empty: on all), and searches
  /// for the best of the rest that costs less than `cutoff`. If there is none, the lower bound is kInfiniteCost.
  void find_next(const Solution& last, ClauseView distinct_on, Cost cutoff, Result& result);

 private:
  void take_start(Assignment start, Result& result);
  void assume();
  void block(const Assignment& solution, ClauseView distinct_on);
  Bounds make_bounds(Result& result);
  Cost judge(const Assignment& model, Result& result);
  void improve(Solution solution, Result& result);
  bool offer_hint(Assignment& hint, Bounds& bounds) const;
  void offer_repair(const Assignment& hint, Bounds& bounds) const;
  void search(Bounds& bounds, std::unique_ptr<ClauseStore> store, Statistics& statistics);

  const Problem& problem_;
  Encoding& encoding_;
  CnfOpt& form_;
  Carryover& carryover_;
  Settings settings_;
  Supervisor& supervisor_;
  Clause assumptions_;        // as given, sorted
  bool consistent_;           // whether no two of them are opposed
  Clause dense_assumptions_;  // those that occur in the problem, sorted
  Variable model_size_;
  std::optional<std::size_t> lasting_clauses_;  // of the form, once it is up to date
  Lemmas own_lemmas_;
  bool reporting_ = true;
};

}  // namespace clausecut
