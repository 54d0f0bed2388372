#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "clausecut/inequality.h"
#include "clausecut/limits.h"
#include "clausecut/literal.h"
#include "clausecut/sat.h"

namespace clausecut {

/// A solution of the LP relaxation: one value in [0, 1] for each variable.
using Point = std::span<const double>;

/// A value this close to 0 or 1 counts as integral.
inline constexpr double kIntegralityTolerance = 1e-6;
/// A point violates an inequality if it misses the right-hand side by more than this.
inline constexpr double kViolationTolerance = 1e-4;

inline double value_at(Point point, Literal literal) {
  return literal.positive() ? point[literal.variable()] : 1 - point[literal.variable()];
}

bool violates(Point point, std::span<const Literal> clause);
bool violates(Point point, const Inequality& inequality);
/// The literals whose value is 1.
Clause integral_literals(Point point);

/// A SAT solver that holds the hard clauses, and what it has learned so far. Each model that it finds is offered as an
/// incumbent. A literal of a variable that the problem does not have makes a call throw std::invalid_argument.
class Oracle {
 public:
  using ClauseVisitor = std::function<void(std::span<const Literal> clause)>;

  Oracle() = default;
  Oracle(const Oracle&) = delete;
  Oracle& operator=(const Oracle&) = delete;
  virtual ~Oracle() = default;

  /// These four are as in SatSolver. kUnknown also says that the solve, or the time for cuts, is over.
  virtual SatResult solve(std::span<const Literal> assumptions, SatBudget budget = {}) = 0;
  virtual const Assignment& model() const = 0;
  virtual const Clause& failed_assumptions() const = 0;
  virtual std::optional<std::span<const Literal>> propagate(std::span<const Literal> assumptions) = 0;

  /// A part of `implied` that the hard clauses still imply, and from which no further literal can be dropped (unless
  /// time ran out). That they imply `implied` itself is taken on trust.
  virtual Clause strengthen(std::span<const Literal> implied) = 0;

  /// The known clauses: those learned and those that forbid failed assumptions. They come shortest first, and oldest
  /// first within a length. `visit` may use the oracle.
  virtual void for_each_learned(const ClauseVisitor& visit) = 0;
  /// Those of them that `point` violates, in the same order.
  virtual std::vector<Clause> violated_learned(Point point) = 0;
};

/// A row of the LP, and what the LP's value would gain for each unit of its right-hand side.
struct PricedRow {
  Inequality row;
  double dual = 0;
};

/// The problem that is being searched, and where the search stands. Costs are in the unit of Solution::cost, and are
/// always minimised. Each call works out its answer, so a separator pays only for what it reads.
class SearchState {
 public:
  SearchState() = default;
  SearchState(const SearchState&) = delete;
  SearchState& operator=(const SearchState&) = delete;
  virtual ~SearchState() = default;

  virtual std::vector<Clause> clauses() const = 0;
  virtual std::vector<Inequality> rows() const = 0;
  /// The objective is constant() plus these, by variable, for the true ones.
  virtual std::vector<double> costs() const = 0;
  virtual double constant() const = 0;

  /// The LP's value at the point.
  virtual double bound() const = 0;
  /// The clauses, rows and cuts whose dual is not 0.
  virtual std::vector<PricedRow> duals() const = 0;
  /// By variable: its cost, less what those duals pay for it.
  virtual std::vector<double> reduced_costs() const = 0;
  virtual std::optional<Assignment> incumbent() const = 0;
  /// 0 at the root.
  virtual int depth() const = 0;
};

/// What a separator sees. It lasts for one call.
struct SeparationContext {
  Point point;
  /// The search numbers its variables densely from 0. By variable: its DIMACS number in the input.
  std::span<const int> names;
  Oracle& oracle;
  /// A separator that can take long should ask this now and then.
  const StopToken& stop;
  const SearchState& state;
};

class Separator {
 public:
  Separator() = default;
  Separator(const Separator&) = delete;
  Separator& operator=(const Separator&) = delete;
  virtual ~Separator() = default;

  /// For statistics, traces and error messages.
  virtual std::string name() const = 0;
  /// Inequalities that every model of the hard clauses satisfies. Those that the point does not violate are dropped.
  /// An invalid one can make the answer wrong: Options::check_cuts finds it.
  virtual std::vector<Inequality> separate(const SeparationContext& context) = 0;
};

/// Chooses a built-in separator, for Extensions::separators: "lcca", "icca", "implied", "short-clauses", "cliques",
/// "covers", "mir", "zero-half", "gomory" or "parity". Each search makes its own from this, so only a solver can call
/// it. Throws std::invalid_argument for any other name.
std::shared_ptr<Separator> built_in_separator(std::string_view name);

/// Finds implied clauses of one and two literals by probing, even where no variable is integral. Unlike the built-in
/// "short-clauses", a separator of your own can call it.
std::shared_ptr<Separator> make_short_clause_separator();

}  // namespace clausecut
