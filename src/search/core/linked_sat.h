#pragma once

#include <cstddef>

#include "clausecut/sat.h"
#include "search/search.h"

namespace clausecut {

/// A SAT solver on the problem's clauses that takes part in a search: it offers every model, and trades short clauses
/// through the store. It knows whether what it derives still follows from the hard clauses alone.
class LinkedSat {
 public:
  LinkedSat(const Search& search, std::uint64_t seed);
  LinkedSat(const LinkedSat&) = delete;
  LinkedSat& operator=(const LinkedSat&) = delete;

  /// Gives the solver the problem's clauses, or as many as `budget` allows. True once it has them all.
  bool load(Work budget);
  /// Returns what others have stored since the last call, and adds the short clauses among it.
  std::vector<DerivedClause> import();

  /// Adds a literal that holds in every solution better than the incumbent.
  void harden(Literal literal);
  /// Counts and keeps a clause that the solver has proved. True if it is stored too, as it has no auxiliary variable.
  bool add_core(ClauseView clause);
  Validity validity() const { return validity_; }

  /// Clauses added here directly must be implied by those that it has, or define new variables.
  SatSolver& solver() { return solver_; }
  Work work() const { return work_ + solver_.statistics().work; }
  /// Counts its user's work with its own.
  void charge(Work work) { work_ += work; }

 private:
  bool publish(ClauseView clause);

  Search search_;
  SatSolver solver_;
  Validity validity_ = Validity::kImplied;
  std::size_t loaded_ = 0;
  std::size_t cursor_ = 0;
  std::int64_t conflicts_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
