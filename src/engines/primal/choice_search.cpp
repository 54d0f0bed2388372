#include "engines/primal/choice_search.h"

#include <algorithm>
#include <cmath>

#include "engines/cores/core_search.h"
#include "search/subproblem.h"

namespace clausecut {
namespace {

/// A move gets this much, and one part in this many of all effort so far: many small ones against a few deep ones.
constexpr Work kLeastMoveWork = 5'000'000;
constexpr Work kMovesPerRun = 200;
/// The cores and the descent take about this many turns in a move.
constexpr Work kTurnsPerMove = 8;
/// Of the cores' work. A move is after a solution more than a proof.
constexpr double kMoveDescentShare = 3;

/// What `trail` leaves open of the problem. Its names are the problem's variables.
CnfOpt rest_of(const CnfOpt& problem, const Columns& columns, const Trail& trail, Work& work) {
  CnfOpt rest;
  rest.offset = trail.cost();
  std::vector<Variable> numbers(problem.variable_count());
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    if (!trail.is_free(variable)) continue;
    numbers[variable] = rest.add_variable(static_cast<int>(variable));
    for (const bool value : {false, true}) {
      rest.weights[Literal(numbers[variable], value).index()] = problem.weight({variable, value});
    }
    // Each clause is taken at its last open variable.
    const auto is_later = [&](Literal literal) { return literal.variable() > variable && !trail.is_false(literal); };
    const auto is_true = [&](Literal literal) { return trail.is_true(literal); };
    Clause open;
    for (const ColumnEntry& entry : columns[variable]) {
      const ClauseView clause = problem.clauses[entry.constraint];
      work += 20 + std::ssize(clause);
      if (std::ranges::any_of(clause, is_later) || std::ranges::any_of(clause, is_true)) continue;
      open.clear();
      for (const Literal literal : clause) {
        if (!trail.is_false(literal)) open.emplace_back(numbers[literal.variable()], literal.positive());
      }
      rest.clauses.add(open);
    }
  }
  work += 20 * Work{problem.variable_count()};
  return rest;
}

}  // namespace

void ChoiceSearch::Size::adapt(bool exhausted, std::size_t most) {
  const double step = 1 + 1 / std::sqrt(++moves + 3);
  choices = std::clamp(exhausted ? choices * std::sqrt(step) : choices / step, 2.0, static_cast<double>(most + 2));
}

Work ChoiceSearch::run(Work budget) {
  const Work begin = work_;
  while (work_ - begin < budget && !search_.over() && prepare()) {
    move();
    work_ += trail_->take_work() + choices_->take_work();
  }
  return work_ - begin;
}

/// False if there is nothing to search around.
bool ChoiceSearch::prepare() {
  const Cost upper = search_.bounds.upper();
  std::optional<Assignment> incumbent = upper < adopted_cost_ ? search_.bounds.incumbent() : std::nullopt;
  if (!incumbent) return choices_.has_value();
  if (!choices_) {
    const CnfOpt& problem = search_.problem;
    if (std::size_t next = 0; !problem.hand_over_rest(next, trail_.emplace(problem), search_.stop)) return false;
    columns_ = columns_of(problem);
    choices_.emplace(problem, columns_);
  }
  adopted_cost_ = upper;
  choices_->read(std::move(*incumbent), *trail_);
  return true;
}

void ChoiceSearch::move() {
  const std::size_t kind = moves_++ % sizes_.size();
  const auto count = static_cast<std::size_t>(sizes_[kind].choices);
  const Clause kept = kind == 0 ? choices_->all_but_blockers(count, random_) : choices_->all_but_runs(count, random_);
  const std::size_t base = trail_->size();
  for (const Literal literal : kept) trail_->assign(literal);
  const CnfOpt rest = rest_of(search_.problem, columns_, *trail_, work_);
  trail_->backtrack(base);

  Bounds bounds(rest);
  bounds.lower_upper(search_.problem.cost(choices_->model()) + 1);
  sizes_[kind].adapt(search_in(rest, bounds), choices_->size());
  const std::optional<Assignment> found = bounds.incumbent();
  if (!found) return;
  Assignment model = choices_->model();
  for (Variable variable = 0; variable < found->size(); ++variable) model[rest.names[variable]] = (*found)[variable];
  if (search_.bounds.offer(model)) {
    work_ += 10 * search_.problem.literal_count();
  } else if (model != choices_->model()) {
    choices_->read(std::move(model), *trail_);
  }
}

/// True if it has found the best there is.
bool ChoiceSearch::search_in(const CnfOpt& rest, Bounds& bounds) {
  const Extensions none;
  ClauseStore store;
  Statistics statistics;
  const Search apart{rest, search_.options, none, bounds, store, statistics, search_.stop};
  const auto presolved = Subproblem::make(apart, {}, Subproblem::Scope::kWhole, none);
  if (!presolved) return false;
  const Work allowance = kLeastMoveWork + work_ / kMovesPerRun;
  const Work turn = allowance / kTurnsPerMove;
  // Each seed finds another of the equally good solutions.
  CoreSearch engine(presolved->search(), random_.next(), {.descent = DescentTurns(kMoveDescentShare, turn)});
  work_ += presolved->work();
  for (const Work end = work_ + allowance; work_ < end && !apart.over();) work_ += engine.run(turn);
  return bounds.closed();
}

}  // namespace clausecut
