#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "model/box.h"
#include "model/lowering.h"

namespace clausecut {

/// Lowers a problem's integers to Booleans: each is its lower bound plus a number in binary. The digits are variables
/// of the user's kind, after the user's own, so solutions correspond one to one.
class DigitsOfIntegers {
 public:
  /// `box` is closed. The digits come after `variables` of the user's, or after all that `problem` has.
  DigitsOfIntegers(const Problem& problem, const Box& box, Variable variables);

  /// If the integers have names, gives each digit one that says what it stands for.
  void name_digits(const Integers& integers);
  /// The problem without integers. It can be taken once.
  Problem take_problem() { return std::move(problem_); }

  /// Takes the digits off the end of a model of it, as its user sees that, and returns the integers.
  std::vector<std::int64_t> take_digits(Assignment& model) const;
  /// The reverse. A value outside the box is moved into it, and one that is missing is 0.
  Assignment with_digits(Assignment model, std::span<const std::int64_t> values) const;
  /// As DIMACS numbers.
  std::vector<int> digits_of(std::size_t column) const;
  /// The soft clauses that stand for these of the original.
  std::vector<std::size_t> with_digit_costs(std::vector<std::size_t> softs) const;

 private:
  struct Number {
    std::int64_t lower;
    std::int64_t range;
    /// Its lowest digit, among all digits, and how many it has.
    Variable first;
    int count;
  };

  Literal digit(const Number& number, int place) const { return {first_digit_ + number.first + place, true}; }
  void add_ranges();
  void add_row(const IntegerRow& given, const std::vector<IntegerColumn>& columns);
  void add_side(const WholeRow& row, int sign, BigInteger bound, ClauseView conditions);

  Problem problem_;
  std::vector<Number> numbers_;
  /// In the user's numbering, and in the problem's.
  Variable user_variables_;
  Variable first_digit_;
  std::vector<IntegerCost> costs_;
  /// By cost: the soft clause of its lowest digit.
  std::vector<std::size_t> first_softs_;
};

}  // namespace clausecut
