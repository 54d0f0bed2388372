#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lp/linear_program.h"

namespace clausecut {

/// The bound of Neumaier and Shcherbina, in integers. For any multipliers y >= 0, every feasible x has
///   c x >= y b + (c - y A) x,
/// and the box bounds the last term. The multipliers are rounded to multiples of 2^-shift, and from there on nothing is
/// rounded: poor multipliers give a weak bound, never a wrong one.
class SafeBound {
 public:
  /// Positive, unless its row is an equation; in units of 2^-shift.
  struct Multiplier {
    int row;
    Cost value;
  };

  /// `multipliers` are by row of the scaled matrix. A negative one counts as zero, unless its row is an equation.
  void compute(const LinearProgram& program, NonzeroView multipliers);
  /// Whether `ray` proves that no point is feasible. It overwrites the results of compute().
  bool refutes(const LinearProgram& program, NonzeroView ray);

  /// Rounded up.
  Cost bound() const { return rounded_up(sum_); }
  double unrounded() const { return std::ldexp(static_cast<double>(sum_), -shift_); }
  /// The bound for points at least one unit away from the bound of `column` that its reduced cost prefers.
  Cost bound_against(int column) const {
    return rounded_up(sum_ + (prefers_lower(column) ? reduced_costs_[column] : -reduced_costs_[column]));
  }
  bool prefers_lower(int column) const { return reduced_costs_[column] >= 0; }
  /// These two are in units of 2^-shift. After refutes() they describe the ray, whatever the cutoff.
  /// Positive just if bound() >= `cutoff`, or if the bound exceeds what any point can cost.
  Cost excess_over(Cost cutoff) const { return sum_ - (std::clamp(cutoff - 1, -reach_, reach_) << shift_); }
  std::span<const Cost> reduced_costs() const { return reduced_costs_; }
  /// The sum itself: these multiples of the rows, and this one of the objective, which is 0 for a ray.
  std::span<const Multiplier> multipliers() const { return multipliers_; }
  Cost objective_multiplier() const { return reach_ == 0 ? 0 : Cost{1} << shift_; }

  Work work() const { return work_; }

 private:
  void round(const LinearProgram& program, NonzeroView multipliers);
  void sum_up(const LinearProgram& program);
  Cost rounded_up(Cost scaled) const { return -(-scaled >> shift_); }

  int shift_ = 0;
  /// Ignoring signs, more than any point costs.
  Cost reach_ = 0;
  std::vector<Multiplier> multipliers_;
  std::vector<Cost> reduced_costs_;
  Cost sum_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
