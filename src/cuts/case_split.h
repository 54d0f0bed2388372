#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "clausecut/sat.h"
#include "cuts/model_cache.h"
#include "model/cnfopt.h"
#include "proof/log.h"

namespace clausecut {

/// Cube-and-conquer (Heule, Kullmann, Wieringa and Biere) for a solver that is asked many hard questions.
///
/// What a solver learns under one question's assumptions is of little use under the next, so each question refutes
/// much the same parts of the space again. This splits the formula into cases, and refutes once those that hold no
/// model. A solver that is given the clauses that forbid them only searches the cases that are left.
class CaseSplit {
 public:
  /// A quicker way than the SAT solver to decide a case of many variables.
  class Decider {
   public:
    Decider() = default;
    Decider(const Decider&) = delete;
    Decider& operator=(const Decider&) = delete;
    virtual ~Decider() = default;

    /// Takes its effort from `budget`, and hands a model to `on_model`. After kUnknown, the same cube resumes.
    virtual SatResult decide(ClauseView cube, const SatSolver::ModelListener& on_model, Work& budget) = 0;
    /// The part of the last cube that it has searched.
    virtual double progress() const = 0;
  };

  /// `models` must get what `on_model` gets. Each clause of refuted() goes to `on_refuted` as it is found.
  CaseSplit(const CnfOpt& problem, const ModelCache& models, SatSolver::ModelListener on_model,
            std::function<void(ClauseView)> on_refuted, proof::Log* proof = nullptr);

  /// Not under a proof.
  void set_decider(std::unique_ptr<Decider> decider) { decider_ = std::move(decider); }
  /// Goes on, depth first, for about `budget`.
  void advance(Work budget, const StopToken& stop);
  /// Leaves the open cases as they are.
  void end() { finished_ = true; }
  bool finished() const { return finished_; }

  /// Implied clauses: one for each largest case that was refuted.
  const ClauseList& refuted() const { return refuted_; }
  /// About the part of its work that is done.
  double progress() const;
  Work work() const { return work_; }
  /// The conflicts of its solvers.
  std::int64_t conflicts() const { return conflicts_; }
  /// The variable on which the split goes on below a partial assignment, if it does. A search that branches in this
  /// order has every refuted case ruled out by unit propagation.
  std::optional<Variable> next_variable(const std::function<bool(Literal)>& is_true) const;

 private:
  /// The two halves of a case are neighbours, the first at an odd position.
  struct Case {
    Literal decision;
    std::size_t parent = 0;
    std::size_t first_half = 0;
    bool refuted = false;
  };

  void renew_solver();
  SatResult decide_current(Work& budget);
  bool visit_current(Work& budget);
  void split_current(Variable variable);
  void leave_current();
  void prove_by_halves();

  const CnfOpt& problem_;
  const ModelCache& models_;
  SatSolver::ModelListener on_model_;
  std::function<void(ClauseView)> on_refuted_;
  std::unique_ptr<Decider> decider_;
  /// What it has spent on the current case.
  Work decider_work_ = 0;
  /// It has given up on a case above this depth.
  std::size_t decider_depth_ = 0;
  /// It holds the clause against each largest refuted case.
  std::unique_ptr<proof::Log> proof_;
  /// Its own, and often replaced: the clauses learned in one case would only slow down all later searches.
  std::optional<SatSolver> sat_;
  std::vector<Case> cases_ = std::vector<Case>(1);
  std::size_t current_ = 0;
  /// The decisions that lead to the current case.
  Clause cube_;
  bool finished_;
  ClauseList refuted_;
  std::int64_t conflicts_ = 0;
  /// What has been searched, where each half counts for half of its case. Cases with models are searched again.
  double searched_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
