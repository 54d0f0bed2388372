#include "engines/cores/sweep.h"

#include <algorithm>
#include <utility>

namespace clausecut {

Sweep::Sweep(SatSolver& sat, const std::vector<Variable>& variables, Clause scope)
    : sat_(sat), variables_(variables), scope_size_(scope.size()), path_(std::move(scope)) {}

SatResult Sweep::advance(Work budget) {
  const Work limit = sat_.statistics().work + budget;
  while (!exhausted_ || backtrack()) {
    const Work left = limit - sat_.statistics().work;
    const SatResult result = left < 0 ? SatResult::kUnknown : sat_.solve(path_, {.work = left});
    exhausted_ = result != SatResult::kUnknown;
    if (result == SatResult::kSatisfiable) descend();
    if (result != SatResult::kUnsatisfiable) return result;
    // What lies below the last choice that takes part in the failure fails with it.
    const Clause& failed = sat_.failed_assumptions();
    while (!flipped_.empty() && std::ranges::find(failed, path_.back()) == failed.end()) {
      path_.pop_back();
      flipped_.pop_back();
    }
  }
  return SatResult::kUnsatisfiable;
}

// Extends the path until it leaves only the model's values. Each choice costs a SAT call on the way back, so those
// that the earlier ones imply are left out: they show by being propagated out of turn.
void Sweep::descend() {
  const Assignment& model = sat_.model();
  Assignment open(model.size());
  const auto close = [&](Literal literal) { open[literal.variable()] = false; };
  Clause trial = path_;
  for (const Variable variable : variables_) open[variable] = !sat_.is_fixed({variable, model[variable]});
  std::ranges::for_each(path_, close);
  for (const Variable variable : variables_) {
    if (open[variable]) trial.emplace_back(variable, model[variable]);
  }
  const Assignment undecided = open;
  std::size_t turn = path_.size();
  for (const Literal literal : sat_.propagate(trial).value_or(ClauseView())) {
    while (turn < trial.size() && !open[trial[turn].variable()]) ++turn;
    if (turn < trial.size() && trial[turn] == literal) path_.push_back(literal);
    close(literal);
  }
  // That guess rests on the order of propagation, so whatever it fails to imply is chosen too.
  open = undecided;
  std::ranges::for_each(path_, close);
  std::ranges::for_each(sat_.propagate(path_).value_or(ClauseView()), close);
  for (const Variable variable : variables_) {
    if (open[variable]) path_.emplace_back(variable, model[variable]);
  }
  flipped_.resize(path_.size() - scope_size_);
}

bool Sweep::backtrack() {
  for (; !flipped_.empty() && flipped_.back(); flipped_.pop_back()) path_.pop_back();
  if (flipped_.empty()) return false;
  path_.back() = ~path_.back();
  flipped_.back() = true;
  return true;
}

}  // namespace clausecut
