#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "base/random.h"
#include "clausecut/simplex.h"
#include "lp/factor.h"
#include "lp/linear_program.h"
#include "lp/ratio_test.h"
#include "lp/safe_bound.h"

namespace clausecut {

/// The bounded dual simplex method. Simplex documents the operations; this class trusts its arguments.
///
/// Every variable is boxed, so any basis is dual feasible once each nonbasic variable sits at the bound that its
/// reduced cost prefers: there is no first phase, and no change of the LP or repair of the basis needs special care.
/// dual_simplex.cpp holds the changes and the main loop, basis.cpp what is recomputed from the basis, pivot.cpp one
/// iteration.
class DualSimplex {
 public:
  struct Probe {
    double gain = 0;
    bool refuted = false;
  };

  explicit DualSimplex(std::span<const LpColumn> columns);

  const LinearProgram& program() const { return program_; }
  void add_row(std::span<const LpEntry> entries, Cost at_least, bool equation = false);
  void remove_rows(std::span<const int> rows);
  void set_bounds(int column, int lower, int upper);
  /// These columns are fixed and will stay so, which lets the rows forget them.
  void freeze(std::span<const int> columns);

  /// The next solve starts with these columns basic, and with the slacks of all but the `tight` rows. It repairs a set
  /// that is no basis.
  void set_basis(std::span<const int> columns, std::span<const int> tight);
  std::vector<int> basic_columns() const;

  LpStatus solve(const LpLimits& limits);
  /// After kOptimal: gives a basic column these bounds, pivots a few times, and restores everything.
  Probe probe(int column, int lower, int upper, Cost cutoff, int iterations);

  std::span<const double> point() const { return std::span(now_.value).first(program_.column_count()); }
  double objective() const;
  double dual(int row) const;
  /// Whether the row's slack is basic, so that the row could go.
  bool is_slack(int row) const { return now_.position[program_.column_count() + row] >= 0; }
  Cost lower_bound() { return infeasible_ ? kInfiniteCost : safe_bound().bound(); }
  /// From the present duals and bounds.
  const SafeBound& safe_bound();
  /// The same, or the Farkas ray's sum after kInfeasible.
  const SafeBound& certificate() { return infeasible_ ? safe_bound_ : safe_bound(); }
  /// The sum behind the last bound or certificate, or behind the probe that has just refuted a value.
  const SafeBound& last_sum() const { return safe_bound_; }
  /// After kOptimal, by row: the multipliers that leave `column` as the only basic one. Empty if it is not basic.
  Nonzeros tableau_multipliers(int column);

  std::int64_t iterations() const { return iterations_; }
  Work work() const { return kWorkPerStep * (work_ + factor_.work() + safe_bound_.work()); }

 private:
  static constexpr double kPrimalTolerance = 1e-7;
  /// The parts count their effort in steps of about one entry of a sparse vector.
  static constexpr Work kWorkPerStep = 2;

  struct Basic {
    int variable = 0;
    /// Whether its position is in Iterate::infeasible.
    bool listed = false;
    double value = 0;
    double lower = 0;
    double upper = 0;
    /// Dual steepest edge: the squared norm of its row of the basis inverse.
    double weight = 1;

    double infeasibility() const { return std::max(lower - value, value - upper); }
  };

  /// All that a pivot changes, apart from the factors.
  struct Iterate {
    /// By position in the basis.
    std::vector<Basic> basis;
    /// The positions that may be out of bounds.
    std::vector<int> infeasible;
    /// The rest is by variable. -1 for a nonbasic one.
    std::vector<int> position;
    /// Perturbed and shifted.
    std::vector<double> cost;
    /// Pivots do not update those of fixed columns, but do those of fixed slacks.
    std::vector<double> reduced_cost;
    /// Those of basic variables are copied here when a solve ends.
    std::vector<double> value;
    /// The way in which it can move: 1 at its lower bound, -1 at its upper bound, 0 if it is basic or fixed.
    std::vector<float> direction;
    /// A running estimate of the dual objective, which tells when an exact bound is worth computing.
    double objective = 0;
    /// Whether the costs are the true ones, and all reduced costs up to date.
    bool true_duals = false;
    bool perturbed = false;
  };

  /// What the LP says of a variable, in floating point. The upper bound of an inequality's slack lies beyond the reach
  /// of its row.
  struct Box {
    double lower;
    double upper;
    double cost;
    /// The size of its cost's perturbation.
    double noise;
  };

  enum class Step { kPivoted, kFeasible, kInfeasible, kUnstable };

  // dual_simplex.cpp
  void append_variable(double lower, double upper, double cost);
  void forget_solution();
  LpStatus iterate(const LpLimits& limits);
  bool reaches(Cost cutoff);

  // basis.cpp
  void seat(Basic& basic, int variable) const;
  bool refresh(const StopToken* stop);
  bool factorize(const StopToken* stop);
  void repair_basis();
  void extend_factors();
  void restore_costs();
  void perturb_costs();
  void compute_duals();
  void place_nonbasics();
  void compute_primals();

  // pivot.cpp
  Step pivot();
  std::optional<int> choose_leaving();
  void sort_unfixed();
  void compute_pivot_row(double sign);
  std::span<Breakpoint> find_breakpoints();
  Step prove_infeasible(double sign);
  double update_duals(int entering, double pivot, double infeasibility, std::span<const Breakpoint> flipped);
  void flip(std::span<const Breakpoint> flipped);
  void update_weights(int position, double pivot);
  void move_basics(NonzeroView column, double step);
  void exchange(int position, int entering, double pivot, bool to_lower);
  void list_if_infeasible(int position) {
    Basic& basic = now_.basis[position];
    // One test, which is mostly true, in place of two that are as good as random.
    if (basic.infeasibility() * static_cast<double>(!basic.listed) <= kPrimalTolerance) return;
    basic.listed = true;
    now_.infeasible.push_back(position);
  }

  LinearProgram program_;
  std::vector<Box> boxes_;
  Iterate now_;
  Iterate saved_;
  Factor factor_;
  SafeBound safe_bound_;
  Random random_{0};
  double dual_tolerance_;
  /// The least perturbation of a cost.
  double base_noise_;

  bool factored_ = false;
  /// Whether `now_` belongs to the LP as it stands, so that pivoting can go on.
  bool started_ = false;
  bool infeasible_ = false;
  bool safe_bound_current_ = false;
  /// Since the LP last changed: the part of the noise that is still applied, and the numerical failures.
  double noise_share_ = 1;
  int failures_ = 0;
  std::int64_t first_iteration_ = 0;

  /// The columns that were not fixed at the last refresh, and the effort of computing a pivot row from
  /// those.
  std::vector<int> unfixed_;
  bool unfixed_sorted_ = false;
  Work by_columns_ = 0;
  /// The leaving variable's row of the basis inverse, and that row times the movable nonbasic columns.
  Nonzeros inverse_row_;
  Nonzeros pivot_row_;
  Nonzeros pivot_column_;
  std::vector<Breakpoint> breakpoints_;
  Nonzeros ray_;
  Nonzeros scratch_;
  /// All zero between uses.
  ScatterVector accumulator_;
  std::vector<double> by_position_;
  std::size_t pricing_cursor_ = 0;

  std::int64_t iterations_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
