#include "engines/cores/reformulation.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <set>
#include <utility>

#include "proof/goal.h"
#include "proof/rows.h"
#include "sat/cdcl.h"

namespace clausecut {

bool has_few_weights(const CnfOpt& problem) {
  constexpr std::size_t kManyWeights = 20;
  std::set<Weight> weights{0};
  for (const Weight weight : problem.weights) {
    if (weights.insert(weight).second && weights.size() > kManyWeights) return false;
  }
  return true;
}

Inequality Reformulation::Row::inequality() const {
  Inequality row = Inequality::of_clause(literals);
  for (const Literal output : outputs) row.terms.push_back({1, ~output});
  row.at_least = static_cast<std::int64_t>(at_least + outputs.size());
  return row;
}

Reformulation::Reformulation(const CnfOpt& problem, SatSolver& sat)
    : problem_(problem), sat_(sat), proof_(sat::Cdcl::inside(sat).proof()) {
  reset_weights();
}

void Reformulation::reset_weights() {
  lower_ = problem_.offset;
  weights_.assign(sat_.variable_count(), 0);
  for (const Literal term : problem_.terms()) add_weight(term, problem_.weight(term));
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
  if (proof_ != nullptr && at_least == 1) proof_->add(row.literals);
  if (proof_ != nullptr && at_least > 1)
    proof_->add(row.inequality(), proof::at_most_one_of(*proof_, negation_of(terms)));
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
  limit_cutoff_ = 0;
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
  const Inequality before = proof_ != nullptr ? row.inequality() : Inequality();
  Literal output;
  if (row.at_least + 1 == row.literals.size()) {
    // The surplus is 1 if all literals hold and 0 otherwise, which needs no counter.
    output = Literal(sat_.add_variable(), true);
    if (proof_ != nullptr) proof_->define(output, proof::Constraint::counting(row.literals, row.literals.size()));
    for (const Literal literal : row.literals) sat_.add_clause(std::array{~output, literal});
    Clause all = negation_of(row.literals);
    all.push_back(output);
    sat_.add_clause(all);
  } else {
    if (!row.counter) row.counter = std::make_unique<Totalizer>(row.literals);
    output = row.counter->at_least(row.at_least + row.outputs.size() + 1, sat_);
  }
  row.outputs.push_back(output);
  if (proof_ != nullptr) prove_output(row, before);
  owners_.emplace(output.variable(), number);
  weights_.resize(sat_.variable_count());
  add_weight(output, row.multiplier);
}

// The new output asks for one literal more than the row did.
void Reformulation::prove_output(const Row& row, const Inequality& before) {
  Derivation next;
  next.add(proof_->id_of_row(before), before.at_least);
  next.add(proof_->meaning_of(row.outputs.back()));
  next.divide(before.at_least + 1);
  proof_->add(row.inequality(), next);
  if (row.outputs.size() > 1) proof_->remove_row(before);
  limit_cutoff_ = 0;
}

Derivation Reformulation::sum_of_rows() {
  Derivation sum;
  for (const Row& row : rows_) {
    if (row.multiplier > 0) sum.add(proof_->id_of_row(row.inequality()), row.multiplier);
  }
  return sum;
}

ConstraintId Reformulation::prove_limit() {
  if (proof_ == nullptr || limit_cutoff_ == proof_->goal().cutoff()) return limit_.id();
  Derivation sum = sum_of_rows();
  sum.add(limit_cutoff_ = proof_->goal().cutoff());
  limit_ = proof_->derive(sum);
  return limit_.id();
}

void Reformulation::prove_lower() {
  if (proof_ != nullptr && lower_ > proof_->goal().lower()) proof_->goal().raise_lower(lower_, sum_of_rows());
}

bool Reformulation::count_surpluses(const Assignment& model) {
  const std::size_t outputs = owners_.size();
  for (std::size_t number = 0; number < rows_.size(); ++number) {
    const Row& row = rows_[number];
    const auto count = std::ranges::count_if(row.literals, [&](Literal literal) { return holds(model, literal); });
    while (row.multiplier > 0 && std::cmp_less(row.at_least + row.outputs.size(), count)) add_output(number);
  }
  return owners_.size() > outputs;
}

bool Reformulation::count_pending() {
  const std::size_t outputs = owners_.size();
  for (const std::size_t number : std::exchange(pending_, {})) {
    while (needs_output(rows_[number])) add_output(number);
  }
  return owners_.size() > outputs;
}

}  // namespace clausecut
