#pragma once

#include <array>
#include <memory>
#include <optional>

#include "base/random.h"
#include "engines/branch_and_cut/branch_and_cut.h"
#include "engines/primal/choices.h"
#include "search/share.h"

namespace clausecut {

/// Large neighbourhood search. A move keeps most of a solution, with propagation, and gives what is left to presolve
/// and to an exact engine for a while. A kind of neighbourhood grows when it is exhausted and else shrinks, and gets
/// its moves by how often they succeed.
class NeighbourhoodSearch : public Engine {
 public:
  /// `guide` lends its root LP, and may be null.
  NeighbourhoodSearch(const Search& search, std::uint64_t seed, const BranchAndCut* guide);

  Work run(Work budget) override;

 private:
  enum Kind : std::uint8_t {
    // These leave a number of variables to branch-and-cut, and suit rows.
    kNearLp,     ///< Frees what the LP is least sure of, or disagrees on. Before the first solution it follows the LP.
    kConnected,  ///< Frees variables that share constraints.
    kScattered,  ///< Keeps random literals of the rarer value, which tend to be the choices that were made.
    // These leave a number of Choices to core-guided search, and suit clauses. They also move to equal solutions.
    kBlockers,
    kRuns,
    kKindCount,
  };
  struct Neighbourhood {
    double size = 0;
    double moves = 0;
    Share share = {};
  };
  /// What is left of the problem in one move. Its names are the problem's variables.
  struct Move {
    CnfOpt rest;
    Assignment model;
    std::optional<Bounds> bounds = {};
    ClauseStore store = {};
    std::unique_ptr<Subproblem> presolved = {};
    std::unique_ptr<Engine> engine = {};
    Work allowance = 0;
    Work spent = 0;
    bool improved = false;
  };

  bool frees_choices() const { return kind_ >= kBlockers; }
  double suitability(Kind kind) const;
  bool prepare();
  bool begin();
  void finish();
  Clause near_lp();
  Clause connected();
  Clause scattered();
  void keep(ClauseView order, double left_free, Move& move);

  Search search_;
  const BranchAndCut* guide_;
  Random random_;
  Options options_;
  Extensions no_extensions_;
  Statistics statistics_;
  std::optional<Trail> trail_;
  Columns columns_;
  std::optional<Choices> choices_;
  /// The incumbent or a solution that is as good, if there is one, and its cost.
  Assignment current_;
  Cost cost_ = kInfiniteCost;

  std::array<Neighbourhood, kKindCount> neighbourhoods_;
  Kind kind_ = kNearLp;
  std::unique_ptr<Move> move_;
  Work work_ = 0;
};

}  // namespace clausecut
