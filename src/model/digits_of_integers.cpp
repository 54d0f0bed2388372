#include "model/digits_of_integers.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace clausecut {

DigitsOfIntegers::DigitsOfIntegers(const Problem& problem, const Box& box, Variable variables)
    : problem_(problem),
      user_variables_(std::max(variables, problem.user_variable_count())),
      first_digit_(user_variables_ + problem.auxiliaries().size()),
      costs_(problem.integers().costs) {
  problem_.drop_integers();
  problem_.declare_variables(first_digit_);
  for (const Range& range : box) {
    const auto lower = range.lower.value().convert_to<std::int64_t>();
    const std::int64_t width = std::max<std::int64_t>(range.upper.value().convert_to<std::int64_t>() - lower, 0);
    const auto count = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(width)));
    numbers_.push_back({lower, width, problem_.variable_count() - first_digit_, count});
    problem_.declare_variables(problem_.variable_count() + count);
  }
  if (std::ranges::any_of(box, &Range::is_empty)) problem_.add_hard({});
  for (const auto [soft, column] : costs_) {
    const Decimal weight = problem.weights().as_decimal(soft);
    const Number& number = numbers_[column];
    problem_.set_weight(soft, weight * Decimal{number.lower});
    first_softs_.push_back(problem_.soft().size());
    for (int place = 0; place < number.count; ++place) {
      problem_.add_soft(Clause{~digit(number, place)}, weight * Decimal{std::int64_t{1} << place});
    }
  }
  add_ranges();
  for (const IntegerRow& row : problem.integers().rows) add_row(row, problem.integers().columns);
}

void DigitsOfIntegers::name_digits(const Integers& integers) {
  std::vector<std::string> names;
  for (std::size_t at = 0; at < numbers_.size() && user_variables_ == 0 && !integers.columns[at].name.empty(); ++at) {
    const IntegerColumn& column = integers.columns[at];
    for (int place = 0; place < numbers_[at].count; ++place) {
      names.push_back(fmt::format("{} of {} above {}", to_string(Cost{1} << place, column.places), column.name,
                                  to_string(numbers_[at].lower, column.places)));
    }
  }
  problem_.set_names(std::move(names));
}

// Even a row that always holds has the digits occur, and shows where one number ends.
void DigitsOfIntegers::add_ranges() {
  Clause single;
  for (const Number& number : numbers_) {
    if (number.count == 1) single.push_back(digit(number, 0));
    if (number.count <= 1) continue;
    std::vector<Term> terms(number.count);
    for (int place = 0; place < number.count; ++place) terms[place] = {std::int64_t{1} << place, digit(number, place)};
    problem_.add_constraint(terms, Relation::kAtMost, number.range);
  }
  if (!single.empty()) Lowering(problem_).mention(single);
}

void DigitsOfIntegers::add_row(const IntegerRow& given, const std::vector<IntegerColumn>& columns) {
  Clause conditions = given.conditions;
  Clause literals = conditions;
  for (const DecimalTerm& term : given.terms) literals.push_back(term.literal);
  if (!literals.empty()) Lowering(problem_).mention(literals);
  if (given.indicator) {
    const Number& number = numbers_[given.indicator->variable()];
    if (number.count == 0 && (number.lower != 0) != given.indicator->positive()) return;
    if (number.count > 0) conditions.emplace_back(digit(number, 0).variable(), given.indicator->positive());
  }
  const WholeRow row(given, columns);
  if (row.range.lower) add_side(row, 1, *row.range.lower, conditions);
  if (row.range.upper) add_side(row, -1, -*row.range.upper, conditions);
}

// A condition that fails makes up for all that the sum can lack.
void DigitsOfIntegers::add_side(const WholeRow& row, int sign, BigInteger bound, ClauseView conditions) {
  std::vector<MultipleTerm> terms;
  BigInteger least = 0;
  for (const auto& [coefficient, column] : row.entries) {
    const Number& number = numbers_[column];
    const BigInteger factor = sign * coefficient;
    if (number.lower != 0) bound -= factor * number.lower;
    if (factor < 0) least += factor * number.range;
    for (int place = 0; place < number.count; ++place) {
      terms.push_back({factor, std::int64_t{1} << place, digit(number, place)});
    }
  }
  for (const auto& [coefficient, literal] : row.terms) {
    least += std::min<BigInteger>(terms.emplace_back(MultipleTerm{sign * coefficient, 1, literal}).factor, 0);
  }
  if (least >= bound) return;
  for (const Literal condition : conditions) terms.push_back({bound - least, 1, ~condition});
  Lowering(problem_).add_multiples(std::move(terms), std::move(bound));
}

std::vector<std::int64_t> DigitsOfIntegers::take_digits(Assignment& model) const {
  std::vector<std::int64_t> values;
  values.reserve(numbers_.size());
  for (const Number& number : numbers_) {
    std::int64_t above = 0;
    for (int place = number.count; place-- > 0;)
      above = 2 * above + (model[user_variables_ + number.first + place] ? 1 : 0);
    values.push_back(number.lower + above);
  }
  model.resize(user_variables_);
  return values;
}

Assignment DigitsOfIntegers::with_digits(Assignment model, std::span<const std::int64_t> values) const {
  model.resize(user_variables_);
  for (std::size_t at = 0; at < numbers_.size(); ++at) {
    const Number& number = numbers_[at];
    const std::int64_t value =
        std::clamp(at < values.size() ? values[at] : 0, number.lower, number.lower + number.range);
    for (int place = 0; place < number.count; ++place) model.push_back(((value - number.lower) >> place & 1) != 0);
  }
  return model;
}

std::vector<int> DigitsOfIntegers::digits_of(std::size_t column) const {
  std::vector<int> digits(numbers_.at(column).count);
  std::iota(digits.begin(), digits.end(), user_variables_ + numbers_[column].first + 1);
  return digits;
}

std::vector<std::size_t> DigitsOfIntegers::with_digit_costs(std::vector<std::size_t> softs) const {
  for (std::size_t at = softs.size(); at-- > 0;) {
    const auto cost = std::ranges::lower_bound(costs_, softs[at], {}, &IntegerCost::soft);
    if (cost == costs_.end() || cost->soft != softs[at]) continue;
    for (int place = 0; place < numbers_[cost->column].count; ++place) {
      softs.push_back(first_softs_[cost - costs_.begin()] + place);
    }
  }
  return softs;
}

}  // namespace clausecut
