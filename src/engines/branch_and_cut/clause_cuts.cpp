#include "engines/branch_and_cut/clause_cuts.h"

#include <algorithm>
#include <limits>

#include "model/row.h"

namespace clausecut {
namespace {

constexpr double kLeastClauseViolation = 0.1;
constexpr std::size_t kMostCoresPerCall = 20;

}  // namespace

std::vector<Inequality> DatabaseSeparator::find(Point point, Work budget) {
  std::vector<Inequality> cuts;
  const sat::Arena& arena = solver_.arena();
  const Work end = work() + budget;
  for (sat::ClauseRef ref = 0; ref != arena.end() && work() < end; ref = arena.next(ref)) {
    const sat::StoredClause& clause = arena[ref];
    spend(4);
    if (clause.learned == 0 || clause.size > longest_) continue;
    double missing = 1;
    const Literal* literal = clause.begin();
    for (; literal != clause.end() && missing >= kLeastClauseViolation; ++literal) missing -= value_at(point, *literal);
    spend(15 + 2 * (literal - clause.begin()));
    if (missing < kLeastClauseViolation) continue;
    Clause sorted(clause.begin(), clause.end());
    std::ranges::sort(sorted);
    cuts.push_back(Inequality::of_clause(sorted));
  }
  return cuts;
}

bool DatabaseSeparator::prove(const Inequality& cut, std::size_t /*index*/, Point /*point*/, proof::Log& proof) {
  proof.add(literals_of(cut));
  return true;
}

bool AssumptionSeparator::prove(const Inequality& cut, std::size_t /*index*/, Point /*point*/, proof::Log& proof) {
  const Work before = oracle_.effort().sat.work;
  const bool implied = prove_cut(cut, oracle_, &proof);
  spend(oracle_.effort().sat.work - before);
  return implied;
}

// After each core one of its assumptions is withdrawn, so that the next call finds another.
std::vector<Inequality> AssumptionSeparator::find(Point point, Work budget) {
  const auto used = [this, start = oracle_.effort().sat.work] { return oracle_.effort().sat.work - start; };
  const StopToken spent(std::numeric_limits<double>::infinity(), [&] { return used() > budget || stop_.requested(); });
  oracle_.set_stop(spent);
  std::vector<Inequality> cuts;
  Clause assumptions = integral_literals(point);
  while (cuts.size() < kMostCoresPerCall && !spent.requested() &&
         oracle_.solve(assumptions, {.work = budget - used()}) == SatResult::kUnsatisfiable) {
    Clause clause = oracle_.strengthen(negation_of(oracle_.failed_assumptions()));
    std::ranges::sort(clause);
    if (clause.size() <= longest_) cuts.push_back(Inequality::of_clause(clause));
    if (clause.empty()) break;
    std::erase(assumptions, ~clause.back());
  }
  oracle_.set_stop(stop_);
  spend(used() + 10 * std::ssize(point));
  return cuts;
}

}  // namespace clausecut
