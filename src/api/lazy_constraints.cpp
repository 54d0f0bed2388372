#include "api/lazy_constraints.h"

#include <algorithm>
#include <atomic>
#include <limits>

#include "api/user_view.h"
#include "clausecut/sat.h"
#include "search/effort.h"

namespace clausecut {
namespace {

/// The last candidates of a round are the best, and only their constraints are worth a place in the next.
constexpr std::size_t kTeachingCandidates = 4;
/// The first patience, which grows by a quarter whenever it runs out.
constexpr std::size_t kFirstRoundPatience = 2000;

}  // namespace

LazyConstraints::Rows LazyConstraints::violated_by(const Assignment& model, Supervisor& supervisor) {
  Rows violated;
  const auto check_from = [&](std::size_t first) {
    for (std::size_t row = first; row < known_.size(); ++row) {
      if (!satisfies(model, known_[row])) violated.push_back(row);
    }
  };
  check_from(0);
  if (!violated.empty()) return violated;
  const std::size_t checked = known_.size();
  Assignment values = encoding_.to_input(model, problem_.variable_count());
  const BigInteger cost = problem_.cost(values);
  sound_ =
      supervisor.ask_lazy_constraints(priced(problem_, std::move(values), cost), [&](std::vector<Inequality> rows) {
        for (Inequality& row : rows) {
          for (Term& term : row.terms) term.literal = encoding_.from_input(term.literal).value();
          known_.push_back(std::move(row));
        }
      });
  active_.resize(known_.size());
  check_from(checked);
  return violated;
}

void LazyConstraints::optimize(const Search& search, const Optimizer& optimizer, Supervisor& supervisor) {
  Cost proven = search.problem.offset;
  for (std::size_t attempts = kTeachingCandidates; !search.over();
       attempts = std::min<std::size_t>(2 * attempts, ~0U)) {
    const std::deque<Rejected> rejected = run_round(search, optimizer, supervisor, proven);
    if (rejected.empty()) return;
    for (const Rejected& candidate : rejected) {
      for (const std::size_t row : candidate.violated) active_[row] = true;
    }
    if (!search.bounds.incumbent()) seek_solution(search, rejected.back().model, attempts, supervisor);
  }
}

// `proven` is a bound of the earlier rounds. Unlike that of `search`, it holds for the candidates too.
std::deque<LazyConstraints::Rejected> LazyConstraints::run_round(const Search& search, const Optimizer& optimizer,
                                                                 Supervisor& supervisor, Cost& proven) {
  CnfOpt relaxed = search.problem;
  for (std::size_t row = 0; row < known_.size(); ++row) {
    if (active_[row]) relaxed.add_constraint(known_[row]);
  }
  std::deque<Rejected> rejected;
  std::atomic<bool> in_vain = false;
  const auto judge = [&](const Assignment& model) {
    Rows violated = violated_by(model, supervisor);
    in_vain = !violated.empty();
    if (in_vain) rejected.push_back({model, std::move(violated)});
    if (rejected.size() > kTeachingCandidates) rejected.pop_front();
    if (!in_vain && sound_) search.bounds.offer(model);
    return std::min(relaxed.cost(model), search.bounds.upper());
  };
  Bounds bounds(relaxed, judge, [&](Cost bound) { search.bounds.raise_lower(bound); });
  bounds.raise_lower(proven);
  if (const std::optional<Assignment> incumbent = search.bounds.incumbent()) bounds.offer(*incumbent);
  bounds.lower_upper(search.bounds.upper());

  std::atomic<std::size_t> polls = 0;
  const std::size_t patience = kFirstRoundPatience + patience_;
  const StopToken stop(std::numeric_limits<double>::infinity(),
                       [&] { return search.over() || (in_vain && ++polls > patience); });
  ClauseStore store;
  if (!bounds.closed()) {
    optimizer({relaxed, search.options, search.extensions, bounds, store, search.statistics, stop, search.effort,
               nullptr, search.nodes});
  }
  search.bounds.raise_lower(proven = bounds.lower());
  if (polls > patience) patience_ += patience / 4;
  return rejected;
}

// The rounds meet a solution only near their end, so a SAT solver mends a candidate until the user accepts it.
void LazyConstraints::seek_solution(const Search& search, const Assignment& hint, std::size_t attempts,
                                    Supervisor& supervisor) {
  SatSolver sat(search.problem.variable_count(), search.options.seed);
  sat.set_stop(&search.stop);
  if (std::size_t next = 0; !search.problem.hand_over_rest(next, sat, search.stop)) return;
  for (Variable variable = 0; variable < hint.size(); ++variable) sat.set_phase({variable, hint[variable]});
  for (std::size_t loaded = 0; attempts-- > 0 && !search.over();) {
    for (; loaded < known_.size(); ++loaded) sat.add_row(known_[loaded]);
    const SatResult result = sat.solve({}, {.work = kLongTurn});
    if (result == SatResult::kUnsatisfiable) search.bounds.raise_lower(kInfiniteCost);
    if (result != SatResult::kSatisfiable) return;
    if (accepts(sat.model(), supervisor)) return void(search.bounds.offer(sat.model()));
  }
}

}  // namespace clausecut
