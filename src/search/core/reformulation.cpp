#include "search/core/reformulation.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace clausecut {

Clause terms_of(const CnfOpt& problem) {
  Clause terms;
  for (std::uint32_t index = 0; index < problem.weights.size(); ++index) {
    if (problem.weights[index] > 0) terms.push_back(Literal::from_index(index));
  }
  return terms;
}

Reformulation::Reformulation(const CnfOpt& problem, SatSolver& sat) : problem_(problem), sat_(sat) { reset_weights(); }

void Reformulation::reset_weights() {
  lower_ = problem_.offset;
  weights_.assign(sat_.variable_count(), 0);
  for (const Literal term : terms_of(problem_)) add_weight(term, problem_.weight(term));
}

// Where a literal's weight turns negative, its negation becomes a term: -w * literal = w * ~literal - w.
void Reformulation::add_weight(Literal literal, Cost amount) {
  if (sat_.is_fixed(literal)) {
    lower_ += amount;
  } else if (!sat_.is_fixed(~literal)) {
    lower_ += weight(~literal);
    weights_[literal.variable()] += literal.positive() ? amount : -amount;
    lower_ -= weight(~literal);
  }
}

Clause Reformulation::terms() const {
  Clause terms;
  for (Variable variable = 0; variable < weights_.size(); ++variable) {
    if (weights_[variable] != 0) terms.emplace_back(variable, weights_[variable] > 0);
  }
  return terms;
}

void Reformulation::sort_assumptions(Clause& assumptions) const {
  std::ranges::sort(assumptions, {}, [&](Literal literal) { return std::pair(-weight(~literal), literal); });
}

bool Reformulation::settle(Literal term) {
  if (!sat_.is_fixed(term) && !sat_.is_fixed(~term)) return false;
  lower_ += weight(sat_.is_fixed(term) ? term : ~term);
  weights_[term.variable()] = 0;
  wake_owner(term);
  return true;
}

void Reformulation::wake_owner(Literal term) {
  if (const auto owner = owners_.find(term.variable()); owner != owners_.end()) pending_.push_back(owner->second);
}

void Reformulation::relax(ClauseView terms, std::size_t at_least) {
  for (const Literal term : terms) {
    if (!settle(term)) wake_owner(term);
  }
  Row row{Clause(terms.begin(), terms.end()), at_least, 0, {}, nullptr};
  // So every variable of a row is one of the objective or an output.
  std::erase_if(row.literals, [&](Literal literal) { return sat_.is_fixed(~literal); });
  const Cost common = common_weight(row);
  if (common == 0) return;
  pending_.push_back(rows_.size());
  draw(rows_.emplace_back(std::move(row)), common);
}

Cost Reformulation::common_weight(const Row& row) const {
  Cost common = kInfiniteCost;
  for (const Literal literal : row.literals) {
    if (!sat_.is_fixed(~literal)) common = std::min(common, weight(literal));
  }
  return common == kInfiniteCost ? 0 : common;
}

void Reformulation::draw(Row& row, Cost amount) {
  if (amount == 0) return;
  row.multiplier += amount;
  lower_ += amount * row.at_least;
  for (const Literal literal : row.literals) add_weight(literal, -amount);
  for (const Literal output : row.outputs) add_weight(output, amount);
}

bool Reformulation::resplit(std::span<const Clause> clauses, std::span<const Cost> multipliers) {
  const Cost old_lower = lower_;
  std::vector<Cost> old_weights = std::move(weights_);
  std::vector<Cost> old_multipliers;
  for (const Clause& clause : clauses) rows_.push_back({clause, 1, 0, {}, nullptr});
  reset_weights();
  for (std::size_t number = 0; number < rows_.size(); ++number) {
    old_multipliers.push_back(std::exchange(rows_[number].multiplier, 0));
    draw(rows_[number], multipliers[number]);
  }
  // This takes back some of what rounding has lost.
  for (Row& row : rows_) draw(row, common_weight(row));

  if (lower_ > old_lower) {
    pending_.resize(rows_.size());
    std::iota(pending_.begin(), pending_.end(), 0);
    return true;
  }
  lower_ = old_lower;
  weights_ = std::move(old_weights);
  rows_.resize(rows_.size() - clauses.size());
  for (std::size_t number = 0; number < rows_.size(); ++number) rows_[number].multiplier = old_multipliers[number];
  return false;
}

// While the last output has its weight, a model that spares it has no surplus beyond.
bool Reformulation::needs_output(const Row& row) const {
  if (row.multiplier == 0 || row.at_least + row.outputs.size() == row.literals.size()) return false;
  return row.outputs.empty() || (weight(row.outputs.back()) < row.multiplier && !sat_.is_fixed(~row.outputs.back()));
}

void Reformulation::add_output(std::size_t number) {
  Row& row = rows_[number];
  Literal output;
  if (row.at_least + 1 == row.literals.size()) {
    // The surplus is 1 if all literals hold and 0 otherwise, which needs no counter.
    output = Literal(sat_.add_variable(), true);
    for (const Literal literal : row.literals) sat_.add_clause(std::array{~output, literal});
    Clause all = negation_of(row.literals);
    all.push_back(output);
    sat_.add_clause(all);
  } else {
    if (!row.counter) row.counter = std::make_unique<Totalizer>(row.literals);
    output = row.counter->at_least(row.at_least + row.outputs.size() + 1, sat_);
  }
  row.outputs.push_back(output);
  owners_.emplace(output.variable(), number);
  weights_.resize(sat_.variable_count());
  add_weight(output, row.multiplier);
}

bool Reformulation::count_pending() {
  const std::size_t outputs = owners_.size();
  for (const std::size_t number : std::exchange(pending_, {})) {
    while (needs_output(rows_[number])) add_output(number);
  }
  return owners_.size() > outputs;
}

}  // namespace clausecut
