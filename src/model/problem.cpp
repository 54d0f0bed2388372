#include "model/problem.h"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace clausecut {
namespace {

constexpr Cost kWeightLimit = Cost{1} << 63;
constexpr Cost kTotalWeightLimit = Cost{1} << 64;

Cost size_of(Cost number) { return number < 0 ? -number : number; }

void check_weight(Cost weight, Cost total) {
  if (size_of(weight) >= kWeightLimit) throw std::overflow_error("a weight must be below 2^63, ignoring its sign");
  if (total >= kTotalWeightLimit) throw std::overflow_error("the weights must sum to less than 2^64, ignoring signs");
}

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

std::size_t Problem::add_soft(ClauseView clause, std::int64_t weight) {
  const Variable count = variable_count_with(clause);
  check_weight(weight, total_weight_ + size_of(weight));
  weights_.push_back(weight);
  try {
    soft_.add(clause);
  } catch (...) {
    weights_.pop_back();
    throw;
  }
  variable_count_ = count;
  total_weight_ += size_of(weight);
  return weights_.size() - 1;
}

std::size_t Problem::add_objective_term(Term term) {
  const Literal negation = ~term.literal;
  return add_soft({&negation, 1}, term.coefficient);
}

void Problem::set_weight(std::size_t soft, std::int64_t weight) {
  if (soft >= weights_.size()) throw std::out_of_range("there is no soft clause " + std::to_string(soft));
  const Cost total = total_weight_ - size_of(weights_[soft]) + size_of(weight);
  check_weight(weight, total);
  weights_[soft] = weight;
  total_weight_ = total;
}

void Problem::add_constraint(std::span<const Term> terms, Relation relation, std::int64_t bound) {
  Variable count = variable_count_;
  Cost total = 0;
  for (const Term& term : terms) {
    count = std::max(count, variable_count_with({&term.literal, 1}));
    total += size_of(term.coefficient);
  }
  if (total >= kWeightLimit) {
    throw std::overflow_error("the coefficients of a constraint must sum to less than 2^63, ignoring signs");
  }
  if (size_of(bound) >= kWeightLimit) throw std::overflow_error("a bound must be below 2^63, ignoring its sign");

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

void Problem::set_decimals(int decimals) {
  if (decimals < 0) throw std::invalid_argument("the number of decimal places cannot be negative");
  if (decimals > kMaxDecimals) {
    throw std::overflow_error("a weight may have at most " + std::to_string(kMaxDecimals) + " decimal places");
  }
  std::int64_t factor = 1;
  for (int places = std::abs(decimals - decimals_); places > 0; --places) factor *= 10;
  if (factor == 1) return;
  const auto scaled = [&](Cost weight) { return decimals > decimals_ ? weight * factor : weight / factor; };
  for (const std::int64_t weight : weights_) {
    if (decimals < decimals_ && weight % factor != 0) throw std::invalid_argument("a weight has more decimal places");
    check_weight(scaled(weight), scaled(total_weight_));
  }
  for (std::int64_t& weight : weights_) weight = static_cast<std::int64_t>(scaled(weight));
  total_weight_ = scaled(total_weight_);
  decimals_ = decimals;
}

bool satisfies(const Assignment& assignment, const Inequality& inequality) {
  Cost sum = 0;
  for (const Term& term : inequality.terms) sum += holds(assignment, term.literal) ? term.coefficient : 0;
  return sum >= inequality.at_least;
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
    if (!satisfies(assignment, soft_[index])) total += weights_[index];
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
