#include "api/refutation.h"

#include <algorithm>
#include <map>

#include "clausecut/sat.h"

namespace clausecut {
namespace {

/// A SAT call may take this much, and as much as the solve did: if that was quick, it may have needed the LP.
constexpr Work kLeastRefutationWork = 5'000'000;

/// The constraints without the objective, to be asked under assumptions of the problem.
class Refuter {
 public:
  Refuter(const Encoding& encoding, ClauseView assumptions, Work effort, const StopToken& stop)
      : form_(encoding.form()), budget_{.work = kLeastRefutationWork + effort}, stop_(stop) {
    std::ranges::fill(form_.weights, 0);
    for (const Literal literal : assumptions) {
      if (variables_.contains(literal.variable())) continue;
      const std::optional<Literal> dense = encoding.from_input(literal);
      variables_[literal.variable()] = dense ? dense->variable() : form_.add_variable(0);
    }
    sat_ = SatSolver(form_.variable_count());
    sat_.set_stop(&stop);
  }

  /// If they fail, keeps those that take part.
  SatResult ask_sat(Clause& assumptions) {
    if (!form_.hand_over_rest(loaded_, sat_, stop_)) return SatResult::kUnknown;
    Clause dense(assumptions.size());
    std::ranges::transform(assumptions, dense.begin(), [&](Literal literal) { return to_dense(literal); });
    const SatResult result = sat_.solve(dense, budget_);
    if (result != SatResult::kUnsatisfiable) return result;
    Clause failed = sat_.failed_assumptions();
    std::ranges::sort(failed);
    std::erase_if(assumptions, [&](Literal literal) { return !std::ranges::binary_search(failed, to_dense(literal)); });
    return result;
  }

  SatResult ask_optimizer(ClauseView assumptions, const Options& options, const Optimizer& optimizer) const {
    CnfOpt form = form_;
    for (const Literal literal : assumptions) form.clauses.add({to_dense(literal)});
    Bounds bounds(form);
    ClauseStore store;
    Statistics statistics;
    optimizer({form, options, Extensions(), bounds, store, statistics, stop_});
    if (bounds.upper() < kInfiniteCost) return SatResult::kSatisfiable;
    return bounds.closed() ? SatResult::kUnsatisfiable : SatResult::kUnknown;
  }

 private:
  Literal to_dense(Literal literal) const { return {variables_.at(literal.variable()), literal.positive()}; }

  CnfOpt form_;
  std::map<Variable, Variable> variables_;
  SatSolver sat_;
  std::size_t loaded_ = 0;
  SatBudget budget_;
  const StopToken& stop_;
};

}  // namespace

bool narrow_refutation(const Encoding& encoding, Clause& assumptions, bool minimal, Work effort, const Options& options,
                       const Optimizer& optimizer, const StopToken& stop) {
  Refuter refuter(encoding, assumptions, effort, stop);
  refuter.ask_sat(assumptions);
  if (!minimal) return assumptions.empty();
  // The first `needed` are in every failing part of the rest. The next ones go in runs, which grow while they can go.
  for (std::ptrdiff_t needed = 0, run = 1; needed < std::ssize(assumptions);) {
    if (stop.requested()) return false;
    run = std::min(run, std::ssize(assumptions) - needed);
    Clause trial = assumptions;
    trial.erase(trial.begin() + needed, trial.begin() + needed + run);
    SatResult result = refuter.ask_sat(trial);
    if (result == SatResult::kUnknown) result = refuter.ask_optimizer(trial, options, optimizer);
    if (result == SatResult::kUnknown) return false;
    if (result == SatResult::kUnsatisfiable) {
      assumptions = std::move(trial);
      run *= 2;
    } else if (run > 1) {
      run = 1;
    } else {
      ++needed;
    }
  }
  return true;
}

}  // namespace clausecut
