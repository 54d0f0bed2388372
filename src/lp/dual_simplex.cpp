#include "lp/dual_simplex.h"

#include <algorithm>

namespace clausecut {
namespace {

/// Costs are integers, so the dual tolerance is absolute until the largest cost leaves too few digits for that.
constexpr double kDualTolerance = 1e-7;
constexpr double kRelativeDualTolerance = 1e-14;
/// The perturbation of a cost, as a part of that cost and of the smallest one: fewer ties against more clean-up.
constexpr double kOwnNoise = 1e-6;
constexpr double kCommonNoise = 1e-5;
/// Each time that the true costs undo an optimum, the noise shrinks by this factor, down to a floor.
constexpr double kNoiseDecay = 0.1;
constexpr double kLeastNoiseShare = 1e-8;
constexpr int kMaxFailures = 30;
/// More pivots than this for each variable mean cycling.
constexpr std::int64_t kPivotsPerVariable = 200;
constexpr Work kSimplexPollWork = 500'000;

/// Removes the entries from `first` on whose new index is -1.
template <typename T>
void keep_renumbered(std::vector<T>& values, std::size_t first, std::span<const int> new_index) {
  std::size_t size = first;
  for (std::size_t row = 0; row < new_index.size(); ++row) {
    if (new_index[row] >= 0) values[size++] = values[first + row];
  }
  values.resize(size);
}

/// Above this an objective rounds up to the cutoff, with a margin for errors.
double cutoff_threshold(Cost cutoff) { return static_cast<double>(cutoff) - 1 + 1e-6; }

}  // namespace

DualSimplex::DualSimplex(std::span<const LpColumn> columns) : program_(columns) {
  double largest = 1;
  double smallest = 0;
  for (const LpColumn& column : columns) {
    const double size = std::abs(static_cast<double>(column.cost));
    largest = std::max(largest, size);
    if (size > 0 && (smallest == 0 || size < smallest)) smallest = size;
  }
  dual_tolerance_ = std::max(kDualTolerance, kRelativeDualTolerance * largest);
  base_noise_ = std::max(100 * dual_tolerance_, kCommonNoise * smallest);
  for (const LpColumn& column : columns) append_variable(column.lower, column.upper, static_cast<double>(column.cost));
  work_ = 100 * std::ssize(columns);
}

void DualSimplex::append_variable(double lower, double upper, double cost) {
  boxes_.push_back({lower, upper, cost, (1 + random_.fraction()) * (base_noise_ + kOwnNoise * std::abs(cost))});
  now_.position.push_back(-1);
  now_.cost.push_back(cost);
  now_.reduced_cost.push_back(cost);
  now_.value.push_back(lower);
  now_.direction.push_back(0);
}

void DualSimplex::forget_solution() {
  started_ = false;
  infeasible_ = false;
  safe_bound_current_ = false;
}

void DualSimplex::add_row(std::span<const LpEntry> entries, Cost at_least, bool equation) {
  program_.add_row(entries, at_least, equation);
  const LinearProgram::Row& row = program_.row(program_.row_count() - 1);
  append_variable(row.scaled_bound(), equation ? row.scaled_bound() : row.scale * row.magnitude + 1, 0);
  now_.position.back() = static_cast<int>(now_.basis.size());
  now_.basis.push_back({.variable = program_.variable_count() - 1});
  work_ += 200 + 30 * std::ssize(entries);
  forget_solution();
}

// A tight row leaves the basis with a column too many, which the next factorisation throws out.
void DualSimplex::remove_rows(std::span<const int> rows) {
  const int columns = program_.column_count();
  std::vector<int> new_index(program_.row_count());
  for (const int row : rows) {
    new_index[row] = -1;
    now_.true_duals = now_.true_duals && is_slack(row);
  }
  int kept = 0;
  for (int& index : new_index) index = index < 0 ? -1 : kept++;

  program_.renumber_rows(new_index);
  keep_renumbered(boxes_, columns, new_index);
  keep_renumbered(now_.cost, columns, new_index);
  keep_renumbered(now_.reduced_cost, columns, new_index);
  keep_renumbered(now_.value, columns, new_index);
  keep_renumbered(now_.direction, columns, new_index);
  std::erase_if(now_.basis, [&](const Basic& basic) {
    return basic.variable >= columns && new_index[basic.variable - columns] < 0;
  });
  now_.position.assign(program_.variable_count(), -1);
  for (int position = 0; position < std::ssize(now_.basis); ++position) {
    int& variable = now_.basis[position].variable;
    if (variable >= columns) variable = columns + new_index[variable - columns];
    now_.position[variable] = position;
  }
  work_ += 20 * Work{program_.variable_count()} + 4 * static_cast<Work>(program_.nonzeros());
  factored_ = false;
  forget_solution();
}

void DualSimplex::set_bounds(int column, int lower, int upper) {
  if (program_.column(column).lower == lower && program_.column(column).upper == upper) return;
  program_.set_bounds(column, lower, upper);
  boxes_[column].lower = lower;
  boxes_[column].upper = upper;
  work_ += 10;
  forget_solution();
}

// Basic columns stay in the matrix, so the factors remain those of the basis.
void DualSimplex::freeze(std::span<const int> columns) {
  for (const int column : columns) program_.freeze(column, now_.position[column] < 0);
  program_.purge_rows();
  for (int row = 0, slack = program_.column_count(); row < program_.row_count(); ++row, ++slack) {
    boxes_[slack].lower = program_.row(row).scaled_bound();
    if (program_.row(row).equation) boxes_[slack].upper = boxes_[slack].lower;
  }
  work_ += 20 * std::ssize(columns) + 5 * static_cast<Work>(program_.nonzeros());
  forget_solution();
}

std::vector<int> DualSimplex::basic_columns() const {
  std::vector<int> columns;
  for (const Basic& basic : now_.basis) {
    if (basic.variable < program_.column_count()) columns.push_back(basic.variable);
  }
  return columns;
}

// A variable that stays basic keeps its weight, which is a better guess than 1.
void DualSimplex::set_basis(std::span<const int> columns, std::span<const int> tight) {
  std::vector<bool> is_tight(program_.row_count());
  for (const int row : tight) is_tight[row] = true;
  std::vector<Basic> basis;
  const auto enter = [&](int variable) {
    const int position = now_.position[variable];
    basis.push_back(position >= 0 ? now_.basis[position] : Basic{.variable = variable});
  };
  for (int row = 0; row < program_.row_count(); ++row) {
    if (!is_tight[row]) enter(program_.column_count() + row);
  }
  std::ranges::for_each(columns, enter);
  now_.basis = std::move(basis);
  std::ranges::fill(now_.position, -1);
  for (int position = 0; position < std::ssize(now_.basis); ++position)
    now_.position[now_.basis[position].variable] = position;
  work_ += 2 * Work{program_.variable_count()};
  restore_costs();
  factored_ = false;
  forget_solution();
}

LpStatus DualSimplex::solve(const LpLimits& limits) {
  if (infeasible_) return LpStatus::kInfeasible;
  if (!started_) {
    noise_share_ = 1;
    failures_ = 0;
    first_iteration_ = iterations_;
    if (!now_.true_duals) restore_costs();
    if (!refresh(limits.stop)) return LpStatus::kStopped;
    now_.objective = objective();
  }
  const LpStatus status = iterate(limits);
  for (const Basic& basic : now_.basis) now_.value[basic.variable] = basic.value;
  return status;
}

LpStatus DualSimplex::iterate(const LpLimits& limits) {
  const Work start = work();
  const std::int64_t start_iterations = iterations_;
  const double threshold = cutoff_threshold(limits.cutoff);
  std::int64_t next_check = iterations_;
  for (Work next_poll = start + kSimplexPollWork;;) {
    if (now_.objective > threshold && iterations_ >= next_check) {
      if (reaches(limits.cutoff)) return LpStatus::kCutoff;
      next_check = iterations_ + 2 + (iterations_ - start_iterations) / 4;
    }
    if (work() - start > limits.work || iterations_ - start_iterations >= limits.iterations) return LpStatus::kStopped;
    if (work() >= next_poll) {
      if (limits.stop != nullptr && limits.stop->requested()) return LpStatus::kStopped;
      next_poll = work() + kSimplexPollWork;
    }
    if (iterations_ - first_iteration_ > kPivotsPerVariable * program_.variable_count()) return LpStatus::kFailed;

    switch (pivot()) {
      case Step::kPivoted:
        factored_ = !factor_.worn();
        break;
      case Step::kInfeasible:
        infeasible_ = true;
        return LpStatus::kInfeasible;
      case Step::kUnstable:
        factored_ = false;
        if (++failures_ <= kMaxFailures) break;
        started_ = false;
        return LpStatus::kFailed;
      case Step::kFeasible:
        if (now_.true_duals || noise_share_ < kLeastNoiseShare) {
          const bool near = objective() > threshold - 1e-9 * std::abs(threshold) - 1e-3;
          return near && reaches(limits.cutoff) ? LpStatus::kCutoff : LpStatus::kOptimal;
        }
        restore_costs();
        noise_share_ *= kNoiseDecay;
        refresh(limits.stop);
        break;
    }
    if (!factored_ && !refresh(limits.stop)) return LpStatus::kStopped;
  }
}

bool DualSimplex::reaches(Cost cutoff) {
  now_.objective = safe_bound().unrounded();
  return safe_bound_.bound() >= cutoff;
}

DualSimplex::Probe DualSimplex::probe(int column, int lower, int upper, Cost cutoff, int iterations) {
  const int position = now_.position[column];
  if (!started_ || infeasible_ || position < 0) return {};
  saved_ = now_;
  const int updates = factor_.update_count();
  const LpColumn original = program_.column(column);
  set_bounds(column, lower, upper);
  now_.basis[position].lower = lower;
  now_.basis[position].upper = upper;
  list_if_infeasible(position);

  const double threshold = cutoff_threshold(cutoff);
  Step step = Step::kPivoted;
  for (; iterations > 0 && step == Step::kPivoted && now_.objective <= threshold; --iterations) step = pivot();
  Probe result{std::max(0.0, now_.objective - saved_.objective), step == Step::kInfeasible};
  if (!result.refuted && now_.objective > threshold) result.refuted = reaches(cutoff);

  set_bounds(column, original.lower, original.upper);
  factor_.roll_back(updates);
  std::swap(now_, saved_);
  started_ = true;
  work_ += 4 * Work{program_.variable_count()};
  return result;
}

Nonzeros DualSimplex::tableau_multipliers(int column) {
  if (!started_ || now_.position[column] < 0) return {};
  Nonzeros multipliers{{now_.position[column], 1}};
  factor_.solve_transposed(multipliers, multipliers);
  for (auto& [row, value] : multipliers) value *= program_.row(row).scale;
  return multipliers;
}

double DualSimplex::objective() const {
  double sum = 0;
  for (int column = 0; column < program_.column_count(); ++column) sum += boxes_[column].cost * now_.value[column];
  return sum;
}

double DualSimplex::dual(int row) const {
  const int slack = program_.column_count() + row;
  double scaled = is_slack(row) ? 0 : now_.reduced_cost[slack] - now_.cost[slack];
  if (infeasible_) {
    const auto found = std::ranges::lower_bound(ray_, row, {}, &Nonzero::index);
    scaled = found != ray_.end() && found->index == row ? found->value : 0;
  }
  return (program_.row(row).equation ? scaled : std::max(0.0, scaled)) * program_.row(row).scale;
}

const SafeBound& DualSimplex::safe_bound() {
  if (safe_bound_current_) return safe_bound_;
  scratch_.clear();
  for (int row = 0, slack = program_.column_count(); row < program_.row_count(); ++row, ++slack) {
    if (!is_slack(row)) scratch_.push_back({row, now_.reduced_cost[slack] - now_.cost[slack]});
  }
  work_ += 4 * Work{program_.row_count()};
  safe_bound_.compute(program_, scratch_);
  safe_bound_current_ = true;
  return safe_bound_;
}

}  // namespace clausecut
