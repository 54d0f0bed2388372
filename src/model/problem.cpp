#include "model/problem.h"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <string>

namespace clausecut {
namespace {

constexpr Cost kRowLimit = Cost{1} << 63;
/// In literals. Fewer cost less than what earlier solves have left, which goes with them.
constexpr std::ptrdiff_t kLeastRetiredSurplus = 1000;

Variable checked_variable_count(std::uint64_t count) {
  if (count > kMaxVariables) {
    throw TooManyVariables("variable " + std::to_string(count) + " is past the limit of " +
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

std::uint32_t Problem::add_integer(IntegerColumn column) {
  constexpr std::int64_t kLikelyReach = std::int64_t{1} << 40;
  const Variable count = checked_variable_count(integers_.columns.size() + 1);
  BigInteger reach = reach_;
  for (const std::optional<Decimal>* bound : {&column.lower, &column.upper}) {
    reach = std::max<BigInteger>(reach, *bound ? abs((*bound)->checked().in_units(column.places)) : kLikelyReach);
  }
  if (bit_count(reach) > kIntegerBits) {
    throw std::overflow_error("the bounds of an integer must be below 2^62, ignoring signs");
  }
  integers_.columns.push_back(std::move(column));
  reach_ = std::move(reach);
  return count - 1;
}

void Problem::check_integer(std::uint32_t column) const {
  if (column >= integers_.columns.size()) throw std::out_of_range("there is no integer " + std::to_string(column));
}

void Problem::add_integer_row(IntegerRow row) {
  Variable count = variable_count_with(row.conditions);
  for (const DecimalTerm& term : row.terms) count = std::max(count, variable_count_with({&term.literal, 1}));
  for (const IntegerEntry& entry : row.entries) check_integer(entry.column);
  if (row.indicator) check_integer(row.indicator->variable());
  row.merge_entries();
  integers_.rows.push_back(std::move(row));
  variable_count_ = count;
}

std::size_t Problem::add_integer_cost(std::uint32_t column, const Decimal& weight) {
  add_integer_cost({soft_.size(), column});
  try {
    return add_soft({}, weight);
  } catch (...) {
    integers_.costs.pop_back();
    throw;
  }
}

void Problem::add_integer_cost(IntegerCost cost) {
  check_integer(cost.column);
  integers_.costs.push_back(cost);
}

Literal Problem::add_auxiliary(Inequality definition) {
  const Variable count = checked_variable_count(variable_count_ + 1);
  auxiliaries_.add(count - 1, std::move(definition));
  variable_count_ = count;
  return {count - 1, true};
}

std::optional<std::size_t> Problem::drop_retired() {
  std::vector<bool> is_unit;
  for (const ClauseView clause : hard_) {
    if (clause.size() != 1) continue;
    is_unit.resize(2 * std::size_t{variable_count_});
    is_unit[clause[0].index()] = true;
  }
  if (is_unit.empty()) return std::nullopt;
  const auto holds_for_good = [&](Literal literal) -> bool { return is_unit[literal.index()]; };
  const auto is_retired = [&](ClauseView clause) {
    return clause.size() > 1 && std::ranges::any_of(clause, holds_for_good);
  };
  const auto is_retired_row = [&](const Inequality& row) {
    Cost least = 0;
    bool touched = false;
    for (const auto& [coefficient, literal] : row.terms) {
      const bool fixed = holds_for_good(literal) || holds_for_good(~literal);
      least += holds_for_good(literal) || (!fixed && coefficient < 0) ? coefficient : 0;
      touched = touched || fixed;
    }
    return touched && least >= row.at_least;
  };

  std::ptrdiff_t surplus = -std::ssize(soft_.literals());  // of retired literals over the others
  for (const ClauseView clause : hard_) surplus += is_retired(clause) ? std::ssize(clause) : 1 - std::ssize(clause);
  for (const Inequality& row : constraints_)
    surplus += is_retired_row(row) ? std::ssize(row.terms) : -std::ssize(row.terms);
  if (surplus < kLeastRetiredSurplus) return std::nullopt;

  // By variable: how often it occurs in what stays, up to twice.
  std::vector<std::uint8_t> uses(variable_count_);
  const auto note_use = [&](Literal literal) { uses[literal.variable()] = uses[literal.variable()] == 0 ? 1 : 2; };
  std::ranges::for_each(soft_.literals(), note_use);
  for (const ClauseView clause : hard_) {
    if (!is_retired(clause)) std::ranges::for_each(clause, note_use);
  }
  std::vector<Inequality> rows;
  std::ranges::remove_copy_if(constraints_, std::back_inserter(rows), is_retired_row);
  for (const Inequality& row : rows) std::ranges::for_each(row.terms, note_use, &Term::literal);
  Inequality mention;
  for (const Variable variable : used_variables()) {
    if (uses[variable] == 0) mention.terms.push_back({0, {variable, true}});
  }
  if (!mention.terms.empty()) rows.push_back(std::move(mention));

  const auto is_lone = [&](ClauseView clause) { return clause.size() == 1 && uses[clause[0].variable()] == 1; };
  ClauseList clauses;
  for (const ClauseView clause : hard_) {
    if (is_lone(clause)) clauses.add(clause);
  }
  const std::size_t lone = clauses.size();
  for (const ClauseView clause : hard_) {
    if (!is_lone(clause) && !is_retired(clause)) clauses.add(clause);
  }
  hard_ = std::move(clauses);
  constraints_ = std::move(rows);
  return lone;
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

bool Problem::meets_constraints(const Assignment& assignment) const {
  for (const ClauseView clause : hard_) {
    if (!satisfies(assignment, clause)) return false;
  }
  return std::ranges::all_of(constraints_, [&](const Inequality& row) { return satisfies(assignment, row); });
}

bool Problem::is_feasible(const Assignment& assignment) const {
  const std::optional<BigInteger> least = cutoff();
  return meets_constraints(assignment) && (!least || cost(assignment) < *least);
}

std::optional<Decimal> Problem::evaluate(const Assignment& assignment, std::span<const Decimal> values) const {
  if (!meets_constraints(assignment) || integers_.violation(assignment, values)) return std::nullopt;
  Decimal total{cost(assignment), -weights_.places()};
  for (const auto [soft, column] : integers_.costs) {
    // The empty clause has been paid once.
    const Decimal units = values[column] * Decimal{1, integers_.columns[column].places};
    total = total + weights_.as_decimal(soft) * (units + Decimal{-1});
  }
  if (top_ && total.compare(*top_) >= 0) return std::nullopt;
  return maximizes_ ? -total : total;
}

BigInteger Problem::cost(const Assignment& assignment) const {
  const bool wide = weights_.wide();
  Cost narrow_sum = 0;
  BigInteger wide_sum = 0;
  for (std::size_t index = 0; index < soft_.size(); ++index) {
    if (satisfies(assignment, soft_[index])) continue;
    wide ? void(wide_sum += weights_[index]) : void(narrow_sum += weights_.units()[index]);
  }
  return wide_sum + narrow_sum;
}

std::vector<std::size_t> Problem::falsified_soft(const Assignment& assignment) const {
  std::vector<std::size_t> falsified;
  for (std::size_t index = 0; index < soft_.size(); ++index) {
    if (!satisfies(assignment, soft_[index])) falsified.push_back(index);
  }
  return falsified;
}

}  // namespace clausecut
