#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "clausecut/limits.h"
#include "clausecut/literal.h"

namespace clausecut {

namespace sat {
class UnitPropagator;
}

/// The solver's partial assignment, as a Propagator sees and extends it. A literal of a variable that the solver does
/// not have makes a call throw std::invalid_argument.
class PartialAssignment {
 public:
  explicit PartialAssignment(sat::UnitPropagator& units) : units_(units) {}

  /// The true literals, oldest first.
  std::span<const Literal> trail() const;
  bool is_true(Literal literal) const;
  /// The number of decisions and assumptions in force.
  unsigned level() const;

  /// Makes `literal` true, to be explained on request. If it is false, that is a conflict.
  void imply(Literal literal);
  /// Reports a conflict: `causes` are true, and cannot all be. After a conflict these two do nothing.
  void fail(std::span<const Literal> causes);
  /// Counts the propagator's effort against the budget of the call.
  void charge(Work work);

 private:
  sat::UnitPropagator& units_;
};

/// A constraint of the user's own inside the SAT solver, which learns from it as it does from clauses.
/// What a call throws ends the solve, and leaves the solver fit only to be destroyed.
class Propagator {
 public:
  Propagator() = default;
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;
  virtual ~Propagator() = default;

  /// Called whenever clauses and rows imply nothing more, so also on each full assignment before it counts as a model.
  /// False says that it is not finished: the solver looks at its budget and then calls again.
  virtual bool propagate(PartialAssignment& assignment) = 0;
  /// For a literal that it has implied: literals that were true before then, and that force it.
  virtual Clause explain(Literal implied) = 0;
  /// Only the first `size` literals of the trail stay.
  virtual void backtrack(std::size_t /*size*/) {}
  /// The next decision, which must be open. Nothing leaves the choice to the solver.
  virtual std::optional<Literal> decide() { return std::nullopt; }
};

}  // namespace clausecut
