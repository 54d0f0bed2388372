#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "clausecut/cost.h"
#include "clausecut/literal.h"

namespace clausecut {

/// The number of a constraint in a proof, from 1.
using ConstraintId = std::uint64_t;

/// How a constraint follows from those of a proof by the rules of cutting planes, in reverse Polish notation.
/// Summands are paired as in a balanced tree, since a checker copies both sides of each addition.
class Derivation {
 public:
  enum class Rule : std::uint8_t { kConstraint, kLiteral, kAdd, kMultiply, kDivide, kSaturate, kRelax };
  struct Step {
    Cost number;
    Literal literal;
    Rule rule;
  };

  Derivation() = default;
  explicit Derivation(ConstraintId constraint) { add(constraint); }

  bool empty() const { return steps_.empty(); }
  /// After these steps, open_additions() are left to do.
  std::span<const Step> steps() const { return steps_; }
  int open_additions() const { return empty() ? 0 : std::popcount(summands_) - 1; }

  /// In these three, the factor is not negative.
  void add(ConstraintId constraint, Cost factor = 1) {
    if (factor == 0) return;
    push(Rule::kConstraint, constraint);
    end_summand(factor);
  }
  void add(const Derivation& other, Cost factor = 1) {
    if (factor == 0 || other.empty()) return;
    steps_.insert(steps_.end(), other.steps_.begin(), other.steps_.end());
    push_additions(other.open_additions());
    end_summand(factor);
  }
  /// Adds `literal` >= 0, which weakens its negation away.
  void add_literal(Literal literal, Cost factor) {
    if (factor == 0) return;
    const bool first = empty();
    steps_.push_back({0, literal, Rule::kLiteral});
    if (factor != 1) push(Rule::kMultiply, factor);
    first ? void(summands_ = 1) : push_additions(1);
  }

  /// These act on the whole sum so far. Division rounds up.
  void multiply(Cost factor) { apply(Rule::kMultiply, factor, factor != 1); }
  void divide(Cost divisor) { apply(Rule::kDivide, divisor, divisor != 1); }
  void saturate() { apply(Rule::kSaturate, 0, true); }
  /// Lowers the right-hand side.
  void relax(Cost amount) { apply(Rule::kRelax, amount, amount != 0); }

 private:
  void push(Rule rule, Cost number) { steps_.push_back({number, {}, rule}); }
  void push_additions(int count) { steps_.insert(steps_.end(), count, {0, {}, Rule::kAdd}); }
  void end_summand(Cost factor) {
    if (factor != 1) push(Rule::kMultiply, factor);
    push_additions(std::countr_zero(++summands_));
  }
  void apply(Rule rule, Cost number, bool matters) {
    if (!matters || empty()) return;
    push_additions(open_additions());
    summands_ = 1;
    push(rule, number);
  }

  std::vector<Step> steps_;
  std::uint64_t summands_ = 0;
};

}  // namespace clausecut
