#pragma once

#include <array>
#include <memory>
#include <optional>

#include "base/random.h"
#include "engines/branch_and_cut/branch_and_cut.h"
#include "model/columns.h"
#include "search/tree/trail.h"

namespace clausecut {

/// Large neighbourhood search. It fixes variables as the incumbent has them, with propagation, until few are left, and
/// gives those to branch-and-cut for a while. A kind of neighbourhood grows when it is exhausted, and else shrinks.
class NeighbourhoodSearch : public Engine {
 public:
  /// `guide` lends its root LP, and may be null.
  NeighbourhoodSearch(const Search& search, std::uint64_t seed, const BranchAndCut* guide);

  Work run(Work budget) override;

 private:
  enum Kind : std::uint8_t {
    kNearLp,     ///< Frees what the LP is least sure of, or disagrees on. Before the first solution it follows the LP.
    kConnected,  ///< Frees variables that share constraints.
    kScattered,  ///< Keeps random literals of the rarer value, which tend to be the choices that were made.
    kKindCount,
  };

  bool begin();
  void finish();
  Clause near_lp(const std::optional<Assignment>& incumbent);
  Clause connected(const Assignment& incumbent);
  Clause scattered(const Assignment& incumbent);
  Clause fix_in_order(ClauseView order);

  Search search_;
  const BranchAndCut* guide_;
  Random random_;
  Options options_;
  Extensions no_extensions_;
  Statistics statistics_;
  std::optional<Trail> trail_;
  Columns columns_;

  std::size_t turn_ = 0;
  Kind kind_ = kNearLp;
  /// How many variables each kind leaves free.
  std::array<double, kKindCount> sizes_{};
  std::unique_ptr<Subproblem> subproblem_;
  std::optional<BranchAndCut> engine_;
  Work first_allowance_ = 0;
  Work allowance_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
