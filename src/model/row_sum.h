#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "clausecut/cost.h"
#include "clausecut/inequality.h"
#include "model/derivation.h"

namespace clausecut {

/// An inequality over literals, in 128 bits, that is derived by the rules of cutting planes: each operation leaves one
/// that follows from what went in. Coefficients are never negative. The caller keeps the numbers below 2^126.
class RowSum {
 public:
  struct Entry {
    Cost coefficient;
    Literal literal;
  };

  /// Weakening, saturation and division are noted in `steps` from now on, unless it is null. The caller notes what it
  /// adds.
  void record_in(Derivation* steps) { steps_ = steps; }

  /// Starts again from 0 >= 0.
  void reset(Variable variables) {
    for (const Entry& entry : entries_) places_[entry.literal.variable()] = kAbsent;
    entries_.clear();
    places_.resize(variables, kAbsent);
    at_least_ = 0;
  }

  /// Some may have the coefficient 0.
  std::span<const Entry> entries() const { return entries_; }
  Cost at_least() const { return at_least_; }
  Cost coefficient(Literal literal) const {
    const std::uint32_t place = places_[literal.variable()];
    return place != kAbsent && entries_[place].literal == literal ? entries_[place].coefficient : 0;
  }

  /// These two add to one side each, so they make a derivation only together. `coefficient` may be negative.
  void add_term(Literal literal, Cost coefficient) {
    std::uint32_t& place = places_[literal.variable()];
    if (place == kAbsent) {
      place = static_cast<std::uint32_t>(entries_.size());
      entries_.push_back({0, literal});
    }
    Entry& entry = entries_[place];
    if (entry.literal != literal) at_least_ -= coefficient;
    entry.coefficient += entry.literal == literal ? coefficient : -coefficient;
    if (entry.coefficient >= 0) return;
    entry = {-entry.coefficient, ~entry.literal};
    at_least_ += entry.coefficient;
  }
  void add_to_bound(Cost amount) { at_least_ += amount; }

  /// `terms` have a coefficient and a literal each. A negative factor is for a row that is read as an equation.
  template <typename Terms>
  void add(const Terms& terms, Cost at_least, Cost factor = 1) {
    for (const auto& term : terms) add_term(term.literal, factor * term.coefficient);
    at_least_ += factor * at_least;
  }

  /// Takes `amount(entry)`, at most its coefficient, off each term and off the right-hand side.
  template <typename Amount>
  void weaken(Amount amount) {
    for (Entry& entry : entries_) {
      const Cost taken = amount(entry);
      entry.coefficient -= taken;
      at_least_ -= taken;
      if (steps_ != nullptr) steps_->add_literal(~entry.literal, taken);
    }
  }

  /// Caps the coefficients at the right-hand side, and forgets those that are 0.
  void saturate() {
    const auto is_large = [&](const Entry& entry) { return entry.coefficient > at_least_; };
    if (steps_ != nullptr && std::ranges::any_of(entries_, is_large)) steps_->saturate();
    std::uint32_t kept = 0;
    for (const Entry entry : entries_) {
      const bool stays = entry.coefficient > 0 && at_least_ > 0;
      places_[entry.literal.variable()] = stays ? kept : kAbsent;
      if (stays) entries_[kept++] = {std::min(entry.coefficient, at_least_), entry.literal};
    }
    entries_.resize(kept);
  }

  /// Rounds up the terms for which `is_idle(literal)`. The others are weakened to a multiple of `divisor` first, so a
  /// point at which the idle literals are false and the others true is still cut off if it was.
  template <typename IsIdle>
  void divide(Cost divisor, IsIdle is_idle) {
    if (divisor == 1) return;
    for (Entry& entry : entries_) {
      const Cost whole = floor_quotient(entry.coefficient, divisor);
      const Cost rest = entry.coefficient - whole * divisor;
      const bool up = rest > 0 && is_idle(entry.literal);
      entry.coefficient = whole + (up ? 1 : 0);
      at_least_ -= up ? 0 : rest;
      if (steps_ != nullptr && !up) steps_->add_literal(~entry.literal, rest);
    }
    if (steps_ != nullptr) steps_->divide(divisor);
    at_least_ = -floor_quotient(-at_least_, divisor);
  }

  /// The same with the least divisor that brings the sum of the coefficients near `limit`, or below.
  template <typename IsIdle>
  void shrink(Cost limit, IsIdle is_idle) {
    saturate();
    Cost total = 0;
    for (const Entry& entry : entries_) total += entry.coefficient;
    if (total <= limit) return;
    divide(total / limit + 1, is_idle);
    saturate();
  }

  /// After shrink() to at most kLargestTotal.
  Inequality inequality() const {
    Inequality result{{}, static_cast<std::int64_t>(std::clamp<Cost>(at_least_, 0, 3 * kLargestTotal / 2))};
    result.terms.reserve(entries_.size());
    for (const auto& [coefficient, literal] : entries_) {
      result.terms.push_back({static_cast<std::int64_t>(coefficient), literal});
    }
    return result;
  }

  /// Rounds down. `divisor` is positive.
  static Cost floor_quotient(Cost number, Cost divisor) {
    const bool narrow = number == static_cast<std::int64_t>(number) && divisor == static_cast<std::int64_t>(divisor);
    const Cost whole =
        narrow ? static_cast<std::int64_t>(number) / static_cast<std::int64_t>(divisor) : number / divisor;
    return whole - (whole * divisor > number ? 1 : 0);
  }

  /// Leaves room in 63 bits for rounding each coefficient up.
  static constexpr Cost kLargestTotal = Cost{1} << 62;

 private:
  static constexpr std::uint32_t kAbsent = ~std::uint32_t{0};

  std::vector<Entry> entries_;
  /// By variable: where it is among the entries.
  std::vector<std::uint32_t> places_;
  Cost at_least_ = 0;
  Derivation* steps_ = nullptr;
};

}  // namespace clausecut
