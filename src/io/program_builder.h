#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <unordered_map>
#include <vector>

#include "io/input_builder.h"

namespace clausecut::io {

/// A bound as it is written. From 1e20 on it is infinite, as for the solvers that write these files.
struct Limit {
  Decimal value;
  /// -1, 0 or 1.
  int infinite = 0;

  Limit operator-() const { return {-value, -infinite}; }
};

/// Whether `word` is one of the `choices`, which are in lower case, in any case.
bool is_any_of(std::string_view word, std::initializer_list<std::string_view> choices);
/// LP and MPS take a bound of 1e20 or more as none.
bool is_read_as_infinite(const Decimal& bound);

/// Whether `word` says to maximise. Nothing if it is no word for the sense of an objective.
std::optional<bool> sense_of(std::string_view word);

/// What the readers of LP and MPS share: columns by name, numbers, and the way from those to a Problem.
class ProgramBuilder {
 public:
  ProgramBuilder(const Scanner& scanner, const ReadOptions& options) : scanner_(scanner), builder_(scanner, options) {}

  /// These two fail if `word` is no such number. A double that was printed with 17 digits stands for the shortest
  /// decimal that gives it, so that 1.1000000000000001 is 1.1.
  Decimal number(std::string_view word, std::string_view what) const;
  Limit limit(std::string_view word, std::string_view what) const;
  /// Sets the lower or upper bound of a column or a row.
  template <typename Bounded>
  void set_bound(Bounded& bounded, bool upper, const Limit& limit) const {
    int infinite = limit.infinite;
    if constexpr (std::is_same_v<Bounded, IntegerRow>) infinite = is_in_reach(bounded, limit) ? 0 : infinite;
    if (infinite == (upper ? -1 : 1)) scanner_.fail("no value meets this infinite bound");
    (upper ? bounded.upper : bounded.lower) = infinite == 0 ? std::optional(limit.value) : std::nullopt;
  }

  std::optional<std::uint32_t> find_column(std::string_view name) const;
  /// A new one is continuous, from 0 up.
  std::uint32_t declare_column(std::string_view name);
  IntegerColumn& column(std::uint32_t index) { return integers_.columns[index]; }
  std::vector<IntegerRow>& rows() { return integers_.rows; }
  /// The objective is its entries plus `constant`.
  IntegerRow& objective() { return objective_; }
  void add_constant(const Decimal& amount) { constant_ = constant_ + amount; }
  void set_maximizes(bool maximizes) { builder_.problem().set_maximizes(maximizes); }
  void warn(std::int64_t line, std::string_view cause) const { builder_.warn(line, cause); }

  Input finish(Format format) &&;

 private:
  /// Beside a coefficient of nearly its size, a huge number is meant as it is written.
  static bool is_in_reach(const IntegerRow& row, const Limit& limit);

  const Scanner& scanner_;
  InputBuilder builder_;
  Integers integers_;
  std::unordered_map<std::string, std::uint32_t> positions_;
  IntegerRow objective_;
  Decimal constant_;
};

}  // namespace clausecut::io
