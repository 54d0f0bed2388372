#pragma once

#include <memory>

#include "presolve/presolve.h"
#include "search/search.h"

namespace clausecut {

/// The presolved form of a search's problem under further units, with bounds and a store of its own. Its solutions
/// and bounds go to that search as they are found.
class Subproblem {
 public:
  /// If anything beats the incumbent, an optimum must have the `units`. Null if it was stopped. What `outer` refers to
  /// must outlive the result.
  static std::unique_ptr<Subproblem> make(const Search& outer, ClauseView units);

  /// The user's observer sees just those of its cuts that the outer problem implies, and none if it has `units`.
  Subproblem(const Search& outer, Presolved presolved, bool units);

  const Search& search() const { return search_; }
  const Reconstruction& reconstruction() const { return presolved_.reconstruction; }
  /// What presolving it took.
  Work work() const { return presolved_.work; }

  /// Takes over the outer search's upper bound and the clauses that are new in its store.
  void catch_up();
  /// What a row of the outer problem says here, if anything. Under a proof, `holder` has that row.
  std::optional<Inequality> carry(const Inequality& row, proof::Log* holder) const;
  /// Gives the outer store the Clause Cuts found here. Only for a subproblem without units.
  void hand_back_implied();

 private:
  Search outer_;
  Presolved presolved_;
  Extensions extensions_;
  Bounds bounds_;
  ClauseStore store_;
  std::size_t cursor_ = 0;
  Search search_;
};

}  // namespace clausecut
