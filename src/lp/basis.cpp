// The part of DualSimplex that computes factors, duals and primal values afresh from the basis.

#include <algorithm>
#include <limits>

#include "lp/dual_simplex.h"

namespace clausecut {
namespace {

/// Up to this many new rows are appended to the factors; for more, factorising is cheaper.
constexpr int kMaxAppendedRows = 30;

}  // namespace

// The basic slack of an inequality needs no upper bound: the boxes of the columns imply it.
void DualSimplex::seat(Basic& basic, int variable) const {
  basic.variable = variable;
  basic.lower = boxes_[variable].lower;
  basic.upper = variable < program_.column_count() || basic.lower == boxes_[variable].upper
                    ? boxes_[variable].upper
                    : std::numeric_limits<double>::infinity();
}

// False if it was told to stop.
bool DualSimplex::refresh(const StopToken* stop) {
  started_ = false;
  safe_bound_current_ = false;
  const int new_rows = program_.row_count() - factor_.size();
  if (new_rows > 0 && (new_rows > kMaxAppendedRows || factor_.worn())) factored_ = false;
  if (!factored_ && !factorize(stop)) return false;
  extend_factors();
  accumulator_.resize(program_.variable_count());
  by_position_.resize(program_.row_count());
  if (!now_.true_duals) compute_duals();
  place_nonbasics();
  compute_primals();
  started_ = true;
  return true;
}

bool DualSimplex::factorize(const StopToken* stop) {
  std::vector<NonzeroView> columns;
  while (true) {
    columns.clear();
    for (const Basic& basic : now_.basis) columns.push_back(program_.matrix_column(basic.variable));
    const Factor::Outcome outcome = factor_.factorize(program_.row_count(), columns, stop);
    factored_ = outcome == Factor::Outcome::kRegular;
    if (outcome != Factor::Outcome::kSingular) return factored_;
    repair_basis();
  }
}

// Keeps the columns that found a pivot, and gives each row that found none its slack.
void DualSimplex::repair_basis() {
  std::vector<Basic> basis;
  std::vector<bool> covered(program_.row_count());
  for (const MatrixEntry& pivot : factor_.pivots()) {
    basis.push_back(now_.basis[pivot.column]);
    covered[pivot.row] = true;
  }
  for (int row = 0; row < program_.row_count(); ++row) {
    if (!covered[row]) basis.push_back({.variable = program_.column_count() + row});
  }
  // Slacks go first and so are sure of their pivots: each further repair has fewer structural columns.
  std::ranges::sort(basis, std::greater{}, &Basic::variable);
  now_.basis = std::move(basis);
  std::ranges::fill(now_.position, -1);
  for (int position = 0; position < program_.row_count(); ++position) {
    now_.position[now_.basis[position].variable] = position;
  }
  restore_costs();
}

void DualSimplex::extend_factors() {
  while (factor_.size() < program_.row_count()) {
    const LinearProgram::Row& row = program_.row(factor_.size());
    scratch_.clear();
    for (const auto [column, coefficient] : row.entries) {
      const int position = now_.position[column];
      if (position >= 0) scratch_.push_back({position, row.scale * static_cast<double>(coefficient)});
    }
    factor_.append_row(scratch_);
  }
}

void DualSimplex::restore_costs() {
  for (std::size_t variable = 0; variable < boxes_.size(); ++variable) {
    // A slack's multiplier is its reduced cost less its cost, and must outlive this in case the solve is stopped.
    now_.reduced_cost[variable] += boxes_[variable].cost - now_.cost[variable];
    now_.cost[variable] = boxes_[variable].cost;
  }
  now_.true_duals = false;
  now_.perturbed = false;
}

// Clause LPs have many equal reduced costs. Moving each nonbasic one away from zero breaks the ties and leaves the
// multipliers as they are.
void DualSimplex::perturb_costs() {
  for (std::size_t variable = 0; variable < boxes_.size(); ++variable) {
    const double change = noise_share_ * boxes_[variable].noise * now_.direction[variable];
    now_.cost[variable] += change;
    now_.reduced_cost[variable] += change;
  }
  work_ += 3 * std::ssize(boxes_);
  now_.true_duals = false;
  now_.perturbed = true;
}

void DualSimplex::compute_duals() {
  scratch_.clear();
  for (int position = 0; position < program_.row_count(); ++position) {
    const double cost = now_.cost[now_.basis[position].variable];
    if (cost != 0) scratch_.push_back({position, cost});
  }
  factor_.solve_transposed(scratch_, scratch_);
  now_.reduced_cost = now_.cost;
  for (const auto [index, multiplier] : scratch_) {
    const LinearProgram::Row& row = program_.row(index);
    const double factor = multiplier * row.scale;
    for (const auto [column, coefficient] : row.entries) {
      now_.reduced_cost[column] -= factor * static_cast<double>(coefficient);
    }
    now_.reduced_cost[program_.column_count() + index] += multiplier;
    work_ += 10 + std::ssize(row.entries);
  }
  for (const Basic& basic : now_.basis) now_.reduced_cost[basic.variable] = 0;
  work_ += 3 * std::ssize(boxes_);
  now_.true_duals = !now_.perturbed;
}

// A variable whose reduced cost has no clear sign stays where it is.
void DualSimplex::place_nonbasics() {
  unfixed_.clear();
  unfixed_sorted_ = false;
  by_columns_ = 0;
  for (int variable = 0; variable < program_.variable_count(); ++variable) {
    const Box& box = boxes_[variable];
    if (box.lower != box.upper && variable < program_.column_count()) {
      unfixed_.push_back(variable);
      by_columns_ += 4 + std::ssize(program_.matrix_column(variable));
    }
    if (now_.position[variable] >= 0) {
      now_.direction[variable] = 0;
      continue;
    }
    const double reduced_cost = now_.reduced_cost[variable];
    const bool at_upper =
        std::abs(reduced_cost) > dual_tolerance_ ? reduced_cost < 0 : now_.value[variable] == box.upper;
    now_.value[variable] = at_upper ? box.upper : box.lower;
    now_.direction[variable] = box.lower == box.upper ? 0 : at_upper ? -1 : 1;
  }
  work_ += 5 * std::ssize(boxes_);
}

void DualSimplex::compute_primals() {
  for (int variable = 0; variable < program_.variable_count(); ++variable) {
    if (now_.value[variable] == 0 || now_.position[variable] >= 0) continue;
    accumulator_.add(program_.matrix_column(variable), -now_.value[variable]);
    work_ += 10 + 2 * std::ssize(program_.matrix_column(variable));
  }
  scratch_.clear();
  accumulator_.drain([&](int row, double value) { scratch_.push_back({row, value}); });
  factor_.solve(scratch_, scratch_);
  for (Basic& basic : now_.basis) {
    seat(basic, basic.variable);
    basic.listed = false;
    basic.value = 0;
  }
  for (const auto [position, value] : scratch_) now_.basis[position].value = value;
  now_.infeasible.clear();
  for (int position = 0; position < program_.row_count(); ++position) {
    now_.value[now_.basis[position].variable] = now_.basis[position].value;
    list_if_infeasible(position);
  }
  work_ += 2 * std::ssize(boxes_) + 15 * Work{program_.row_count()};
}

}  // namespace clausecut
