#include "lp/safe_bound.h"

#include <algorithm>

namespace clausecut {
namespace {

/// The shift keeps the sum of all magnitudes below 2^118. Rounding to the nearest integer at most doubles a multiplier,
/// so no sum reaches 2^121.
constexpr int kSafeBits = 117;

}  // namespace

void SafeBound::compute(const LinearProgram& program, NonzeroView multipliers) {
  round(program, multipliers);
  reach_ = 2 * static_cast<Cost>(1 + program.cost_magnitude());
  reduced_costs_.resize(program.column_count());
  for (int column = 0; column < program.column_count(); ++column) {
    reduced_costs_[column] = program.column(column).cost << shift_;
  }
  sum_up(program);
}

bool SafeBound::refutes(const LinearProgram& program, NonzeroView ray) {
  round(program, ray);
  reach_ = 0;
  reduced_costs_.assign(program.column_count(), 0);
  sum_up(program);
  return sum_ > 0;
}

void SafeBound::round(const LinearProgram& program, NonzeroView multipliers) {
  double magnitude = 1 + program.cost_magnitude();
  for (const auto [row, value] : multipliers) {
    if (value > 0 || program.row(row).equation)
      magnitude += std::abs(value) * program.row(row).scale * program.row(row).magnitude;
  }
  multipliers_.clear();
  shift_ = 0;
  if (!(magnitude < std::ldexp(1, kSafeBits))) return;  // Wild multipliers: zeros are as valid.
  shift_ = kSafeBits - std::ilogb(magnitude);
  const double unit = std::ldexp(1, shift_);
  for (const auto [row, value] : multipliers) {
    // An empty row with a right-hand side of zero adds nothing to the magnitude, so nothing limits its multiplier.
    if (program.row(row).magnitude == 0) continue;
    const double scaled = value * program.row(row).scale * unit;
    if (scaled >= 0.5 || (scaled <= -0.5 && program.row(row).equation))
      multipliers_.push_back({row, static_cast<Cost>(std::round(scaled))});
  }
}

void SafeBound::sum_up(const LinearProgram& program) {
  Cost sum = 0;
  for (const Multiplier& multiplier : multipliers_) {
    const LinearProgram::Row& row = program.row(multiplier.row);
    const Cost value = multiplier.value;
    sum += value * row.at_least;
    for (const LpEntry& entry : row.entries) reduced_costs_[entry.column] -= value * entry.coefficient;
    work_ += 30 + 3 * std::ssize(row.entries);
  }
  for (int index = 0; index < program.column_count(); ++index) {
    const LpColumn& column = program.column(index);
    sum += reduced_costs_[index] * (prefers_lower(index) ? column.lower : column.upper);
  }
  sum_ = sum;
  work_ += 6 * Work{program.column_count()};
}

}  // namespace clausecut
