#include "engines/integers/integer_cuts.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "cuts/clique_separator.h"
#include "cuts/cover_separator.h"
#include "cuts/mir_function.h"
#include "cuts/row_combinations.h"
#include "engines/integers/path_cuts.h"
#include "lp/dual_simplex.h"

namespace clausecut {
namespace {

/// The largest coefficient of a cut: depth against the stability of the simplex.
constexpr Cost kLargestIntegerCutCoefficient = 1 << 24;
/// A coefficient this many times smaller than the largest is not worth its entry.
constexpr Cost kNegligiblePart = 1'000'000;

/// An inequality over the columns, in 128 bits.
class ColumnSum {
 public:
  void reset(std::size_t columns) {
    for (const int column : support_) is_listed_[column] = false;
    support_.clear();
    coefficients_.resize(columns);
    is_listed_.resize(columns);
    at_least = 0;
  }
  void add(int column, Cost coefficient) {
    if (!is_listed_[column]) {
      is_listed_[column] = true;
      coefficients_[support_.emplace_back(column)] = 0;
    }
    coefficients_[column] += coefficient;
  }
  void add(const LinearProgram::Row& row, Cost factor) {
    for (const auto [column, coefficient] : row.entries) add(column, factor * coefficient);
    at_least += factor * row.at_least;
  }
  std::size_t size() const { return support_.size(); }

  /// Has each column stand for its distance from the bound that is nearer to the point, which is never negative.
  void measure_from_bounds(std::span<const LpColumn> bounds, Point point) {
    for (const int column : support_) {
      at_least -= coefficients_[column] * base(bounds[column], point[column]);
      if (is_turned(bounds[column], point[column])) coefficients_[column] = -coefficients_[column];
    }
  }
  void measure_from_zero(std::span<const LpColumn> bounds, Point point) {
    for (const int column : support_) {
      if (is_turned(bounds[column], point[column])) coefficients_[column] = -coefficients_[column];
      at_least += coefficients_[column] * base(bounds[column], point[column]);
    }
  }
  template <typename Function>
  void apply(const Function& function) {
    for (const int column : support_) coefficients_[column] = function(coefficients_[column]);
    at_least = function(at_least);
  }

  /// A cut that follows from it, with numbers that suit floating point.
  Inequality tamed(std::span<const LpColumn> bounds, Point point) {
    measure_from_bounds(bounds, point);
    Cost largest = 0;
    for (const int column : support_) {
      if (bounds[column].lower == bounds[column].upper) coefficients_[column] = 0;
      largest = std::max({largest, coefficients_[column], -coefficients_[column]});
    }
    for (const int column : support_) {
      Cost& coefficient = coefficients_[column];
      if (std::max(coefficient, -coefficient) > largest / kNegligiblePart) continue;
      const Cost loss = coefficient * (bounds[column].upper - bounds[column].lower);
      if (coefficient > 0 && loss > largest / 1000) continue;
      at_least -= std::max<Cost>(loss, 0);
      coefficient = 0;
    }
    const Cost divisor = largest / kLargestIntegerCutCoefficient + 1;
    apply([&](Cost number) { return -RowSum::floor_quotient(-number, divisor); });
    measure_from_zero(bounds, point);
    if (at_least != static_cast<std::int64_t>(at_least)) return {};
    Inequality cut{{}, static_cast<std::int64_t>(at_least)};
    for (const int column : support_) {
      if (coefficients_[column] != 0)
        cut.terms.push_back({static_cast<std::int64_t>(coefficients_[column]), Literal(column, true)});
    }
    return cut;
  }

  Cost at_least = 0;

 private:
  static bool is_turned(const LpColumn& column, double value) { return 2 * value > 0.0 + column.lower + column.upper; }
  static int base(const LpColumn& column, double value) {
    return is_turned(column, value) ? column.upper : column.lower;
  }

  std::vector<Cost> coefficients_;
  std::vector<int> support_;
  std::vector<bool> is_listed_;
};

/// Rounds sums of the LP's rows: those of the tableau, or those of RowAggregator.
class IntegerRounding final : public UnprovedSeparator {
 public:
  IntegerRounding(const BoundTrail& bounds, DualSimplex& simplex, bool tableau)
      : bounds_(bounds), simplex_(simplex), tableau_(tableau) {}

  std::string name() const override { return tableau_ ? "gomory" : "mir"; }

  std::vector<Inequality> find(Point point, Work budget) override {
    std::vector<Inequality> cuts;
    const Work end = work() + budget;
    spend(2 * std::ssize(point));
    if (tableau_) {
      for (const int column : most_fractional(point)) {
        if (work() < end) round(simplex_.tableau_multipliers(column), point, cuts);
      }
      return cuts;
    }
    const int rows = simplex_.program().row_count();
    RowAggregator aggregator(simplex_.program(), bounds_.root(), point);
    for (int tried = 0; tried < rows && work() + aggregator.work() < end; ++tried) {
      cursor_ = (cursor_ + 1) % rows;
      if (!aggregator.is_tight(cursor_)) continue;
      round(aggregator.from(cursor_, 1), point, cuts);
      if (simplex_.program().row(cursor_).equation) round(aggregator.from(cursor_, -1), point, cuts);
    }
    spend(aggregator.work());
    return cuts;
  }

