#include "engines/primal/neighbourhood_search.h"

#include <algorithm>
#include <numeric>

#include <cmath>

namespace clausecut {
namespace {

/// The first neighbourhoods leave this part of the variables free, but no more than this many.
constexpr double kFirstFreeShare = 0.2;
constexpr double kMostFirstFree = 300;
constexpr double kLeastFree = 10;
constexpr double kNeighbourhoodGrowth = 1.4;
/// A neighbourhood gets this much, one part in this many of all effort so far, and this much for each literal of the
/// problem: many small ones against a few deep ones.
constexpr Work kLeastNeighbourhoodWork = 3'000'000;
constexpr Work kNeighbourhoodsPerRun = 15;
constexpr Work kNeighbourhoodWorkPerLiteral = 300;

template <typename Visit>
void for_each_variable(const CnfOpt& problem, std::size_t constraint, Visit visit) {
  if (constraint < problem.clauses.size()) {
    for (const Literal literal : problem.clauses[constraint]) visit(literal.variable());
  } else {
    for (const Term& term : problem.rows[constraint - problem.clauses.size()].terms) visit(term.literal.variable());
  }
}

}  // namespace

NeighbourhoodSearch::NeighbourhoodSearch(const Search& search, std::uint64_t seed, const BranchAndCut* guide)
    : search_(search), guide_(guide), random_(seed), options_(search.options) {
  options_.check_cuts = false;
  sizes_.fill(std::clamp(kFirstFreeShare * search.problem.variable_count(), kLeastFree, kMostFirstFree));
}

Work NeighbourhoodSearch::run(Work budget) {
  const Work start = work_;
  while (work_ - start < budget && !search_.over() && (engine_ || begin())) {
    subproblem_->catch_up();
    const Work spent = engine_->run(std::min(budget - (work_ - start), allowance_)) + 1;
    work_ += spent;
    allowance_ -= spent;
    if (allowance_ <= 0 || subproblem_->search().bounds.closed()) finish();
  }
  return work_ - start;
}

// False if there is nothing to search around.
bool NeighbourhoodSearch::begin() {
  const CnfOpt& problem = search_.problem;
  const std::optional<Assignment> incumbent = search_.bounds.incumbent();
  const bool has_lp = guide_ != nullptr && !guide_->root_point().empty();
  if (!incumbent && !has_lp) return false;
  if (!trail_) {
    if (std::size_t next = 0; !problem.hand_over_rest(next, trail_.emplace(problem), search_.stop)) return false;
    columns_ = columns_of(problem);
  }
  if (trail_->refuted()) return false;
  do {
    kind_ = incumbent ? static_cast<Kind>(turn_++ % kKindCount) : kNearLp;
  } while (kind_ == kNearLp && !has_lp);
  const Clause order = kind_ == kNearLp      ? near_lp(incumbent)
                       : kind_ == kConnected ? connected(*incumbent)
                                             : scattered(*incumbent);
  const Search quiet{problem, options_, no_extensions_, search_.bounds, search_.store, statistics_, search_.stop};
  subproblem_ = Subproblem::make(quiet, fix_in_order(order), Subproblem::Scope::kPart, no_extensions_);
  if (!subproblem_) return false;
  engine_.emplace(subproblem_->search());
  work_ += subproblem_->work() + trail_->take_work() + 100 * Work{problem.variable_count()};
  allowance_ = first_allowance_ =
      kLeastNeighbourhoodWork + work_ / kNeighbourhoodsPerRun + kNeighbourhoodWorkPerLiteral * problem.literal_count();
  return true;
}

void NeighbourhoodSearch::finish() {
  const bool exhausted = subproblem_->search().bounds.closed();
  const bool easy = 4 * allowance_ > 3 * first_allowance_;
  const double size = sizes_[kind_] * std::pow(kNeighbourhoodGrowth, !exhausted ? -1 : easy ? 2 : 1);
  sizes_[kind_] = std::clamp<double>(size, kLeastFree, kLeastFree + search_.problem.variable_count());
  engine_.reset();
  subproblem_.reset();
}

Clause NeighbourhoodSearch::near_lp(const std::optional<Assignment>& incumbent) {
  const Point point = guide_->root_point();
  // A variable without a penalty was fixed at the root. The noise makes the turns differ.
  std::vector<double> certainty(point.size(), static_cast<double>(point.size()) * 2);
  double rank = 1;
  for (const Relaxation::Penalty& penalty : guide_->root_penalties()) {
    certainty[penalty.literal.variable()] = rank++ * (1 + random_.fraction());
  }
  Clause order;
  for (Variable variable = 0; variable < point.size(); ++variable) {
    order.emplace_back(variable, incumbent ? (*incumbent)[variable] : point[variable] > 0.5);
    const double distance = value_at(point, ~order.back());
    if (distance > kIntegralityTolerance) certainty[variable] = -distance * (1 + random_.fraction());
  }
  std::ranges::stable_sort(order, std::greater{}, [&](Literal literal) { return certainty[literal.variable()]; });
  return order;
}

// A walk that takes in all variables of a constraint at each step. What it has not reached is fixed first.
Clause NeighbourhoodSearch::connected(const Assignment& incumbent) {
  std::vector<Variable> reached;
  std::vector<bool> is_reached(incumbent.size());
  const auto reach = [&](Variable variable) {
    work_ += 5;
    if (!is_reached[variable]) reached.push_back(variable);
    is_reached[variable] = true;
  };
  const auto wanted = std::min(static_cast<std::size_t>(sizes_[kConnected]), incumbent.size());
  for (std::size_t steps = 0; reached.size() < wanted && steps < 4 * wanted; ++steps) {
    const std::size_t before = reached.size();
    if (before > 0) {
      const std::span<const ColumnEntry> around = columns_[reached[random_.below(before)]];
      if (!around.empty()) for_each_variable(search_.problem, around[random_.below(around.size())].constraint, reach);
    }
    if (reached.size() == before && (before == 0 || random_.below(8) == 0)) reach(random_.below(incumbent.size()));
    std::span fresh = std::span(reached).subspan(before);
    random_.shuffle(fresh);
  }
  for (Variable variable = 0; variable < incumbent.size(); ++variable) reach(variable);
  Clause order;
  for (; !reached.empty(); reached.pop_back()) order.emplace_back(reached.back(), incumbent[reached.back()]);
  return order;
}

Clause NeighbourhoodSearch::scattered(const Assignment& incumbent) {
  Clause order;
  for (Variable variable = 0; variable < incumbent.size(); ++variable)
    order.emplace_back(variable, incumbent[variable]);
  random_.shuffle(order);
  const auto ones = static_cast<std::size_t>(std::count(incumbent.begin(), incumbent.end(), true));
  const bool rarer = 2 * ones < incumbent.size();
  // Where choices exclude nothing, some must stay open too.
  const auto others =
      std::stable_partition(order.begin(), order.end(), [&](Literal literal) { return literal.positive() == rarer; });
  const auto open = static_cast<std::ptrdiff_t>(static_cast<double>(others - order.begin()) *
                                                std::min(1.0, sizes_[kScattered] / static_cast<double>(order.size())));
  std::rotate(order.begin(), order.begin() + open, order.end());
  return order;
}

Clause NeighbourhoodSearch::fix_in_order(ClauseView order) {
  const std::size_t base = trail_->size();
  for (const Literal literal : order) {
    const std::size_t size = trail_->size();
    if (static_cast<double>(order.size() - size) <= sizes_[kind_]) break;
    if (!trail_->assign(literal)) trail_->backtrack(size);
  }
  Clause units(trail_->literals().begin(), trail_->literals().end());
  trail_->backtrack(base);
  return units;
}

}  // namespace clausecut
