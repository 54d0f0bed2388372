#include "search/core/reformulation.h"

#include <algorithm>
#include <utility>

namespace clausecut {

Clause terms_of(const CnfOpt& problem) {
  Clause terms;
  for (std::uint32_t index = 0; index < problem.weights.size(); ++index) {
    if (problem.weights[index] > 0) terms.push_back(Literal::from_index(index));
  }
  return terms;
}

Reformulation::Reformulation(const CnfOpt& problem, SatSolver& sat) : sat_(sat), lower_(problem.offset) {
  for (const Literal term : terms_of(problem)) add_weight(term, problem.weight(term));
}

void Reformulation::add_weight(Literal literal, Cost weight) {
  if (literal.index() >= weights_.size()) weights_.resize(literal.index() + 1);
  if (weights_[literal.index()] == 0) terms_.push_back(literal);
  weights_[literal.index()] += weight;
}

const Clause& Reformulation::terms() {
  std::erase_if(terms_, [&](Literal term) { return weight(term) == 0; });
  std::ranges::sort(terms_, {}, [&](Literal term) { return std::pair(-weight(term), term); });
  terms_.erase(std::unique(terms_.begin(), terms_.end()), terms_.end());
  return terms_;
}

void Reformulation::relax(ClauseView terms, std::size_t at_least) {
  Cost common = kInfiniteCost;
  for (const Literal term : terms) common = std::min(common, weight(term));
  if (common == 0) return;
  for (const Literal term : terms) {
    if (outputs_.contains(term.variable())) successors_due_.emplace_back(term, common);
  }
  relax_by(terms, at_least, common);
}

void Reformulation::relax_by(ClauseView literals, std::size_t at_least, Cost multiplier) {
  lower_ += multiplier * at_least;
  for (const Literal literal : literals) {
    // -w * literal = w * ~literal - w
    const Cost shortfall = std::max<Cost>(multiplier - weight(literal), 0);
    if (shortfall < multiplier) weights_[literal.index()] -= multiplier - shortfall;
    if (shortfall > 0) add_weight(~literal, shortfall);
    lower_ -= shortfall;
  }
  if (at_least < literals.size()) pending_.push_back({Clause(literals.begin(), literals.end()), at_least, multiplier});
}

Literal Reformulation::output(Output place) {
  const Literal literal = counters_[place.counter].at_least(place.count, sat_);
  outputs_.emplace(literal.variable(), place);
  return literal;
}

std::optional<Literal> Reformulation::weigh_successor(Literal term, Cost weight) {
  const auto found = outputs_.find(term.variable());
  if (found == outputs_.end() || found->second.count == counters_[found->second.counter].size()) return std::nullopt;
  const Literal successor = output({found->second.counter, found->second.count + 1});
  add_weight(successor, weight);
  return successor;
}

std::optional<Literal> Reformulation::advance(Literal term) {
  const Cost moved = std::exchange(weights_[term.index()], 0);
  lower_ += moved;
  return weigh_successor(term, moved);
}

Clause Reformulation::count_pending() {
  for (const auto& [term, weight] : std::exchange(successors_due_, {})) weigh_successor(term, weight);
  Clause fresh;
  for (const Surplus& surplus : std::exchange(pending_, {})) {
    if (surplus.at_least + 1 == surplus.literals.size()) {
      // The surplus is 1 if all literals hold and 0 otherwise, which one clause says.
      Clause all = negation_of(surplus.literals);
      all.push_back(fresh.emplace_back(sat_.add_variable(), true));
      sat_.add_clause(all);
    } else {
      counters_.emplace_back(surplus.literals);
      fresh.push_back(output({counters_.size() - 1, surplus.at_least + 1}));
    }
    add_weight(fresh.back(), surplus.weight);
  }
  return fresh;
}

}  // namespace clausecut
