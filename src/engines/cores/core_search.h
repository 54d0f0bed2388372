#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "base/technique.h"
#include "engines/cores/core_extras.h"
#include "engines/cores/core_lp.h"
#include "engines/cores/descent.h"
#include "engines/cores/reformulation.h"
#include "search/engine.h"
#include "search/linked_sat.h"

namespace clausecut {

/// Core-guided search (OLL). It assumes that the heavy terms of the objective are false. Each core moves weight into
/// the lower bound; each model lets it count the cores so far, or go on to lighter terms. A CoreLp and a Descent may
/// take turns with it, on the same solver and objective.
class CoreSearch : public Engine {
 public:
  CoreSearch(const Search& search, std::uint64_t seed, CoreExtras extras = {})
      : search_(search),
        seed_(seed),
        extras_(std::move(extras)),
        hardening_(uses(search.options, Technique::kHardening)) {}

  Work run(Work budget) override;
  void prove_bound() override {
    if (objective_) objective_->prove_lower();
  }
  /// The bound that this engine has proved by itself.
  Cost lower() const;
  /// For benchmarks: the solver, once it has run, and the assumptions and the work of the SAT call in progress.
  SatSolver& solver() { return sat_->solver(); }
  const Clause& assumptions() const { return assumptions_; }
  Work call_work() const { return call_work_; }

 private:
  void import();
  void break_symmetries();
  void run_cores(Work budget);
  Work lp_budget();
  Work descent_budget();
  void run_descent(Work budget);
  SatResult call(Work budget);
  bool end_abbreviation();
  void run_oll(Work budget);
  void run_lp(Work budget);
  void take_core(std::optional<Work> effort);
  Clause heavier_core(Clause core, Work effort);
  void take_model();
  void start_rounds();
  void lower_threshold();
  void open_round();
  void sweep_for_cores();

  void harden_assumptions();
  void drop_light_assumptions();

  Search search_;
  std::uint64_t seed_;
  CoreExtras extras_;
  bool hardening_;
  bool few_weights_ = false;
  std::optional<LinkedSat> sat_;
  std::optional<Reformulation> objective_;
  std::optional<CoreLp> lp_;
  std::optional<Descent> descent_;
  /// What is left of the descent's turn.
  Work descent_left_ = 0;
  /// How OLL has raised the bound.
  Pace oll_;
  Work first_model_work_ = 0;
  /// What the store held at the start, from an earlier solve. Clauses that are no cores relax nothing.
  std::vector<DerivedClause> known_cores_;
  /// The terms of at least this weight are assumed false. At first none is, which is the quickest way to a solution.
  Cost threshold_ = kInfiniteCost;
  Clause assumptions_;
  /// In this round, a short search has found no core among the terms of at least this weight.
  Cost tried_weight_ = kInfiniteCost;
  /// Between the bounds, when the assumptions were last hardened.
  Cost hardened_gap_ = 0;
  /// The work of the SAT call in progress, which may span slices.
  Work call_work_ = 0;
  /// What that call has in its learned clauses in place of the assumptions, if those made them too long.
  std::optional<Literal> abbreviation_;
};

}  // namespace clausecut
