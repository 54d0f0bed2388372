#include "engines/integers/integer_view.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "model/digits.h"

namespace clausecut {
namespace {

Cost cost_of_true(const CnfOpt& problem, Variable variable) {
  return Cost{problem.weight({variable, true})} - problem.weight({variable, false});
}

bool is_marked(const std::vector<bool>& marks, std::size_t at) { return at < marks.size() && marks[at]; }

bool are_two_sides(const Inequality& one, const Inequality& other) {
  const auto opposite = [](const Term& a, const Term& b) {
    return a.literal == b.literal && a.coefficient == -b.coefficient;
  };
  return one.at_least == -other.at_least && std::ranges::equal(one.terms, other.terms, opposite);
}

}  // namespace

std::unique_ptr<IntegerView> IntegerView::of(const CnfOpt& problem) {
  if (!problem.digits || std::accumulate(problem.weights.begin(), problem.weights.end(), Cost{0}) >= Cost{1} << 62)
    return nullptr;
  return std::unique_ptr<IntegerView>(new IntegerView(problem));
}

IntegerView::IntegerView(const CnfOpt& problem)
    : digits_(problem.digits), boolean_columns_(problem.variable_count(), kNoColumn) {
  add_columns(problem);
  add_rows(problem);
  form_.tighten();
  Work terms = 0;
  for (const IntegerForm::Row& row : form_.rows) {
    terms += std::ranges::count_if(
        row.terms, [&](const Term& term) { return term.literal.variable() >= form_.booleans.variable_count(); });
  }
  integer_part_ = static_cast<double>(terms) / static_cast<double>(form_.term_count() + 1);
}

// Those that are no digits, and all digits of an integer of which one has a clause, a row or a cost of its own.
std::vector<bool> IntegerView::lone_variables(const CnfOpt& problem) const {
  std::vector<bool> mentioned(problem.variable_count());
  for (std::size_t at = 0; at < problem.clauses.size(); ++at) {
    if (is_marked(digits_->replaced_clauses, at)) continue;
    for (const Literal literal : problem.clauses[at]) mentioned[literal.variable()] = true;
  }
  for (std::size_t at = 0; at < problem.rows.size(); ++at) {
    if (is_marked(digits_->replaced_rows, at)) continue;
    for (const Term& term : problem.rows[at].terms) mentioned[term.literal.variable()] = true;
  }
  std::vector<bool> lone(problem.variable_count(), true);
  for (const std::vector<Variable>& digits : digits_->integers) {
    Cost cost = cost_of_true(problem, digits[0]);
    const bool apart = std::ranges::any_of(digits, [&](Variable digit) {
      return mentioned[digit] || cost_of_true(problem, digit) != std::exchange(cost, 2 * cost);
    });
    for (const Variable digit : digits) lone[digit] = apart;
  }
  return lone;
}

void IntegerView::add_columns(const CnfOpt& problem) {
  const std::vector<bool> lone = lone_variables(problem);
  form_.constant = problem.offset;
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    form_.constant += problem.weight({variable, false});
    if (!lone[variable]) continue;
    boolean_columns_[variable] = form_.booleans.add_variable(problem.names[variable]);
    form_.columns.push_back({cost_of_true(problem, variable)});
  }
  for (const std::vector<Variable>& digits : digits_->integers) {
    const Literal whole(static_cast<Variable>(form_.columns.size()), true);
    form_.columns.push_back({lone[digits[0]] ? 0 : cost_of_true(problem, digits[0]), 0, (1 << digits.size()) - 1});
    if (!lone[digits[0]]) continue;
    IntegerForm::Row& tie = form_.rows.emplace_back(IntegerForm::Row{{}, true});
    for (std::size_t place = 0; place < digits.size(); ++place) {
      tie.terms.push_back({std::int64_t{1} << place, {boolean_columns_[digits[place]], true}});
    }
    std::ranges::sort(tie.terms, {}, &Term::literal);
    tie.terms.push_back({-1, whole});
  }
}

void IntegerView::add_rows(const CnfOpt& problem) {
  const auto renamed = [&](Literal literal) {
    return Literal(boolean_columns_[literal.variable()], literal.positive());
  };
  Clause clause;
  for (std::size_t at = 0; at < problem.clauses.size(); ++at) {
    if (is_marked(digits_->replaced_clauses, at)) continue;
    clause.resize(problem.clauses[at].size());
    std::ranges::transform(problem.clauses[at], clause.begin(), renamed);
    form_.booleans.clauses.add(clause);
    if (clause.size() != 1) continue;
    LpColumn& column = form_.columns[clause[0].variable()];
    column.lower = column.upper = clause[0].positive() ? 1 : 0;
  }
  for (std::size_t at = 0; at < problem.rows.size(); ++at) {
    if (is_marked(digits_->replaced_rows, at)) continue;
    for (Term& term : form_.booleans.rows.emplace_back(problem.rows[at]).terms) term.literal = renamed(term.literal);
  }
  std::vector<Variable> columns = boolean_columns_;
  for (Variable at = 0; at < digits_->integers.size(); ++at)
    columns[digits_->integers[at][0]] = form_.booleans.variable_count() + at;
  for (const AffineSum& sum : digits_->rows) {
    constexpr Cost kLargest = std::numeric_limits<std::int64_t>::max();
    if (sum.constant > kLargest) continue;
    if (sum.constant < -kLargest) form_.booleans.clauses.add({});
    IntegerForm::Row row{{{}, static_cast<std::int64_t>(std::min(-sum.constant, kLargest))}};
    for (const auto& [variable, coefficient] : sum.entries) {
      row.terms.push_back({static_cast<std::int64_t>(coefficient), {columns[variable], true}});
    }
    std::ranges::sort(row.terms, {}, &Term::literal);
    if (!form_.rows.empty() && are_two_sides(form_.rows.back(), row)) {
      form_.rows.back().equation = true;
    } else {
      form_.rows.push_back(std::move(row));
    }
  }
}

bool IntegerView::offer(const Values& values, Bounds& bounds) const {
  Assignment model(boolean_columns_.size());
  for (Variable variable = 0; variable < model.size(); ++variable) {
    if (boolean_columns_[variable] != kNoColumn) model[variable] = values[boolean_columns_[variable]] != 0;
  }
  auto value = values.begin() + form_.booleans.variable_count();
  for (const std::vector<Variable>& digits : digits_->integers) {
    for (std::size_t place = 0; place < digits.size(); ++place) model[digits[place]] = (*value >> place & 1) != 0;
    ++value;
  }
  return bounds.offer(presolve_ != nullptr ? presolve_->project(std::move(model)) : model);
}

std::optional<Values> IntegerView::incumbent(const Bounds& bounds) const {
  const std::optional<Assignment> found = bounds.incumbent();
  if (!found) return std::nullopt;
  const Assignment model = presolve_ != nullptr ? presolve_->extend(*found) : *found;
  Values values;
  for (Variable variable = 0; variable < boolean_columns_.size(); ++variable) {
    if (boolean_columns_[variable] != kNoColumn) values.push_back(model[variable] ? 1 : 0);
  }
  for (const std::vector<Variable>& digits : digits_->integers) {
    int& value = values.emplace_back();
    for (std::size_t place = 0; place < digits.size(); ++place) value |= (model[digits[place]] ? 1 : 0) << place;
  }
  return values;
}

}  // namespace clausecut
