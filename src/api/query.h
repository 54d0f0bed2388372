#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "api/carryover.h"
#include "api/lazy_constraints.h"
#include "api/settings.h"
#include "api/supervisor.h"
#include "clausecut/solver.h"
#include "model/encoding.h"
#include "proof/certificate.h"
#include "search/search.h"

namespace clausecut {

/// One solve or one enumeration. Its assumptions and blocking clauses are clauses of the form while it lasts; what is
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
  /// The same with the proof that the options ask for. Nothing may have been encoded or carried over before.
  void find_best_with_proof(const std::optional<Assignment>& start, Result& result);
  /// Goes on after find_best, perhaps in a later call of the solver. Nothing is reported from here on.
  void resume(Settings settings, Supervisor& supervisor);
  /// Brings the form up to date and adds the assumptions, once. False if it was stopped. The next two need it done.
  bool encode();
  /// Adds the `blocking` clauses, and searches for the best solution, or for another at the cost of the model `last`.
  /// None costs less than that. If there is none, the lower bound is kInfiniteCost.
  void find_next(const std::vector<Clause>& blocking, const Assignment& last, bool only_optima, Result& result);
  /// The solution that a model of the form stands for.
  Solution checked(const Assignment& model) const;
  /// What the top rules out, for weights that are not wide.
  Cost narrow_cutoff() const;
  bool is_lazy() const { return lazy_.has_value(); }

 private:
  void begin_proof();
  void take_start(Assignment start, Result& result);
  std::vector<Assignment> fitting_hints(const std::optional<Assignment>& start);
  void find_narrow(const std::vector<Assignment>& hints, Result& result);
  void find_wide(const std::vector<Assignment>& hints, const BigInteger& floor, const std::optional<BigInteger>& cutoff,
                 Result& result);
  Bounds make_bounds(Result& result);
  std::pair<Assignment, BigInteger> check(const Assignment& model) const;
  BigInteger judge(const Assignment& model, Result& result);
  void improve(Assignment model, const BigInteger& cost, Result& result);
  void raise_lower(Cost bound, Result& result);
  Cost shown_bound(const BigInteger& bound) const;
  Cost allowance(Cost cost) const;
  Cost cutoff_after(Cost cost) const;
  void stop_if_within_gap(const Result& result);
  bool fit_hint(Assignment& hint);
  void add_repair(const Assignment& hint, std::vector<Assignment>& models);
  void try_lasting_cores(Bounds& bounds, ClauseStore& store, Statistics& statistics);
  void search(const CnfOpt& form, const Extensions& extensions, Bounds& bounds, std::unique_ptr<ClauseStore> store,
              Statistics& statistics);

  const Problem& problem_;
  Encoding& encoding_;
  CnfOpt& form_;
  Carryover& carryover_;
  Settings settings_;
  Supervisor* supervisor_;
  Clause assumptions_;        // as given, sorted
  bool consistent_;           // whether no two of them are opposed
  Clause dense_assumptions_;  // those that occur in the problem, sorted
  Variable model_size_;
  std::optional<std::size_t> lasting_clauses_;  // of the form, once it is up to date
  std::optional<BigInteger> best_cost_;         // of the result that is being searched for
  Lemmas own_lemmas_;
  std::optional<proof::Certificate> certificate_;
  std::optional<LazyConstraints> lazy_;
  std::optional<NodeBudget> nodes_;
  bool reporting_ = true;
};

}  // namespace clausecut
