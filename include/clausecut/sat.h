#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>

#include "clausecut/inequality.h"
#include "clausecut/limits.h"
#include "clausecut/literal.h"
#include "clausecut/propagator.h"

namespace clausecut {

namespace sat {
class Cdcl;
}

enum class SatResult { kUnknown, kSatisfiable, kUnsatisfiable };

/// What one call may spend before it answers kUnknown.
struct SatBudget {
  std::int64_t conflicts = std::numeric_limits<std::int64_t>::max();
  Work work = kUnlimitedWork;
};

/// Totals over the life of a solver.
struct SatStatistics {
  std::int64_t calls = 0;
  std::int64_t conflicts = 0;
  std::int64_t decisions = 0;
  std::int64_t propagations = 0;
  Work work = 0;
};

/// An incremental CDCL solver. Everything it learns is implied by the constraints that were added, whatever was
/// assumed. A literal creates its variable, and all smaller ones, on first use.
class SatSolver {
 public:
  /// Gets each learned clause with its glue. The span lasts for the call only, and the call must not use the solver.
  using LearnedListener = std::function<void(std::span<const Literal> clause, int glue)>;
  /// Gets each model as it is found. The call must not use the solver.
  using ModelListener = std::function<void(const Assignment& model)>;

  explicit SatSolver(Variable variables = 0, std::uint64_t seed = 0);
  SatSolver(SatSolver&& other) noexcept;
  SatSolver& operator=(SatSolver&& other) noexcept;
  ~SatSolver();

  Variable add_variable();
  Variable variable_count() const;
  void add_clause(std::span<const Literal> clause);
  /// A linear constraint, which is propagated as it is. Variables may repeat. Ignoring signs, the sum of the
  /// coefficients must be below 2^63.
  void add_row(const Inequality& row);
  /// Takes part in every solve() from now on, and must outlive those. What was learned from an earlier one stays.
  /// Null: none.
  void set_propagator(Propagator* propagator);

  SatResult solve(std::span<const Literal> assumptions = {}, SatBudget budget = {});
  /// After kSatisfiable, and until the next such answer.
  const Assignment& model() const;
  /// After kUnsatisfiable: assumptions that cannot all hold. Empty if the clauses have no model at all.
  const Clause& failed_assumptions() const;

  /// The literals that unit propagation makes true under `assumptions`, those included and fixed ones left out;
  /// nothing if it meets a conflict. The span lasts until the solver is next used.
  std::optional<std::span<const Literal>> propagate(std::span<const Literal> assumptions);
  /// Propagates the assumptions in turn, passing over each that fails, and gives `visit` the assumptions behind each
  /// failure. One pass thus finds many cores. It ends early after `budget`; `visit` must not use the solver.
  void propagate_past_failures(std::span<const Literal> assumptions, Work budget,
                               const std::function<void(const Clause& core)>& visit);
  /// Whether the solver knows that `literal` holds in every model.
  bool is_fixed(Literal literal) const;

  /// Try `literal` first the next time its variable is decided.
  void set_phase(Literal literal);
  /// Sets the phases by local search under `assumptions`. If that meets a model, the next solve under them finds it
  /// without a conflict. The stop token does not interrupt it.
  void walk(std::span<const Literal> assumptions, Work budget);
  /// Every unit, binary and longer clause that is learned from now on goes to `listener`. Empty: to nobody.
  void on_learned(LearnedListener listener);
  void on_model(ModelListener listener);
  /// `stop` must outlive the calls it governs. Null: never stop.
  void set_stop(const StopToken* stop);

  SatStatistics statistics() const;

 private:
  friend class sat::Cdcl;
  std::unique_ptr<sat::Cdcl> cdcl_;
};

}  // namespace clausecut
