#include "lp/linear_program.h"

#include <algorithm>

namespace clausecut {
namespace {

double reach_of(const LpColumn& column) {
  return std::max({std::abs(static_cast<double>(column.lower)), std::abs(static_cast<double>(column.upper)), 1.0});
}

}  // namespace

double cost_magnitude_of(std::span<const LpColumn> columns) {
  double sum = 0;
  for (const LpColumn& column : columns) sum += std::abs(static_cast<double>(column.cost)) * reach_of(column);
  return sum;
}

LinearProgram::LinearProgram(std::span<const LpColumn> columns)
    : declared_(columns.begin(), columns.end()),
      columns_(declared_),
      matrix_columns_(columns.size()),
      cost_magnitude_(cost_magnitude_of(columns)) {}

void LinearProgram::add_row(std::span<const LpEntry> entries, Cost at_least, bool equation) {
  const int index = row_count();
  Row row{{}, at_least, 1, 0, {index, -1}, equation};
  row.entries.reserve(entries.size());
  double largest = 1;
  for (const LpEntry& entry : entries) {
    if (entry.coefficient == 0 || is_frozen(entry.column)) {
      row.at_least -= Cost{entry.coefficient} * declared_[entry.column].lower;
      continue;
    }
    row.entries.push_back(entry);
    const double size = std::abs(static_cast<double>(entry.coefficient));
    largest = std::max(largest, size);
    row.magnitude += size * reach_of(declared_[entry.column]);
  }
  row.magnitude += std::abs(static_cast<double>(row.at_least));
  row.scale = std::ldexp(1, -std::ilogb(largest));
  for (const LpEntry& entry : row.entries) {
    matrix_columns_[entry.column].push_back({index, row.scale * static_cast<double>(entry.coefficient)});
  }
  nonzeros_ += row.entries.size();
  rows_.push_back(std::move(row));
}

void LinearProgram::freeze(int index, bool purge) {
  declared_[index] = columns_[index];
  if (purge) matrix_columns_[index] = Nonzeros();
}

void LinearProgram::purge_rows() {
  for (Row& row : rows_) {
    nonzeros_ -= std::erase_if(row.entries, [&](const LpEntry& entry) {
      if (!matrix_columns_[entry.column].empty()) return false;
      row.at_least -= Cost{entry.coefficient} * declared_[entry.column].lower;
      return true;
    });
  }
}

void LinearProgram::renumber_rows(std::span<const int> new_index) {
  for (Row& row : rows_) row.slack.index = new_index[row.slack.index];
  std::erase_if(rows_, [](const Row& row) { return row.slack.index < 0; });
  nonzeros_ = 0;
  for (Nonzeros& column : matrix_columns_) {
    for (Nonzero& entry : column) entry.index = new_index[entry.index];
    std::erase_if(column, [](const Nonzero& entry) { return entry.index < 0; });
    nonzeros_ += column.size();
  }
}

}  // namespace clausecut
