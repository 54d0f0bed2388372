#include <algorithm>
#include <array>

#include "base/parameter.h"
#include "engines/primal/local_search.h"

namespace clausecut {
namespace {

/// No one style suits all problems.
constexpr std::array<local::WeightingStyle, 4> kWeightingStyles{{
    {.price_step = 0.2, .memory = 1, .tenure = 0, .guided = false},
    {.price_step = 0.03, .memory = 30, .tenure = 100, .guided = false},
    {.price_step = 0.1, .memory = 3, .tenure = 3, .guided = true},
    {.price_step = 1, .memory = 1000, .tenure = 0, .guided = false},
}};

constexpr std::size_t kAnnealing = kWeightingStyles.size();
/// Of the rounds: long memories win most often. A round in vain counts as this many.
constexpr std::array<double, LocalSearch::kStyles> kStyleShares{0.25, 1, 0.33, 1, 0.25};
constexpr int kFailureFactor = 3;

/// The first patience, and the shortest round, in multiples of a round's set-up.
constexpr Work kPatienceInSetUps = 20;
constexpr Work kMinRoundInSetUps = 4;
/// A round that found nothing adds this fraction to the patience.
constexpr Work kPatienceGrowthDivisor = 2;

/// A variable without a cost is false, as most are in the solutions of a model, unless there is `random`.
Assignment cheapest_assignment(const CnfOpt& problem, Random* random) {
  Assignment assignment(problem.variable_count());
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    const Literal guess(variable, random != nullptr && random->coin());
    assignment[variable] = guess.positive() == (problem.weight(guess) == 0);
  }
  return assignment;
}

}  // namespace

Work LocalSearch::run(Work budget) {
  Work spent = 0;
  while (spent < budget && !search_.over()) {
    if (const Cost shared = search_.bounds.upper(); shared < upper_) {
      upper_ = shared;
      unoffered_ = false;
      overtaken_ = true;
    }
    if (round_is_over()) {
      if (!begin_round()) return spent;
      spent += set_up_;
    }
    const Work before = walker_->work();
    walk(std::min(budget - spent, kPollWork));
    if (upper_ <= search_.bounds.lower() || round_is_over()) offer();
    spent += walker_->work() - before;
  }
  offer();
  return spent;
}

bool LocalSearch::round_is_over() const {
  if (!walker_) return true;
  return walker_->work() - improved_at_ > patience_ || (overtaken_ && walker_->work() > kMinRoundInSetUps * set_up_);
}

bool LocalSearch::begin_round() {
  offer();
  bool afresh = false;
  if (walker_ && !overtaken_) {
    const bool failed = improved_at_ == set_up_;
    afresh = failed && walker_->hard_count() == 0 && random_.fraction() < parameter(search_.options, "fresh-start");
    if (failed) patience_ += patience_ / kPatienceGrowthDivisor;
    shares_[style_].spend(failed ? kFailureFactor : 1, kStyleShares[style_]);
  }
  overtaken_ = false;
  strategy_.reset();
  walker_.reset();
  std::optional<Assignment> start = afresh ? std::nullopt : search_.bounds.incumbent();
  if (!start) start = cheapest_assignment(search_.problem, patience_ == 0 ? nullptr : &random_);
  walker_ = local::Walker::start(search_.problem, std::move(*start), upper_, search_.stop);
  if (!walker_) return false;
  improved_at_ = set_up_ = walker_->work();
  patience_ = std::max(patience_, kPatienceInSetUps * (set_up_ + 1));
  // Without hard clauses the weighting styles are all alike.
  const bool all_soft = walker_->hard_count() == 0;
  style_ = all_soft ? (shares_[0].clock() <= shares_[kAnnealing].clock() ? 0 : kAnnealing)
                    : std::ranges::min_element(shares_, {}, &Share::clock) - shares_.begin();
  strategy_ = style_ == kAnnealing ? local::make_annealing(*walker_, random_, patience_)
                                   : local::make_weighting(*walker_, random_, kWeightingStyles[style_]);
  return true;
}

void LocalSearch::walk(Work budget) {
  local::Walker& walker = *walker_;
  for (const Work end = std::min(walker.work() + budget, improved_at_ + patience_ + 1);; strategy_->step(upper_)) {
    if (walker.feasible() && walker.cost() < upper_) {
      walker.save();
      upper_ = walker.cost();
      improved_at_ = walker.work();
      unoffered_ = true;
      overtaken_ = false;
    }
    // Until there is a solution, coming nearer to one is progress too.
    const std::size_t violated = walker.falsified(local::kHard).size() + walker.violated_rows().size();
    if (upper_ == kInfiniteCost && violated < least_violated_) {
      least_violated_ = violated;
      improved_at_ = walker.work();
    }
    if (walker.work() >= end) return;
  }
}

void LocalSearch::offer() {
  if (!unoffered_) return;
  unoffered_ = false;
  search_.bounds.offer(walker_->saved_model());
  upper_ = std::min(upper_, search_.bounds.upper());
}

}  // namespace clausecut
