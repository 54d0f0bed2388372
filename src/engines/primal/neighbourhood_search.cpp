#include "engines/primal/neighbourhood_search.h"

#include <algorithm>
#include <cmath>

#include "base/parameter.h"
#include "engines/cores/core_search.h"
#include "search/effort.h"

namespace clausecut {
namespace {

/// The first neighbourhoods leave so many choices free, or a fifth of the variables between these two numbers.
constexpr double kFewFree = 10;
constexpr double kMostFirstFree = 300;

template <typename Visit>
void for_each_variable(const CnfOpt& problem, std::size_t constraint, Visit visit) {
  if (constraint < problem.clauses.size()) {
    for (const Literal literal : problem.clauses[constraint]) visit(literal.variable());
  } else {
    for (const Term& term : problem.rows[constraint - problem.clauses.size()].terms) visit(term.literal.variable());
  }
}

/// Adds to `rest` what `trail` leaves open of each constraint that it is handed.
struct Restriction {
  void add_clause(ClauseView clause) {
    open.clear();
    for (const Literal literal : clause) {
      if (trail.is_true(literal)) return;
      if (!trail.is_false(literal)) open.emplace_back(numbers[literal.variable()], literal.positive());
    }
    rest.clauses.add(open);
  }
  void add_row(const Inequality& row) {
    Inequality left{{}, row.at_least};
    for (const auto& [coefficient, literal] : row.terms) {
      if (trail.is_true(literal)) left.at_least -= coefficient;
      if (trail.is_free(literal.variable()))
        left.terms.push_back({coefficient, {numbers[literal.variable()], literal.positive()}});
    }
    if (left.at_least > 0) rest.add_constraint(std::move(left));
  }

