#pragma once

#include <cstddef>
#include <optional>

#include "clausecut/sat.h"
#include "search/search.h"

namespace clausecut {

/// Core-guided search on a SAT solver that lives from one objective to the next, with its cores and learned clauses.
/// The constraints may grow in between.
class LastingCores {
 public:
  /// Spends about `budget` on closing the bounds. After failing to, it sits out ever more calls.
  void run(const Search& search, Work budget);

 private:
  bool load(const CnfOpt& problem, std::uint64_t seed, const StopToken& stop);

  std::optional<SatSolver> sat_;
  /// What the solver has of the problem.
  Variable variables_ = 0;
  std::size_t clauses_ = 0;
  std::size_t rows_ = 0;
  /// Over the problem's variables. They outlast the solver.
  ClauseList cores_;
  /// It runs in one of `period_` calls.
  std::size_t period_ = 0;
  std::size_t turns_ = 0;
};

}  // namespace clausecut
