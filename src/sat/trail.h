#pragma once

#include <cstdint>
#include <vector>

#include "sat/arena.h"

namespace clausecut::sat {

/// Why a literal is true: by decision, by a binary clause (given by its other literal), by a stored clause, or lazily:
/// by a row or by the guest propagator, which explain it on request.
class Reason {
 public:
  Reason() = default;
  static Reason binary(Literal other) { return Reason(other.index() | kBinaryBit); }
  static Reason stored(ClauseRef ref) { return Reason(ref); }
  static Reason lazy(std::uint32_t row) { return Reason(row | kLazyBits); }
  static Reason guest() { return Reason(kGuest); }

  bool is_decision() const { return bits_ == kDecision; }
  bool is_stored() const { return (bits_ & kBinaryBit) == 0; }
  bool is_binary() const { return (bits_ & kLazyBits) == kBinaryBit; }
  bool is_row() const { return bits_ >= kLazyBits && bits_ < kGuest; }
  std::uint32_t row() const { return bits_ & ~kLazyBits; }
  Literal other() const { return Literal::from_index(bits_ & ~kBinaryBit); }
  ClauseRef ref() const { return bits_; }
  friend bool operator==(Reason, Reason) = default;

 private:
  static constexpr std::uint32_t kBinaryBit = 1U << 31;
  static constexpr std::uint32_t kLazyBits = 3U << 30;
  static constexpr std::uint32_t kDecision = ~0U;
  static constexpr std::uint32_t kGuest = kDecision - 1;

  explicit Reason(std::uint32_t bits) : bits_(bits) {}
  std::uint32_t bits_ = kDecision;
};

/// The current partial assignment, in the order in which it was made.
class Trail {
 public:
  void grow(Variable count) {
    values_.resize(2 * std::size_t{count});
    origins_.resize(count);
    literals_.resize(count);
  }

  Variable variable_count() const { return static_cast<Variable>(origins_.size()); }
  /// 1 for true, -1 for false, 0 for open.
  std::int8_t value(Literal literal) const { return values_[literal.index()]; }
  const std::int8_t* values() const { return values_.data(); }
  bool is_true(Literal literal) const { return value(literal) > 0; }
  bool is_false(Literal literal) const { return value(literal) < 0; }
  bool is_open(Literal literal) const { return value(literal) == 0; }
  bool is_fixed(Literal literal) const { return is_true(literal) && level_of(literal) == 0; }
  unsigned level_of(Literal literal) const { return origins_[literal.variable()].level; }
  /// The place on the trail of an assigned literal's variable.
  std::uint32_t position_of(Literal literal) const { return origins_[literal.variable()].position; }
  Reason reason_of(Literal literal) const { return origins_[literal.variable()].reason; }

  unsigned level() const { return static_cast<unsigned>(level_starts_.size()); }
  std::size_t size() const { return size_; }
  Literal operator[](std::size_t position) const { return literals_[position]; }
  /// How many literals stand on `level` and below.
  std::size_t size_at(unsigned level) const { return level < level_starts_.size() ? level_starts_[level] : size_; }
  ClauseView literals() const { return {literals_.data(), size_}; }
  ClauseView above(unsigned level) const { return literals().subspan(size_at(level)); }
  void move_reason(Literal literal, Reason reason) { origins_[literal.variable()].reason = reason; }

  void assign(Literal literal, Reason reason) {
    origins_[literal.variable()] = {level(), static_cast<std::uint32_t>(size_), reason};
    literals_[size_++] = literal;
    std::int8_t* values = values_.data();
    values[literal.index()] = 1;
    values[(~literal).index()] = -1;
  }

  /// Opens a level for `literal`. The level stays empty if the literal is already true.
  void decide(Literal literal) {
    level_starts_.push_back(static_cast<std::uint32_t>(size_));
    if (is_open(literal)) assign(literal, Reason());
  }

  void backtrack(unsigned target) {
    if (target >= level()) return;
    std::int8_t* values = values_.data();
    for (const Literal literal : above(target)) values[literal.index()] = values[(~literal).index()] = 0;
    size_ = level_starts_[target];
    level_starts_.resize(target);
  }

 private:
  struct Origin {
    unsigned level = 0;
    std::uint32_t position = 0;
    Reason reason;
  };

  std::vector<std::int8_t> values_;
  std::vector<Origin> origins_;
  std::vector<Literal> literals_;
  std::size_t size_ = 0;
  std::vector<std::uint32_t> level_starts_;
};

}  // namespace clausecut::sat
