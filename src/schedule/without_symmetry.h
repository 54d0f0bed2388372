#pragma once

#include <vector>
#include "presolve/symmetry.h"
#include "search/engine.h"
#include "search/search.h"

namespace clausecut {

/// Looks for symmetries once, and has all workers start afresh if they move much of the problem.
class SymmetryFinder final : public Engine {
 public:
  explicit SymmetryFinder(const Search& search) : search_(search) {}

  Work run(Work budget) override;

 private:
  Search search_;
};

/// Runs `run` on the problem with clauses that break these symmetries, and on an image of the incumbent that they
/// allow. The clauses are not implied, so nothing but solutions and bounds comes back.
void run_without_symmetry(const Search& search, const std::vector<Symmetry>& generators, const Optimizer& run);

}  // namespace clausecut