 private:
  // Each row is an equation with a whole slack s >= 0. So the sum has the term -multiplier * s, which is rounded like
  // the others and then replaced by its row again.
  void round(const Nonzeros& multipliers, Point point, std::vector<Inequality>& cuts) {
    const LinearProgram& program = simplex_.program();
    const std::optional<int> shift = shift_for(program, multipliers);
    if (!shift) return;
    const auto whole = [bits = *shift](double value) { return static_cast<Cost>(std::ldexp(value, bits)); };
    sum_.reset(point.size());
    for (const auto [row, value] : multipliers) {
      sum_.add(program.row(row), whole(value));
      spend(200 + 16 * std::ssize(program.row(row).entries));
    }
    sum_.measure_from_bounds(bounds_.root(), point);
    const MirFunction<Cost> function(sum_.at_least, Cost{1} << *shift);
    if (!function.is_useful()) return;
    sum_.apply(function);
    sum_.measure_from_zero(bounds_.root(), point);
    for (const auto [row, value] : multipliers) {
      if (!program.row(row).equation) sum_.add(program.row(row), function(-whole(value)));
    }
    spend(120 * static_cast<Work>(sum_.size()));
    cuts.push_back(sum_.tamed(bounds_.root(), point));
  }

  const BoundTrail& bounds_;
  DualSimplex& simplex_;
  bool tableau_;
  int cursor_ = 0;
  ColumnSum sum_;
};

/// Clause Cuts that speak of bounds. In a learned clause, "x is at least k" counts as the part of the way that x has
/// come from its lower bound to k, which is 1 or more wherever the literal holds.
class BoundClauseSeparator final : public UnprovedSeparator {
 public:
  BoundClauseSeparator(const BoundTrail& bounds, sat::Cdcl& solver) : bounds_(bounds), solver_(solver) {}

  std::string name() const override { return "lcca"; }

  std::vector<Inequality> find(Point point, Work budget) override {
    constexpr double kLeastViolation = 0.1;
    std::vector<Inequality> cuts;
    const sat::Arena& arena = solver_.arena();
    const Work end = work() + budget;
    for (sat::ClauseRef ref = 0; ref != arena.end() && work() < end; ref = arena.next(ref)) {
      const sat::StoredClause& clause = arena[ref];
      double missing = clause.learned != 0 ? 1 : 0;
      for (const Literal* literal = clause.begin(); literal != clause.end() && missing >= kLeastViolation; ++literal) {
        const auto [view, value] = bounds_.bound_of(*literal);
        const double come = (view.positive() ? point[view.variable()] : -point[view.variable()]) - least(view);
        missing = value > least(view) ? missing - come / (value - least(view)) : 0;
        spend(10);
      }
      spend(10);
      if (missing >= kLeastViolation) cuts.push_back(cut_of(clause, point));
    }
    return cuts;
  }

 private:
  int least(View view) const {
    const LpColumn& column = bounds_.root()[view.variable()];
    return view.positive() ? column.lower : -column.upper;
  }

  Inequality cut_of(const sat::StoredClause& clause, Point point) {
    constexpr Cost kOne = Cost{1} << 60;
    sum_.reset(point.size());
    sum_.at_least = kOne;
    for (const Literal literal : clause) {
      const auto [view, value] = bounds_.bound_of(literal);
      const Cost coefficient = (kOne - 1) / (value - least(view)) + 1;
      sum_.add(static_cast<int>(view.variable()), view.positive() ? coefficient : -coefficient);
      sum_.at_least += coefficient * least(view);
    }
    spend(120 * static_cast<Work>(sum_.size()));
    return sum_.tamed(bounds_.root(), point);
  }

  const BoundTrail& bounds_;
  sat::Cdcl& solver_;
  ColumnSum sum_;
};

}  // namespace

std::vector<std::shared_ptr<MeteredSeparator>> integer_separators(const IntegerForm& form, const BoundTrail& bounds,
                                                                  DualSimplex& simplex, sat::Cdcl& solver) {
  return {std::make_shared<CliqueSeparator>(form.booleans),
          std::make_shared<CoverSeparator>(form.booleans.rows),
          std::make_shared<PathSeparator>(form),
          std::make_shared<IntegerRounding>(bounds, simplex, false),
          std::make_shared<BoundClauseSeparator>(bounds, solver),
          std::make_shared<IntegerRounding>(bounds, simplex, true)};
}

}  // namespace clausecut
