#include "lp/factor.h"

namespace clausecut {
namespace {

/// Rounding errors grow with the updates, however cheap those are.
constexpr int kMaxUpdates = 1000;
constexpr int kMinUpdates = 20;

}  // namespace

Factor::Outcome Factor::factorize(int row_count, std::span<const NonzeroView> columns, const StopToken* stop) {
  const bool finished = elimination_.run(row_count, columns, lu_, stop);
  factorization_work_ =
      elimination_.work() + 60 * Work{row_count} + 10 * (std::ssize(lu_.lower) + std::ssize(lu_.upper));
  work_ += factorization_work_;
  if (!finished) return Outcome::kStopped;
  if (std::ssize(lu_.pivots) < row_count || lu_.pivots.size() < columns.size()) return Outcome::kSingular;

  base_ = row_count;
  slots_.clear();
  slot_of_row_.resize(row_count);
  slot_of_position_.resize(row_count);
  for (const MatrixEntry& pivot : lu_.pivots) {
    slot_of_row_[pivot.row] = slot_of_position_[pivot.column] = static_cast<int>(slots_.size());
    slots_.push_back({1 / pivot.value, pivot.column, pivot.row});
  }
  for (MatrixEntry& entry : lu_.lower) entry = {slot_of_row_[entry.row], slot_of_row_[entry.column], entry.value};
  for (MatrixEntry& entry : lu_.upper) entry = {slot_of_row_[entry.row], slot_of_position_[entry.column], entry.value};
  lower_columns_.assign(base_, lu_.lower, &MatrixEntry::column, &MatrixEntry::row);
  lower_rows_.assign(base_, lu_.lower, &MatrixEntry::row, &MatrixEntry::column);
  upper_columns_.assign(base_, lu_.upper, &MatrixEntry::column, &MatrixEntry::row);
  upper_rows_.assign(base_, lu_.upper, &MatrixEntry::row, &MatrixEntry::column);
  for (; !etas_.empty(); etas_.pop_back()) eta_rows_.pop_back();
  vector_.resize(slots_.size());
  wear_ = 0;
  return Outcome::kRegular;
}

void Factor::solve(NonzeroView by_row, Nonzeros& by_position) {
  solve_lower(by_row);
  solve_upper(by_position);
}

void Factor::solve_transposed(NonzeroView by_position, Nonzeros& by_row) {
  solve_upper_transposed(by_position);
  solve_lower_transposed(by_row);
}

void Factor::solve_entering(NonzeroView column, Nonzeros& by_position) {
  solve_lower(column);
  collect(spike_, 1);
  solve_upper(by_position);
}

// Row p of the inverse of U combines the rows of U into one that is zero outside column p: the row eta of the update.
void Factor::solve_leaving(int position, Nonzeros& by_row) {
  const Nonzero unit{position, 1};
  solve_upper_transposed({&unit, 1});
  collect(eta_row_, 1 / slots_[slot_of_position_[position]].inverse_pivot);
  solve_lower_transposed(by_row);
}

void Factor::update(int position, double pivot) {
  const int retired = std::exchange(slot_of_position_[position], static_cast<int>(slots_.size()));
  const double inverse_pivot = std::exchange(slots_[retired].inverse_pivot, 0);
  slots_.push_back({inverse_pivot / pivot, position, -1});
  etas_.push_back({retired, inverse_pivot});
  eta_rows_.push_back(eta_row_);
  upper_columns_.push_back(spike_);
  vector_.resize(slots_.size());
}

void Factor::append_row(NonzeroView by_position) {
  const int slot = static_cast<int>(slots_.size());
  solve_upper_transposed(by_position);
  eta_row_.assign(1, {slot, 1});
  vector_.drain([&](int index, double value) { append(eta_row_, index, -value); });
  slots_.push_back({-1, size(), size()});
  slot_of_row_.push_back(slot);
  slot_of_position_.push_back(slot);
  etas_.push_back({slot, 0});
  eta_rows_.push_back(eta_row_);
  upper_columns_.push_back({});
  vector_.resize(slots_.size());
}

void Factor::roll_back(int count) {
  for (; update_count() > count; etas_.pop_back()) {
    const Eta& eta = etas_.back();
    slots_[eta.retired].inverse_pivot = eta.retired_inverse_pivot;
    slot_of_position_[slots_.back().position] = eta.retired;
    slots_.pop_back();
    eta_rows_.pop_back();
    upper_columns_.pop_back();
  }
}

bool Factor::worn() const {
  return update_count() >= kMaxUpdates || (update_count() >= kMinUpdates && wear_ > factorization_work_);
}

void Factor::scatter(NonzeroView line, double value) {
  vector_.add(line, -value);
  work_ += 12 + 3 * std::ssize(line) / 2;
}

void Factor::collect(Nonzeros& nonzeros, double factor) {
  nonzeros.clear();
  vector_.sweep([&](int slot, double value) { append(nonzeros, slot, factor * value); });
  work_ += 10 * std::ssize(nonzeros);
}

void Factor::solve_lower(NonzeroView by_row) {
  for (const auto [row, value] : by_row) vector_.add(slot_of_row_[row], value);
  vector_.sweep([&](int slot, double value) {
    if (slot < base_) scatter(lower_columns_[slot], value);
  });
  for (int eta = 0; eta < update_count(); ++eta) {
    const double value = vector_.dot(eta_rows_[eta]);
    if (vector_[etas_[eta].retired] != 0) vector_.set(etas_[eta].retired, 0);
    if (value != 0) vector_.set(base_ + eta, value);
  }
  const Work eta_work = 6 * Work{update_count()} + static_cast<Work>(eta_rows_.nonzeros());
  wear_ += eta_work;
  work_ += eta_work + 2 * static_cast<Work>(vector_.group_count());
}

void Factor::solve_upper(Nonzeros& by_position) {
  by_position.clear();
  vector_.drain([&](int slot, double value) {
    value *= slots_[slot].inverse_pivot;
    if (value == 0) return;
    append(by_position, slots_[slot].position, value);
    scatter(upper_columns_[slot], value);
    if (slot >= base_) wear_ += std::ssize(upper_columns_[slot]);
  });
}

void Factor::solve_upper_transposed(NonzeroView by_position) {
  int first = static_cast<int>(slots_.size());
  for (const auto [position, value] : by_position) {
    vector_.add(slot_of_position_[position], value);
    first = std::min(first, slot_of_position_[position]);
  }
  vector_.sweep([&](int slot, double value) {
    if (slot >= base_) return;
    value *= slots_[slot].inverse_pivot;
    vector_.set(slot, value);
    if (value != 0) scatter(upper_rows_[slot], value);
  });
  Work spike_work = 0;
  for (int slot = std::max(base_, first); slot < std::ssize(slots_); ++slot) {
    if (slots_[slot].inverse_pivot == 0) continue;
    const double product = vector_.dot(upper_columns_[slot]);
    if (product != 0 || vector_[slot] != 0) vector_.set(slot, (vector_[slot] - product) * slots_[slot].inverse_pivot);
    spike_work += 6 + std::ssize(upper_columns_[slot]);
  }
  wear_ += spike_work;
  work_ += spike_work + 2 * static_cast<Work>(vector_.group_count());
}

void Factor::solve_lower_transposed(Nonzeros& by_row) {
  for (int eta = update_count(); eta-- > 0;) {
    const double value = vector_[base_ + eta];
    if (value == 0) continue;
    vector_.set(base_ + eta, 0);
    if (std::abs(value) > kNegligible) scatter(eta_rows_[eta], -value);
  }
  by_row.clear();
  vector_.drain([&](int slot, double value) {
    append(by_row, slots_[slot].row, value);
    if (slot < base_) scatter(lower_rows_[slot], value);
  });
}

}  // namespace clausecut
