#include "clausecut/simplex.h"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "lp/dual_simplex.h"

namespace clausecut {
namespace {

/// Leaves room for exact bounds in 128 bits, and keeps every objective value below kInfiniteCost.
constexpr double kMaxCostMagnitude = 0x1p96;

void check_lp_index(const char* kind, int index, int count) {
  if (index >= 0 && index < count) return;
  throw std::invalid_argument(std::string(kind) + " " + std::to_string(index) + " does not exist: the LP has " +
                              std::to_string(count));
}

[[noreturn]] void reject_column(std::ptrdiff_t column, const char* cause) {
  throw std::invalid_argument("column " + std::to_string(column) + ": " + cause);
}

}  // namespace

Simplex::Simplex(std::span<const LpColumn> columns) {
  const auto empty = std::ranges::find_if(columns, [](const LpColumn& column) { return column.lower > column.upper; });
  if (empty != columns.end()) reject_column(empty - columns.begin(), "the lower bound is above the upper bound");
  if (columns.size() > std::size_t{1} << 28) throw std::invalid_argument("an LP has at most 2^28 columns");
  if (cost_magnitude_of(columns) >= kMaxCostMagnitude) {
    throw std::invalid_argument("the costs, each times its column's largest bound, must sum to less than 2^96");
  }
  simplex_ = std::make_unique<DualSimplex>(columns);
}

Simplex::Simplex(Simplex&&) noexcept = default;
Simplex& Simplex::operator=(Simplex&&) noexcept = default;
Simplex::~Simplex() = default;

int Simplex::column_count() const { return simplex_->program().column_count(); }
int Simplex::row_count() const { return simplex_->program().row_count(); }

int Simplex::add_row(std::span<const LpEntry> entries, std::int64_t at_least) {
  std::vector<int> columns;
  for (const LpEntry& entry : entries) {
    check_lp_index("column", entry.column, column_count());
    columns.push_back(entry.column);
  }
  std::ranges::sort(columns);
  const auto repeated = std::ranges::adjacent_find(columns);
  if (repeated != columns.end()) reject_column(*repeated, "it occurs twice in one row");
  simplex_->add_row(entries, at_least);
  return row_count() - 1;
}

void Simplex::remove_rows(std::span<const int> rows) {
  for (const int row : rows) check_lp_index("row", row, row_count());
  simplex_->remove_rows(rows);
}

void Simplex::set_bounds(int column, int lower, int upper) {
  check_lp_index("column", column, column_count());
  const LpColumn& declared = simplex_->program().declared_column(column);
  if (lower > upper) reject_column(column, "the lower bound is above the upper bound");
  if (lower < declared.lower || upper > declared.upper) {
    reject_column(column, "the bounds go beyond those that it was created with");
  }
  simplex_->set_bounds(column, lower, upper);
}

LpStatus Simplex::solve(const LpLimits& limits) { return simplex_->solve(limits); }
std::span<const double> Simplex::point() const { return simplex_->point(); }
double Simplex::objective() const { return simplex_->objective(); }

double Simplex::dual(int row) const {
  check_lp_index("row", row, row_count());
  return simplex_->dual(row);
}

Cost Simplex::lower_bound() { return simplex_->lower_bound(); }
std::int64_t Simplex::iterations() const { return simplex_->iterations(); }
Work Simplex::work() const { return simplex_->work(); }

}  // namespace clausecut
