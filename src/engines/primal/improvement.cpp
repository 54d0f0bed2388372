#include <algorithm>
#include <utility>

#include "engines/primal/improvement.h"
#include "search/effort.h"

namespace clausecut {
namespace {

/// One move in this many is a bold one: it keeps fewer terms false, and has this many times the conflicts.
constexpr std::uint64_t kMovesPerBoldOne = 4;
constexpr std::int64_t kBoldFactor = 8;

}  // namespace

Improvement::Improvement(const Search& search, std::uint64_t seed) : search_(search), random_(seed) {}

Work Improvement::run(Work budget) {
  if (!sat_) {
    sat_.emplace(search_, random_.next(), LinkedSat::Role::kFinder);
    terms_ = search_.problem.terms();
  }
  const Work begin = work();
  if (!sat_->load(budget)) return work() - begin;
  while (work() - begin < budget && !search_.over()) {
    if (const Cost upper = search_.bounds.upper(); upper < adopted_cost_) {
      adopted_cost_ = upper;
      if (auto incumbent = search_.bounds.incumbent()) move_to(std::move(*incumbent));
    }
    if (current_cost_ == kInfiniteCost) {
      const SatResult result = sat_->solver().solve({}, {.work = budget});
      if (result == SatResult::kUnsatisfiable && search_.proof == nullptr) search_.bounds.raise_lower(kInfiniteCost);
      if (result == SatResult::kSatisfiable) move_to(sat_->solver().model());
    } else if (targets_.empty()) {
      std::ranges::copy_if(terms_, std::back_inserter(targets_), [&](Literal term) { return holds(current_, term); });
      random_.shuffle(targets_);
      std::ranges::stable_sort(targets_, {}, [&](Literal term) { return search_.problem.weight(term); });
      work_ += 100 + 20 * static_cast<Work>(terms_.size());
    } else {
      const Literal target = targets_.back();
      targets_.pop_back();
      if (holds(current_, target)) try_to_forbid(target);
    }
  }
  return work() - begin + 1;
}

void Improvement::move_to(Assignment model) {
  current_ = std::move(model);
  current_cost_ = search_.problem.cost(current_);
}

void Improvement::try_to_forbid(Literal target) {
  const CnfOpt& problem = search_.problem;
  SatSolver& solver = sat_->solver();
  Assignment guide = current_;
  Clause assumptions;
  for (const Literal term : terms_) {
    guide[term.variable()] = !term.positive();
    if (!holds(current_, term) && problem.weight(term) >= problem.weight(target)) assumptions.push_back(~term);
  }
  sat::Cdcl::inside(solver).set_guide(std::move(guide));
  random_.shuffle(assumptions);
  const bool bold = random_.below(kMovesPerBoldOne) == 0;
  if (bold) assumptions.resize(assumptions.size() - (assumptions.size() >> random_.below(5)));
  assumptions.insert(assumptions.begin(), ~target);
  work_ += 2 * std::ssize(current_) + 20 * std::ssize(terms_);

  const SatResult result = solver.solve(assumptions, {.conflicts = kQuickConflicts * (bold ? kBoldFactor : 1)});
  if (result == SatResult::kSatisfiable && problem.cost(solver.model()) <= current_cost_) move_to(solver.model());
}

}  // namespace clausecut
