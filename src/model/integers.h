#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/decimal.h"
#include "clausecut/literal.h"

namespace clausecut {

/// Ignoring its sign, the value of an integer is below 2 to this power.
inline constexpr int kIntegerBits = 62;

struct DecimalTerm {
  Decimal coefficient;
  Literal literal;
};

/// An integer variable. A bound that is missing is infinite.
struct IntegerColumn {
  std::string name;
  std::optional<Decimal> lower = {};
  std::optional<Decimal> upper = {};
  /// A continuous column is one of which some optimum is known to be a multiple of 10^-`places`. Its integer counts
  /// those, as does its weight in the objective, while its bounds and coefficients are as they were written.
  bool continuous = false;
  int places = 0;
  /// Where a file first names it.
  std::int64_t line = 0;
};

struct IntegerEntry {
  Decimal coefficient;
  std::uint32_t column = 0;
};

/// Bounds on a sum of integers and literals, either of which may repeat.
struct IntegerRow {
  std::vector<IntegerEntry> entries;
  std::vector<DecimalTerm> terms = {};
  std::optional<Decimal> lower = {};
  std::optional<Decimal> upper = {};
  /// It binds only where these hold, and where the 0/1 column that is the variable of `indicator` has its value.
  Clause conditions = {};
  std::optional<Literal> indicator = {};
  std::string name = {};
  std::int64_t line = 0;

  bool is_conditional() const { return indicator || !conditions.empty(); }
  /// Leaves one entry for each column that matters, in order.
  void merge_entries();
};

/// An empty soft clause whose weight is paid for each unit of a column.
struct IntegerCost {
  std::size_t soft = 0;
  std::uint32_t column = 0;
};

/// The integer part of a Problem, as the user gave it.
struct Integers {
  std::vector<IntegerColumn> columns;
  std::vector<IntegerRow> rows;
  /// In the order of their soft clauses.
  std::vector<IntegerCost> costs;

  bool empty() const { return columns.empty() && rows.empty(); }
  /// What the integers stand for. Those past the end of `units` are 0.
  std::vector<Decimal> values_of(std::span<const std::int64_t> units) const;
  /// The first column or row that the values violate, in words. Nothing if there is none.
  std::optional<std::string> violation(const Assignment& assignment, std::span<const Decimal> values) const;
  /// For messages.
  std::string describe(std::size_t column) const;
};

}  // namespace clausecut
