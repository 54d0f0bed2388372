#include "lp/elimination.h"

#include <algorithm>
#include <limits>

namespace clausecut {
namespace {

/// A pivot is at least this part of the largest entry of its row: stability against sparsity.
constexpr double kPivotThreshold = 0.1;
constexpr double kSmallestLuPivot = 1e-9;
/// The pivot search looks at this many rows and columns: its own time against fill-in.
constexpr int kPivotSearchLines = 4;
/// Dense elimination takes over when the best pivot would touch this part of the active submatrix.
constexpr double kDenseShare = 0.06;
constexpr std::size_t kSmallestDenseStep = 36;
constexpr Work kEliminationPollWork = 1'000'000;

double largest_magnitude(NonzeroView line) {
  double largest = 0;
  for (const Nonzero& entry : line) largest = std::max(largest, std::abs(entry.value));
  return largest;
}

Nonzero& entry_at(Nonzeros& line, int index) {
  return *std::find_if(line.begin(), line.end(), [&](const Nonzero& entry) { return entry.index == index; });
}

/// Removes an entry and returns its value.
double take_entry(Nonzeros& line, int index) {
  const double value = std::exchange(entry_at(line, index), line.back()).value;
  line.pop_back();
  return value;
}

}  // namespace

void Elimination::Buckets::reset(int size, int max_count) {
  size_ = size;
  next_.assign(size + max_count + 1, -1);
  previous_.resize(size);
}

void Elimination::Buckets::insert(int line, std::size_t count) {
  const int head = size_ + static_cast<int>(count);
  next_[line] = next_[head];
  previous_[line] = head;
  if (next_[line] >= 0) previous_[next_[line]] = line;
  next_[head] = line;
}

void Elimination::Buckets::erase(int line) {
  next_[previous_[line]] = next_[line];
  if (next_[line] >= 0) previous_[next_[line]] = previous_[line];
}

bool Elimination::run(int row_count, std::span<const NonzeroView> columns, LuEntries& lu, const StopToken* stop) {
  work_ = 0;
  next_poll_ = kEliminationPollWork;
  load(row_count, columns, lu);
  const int column_count = static_cast<int>(columns.size());
  while (!interrupted(stop)) {
    const int done = static_cast<int>(lu.pivots.size());
    const std::optional<MatrixEntry> pivot = find_pivot(std::max(row_count, column_count) - done);
    if (!pivot) return true;
    const std::size_t touched = (rows_[pivot->row].size() - 1) * (columns_[pivot->column].size() - 1);
    if (touched >= kSmallestDenseStep &&
        static_cast<double>(touched) >= kDenseShare * (row_count - done) * (column_count - done)) {
      return finish_densely(row_count, column_count, lu, stop);
    }
    eliminate(*pivot, lu);
  }
  return false;
}

bool Elimination::interrupted(const StopToken* stop) {
  if (work_ < next_poll_) return false;
  next_poll_ = work_ + kEliminationPollWork;
  return stop != nullptr && stop->requested();
}

// Most columns of a basis are slacks. They and their rows never enter the active submatrix.
void Elimination::load(int row_count, std::span<const NonzeroView> columns, LuEntries& lu) {
  const int column_count = static_cast<int>(columns.size());
  lu.pivots.clear();
  lu.lower.clear();
  lu.upper.clear();
  rows_.resize(std::max<std::size_t>(rows_.size(), row_count));
  columns_.resize(std::max(columns_.size(), columns.size()));
  pending_.assign(column_count, 0);
  unit_column_.assign(row_count, -1);
  row_buckets_.reset(row_count, std::max(row_count, column_count));
  column_buckets_.reset(column_count, std::max(row_count, column_count));
  for (int row = 0; row < row_count; ++row) rows_[row].clear();

  for (int column = 0; column < column_count; ++column) {
    columns_[column].clear();
    if (columns[column].size() != 1) continue;
    const auto [row, value] = columns[column][0];
    if (unit_column_[row] >= 0 || std::abs(value) < kSmallestLuPivot) continue;
    unit_column_[row] = column;
    lu.pivots.push_back({row, column, value});
  }
  for (int column = 0; column < column_count; ++column) {
    for (const auto [row, value] : columns[column]) {
      if (unit_column_[row] < 0) {
        rows_[row].push_back({column, value});
        columns_[column].push_back(row);
      } else if (unit_column_[row] != column) {
        lu.upper.push_back({row, column, value});
      }
    }
    if (!columns_[column].empty()) column_buckets_.insert(column, columns_[column].size());
    work_ += 20 + 8 * std::ssize(columns[column]);
  }
  for (int row = 0; row < row_count; ++row) {
    if (!rows_[row].empty()) row_buckets_.insert(row, rows_[row].size());
  }
}

std::optional<MatrixEntry> Elimination::find_pivot(int max_count) {
  std::optional<MatrixEntry> best;
  std::size_t least_fill = std::numeric_limits<std::size_t>::max();
  const auto consider = [&](int row, int column) {
    const std::size_t fill = (rows_[row].size() - 1) * (columns_[column].size() - 1);
    if (fill >= least_fill) return;
    const double value = entry_at(rows_[row], column).value;
    work_ += 10 + 2 * std::ssize(rows_[row]);
    if (std::abs(value) < kSmallestLuPivot) return;
    if (fill > 0 && std::abs(value) < kPivotThreshold * largest_magnitude(rows_[row])) return;
    best = {row, column, value};
    least_fill = fill;
  };
  int lines = 0;
  for (int count = 1; count <= max_count; ++count) {
    const auto unbeatable = static_cast<std::size_t>(count - 1) * (count - 1);
    const auto enough = [&] { return best && (++lines >= kPivotSearchLines || least_fill <= unbeatable); };
    for (int column = column_buckets_.first(count); column >= 0; column = column_buckets_.next(column)) {
      for (const int row : columns_[column]) consider(row, column);
      if (enough()) return best;
    }
    for (int row = row_buckets_.first(count); row >= 0; row = row_buckets_.next(row)) {
      for (const Nonzero& entry : rows_[row]) consider(row, entry.index);
      if (enough()) return best;
    }
  }
  return best;
}

void Elimination::eliminate(const MatrixEntry& pivot, LuEntries& lu) {
  Nonzeros& pivot_row = rows_[pivot.row];
  lu.pivots.push_back(pivot);
  row_buckets_.erase(pivot.row);
  column_buckets_.erase(pivot.column);
  take_entry(pivot_row, pivot.column);
  for (const auto [column, value] : pivot_row) {
    lu.upper.push_back({pivot.row, column, value});
    unlink(pivot.row, column);
    pending_[column] = value;
  }
  for (const int row : columns_[pivot.column]) {
    if (row == pivot.row) continue;
    const double multiplier = take_entry(rows_[row], pivot.column) / pivot.value;
    lu.lower.push_back({row, pivot.row, multiplier});
    if (!pivot_row.empty()) subtract_pivot_row(row, pivot_row, multiplier);
    row_buckets_.erase(row);
    row_buckets_.insert(row, rows_[row].size());
    work_ += 30 + std::ssize(rows_[row]);
  }
  for (const Nonzero& entry : pivot_row) {
    pending_[entry.index] = 0;
    column_buckets_.erase(entry.index);
    column_buckets_.insert(entry.index, columns_[entry.index].size());
  }
  work_ += 50 + 30 * std::ssize(pivot_row);
  pivot_row.clear();
  columns_[pivot.column].clear();
}

void Elimination::subtract_pivot_row(int row, NonzeroView pivot_row, double multiplier) {
  Nonzeros& line = rows_[row];
  for (std::size_t i = line.size(); i-- > 0;) {
    line[i].value -= multiplier * std::exchange(pending_[line[i].index], 0);
    if (std::abs(line[i].value) > kNegligible) continue;
    unlink(row, line[i].index);
    line[i] = line.back();
    line.pop_back();
  }
  for (const auto [column, value] : pivot_row) {
    if (std::exchange(pending_[column], value) == 0) continue;
    line.push_back({column, -multiplier * value});
    columns_[column].push_back(row);
  }
  work_ += 2 * std::ssize(line) + 6 * std::ssize(pivot_row);
}

void Elimination::unlink(int row, int column) {
  std::vector<int>& pattern = columns_[column];
  *std::find(pattern.begin(), pattern.end(), row) = pattern.back();
  pattern.pop_back();
  work_ += std::ssize(pattern) / 2;
}

// Column by column, with the largest entry as the pivot.
bool Elimination::finish_densely(int row_count, int column_count, LuEntries& lu, const StopToken* stop) {
  std::vector<int> columns;
  std::vector<int> place(column_count);
  for (int column = 0; column < column_count; ++column) {
    place[column] = static_cast<int>(columns.size());
    if (!columns_[column].empty()) columns.push_back(column);
  }
  const std::size_t width = columns.size();
  std::vector<std::pair<int, double*>> open;
  for (int row = 0; row < row_count; ++row) {
    if (!rows_[row].empty()) open.emplace_back(row, nullptr);
  }
  dense_.assign(open.size() * width, 0);
  for (std::size_t i = 0; i < open.size(); ++i) {
    open[i].second = &dense_[i * width];
    for (const auto [column, value] : rows_[open[i].first]) open[i].second[place[column]] = value;
  }

  for (std::size_t step = 0; step < width && !open.empty(); ++step) {
    if (interrupted(stop)) return false;
    const auto largest =
        std::ranges::max_element(open, {}, [&](const auto& row) { return std::abs(row.second[step]); });
    const auto [pivot_row, pivot_values] = *largest;
    if (std::abs(pivot_values[step]) < kSmallestLuPivot) continue;
    *largest = open.back();
    open.pop_back();
    lu.pivots.push_back({pivot_row, columns[step], pivot_values[step]});
    for (std::size_t i = step + 1; i < width; ++i) {
      if (std::abs(pivot_values[i]) > kNegligible) lu.upper.push_back({pivot_row, columns[i], pivot_values[i]});
    }
    for (const auto& [row, values] : open) {
      if (std::abs(values[step]) <= kNegligible) continue;
      const double multiplier = values[step] / pivot_values[step];
      lu.lower.push_back({row, pivot_row, multiplier});
      for (std::size_t i = step + 1; i < width; ++i) values[i] -= multiplier * pivot_values[i];
      work_ += 20 + static_cast<Work>(width - step) / 2;
    }
  }
  return true;
}

}  // namespace clausecut
