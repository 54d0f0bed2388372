#pragma once

#include <cstddef>

#include "clausecut/sat.h"
#include "sat/cdcl.h"
#include "search/search.h"

namespace clausecut {

/// A SAT solver on the problem's clauses that takes part in a search: it offers every model, and trades short clauses
/// through the store. It knows whether what it derives still follows from the hard clauses alone.
class LinkedSat {
 public:
  /// Under a proof, a finder of solutions logs nothing, and so stores nothing either.
  enum class Role { kProver, kFinder };

  LinkedSat(const Search& search, std::uint64_t seed, Role role = Role::kProver);
  LinkedSat(const LinkedSat&) = delete;
  LinkedSat& operator=(const LinkedSat&) = delete;

  /// Gives the solver the problem's clauses, or as many as `budget` allows. True once it has them all.
  bool load(Work budget);
  /// Returns what others have stored since the last call, and adds the short clauses among it.
  std::vector<DerivedClause> import();

  /// Adds a clause that the proof, if there is one, finds by propagation. So must it those of the next two.
  void add_clause(ClauseView clause);
  /// Adds a literal that holds in every solution better than the incumbent.
  void harden(Literal literal);
  /// Counts and keeps a clause that the solver has proved. True if it is stored too, as it has no auxiliary variable.
  bool add_core(ClauseView clause);
  /// From now on the solver may learn what holds only in solutions better than the incumbent.
  void rest_on_incumbent() { validity_ = Validity::kImproving; }
  /// Adds clauses that may rule out solutions, but keep one of every cost. Nothing is stored from then on.
  void add_dominance(const ClauseList& clauses);
  Validity validity() const { return validity_; }

  /// Clauses added here directly must be implied by those that it has, or define new variables.
  SatSolver& solver() { return solver_; }
  /// The solver's. Null without a proof.
  proof::Log* proof() { return sat::Cdcl::inside(solver_).proof(); }
  Work work() const { return work_ + solver_.statistics().work; }
  /// Counts its user's work with its own.
  void charge(Work work) { work_ += work; }

 private:
  bool publish(ClauseView clause);

  Search search_;
  SatSolver solver_;
  Validity validity_ = Validity::kImplied;
  bool silent_;
  std::size_t loaded_ = 0;
  std::size_t cursor_ = 0;
  std::int64_t conflicts_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
