#include "api/refutation.h"

#include <algorithm>
#include <map>

#include "engines/branch_and_cut/refuter.h"
#include "search/effort.h"

namespace clausecut {
namespace {

/// The constraints without the objective, to be asked under assumptions of the problem.
class Questioner {
 public:
  Questioner(const Encoding& encoding, ClauseView assumptions, const Narrowing& how, const StopToken& stop)
      : form_(encoding.form()), how_(how), stop_(stop) {
    std::ranges::fill(form_.weights, 0);
    for (const Literal literal : assumptions) {
      if (variables_.contains(literal.variable())) continue;
      const std::optional<Literal> dense = encoding.from_input(literal);
      variables_[literal.variable()] = dense ? dense->variable() : form_.add_variable(0);
    }
    refuter_.emplace(form_, stop);
  }

  /// If they fail, keeps those that take part.
  SatResult ask_refuter(Clause& assumptions) {
    Clause dense(assumptions.size());
    std::ranges::transform(assumptions, dense.begin(), [&](Literal literal) { return to_dense(literal); });
    const SatResult result = refuter_.value().solve(dense, kTrialWork + how_.effort);
    if (result == SatResult::kSatisfiable && !how_.models_are_solutions) return SatResult::kUnknown;
    if (result != SatResult::kUnsatisfiable) return result;
    Clause failed = refuter_.value().failed_assumptions();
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
  std::optional<Refuter> refuter_;
  Narrowing how_;
  const StopToken& stop_;
};

}  // namespace

bool narrow_refutation(const Encoding& encoding, Clause& assumptions, const Narrowing& how, const Options& options,
                       const Optimizer& optimizer, const StopToken& stop) {
  Questioner questioner(encoding, assumptions, how, stop);
  questioner.ask_refuter(assumptions);
  if (!how.minimal) return assumptions.empty();
  // The first `needed` are in every failing part of the rest. The next ones go in runs, which grow while they can go.
  for (std::ptrdiff_t needed = 0, run = 1; needed < std::ssize(assumptions);) {
    if (stop.requested()) return false;
    run = std::min(run, std::ssize(assumptions) - needed);
    Clause trial = assumptions;
    trial.erase(trial.begin() + needed, trial.begin() + needed + run);
    SatResult result = questioner.ask_refuter(trial);
    if (result == SatResult::kUnknown) result = questioner.ask_optimizer(trial, options, optimizer);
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
