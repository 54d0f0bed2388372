#include "model/problem.h"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace clausecut {
namespace {

constexpr Cost kRowLimit = Cost{1} << 63;

Variable checked_variable_count(std::uint64_t count) {
  if (count > kMaxVariables) {
    throw std::invalid_argument("variable " + std::to_string(count) + " is past the limit of " +
                                std::to_string(kMaxVariables));
  }
  return static_cast<Variable>(count);
}

Inequality with_signs_turned(Inequality inequality) {
  for (Term& term : inequality.terms) term.coefficient = -term.coefficient;
  inequality.at_least = -inequality.at_least;
  return inequality;
}

}  // namespace

Variable Problem::variable_count_with(ClauseView clause) const {
  Variable count = variable_count_;
  for (const Literal literal : clause) count = std::max(count, literal.variable() + 1);
  return checked_variable_count(count);
}

void Problem::declare_variables(std::uint64_t count) {
  variable_count_ = std::max(variable_count_, checked_variable_count(count));
}

void Problem::add_hard(ClauseView clause) {
  const Variable count = variable_count_with(clause);
  hard_.add(clause);
  variable_count_ = count;
}

template <typename Number>
std::size_t Problem::add_weighted(ClauseView clause, const Number& weight) {
  const Variable count = variable_count_with(clause);
  const std::size_t soft = soft_.size();
  weights_.grow();
  try {
    soft_.add(clause);
    weights_.set(soft, weight);
  } catch (...) {
    soft_.truncate(soft);
    weights_.shrink();
    throw;
  }
  variable_count_ = count;
  return soft;
}

std::size_t Problem::add_soft(ClauseView clause, std::int64_t weight) { return add_weighted(clause, weight); }
std::size_t Problem::add_soft(ClauseView clause, const Decimal& weight) { return add_weighted(clause, weight); }

void Problem::add_softs(const ClauseList& clauses, std::span<const Decimal> weights) {
  Weights before = weights_;
  all_or_nothing([&] {
    try {
      for (std::size_t index = 0; index < weights.size(); ++index) add_soft(clauses[index], weights[index]);
    } catch (...) {
      soft_.truncate(before.units().size());
      weights_ = std::move(before);
      throw;
    }
  });
}

std::size_t Problem::add_objective_term(Term term) {
  const Literal negation = ~term.literal;
  return add_soft({&negation, 1}, term.coefficient);
}

std::size_t Problem::checked_soft(std::size_t soft) const {
  if (soft >= soft_.size()) throw std::out_of_range("there is no soft clause " + std::to_string(soft));
  return soft;
}

void Problem::set_weight(std::size_t soft, std::int64_t weight) { weights_.set(checked_soft(soft), weight); }
void Problem::set_weight(std::size_t soft, const Decimal& weight) { weights_.set(checked_soft(soft), weight); }

void Problem::add_constraint(std::span<const Term> terms, Relation relation, std::int64_t bound) {
  Variable count = variable_count_;
  Cost total = 0;
  for (const Term& term : terms) {
    count = std::max(count, variable_count_with({&term.literal, 1}));
    total += absolute_value(term.coefficient);
  }
  if (total >= kRowLimit) {
    throw std::overflow_error("the coefficients of a constraint must sum to less than 2^63, ignoring signs");
  }
  if (absolute_value(bound) >= kRowLimit) throw std::overflow_error("a bound must be below 2^63, ignoring its sign");

  const Inequality given{{terms.begin(), terms.end()}, bound};
  const std::size_t before = constraints_.size();
  try {
    if (relation != Relation::kAtMost) constraints_.push_back(given);
    if (relation != Relation::kAtLeast) constraints_.push_back(with_signs_turned(given));
  } catch (...) {
    constraints_.resize(before);
    throw;
  }
  variable_count_ = count;
}

Literal Problem::add_auxiliary(Inequality definition) {
  const Variable count = checked_variable_count(variable_count_ + 1);
  auxiliaries_.add(count - 1, std::move(definition));
  variable_count_ = count;
  return {count - 1, true};
}

Variable Problem::shown(Variable variable) const {
  const Variable before = auxiliaries_.count_before(variable);
  return auxiliaries_.contains(variable) ? user_variable_count() + before : variable - before;
}

std::vector<Variable> Problem::used_variables() const {
  std::vector<bool> seen(variable_count_);
  std::vector<Variable> used;
  const auto note = [&](Literal literal) {
    if (!seen[literal.variable()] && !auxiliaries_.contains(literal.variable())) used.push_back(literal.variable());
    seen[literal.variable()] = true;
  };
  std::ranges::for_each(hard_.literals(), note);
  std::ranges::for_each(soft_.literals(), note);
  for (const Inequality& row : constraints_) std::ranges::for_each(row.terms, note, &Term::literal);
  std::ranges::sort(used);
  return used;
}

bool Problem::is_feasible(const Assignment& assignment) const {
  for (const ClauseView clause : hard_) {
    if (!satisfies(assignment, clause)) return false;
  }
  return std::ranges::all_of(constraints_, [&](const Inequality& row) { return satisfies(assignment, row); });
}

Cost Problem::cost(const Assignment& assignment) const {
  Cost total = 0;
  for (std::size_t index = 0; index < soft_.size(); ++index) {
    if (!satisfies(assignment, soft_[index])) total += weights()[index];
  }
  return total;
}

std::vector<std::size_t> Problem::falsified_soft(const Assignment& assignment) const {
  std::vector<std::size_t> falsified;
  for (std::size_t index = 0; index < soft_.size(); ++index) {
    if (!satisfies(assignment, soft_[index])) falsified.push_back(index);
  }
  return falsified;
}

}  // namespace clausecut
