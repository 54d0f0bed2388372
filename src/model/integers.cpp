#include "model/integers.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace clausecut {
namespace {

template <typename Bounded>
bool is_within(const Decimal& value, const Bounded& limits) {
  return (!limits.lower || limits.lower->compare(value) <= 0) && (!limits.upper || limits.upper->compare(value) >= 0);
}

bool is_met(const IntegerRow& row, const Assignment& assignment, std::span<const Decimal> values) {
  if (row.indicator && (values[row.indicator->variable()].digits != 0) != row.indicator->positive()) return true;
  if (!std::ranges::all_of(row.conditions, [&](Literal literal) { return holds(assignment, literal); })) return true;
  Decimal sum;
  for (const auto& [coefficient, column] : row.entries) {
    if (values[column].digits != 0) sum = sum + coefficient * values[column];
  }
  for (const auto& [coefficient, literal] : row.terms) {
    if (holds(assignment, literal)) sum = sum + coefficient;
  }
  return is_within(sum, row);
}

}  // namespace

void IntegerRow::merge_entries() {
  if (!std::ranges::is_sorted(entries, {}, &IntegerEntry::column))
    std::ranges::sort(entries, {}, &IntegerEntry::column);
  for (std::size_t at = 1; at < entries.size(); ++at) {
    if (entries[at].column != entries[at - 1].column) continue;
    entries[at].coefficient = entries[at].coefficient + std::exchange(entries[at - 1].coefficient, {});
  }
  std::erase_if(entries, [](const IntegerEntry& entry) { return entry.coefficient.digits == 0; });
}

std::vector<Decimal> Integers::values_of(std::span<const std::int64_t> units) const {
  std::vector<Decimal> values(columns.size());
  for (std::size_t at = 0; at < std::min(units.size(), values.size()); ++at) {
    values[at] = {units[at], -columns[at].places};
  }
  return values;
}

std::optional<std::string> Integers::violation(const Assignment& assignment, std::span<const Decimal> values) const {
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (!is_within(values[at], columns[at])) return describe(at) + " is out of its bounds";
    if (!columns[at].continuous && values[at].places() > 0) return describe(at) + " is no integer";
  }
  for (const IntegerRow& row : rows) {
    if (is_met(row, assignment, values)) continue;
    return fmt::format("{} is violated: see line {}", row.name.empty() ? "a row" : "row '" + row.name + "'", row.line);
  }
  return std::nullopt;
}

std::string Integers::describe(std::size_t column) const {
  const std::string& name = columns[column].name;
  return name.empty() ? fmt::format("integer {}", column) : fmt::format("column '{}'", name);
}

}  // namespace clausecut
