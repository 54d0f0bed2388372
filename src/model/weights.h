#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/decimal.h"

namespace clausecut {

/// The weights of the soft clauses, exactly, as integers that count units of 10^-places(). A change past the limit of
/// Decimal, for one weight or for their sum, throws std::overflow_error and changes nothing.
class Weights {
 public:
  /// Adds a weight of 0.
  void grow() { units_.push_back(0); }
  /// Undoes grow().
  void shrink() { units_.pop_back(); }
  /// In units of 10^-decimals().
  void set(std::size_t index, std::int64_t units);
  /// Moves to a finer unit if `weight` needs one.
  void set(std::size_t index, const Decimal& weight);
  /// Scales the weights to match, and throws std::invalid_argument if one would lose a digit.
  void set_places(int places);
  /// A copy in which all other weights are 0.
  Weights only(std::span<const std::size_t> kept) const;

  int places() const { return places_; }
  BigInteger operator[](std::size_t index) const { return is_large(index) ? large_[index] : units_[index]; }
  Decimal as_decimal(std::size_t index) const { return {(*this)[index], -places_}; }

  /// Whether they are too wide for one search: ignoring signs, one has reached 2^63 or their sum 2^64.
  bool wide() const { return !large_total_.is_zero() || small_total_ > std::numeric_limits<Weight>::max(); }
  /// The weights, unless they are wide. Even then the signs are right.
  const std::vector<std::int64_t>& units() const { return units_; }

  /// A Cost that a user sees counts units of 10^-decimals(). That is places(), unless sums would not fit then.
  /// A weight may be paid up to `times` times.
  int decimals(const BigInteger& times = 1) const;
  bool shown_exactly() const { return large_total_.is_zero() || large_total_ + small_total_ < kInfiniteCost / 2; }
  /// A sum of weights in that unit, rounded down.
  Cost shown(const BigInteger& sum) const;

 private:
  bool is_large(std::size_t index) const { return index < large_.size() && large_[index] != 0; }
  void store(std::size_t index, const BigInteger& units);
  void store_small(std::size_t index, std::int64_t units);

  std::vector<std::int64_t> units_;
  /// By index, as far as it goes: the weight where it does not fit in units_, and 0 elsewhere.
  std::vector<BigInteger> large_;
  /// Of the two kinds, ignoring signs.
  Cost small_total_ = 0;
  BigInteger large_total_ = 0;
  int places_ = 0;
};

}  // namespace clausecut
