#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "base/decimal.h"

namespace clausecut {

/// The weights of the soft clauses, as integers that count units of 10^-decimals(). Ignoring signs, each is below 2^63
/// and their sum below 2^64. A change that would break this throws std::overflow_error and changes nothing.
class Weights {
 public:
  static constexpr int kMaxDecimals = 18;

  /// Adds a weight of 0.
  void grow() { units_.push_back(0); }
  /// Undoes grow().
  void shrink() { units_.pop_back(); }
  void set(std::size_t index, std::int64_t units);
  /// Moves to a finer unit if `weight` needs one. If the weights then do not fit, they are rounded to the finest unit
  /// that does, which is at most 1. Each is rounded from its exact value, so errors do not pile up.
  void set(std::size_t index, const Decimal& weight);
  /// The same in the present unit. If the weight does not fit, it changes nothing and returns false.
  bool try_set(std::size_t index, const Decimal& weight);
  /// Scales the weights to match, and throws std::invalid_argument if one would lose a digit.
  void set_decimals(int decimals);

  const std::vector<std::int64_t>& units() const { return units_; }
  /// The weight before rounding.
  Decimal exact(std::size_t index) const;
  int decimals() const { return decimals_; }
  /// Whether some weight may have been rounded.
  bool rounded() const { return !unrounded_.empty(); }
  /// The most by which rounding has changed the sum of any of the weights. 0 only if all are exact.
  double rounding_error() const;
  /// Tells a user of the unit and the error. Empty if there is no error.
  std::string rounding_warning() const;

 private:
  void refit(std::size_t index, const Decimal& weight);

  std::vector<std::int64_t> units_;
  /// By index, as far as it goes: the exact weight where it was rounded, and 0 elsewhere.
  std::vector<Decimal> unrounded_;
  Cost total_ = 0;  // ignoring signs
  int decimals_ = 0;
};

}  // namespace clausecut
