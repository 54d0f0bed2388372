#pragma once

#include <compare>
#include <cstdint>
#include <vector>

namespace clausecut {

/// Variables count from 0. DIMACS variable n is variable n - 1.
using Variable = std::uint32_t;

/// The most variables that a problem may have.
inline constexpr Variable kMaxVariables = Variable{1} << 28;

/// A variable or its negation.
class Literal {
 public:
  constexpr Literal() = default;
  /// The literal that holds when `variable` has `value`.
  constexpr Literal(Variable variable, bool value) : index_(2 * variable + (value ? 0 : 1)) {}

  static constexpr Literal from_index(std::uint32_t index) { return {index / 2, index % 2 == 0}; }
  /// `number` must not be 0.
  static constexpr Literal from_dimacs(int number) {
    return {static_cast<Variable>(number > 0 ? number - 1 : -(number + 1)), number > 0};
  }

  constexpr Variable variable() const { return index_ / 2; }
  constexpr bool positive() const { return index_ % 2 == 0; }
  /// 2v for variable v and 2v + 1 for its negation: a position in a table over literals.
  constexpr std::uint32_t index() const { return index_; }
  constexpr int dimacs() const { return (static_cast<int>(variable()) + 1) * (positive() ? 1 : -1); }

  constexpr Literal operator~() const {
    Literal negation;
    negation.index_ = index_ ^ 1U;
    return negation;
  }
  friend constexpr auto operator<=>(Literal, Literal) = default;

 private:
  std::uint32_t index_ = 0;
};

using Clause = std::vector<Literal>;

/// One truth value for each variable.
using Assignment = std::vector<bool>;

inline bool holds(const Assignment& assignment, Literal literal) {
  return assignment[literal.variable()] == literal.positive();
}

}  // namespace clausecut