  const Trail& trail;
  CnfOpt& rest;
  std::vector<Variable> numbers;
  Clause open = {};
};

}  // namespace

NeighbourhoodSearch::NeighbourhoodSearch(const Search& search, std::uint64_t seed, const BranchAndCut* guide)
    : search_(search), guide_(guide), random_(seed), options_(search.options) {
  options_.check_cuts = false;
  const double variables = std::clamp(search.problem.variable_count() / 5.0, kFewFree, kMostFirstFree);
  for (std::size_t kind = 0; kind < kKindCount; ++kind) {
    neighbourhoods_[kind] = {.size = kind >= kBlockers ? kFewFree : variables};
    neighbourhoods_[kind].share.spend(kTrialWork, suitability(static_cast<Kind>(kind)));
  }
}

double NeighbourhoodSearch::suitability(Kind kind) const {
  const double rows = search_.problem.row_weight();
  return std::max(kind >= kBlockers ? 1 - rows : rows, Share::kLeast);
}

Work NeighbourhoodSearch::run(Work budget) {
  const Work start = work_;
  while (work_ - start < budget && !search_.over() && (move_ || (prepare() && begin()))) {
    Move& move = *move_;
    if (search_.bounds.upper() < cost_) move.bounds->lower_upper(search_.bounds.upper());
    move.presolved->catch_up();
    const Work spent = move.engine->run(std::min(budget - (work_ - start), move.allowance / 8)) + 1;
    work_ += spent;
    move.spent += spent;
    if (move.spent >= move.allowance || move.presolved->search().bounds.closed()) finish();
  }
  return work_ - start;
}

// Chooses a kind. False if there is nothing to search around.
bool NeighbourhoodSearch::prepare() {
  const CnfOpt& problem = search_.problem;
  if (const Cost upper = search_.bounds.upper(); upper < cost_) {
    current_ = search_.bounds.incumbent().value_or(Assignment());
    cost_ = upper;
  }
  const bool has_lp = guide_ != nullptr && !guide_->root_point().empty();
  if (current_.empty() && !has_lp) return false;
  if (!trail_) {
    if (std::size_t next = 0; !problem.hand_over_rest(next, trail_.emplace(problem), search_.stop)) return false;
    columns_ = columns_of(problem);
  }
  const auto earliest =
      std::ranges::min_element(neighbourhoods_, {}, [](const auto& kind) { return kind.share.clock(); });
  kind_ = current_.empty() ? kNearLp : static_cast<Kind>(earliest - neighbourhoods_.begin());
  if (kind_ == kNearLp && !has_lp) {
    earliest->share.spend(kTrialWork, suitability(kind_));
    return prepare();
  }
  if (frees_choices()) {
    if (!choices_) choices_.emplace(problem, columns_);
    if (choices_->model() != current_) choices_->read(current_, *trail_);
  }
  return !trail_->refuted();
}

bool NeighbourhoodSearch::begin() {
  move_ = std::make_unique<Move>();
  Move& move = *move_;
  const double size = neighbourhoods_[kind_].size;
  const auto count = static_cast<std::size_t>(size);
  if (frees_choices()) {
    keep(kind_ == kBlockers ? choices_->all_but_blockers(count, random_) : choices_->all_but_runs(count, random_), 0,
         move);
  } else {
    keep(kind_ == kNearLp ? near_lp() : kind_ == kConnected ? connected() : scattered(), size, move);
  }
  Bounds& bounds = move.bounds.emplace(move.rest, [this, &move](const Assignment& found) {
    for (Variable variable = 0; variable < found.size(); ++variable)
      move.model[move.rest.names[variable]] = found[variable];
    const bool better = search_.bounds.offer(move.model);
    work_ += better ? 10 * search_.problem.literal_count() : 0;
    move.improved = move.improved || better;
    current_ = move.model;
    return move.rest.cost(found);
  });
  bounds.lower_upper(frees_choices() ? search_.problem.cost(current_) + 1 : cost_);
  move.presolved =
      Subproblem::make({move.rest, options_, no_extensions_, bounds, move.store, statistics_, search_.stop}, {});
  if (!move.presolved) {
    move_.reset();
    return false;
  }
  move.spent = move.presolved->work();
  work_ += move.spent + trail_->take_work() + (choices_ ? choices_->take_work() : 0);
  if (frees_choices()) {
    move.allowance = move.spent + kTrialWork + work_ / parameter<Work>(search_.options, "core-moves");
    CoreSide descent(move.allowance / 8);
    descent.lead();
    // Each seed finds another of the equally good solutions.
    move.engine =
        std::make_unique<CoreSearch>(move.presolved->search(), random_.next(), CoreExtras{.descent = descent});
  } else {
    move.allowance = move.spent + kTrialWork + work_ / parameter<Work>(search_.options, "lp-moves") +
                     10 * kLoadWork * search_.problem.literal_count();
    move.engine = std::make_unique<BranchAndCut>(move.presolved->search());
  }
  return true;
}

// The size changes by ever smaller steps.
void NeighbourhoodSearch::finish() {
  Neighbourhood& kind = neighbourhoods_[kind_];
  const double step = 1 + 1 / std::sqrt(++kind.moves + 3);
  const bool exhausted = move_->presolved->search().bounds.closed();
  const double growth = !exhausted                            ? 1 / step
                        : frees_choices()                     ? std::sqrt(step)
                        : 4 * move_->spent < move_->allowance ? step * step
                                                              : step;
  const std::size_t most = frees_choices() ? choices_->size() : search_.problem.variable_count();
  kind.size = std::clamp(kind.size * growth, 2.0, static_cast<double>(most + 2));
  kind.share.note_turn(move_->improved);
  kind.share.spend(std::max(move_->spent, kTrialWork / 4), suitability(kind_) * std::sqrt(kind.share.success_rate()));
  move_.reset();
}

Clause NeighbourhoodSearch::near_lp() {
  const Point point = guide_->root_point();
  // A variable without a penalty was fixed at the root. The noise makes the turns differ.
  std::vector<double> certainty(point.size(), static_cast<double>(point.size()) * 2);
  double rank = 1;
  for (const Relaxation::Penalty& penalty : guide_->root_penalties()) {
    certainty[penalty.literal.variable()] = rank++ * (1 + random_.fraction());
  }
  Clause order;
  for (Variable variable = 0; variable < point.size(); ++variable) {
    order.emplace_back(variable, current_.empty() ? point[variable] > 0.5 : current_[variable]);
    const double distance = value_at(point, ~order.back());
    if (distance > kIntegralityTolerance) certainty[variable] = -distance * (1 + random_.fraction());
  }
  std::ranges::stable_sort(order, std::greater{}, [&](Literal literal) { return certainty[literal.variable()]; });
  return order;
}

// A walk that takes in all variables of a constraint at each step. What it has not reached is fixed first.
Clause NeighbourhoodSearch::connected() {
  std::vector<Variable> reached;
  std::vector<bool> is_reached(current_.size());
  const auto reach = [&](Variable variable) {
    work_ += 5;
    if (!is_reached[variable]) reached.push_back(variable);
    is_reached[variable] = true;
  };
  const auto wanted = std::min(static_cast<std::size_t>(neighbourhoods_[kConnected].size), current_.size());
  for (std::size_t steps = 0; reached.size() < wanted && steps < 4 * wanted; ++steps) {
    const std::size_t before = reached.size();
    if (before > 0) {
      const std::span<const ColumnEntry> around = columns_[reached[random_.below(before)]];
      if (!around.empty()) for_each_variable(search_.problem, around[random_.below(around.size())].constraint, reach);
    }
    if (reached.size() == before && (before == 0 || random_.below(8) == 0)) reach(random_.below(current_.size()));
    std::span fresh = std::span(reached).subspan(before);
    random_.shuffle(fresh);
  }
  for (Variable variable = 0; variable < current_.size(); ++variable) reach(variable);
  Clause order;
  for (; !reached.empty(); reached.pop_back()) order.emplace_back(reached.back(), current_[reached.back()]);
  return order;
}

Clause NeighbourhoodSearch::scattered() {
  Clause order;
  for (Variable variable = 0; variable < current_.size(); ++variable) order.emplace_back(variable, current_[variable]);
  random_.shuffle(order);
  const auto ones = static_cast<std::size_t>(std::count(current_.begin(), current_.end(), true));
  const bool rarer = 2 * ones < current_.size();
  // Where choices exclude nothing, some must stay open too.
  const auto others =
      std::stable_partition(order.begin(), order.end(), [&](Literal literal) { return literal.positive() == rarer; });
  const auto open =
      static_cast<std::ptrdiff_t>(static_cast<double>(others - order.begin()) *
                                  std::min(1.0, neighbourhoods_[kScattered].size / static_cast<double>(order.size())));
  std::rotate(order.begin(), order.begin() + open, order.end());
  return order;
}

// Assigns the literals in `order`, where it can, until so few variables are left free.
void NeighbourhoodSearch::keep(ClauseView order, double left_free, Move& move) {
  const CnfOpt& problem = search_.problem;
  Trail& trail = *trail_;
  const std::size_t base = trail.size();
  for (const Literal literal : order) {
    const std::size_t size = trail.size();
    if (static_cast<double>(problem.variable_count() - size) <= left_free) break;
    if (!trail.assign(literal)) trail.backtrack(size);
  }
  move.model = trail.cheapest_extension();
  move.rest.offset = trail.cost();
  Restriction restriction{trail, move.rest, std::vector<Variable>(problem.variable_count())};
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    if (!trail.is_free(variable)) continue;
    const Variable number = restriction.numbers[variable] = move.rest.add_variable(static_cast<int>(variable));
    for (const bool value : {false, true})
      move.rest.weights[Literal(number, value).index()] = problem.weight({variable, value});
  }
  for (std::size_t index = 0; index < problem.constraint_count(); ++index) problem.hand_over(index, restriction);
  work_ += 2 * problem.literal_count() + (frees_choices() ? 20 : 100) * Work{problem.variable_count()};
  trail.backtrack(base);
}

}  // namespace clausecut
