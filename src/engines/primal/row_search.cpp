#include "engines/primal/row_search.h"

#include <algorithm>

namespace clausecut {
namespace {

/// A step weighs at most so many flips in each of so many violated constraints: better flips against more of them.
constexpr std::size_t kSampledFlips = 20;
constexpr std::size_t kSampledConstraints = 3;
/// After this much, a step takes the best flip so far if that gains anything.
constexpr Work kAmpleStepWork = 5000;
/// A flip stands for at least this many steps, and up to this many more.
constexpr std::uint64_t kLeastTenure = 2;
constexpr std::uint64_t kTenureSpread = 8;
/// In search of a first solution, the objective only breaks ties.
constexpr double kFirstPriceShare = 1e-3;
constexpr Work kRowSearchPollWork = 1'000'000;

}  // namespace

void RowSearch::set_up() {
  const CnfOpt& problem = search_.problem;
  columns_ = columns_of(problem);
  Assignment cheapest(problem.variable_count());
  double total = 1;
  for (Variable variable = 0; variable < cheapest.size(); ++variable) {
    cheapest[variable] = problem.weight({variable, false}) > 0;
    const Literal term(variable, !cheapest[variable]);
    if (problem.weight(term) > 0) terms_.push_back(term);
    total += static_cast<double>(problem.weight(term));
  }
  price_step_ = static_cast<double>(terms_.size()) / total;
  places_.resize(problem.constraint_count());
  tabu_until_.resize(problem.variable_count());
  work_ += 20 * problem.literal_count();
  start_from(std::move(cheapest));
}

void RowSearch::start_from(Assignment values) {
  const CnfOpt& problem = search_.problem;
  values_ = std::move(values);
  cost_ = problem.cost(values_);
  price_ = kFirstPriceShare * price_step_;
  states_.clear();
  violated_.clear();
  const auto add = [&](std::int64_t slack, double mean_coefficient) {
    const auto constraint = static_cast<std::uint32_t>(states_.size());
    const auto step = static_cast<float>(1 / mean_coefficient);
    states_.push_back({slack, step, step});
    places_[constraint] = static_cast<std::uint32_t>(violated_.size());
    if (slack < 0) violated_.push_back(constraint);
  };
  for (const ClauseView clause : problem.clauses) {
    add(std::ranges::count_if(clause, [&](Literal literal) { return holds(values_, literal); }) - 1, 1);
  }
  for (const Inequality& row : problem.rows) {
    std::int64_t slack = -row.at_least;
    for (const Term& term : row.terms) slack += holds(values_, term.literal) ? term.coefficient : 0;
    add(slack, static_cast<double>(room_of(row) + row.at_least) / static_cast<double>(row.terms.size()));
  }
  work_ += 5 * (problem.literal_count() + problem.variable_count());
}

Work RowSearch::run(Work budget) {
  if (search_.over()) return 0;
  const Work start = work_;
  if (!columns_) set_up();
  if (const Cost shared = search_.bounds.upper(); shared < upper_) {
    upper_ = shared;
    if (std::optional<Assignment> incumbent = search_.bounds.incumbent()) start_from(std::move(*incumbent));
  }
  // A slice is never shorter than the check of a model.
  const Work end = work_ + std::max(budget, search_.problem.literal_count());
  for (Work next_poll = work_ + kRowSearchPollWork; work_ < end; step()) {
    if (violated_.empty() && cost_ < upper_) {
      upper_ = cost_;
      unoffered_ = values_;
      work_ += 50 + std::ssize(values_) / 100;
      if (upper_ <= search_.bounds.lower()) break;
    }
    if (work_ < next_poll) continue;
    if (search_.over()) break;
    next_poll = work_ + kRowSearchPollWork;
  }
  if (unoffered_) {
    search_.bounds.offer(*std::exchange(unoffered_, std::nullopt));
    work_ += 5 * search_.problem.literal_count();
  }
  return work_ - start;
}

void RowSearch::step() {
  ++steps_;
  work_ += 40;
  step_end_ = work_ + kAmpleStepWork;
  Move best;
  for (std::size_t tried = 0; tried < std::min(violated_.size(), kSampledConstraints); ++tried) {
    sample_constraint(violated_[violated_.size() <= kSampledConstraints ? tried : random_.below(violated_.size())],
                      best);
  }
  if (cost_ >= upper_) sample_objective(best);
  if (best.score <= 0) {
    for (const std::uint32_t constraint : violated_) states_[constraint].penalty += states_[constraint].step;
    work_ += 3 * std::ssize(violated_);
    if (violated_.empty()) {
      price_ += price_step_;
    } else {
      best = {};
      sample_constraint(violated_[random_.below(violated_.size())], best);
    }
  }
  if (best.variable != kMaxVariables) flip(best.variable);
}

// The false literals from a random place on.
void RowSearch::sample_constraint(std::uint32_t constraint, Move& best) {
  const CnfOpt& problem = search_.problem;
  const auto scan = [&](std::size_t size, auto literal_at) {
    std::size_t place = random_.below(size);
    for (std::size_t seen = 0, found = 0; seen < size && found < kSampledFlips;
         ++seen, place = place + 1 == size ? 0 : place + 1) {
      work_ += 3;
      if (holds(values_, literal_at(place))) continue;
      consider(literal_at(place).variable(), best);
      ++found;
    }
  };
  if (constraint < problem.clauses.size()) {
    const ClauseView clause = problem.clauses[constraint];
    scan(clause.size(), [&](std::size_t place) { return clause[place]; });
  } else {
    const std::vector<Term>& terms = problem.rows[constraint - problem.clauses.size()].terms;
    scan(terms.size(), [&](std::size_t place) { return terms[place].literal; });
  }
}

void RowSearch::sample_objective(Move& best) {
  std::size_t place = random_.below(terms_.size());
  for (std::size_t seen = 0, found = 0; seen < terms_.size() && found < kSampledFlips;
       ++seen, place = place + 1 == terms_.size() ? 0 : place + 1) {
    work_ += 3;
    if (!holds(values_, terms_[place])) continue;
    consider(terms_[place].variable(), best);
    ++found;
  }
}

void RowSearch::consider(Variable variable, Move& best) {
  if (tabu_until_[variable] > steps_ || (work_ > step_end_ && best.score > 0)) return;
  const Literal now(variable, values_[variable]);
  const CnfOpt& problem = search_.problem;
  double score = price_ * (static_cast<double>(problem.weight(now)) - static_cast<double>(problem.weight(~now)));
  for (const auto [gain, constraint] : (*columns_)[variable]) {
    const ConstraintState& state = states_[constraint];
    const std::int64_t after = state.slack + (now.positive() ? -gain : gain);
    score +=
        state.penalty * static_cast<double>(std::min<std::int64_t>(after, 0) - std::min<std::int64_t>(state.slack, 0));
  }
  work_ += 15 + 3 * std::ssize((*columns_)[variable]);
  if (best.variable == kMaxVariables || score > best.score ||
      (score == best.score && tabu_until_[variable] < tabu_until_[best.variable])) {
    best = {variable, score};
  }
}

void RowSearch::flip(Variable variable) {
  const Literal before(variable, values_[variable]);
  values_[variable].flip();
  cost_ += Cost{search_.problem.weight(~before)} - search_.problem.weight(before);
  tabu_until_[variable] = steps_ + static_cast<std::int64_t>(kLeastTenure + random_.below(kTenureSpread));
  for (const auto [gain, constraint] : (*columns_)[variable]) {
    std::int64_t& slack = states_[constraint].slack;
    const bool was_violated = slack < 0;
    slack += before.positive() ? -gain : gain;
    if (was_violated == (slack < 0)) continue;
    if (was_violated) {
      places_[violated_.back()] = places_[constraint];
      violated_[places_[constraint]] = violated_.back();
      violated_.pop_back();
    } else {
      places_[constraint] = static_cast<std::uint32_t>(violated_.size());
      violated_.push_back(constraint);
    }
  }
  work_ += 20 + 6 * std::ssize((*columns_)[variable]);
}

}  // namespace clausecut
