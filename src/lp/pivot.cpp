// The part of DualSimplex that makes one iteration.

#include <algorithm>
#include <limits>

#include "base/index.h"
#include "lp/dual_simplex.h"

namespace clausecut {
namespace {

constexpr double kSmallestPivot = 1e-7;
/// The pivot is computed twice, along its row and its column. A larger relative difference means bad factors.
constexpr double kPivotAgreement = 1e-6;
/// Fresh factors are as good as they get.
constexpr double kFreshPivotAgreement = 1e-2;
constexpr double kSmallestWeight = 1e-4;
/// A row is chosen again if its true weight turns out this many times the updated one.
constexpr double kWeightSurprise = 4;
/// Pricing looks at no more infeasible rows than this, plus a few for each nonzero of the last pivot column, so that
/// it does not dwarf a hypersparse iteration.
constexpr std::size_t kPricingWindow = 100;

double value_at(NonzeroView line, int index) {
  const auto found = std::ranges::find(line, index, &Nonzero::index);
  return found == line.end() ? 0 : found->value;
}

}  // namespace

DualSimplex::Step DualSimplex::pivot() {
  const std::optional<int> position = choose_leaving();
  if (!position) return Step::kFeasible;
  if (!now_.perturbed) perturb_costs();
  safe_bound_current_ = false;
  const Basic& leaving = now_.basis[*position];
  const bool to_lower = leaving.value < leaving.lower;
  const double sign = to_lower ? -1 : 1;

  compute_pivot_row(sign);
  const std::span<Breakpoint> breakpoints = find_breakpoints();
  const auto [flips, chosen] = ratio_test(breakpoints, leaving.infeasibility() - kPrimalTolerance, dual_tolerance_);
  if (chosen == nullptr) return prove_infeasible(sign);
  const int entering = chosen->variable;
  const double row_pivot = chosen->pivot * now_.direction[entering];

  factor_.solve_entering(program_.matrix_column(entering), pivot_column_);
  const double pivot = value_at(pivot_column_, *position);
  const double allowed = factor_.update_count() == 0 ? kFreshPivotAgreement : kPivotAgreement;
  if (!(std::abs(pivot - sign * row_pivot) <= allowed * chosen->pivot)) return Step::kUnstable;

  const std::span<const Breakpoint> flipped(breakpoints_.data(), flips);
  const double step = update_duals(entering, row_pivot, leaving.infeasibility(), flipped);
  now_.reduced_cost[leaving.variable] = -sign * step;
  flip(flipped);
  update_weights(*position, pivot);
  exchange(*position, entering, pivot, to_lower);
  factor_.update(*position, pivot);
  ++iterations_;
  work_ += 400 + 4 * std::ssize(pivot_row_) + 8 * std::ssize(breakpoints) + 10 * std::ssize(pivot_column_);
  return Step::kPivoted;
}

// Dual steepest edge. Also leaves the chosen row of the basis inverse in `inverse_row_`.
std::optional<int> DualSimplex::choose_leaving() {
  std::vector<int>& listed = now_.infeasible;
  while (true) {
    std::optional<int> best;
    double best_score = 0;
    std::size_t window = std::min(listed.size(), kPricingWindow + 2 * pivot_column_.size());
    work_ += 4 * static_cast<Work>(window);
    while (!listed.empty() && (window > 0 || !best)) {
      if (pricing_cursor_ == 0 || pricing_cursor_ > listed.size()) pricing_cursor_ = listed.size();
      const int position = listed[--pricing_cursor_];
      if (window > 0) --window;
      Basic& basic = now_.basis[position];
      const double infeasibility = basic.infeasibility();
      if (!(infeasibility > kPrimalTolerance)) {
        basic.listed = false;
        listed[pricing_cursor_] = listed.back();
        listed.pop_back();
      } else if (!best || infeasibility * infeasibility > best_score * basic.weight) {
        best = position;
        best_score = infeasibility * infeasibility / basic.weight;
      }
    }
    if (!best) return best;

    factor_.solve_leaving(*best, inverse_row_);
    double weight = 0;
    for (const Nonzero& entry : inverse_row_) weight += entry.value * entry.value;
    const double expected = std::exchange(now_.basis[*best].weight, weight);
    if (listed.size() == 1 || !(weight > kWeightSurprise * expected)) return best;
  }
}

// By length, so that the processor can foresee where each column ends.
void DualSimplex::sort_unfixed() {
  constexpr std::size_t kLengths = 32;
  const Index<int> by_length(kLengths, [&](auto enter) {
    for (const int column : unfixed_) enter(std::min(program_.matrix_column(column).size(), kLengths - 1), column);
  });
  auto next = unfixed_.begin();
  for (std::size_t length = 0; length < kLengths; ++length) next = std::ranges::copy(by_length[length], next).out;
  work_ += 100 + 3 * std::ssize(unfixed_);
}

// With `sign`, a dual step t >= 0 subtracts t times the pivot row from the reduced costs.
void DualSimplex::compute_pivot_row(double sign) {
  const int columns = program_.column_count();
  pivot_row_.clear();
  const auto record = [&](int variable, double entry) {
    if (now_.direction[variable] != 0) append(pivot_row_, variable, entry);
  };
  Work by_rows = 0;
  for (const auto [index, value] : inverse_row_) {
    if (now_.position[columns + index] < 0) append(pivot_row_, columns + index, -sign * value);
    by_rows += 20 + 2 * std::ssize(program_.row(index).entries);
  }
  // Deep in a tree few columns can move, and a dense row of the inverse meets most entries anyway.
  if (by_columns_ < by_rows) {
    for (const auto [index, value] : inverse_row_) by_position_[index] = sign * value;
    if (!std::exchange(unfixed_sorted_, true)) sort_unfixed();
    for (const int column : unfixed_) {
      double entry = 0;
      for (const auto [row, value] : program_.matrix_column(column)) entry += by_position_[row] * value;
      if (std::abs(entry) > kNegligible) record(column, entry);
    }
    for (const Nonzero& entry : inverse_row_) by_position_[entry.index] = 0;
  } else {
    for (const auto [index, value] : inverse_row_) {
      const LinearProgram::Row& row = program_.row(index);
      const double factor = sign * value * row.scale;
      for (const auto [column, coefficient] : row.entries) {
        accumulator_.add(column, factor * static_cast<double>(coefficient));
      }
    }
    accumulator_.drain(record);
  }
  work_ += std::min(by_rows, by_columns_) + 6 * std::ssize(pivot_row_) + static_cast<Work>(accumulator_.group_count());
}

// Signs are as good as random, so every entry is written and only the count depends on them.
std::span<Breakpoint> DualSimplex::find_breakpoints() {
  if (breakpoints_.size() < pivot_row_.size()) breakpoints_.resize(pivot_row_.size());
  std::size_t count = 0;
  for (const auto [variable, entry] : pivot_row_) {
    breakpoints_[count].variable = variable;
    breakpoints_[count].pivot = entry * now_.direction[variable];
    count += breakpoints_[count].pivot >= kSmallestPivot ? 1 : 0;
  }
  const std::span<Breakpoint> found(breakpoints_.data(), count);
  for (Breakpoint& point : found) {
    const Box& box = boxes_[point.variable];
    point.step = std::max(0.0, now_.reduced_cost[point.variable] * now_.direction[point.variable]) / point.pivot;
    point.relief = point.variable < program_.column_count() ? point.pivot * (box.upper - box.lower)
                                                            : std::numeric_limits<double>::infinity();
  }
  return found;
}

DualSimplex::Step DualSimplex::prove_infeasible(double sign) {
  ray_ = inverse_row_;
  for (Nonzero& entry : ray_) entry.value *= sign;
  std::ranges::sort(ray_, {}, &Nonzero::index);
  return safe_bound_.refutes(program_, ray_) ? Step::kInfeasible : Step::kUnstable;
}

// Returns the length of the step.
double DualSimplex::update_duals(int entering, double pivot, double infeasibility,
                                 std::span<const Breakpoint> flipped) {
  const double step = std::max(0.0, now_.reduced_cost[entering] / pivot);
  for (const auto [variable, entry] : pivot_row_) now_.reduced_cost[variable] -= step * entry;
  // The tolerance may have left it with the wrong sign. Shifting its cost avoids a step backwards.
  now_.cost[entering] -= std::exchange(now_.reduced_cost[entering], 0);
  now_.objective += step * infeasibility;
  for (const Breakpoint& point : flipped) now_.objective -= (step - point.step) * point.relief;
  return step;
}

void DualSimplex::flip(std::span<const Breakpoint> flipped) {
  if (flipped.empty()) return;
  scratch_.clear();
  for (const Breakpoint& point : flipped) {
    const Box& box = boxes_[point.variable];
    float& direction = now_.direction[point.variable];
    const double change = direction * (box.upper - box.lower);
    now_.value[point.variable] = direction > 0 ? box.upper : box.lower;
    direction = -direction;
    for (const auto [row, value] : program_.matrix_column(point.variable)) append(scratch_, row, change * value);
  }
  work_ += 5 * std::ssize(scratch_);
  factor_.solve(scratch_, scratch_);
  move_basics(scratch_, 1);
}

// The recurrence of Forrest and Goldfarb.
void DualSimplex::update_weights(int position, double pivot) {
  const double pivot_weight = now_.basis[position].weight / (pivot * pivot);
  if (pivot_column_.size() > 1) {
    factor_.solve(inverse_row_, scratch_);
    for (const auto [index, value] : scratch_) by_position_[index] = value;
    const double factor = 2 / pivot;
    for (const auto [index, value] : pivot_column_) {
      double& weight = now_.basis[index].weight;
      weight = std::max(kSmallestWeight, weight + value * (value * pivot_weight - factor * by_position_[index]));
    }
    for (const Nonzero& entry : scratch_) by_position_[entry.index] = 0;
  }
  now_.basis[position].weight = std::max(kSmallestWeight, pivot_weight);
}

void DualSimplex::move_basics(NonzeroView column, double step) {
  for (const auto [position, value] : column) {
    now_.basis[position].value -= step * value;
    list_if_infeasible(position);
  }
}

void DualSimplex::exchange(int position, int entering, double pivot, bool to_lower) {
  Basic& basic = now_.basis[position];
  const double bound = to_lower ? basic.lower : basic.upper;
  const double step = (basic.value - bound) / pivot;
  move_basics(pivot_column_, step);
  now_.position[basic.variable] = -1;
  now_.value[basic.variable] = bound;
  now_.direction[basic.variable] = basic.lower == basic.upper ? 0 : to_lower ? 1 : -1;

  seat(basic, entering);
  basic.value = now_.value[entering] + step;
  now_.position[entering] = position;
  now_.direction[entering] = 0;
  list_if_infeasible(position);
}

}  // namespace clausecut
