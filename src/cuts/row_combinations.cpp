#include "cuts/row_combinations.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cuts/mir_function.h"

namespace clausecut {
namespace {

constexpr std::size_t kMostTableauRows = 100;
/// A sum of rows stays below 2 to this power.
constexpr int kRowSumBits = 115;
constexpr std::size_t kMostAggregatedRows = 6;
constexpr std::size_t kMostTriedDivisors = 8;
constexpr double kLeastAggregateEfficacy = 1e-3;
/// In units of a row's largest coefficient.
constexpr double kMostTightSlack = 0.1;

}  // namespace

std::vector<int> most_fractional(Point point) {
  std::vector<std::pair<double, int>> candidates;
  for (int column = 0; column < std::ssize(point); ++column) {
    const double distance = std::abs(point[column] - std::floor(point[column]) - 0.5);
    if (distance < 0.5 - kLeastRoundedFraction) candidates.emplace_back(distance, column);
  }
  std::ranges::sort(candidates);
  std::vector<int> columns(std::min(candidates.size(), kMostTableauRows));
  for (std::size_t at = 0; at < columns.size(); ++at) columns[at] = candidates[at].second;
  return columns;
}

std::optional<int> shift_for(const LinearProgram& program, NonzeroView multipliers) {
  double magnitude = 1;
  for (const auto [row, value] : multipliers) magnitude += std::abs(value) * (1 + program.row(row).magnitude);
  if (multipliers.empty() || !(magnitude < 0x1p60)) return std::nullopt;
  return kRowSumBits - std::ilogb(magnitude);
}

RowAggregator::RowAggregator(const LinearProgram& program, std::span<const LpColumn> bounds, Point point)
    : program_(program), bounds_(bounds), point_(point), sum_(point.size()), in_support_(point.size()) {
  for (int row = 0; row < program.row_count(); ++row) {
    auto slack = -static_cast<double>(program.row(row).at_least);
    for (const auto [column, coefficient] : program.row(row).entries)
      slack += static_cast<double>(coefficient) * point[column];
    slacks_.push_back(std::max(slack, 0.0));
  }
  work_ += 2 * std::ssize(point) + 3 * static_cast<Work>(program.nonzeros());
}

bool RowAggregator::is_tight(int row) const { return slacks_[row] * program_.row(row).scale <= kMostTightSlack; }

double RowAggregator::depth(int column) const {
  return std::min(point_[column] - bounds_[column].lower, bounds_[column].upper - point_[column]);
}

void RowAggregator::add(int row, double multiplier) {
  multipliers_.push_back({row, multiplier});
  for (const auto [column, coefficient] : program_.row(row).entries) {
    if (!in_support_[column]) support_.push_back(column);
    in_support_[column] = true;
    const double change = multiplier * static_cast<double>(coefficient);
    sum_[column] = std::abs(sum_[column] + change) > 1e-9 * std::abs(change) ? sum_[column] + change : 0;
  }
  work_ += 30 + 6 * std::ssize(program_.row(row).entries);
}

void RowAggregator::take_back(std::size_t rows) {
  while (multipliers_.size() > rows) {
    add(multipliers_.back().index, -multipliers_.back().value);
    multipliers_.resize(multipliers_.size() - 2);
  }
}

void RowAggregator::cancel(int column, int row) {
  const Nonzero& entry = *std::ranges::find(program_.matrix_column(column), row, &Nonzero::index);
  add(row, -sum_[column] * program_.row(row).scale / entry.value);
}

// A row that bounds the column by a Boolean, and is nearer to the point than the column's own bounds.
std::optional<int> RowAggregator::switch_row(int column) const {
  std::optional<int> best;
  double least = depth(column) + 1e-9;
  for (const auto [row, value] : program_.matrix_column(column)) {
    const std::vector<LpEntry>& entries = program_.row(row).entries;
    if (entries.size() != 2 || std::ranges::count(multipliers_, row, &Nonzero::index) > 0) continue;
    const LpColumn& other = bounds_[entries[entries[0].column == column ? 1 : 0].column];
    const double distance = slacks_[row] * program_.row(row).scale / std::abs(value);
    if (other.upper - other.lower != 1 || distance > least) continue;
    least = distance;
    best = row;
  }
  return best;
}

bool RowAggregator::cancel_deepest() {
  std::optional<std::pair<int, int>> best;
  std::pair<double, double> best_rank{kIntegralityTolerance, 0};
  for (const int column : support_) {
    const bool is_wide = bounds_[column].upper - bounds_[column].lower > 1;
    if (sum_[column] == 0 || depth(column) < best_rank.first || !is_wide || switch_row(column)) continue;
    work_ += 10 * std::ssize(program_.matrix_column(column));
    for (const Nonzero& entry : program_.matrix_column(column)) {
      const LinearProgram::Row& row = program_.row(entry.index);
      const std::pair rank(depth(column), (row.equation ? 2 : 1) / static_cast<double>(row.entries.size()));
      if (rank <= best_rank || !is_tight(entry.index) ||
          std::ranges::count(multipliers_, entry.index, &Nonzero::index) > 0)
        continue;
      best_rank = rank;
      best = {column, entry.index};
    }
  }
  if (best) cancel(best->first, best->second);
  return best.has_value();
}

double RowAggregator::efficacy_of(double bound, double divisor) {
  const MirFunction<double> function(bound, divisor);
  if (!function.is_useful()) return 0;
  double missing = function(bound);
  double squares = 1e-9;
  for (const auto [coefficient, value] : parts_) {
    const double rounded = function(coefficient);
    missing -= rounded * value;
    squares += rounded * rounded;
  }
  work_ += 8 * std::ssize(parts_);
  return missing / std::sqrt(squares);
}

// The efficacy and the divisor.
std::pair<double, double> RowAggregator::best_rounding() {
  parts_.clear();
  std::vector<double> divisors;
  double bound = 0;
  for (const auto [row, multiplier] : multipliers_) {
    bound += multiplier * static_cast<double>(program_.row(row).at_least);
    if (!program_.row(row).equation) parts_.push_back({-multiplier, slacks_[row]});
  }
  for (const int column : support_) {
    if (sum_[column] == 0) continue;
    const bool from_upper = 2 * point_[column] > 0.0 + bounds_[column].lower + bounds_[column].upper;
    bound -= sum_[column] * (from_upper ? bounds_[column].upper : bounds_[column].lower);
    parts_.push_back({from_upper ? -sum_[column] : sum_[column], depth(column)});
    const double size = std::abs(sum_[column]);
    if (depth(column) > kIntegralityTolerance && divisors.size() < kMostTriedDivisors &&
        std::ranges::count(divisors, size) == 0) {
      divisors.push_back(size);
    }
  }
  std::pair<double, double> best{0, 1};
  for (const double divisor : divisors) best = std::max(best, {efficacy_of(bound, divisor), divisor});
  const double whole = best.second;
  for (const int part : {2, 4, 8}) {
    if (best.first > 0) best = std::max(best, {efficacy_of(bound, whole / part), whole / part});
  }
  return best;
}

Nonzeros RowAggregator::from(int row, int sign) {
  Nonzeros found;
  add(row, sign);
  do {
    const std::size_t rows = multipliers_.size();
    for (std::size_t at = 0, size = support_.size(); at < size; ++at) {
      const int column = support_[at];
      if (sum_[column] == 0 || bounds_[column].upper - bounds_[column].lower <= 1 ||
          depth(column) <= kIntegralityTolerance)
        continue;
      work_ += 5 * std::ssize(program_.matrix_column(column));
      if (const std::optional<int> bounding = switch_row(column)) cancel(column, *bounding);
    }
    if (const auto [efficacy, divisor] = best_rounding(); efficacy > kLeastAggregateEfficacy) {
      found = multipliers_;
      for (Nonzero& multiplier : found) multiplier.value /= divisor;
    }
    take_back(rows);
  } while (found.empty() && multipliers_.size() < kMostAggregatedRows && cancel_deepest());
  multipliers_.clear();
  for (const int column : std::exchange(support_, {})) {
    sum_[column] = 0;
    in_support_[column] = false;
  }
  return found;
}

}  // namespace clausecut
