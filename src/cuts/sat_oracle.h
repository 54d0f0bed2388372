#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "clausecut/separator.h"
#include "cuts/case_split.h"
#include "cuts/clause_pool.h"
#include "cuts/model_cache.h"
#include "model/cnfopt.h"
#include "proof/log.h"

namespace clausecut {

/// Totals over the life of an oracle.
struct OracleEffort {
  SatStatistics sat;
  /// Literals that strengthening removed.
  std::int64_t knocked_out = 0;
  double sat_seconds = 0;
  double scan_seconds = 0;
  double strengthen_seconds = 0;
};

/// The Oracle on our CDCL solver. It reads the problem's clauses on first use, so an unused one costs nothing.
class SatOracle final : public Oracle {
 public:
  SatOracle(const CnfOpt& problem, const StopToken& stop, SatSolver::ModelListener on_model = {},
            std::uint64_t seed = 0, proof::Log* proof = nullptr);

  SatResult solve(ClauseView assumptions, SatBudget budget = {}) override;
  const Assignment& model() const override { return sat_.model(); }
  const Clause& failed_assumptions() const override { return sat_.failed_assumptions(); }
  std::optional<ClauseView> propagate(ClauseView assumptions) override;
  Clause strengthen(ClauseView implied) override;
  void for_each_learned(const ClauseVisitor& visit) override;
  std::vector<Clause> violated_learned(Point point) override;

  /// The first of violated_learned, found without a scan of the longer clauses.
  std::optional<Clause> shortest_violated(Point point);
  /// Like solve(), but a walk looks for a model too, and the search tries the `wishes` first.
  SatResult ask(ClauseView assumptions, ClauseView wishes, Work patience);
  bool is_fixed(Literal literal) const { return literal.variable() < sat_.variable_count() && sat_.is_fixed(literal); }
  const ModelCache& models() const { return models_; }
  /// Hands the solver a clause that the hard clauses imply. Under a proof, that must have it.
  void add_implied(ClauseView clause);
  /// The same for a clause that this oracle has just shown, and now puts into the proof.
  void add_derived(ClauseView clause);
  /// `stop` must outlive the calls it governs.
  void set_stop(const StopToken& stop);

  const ClausePool& pool() const { return pool_; }
  void set_case_decider(std::unique_ptr<CaseSplit::Decider> decider) { cases_.set_decider(std::move(decider)); }
  void split_cases(Work budget) { cases_.advance(budget, *stop_); }
  /// From now on cases() stays as it is.
  void end_case_split() { cases_.end(); }
  const CaseSplit& cases() const { return cases_; }
  OracleEffort effort() const;
  /// Of its solver and of the case split.
  Work work() const { return sat_.statistics().work + cases_.work(); }

 private:
  /// Checks the literals of a question and completes the solver. False if stopped before it had all clauses.
  bool prepare(ClauseView literals);
  std::vector<Clause> scan(Point point, std::size_t limit);

  const CnfOpt& problem_;
  const StopToken* stop_;
  SatSolver::ModelListener on_model_;
  SatSolver sat_;
  std::size_t loaded_ = 0;
  ClausePool pool_;
  ModelCache models_;
  CaseSplit cases_;
  OracleEffort effort_;
};

/// True without a `proof`. Otherwise adds `cut` to it, if that is a clause which the oracle can prove.
bool prove_cut(const Inequality& cut, SatOracle& oracle, proof::Log* proof);

}  // namespace clausecut
