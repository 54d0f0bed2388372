#pragma once

#include <array>
#include <optional>

#include "engines/primal/choices.h"
#include "search/engine.h"
#include "search/search.h"

namespace clausecut {

/// Large neighbourhood search on clauses. A move keeps most Choices of the current solution, and gives what is left of
/// the formula to presolve and core-guided search for a while. It goes on from any result that is no worse.
class ChoiceSearch : public Engine {
 public:
  /// The problem has no rows.
  ChoiceSearch(const Search& search, std::uint64_t seed) : search_(search), random_(seed) {}

  /// It stops only between moves.
  Work run(Work budget) override;

 private:
  /// How many choices one kind of neighbourhood frees. It grows when they are exhausted and else shrinks, by ever
  /// smaller steps.
  struct Size {
    double choices = 10;
    double moves = 0;

    void adapt(bool exhausted, std::size_t most);
  };

  bool prepare();
  void move();
  bool search_in(const CnfOpt& rest, Bounds& bounds);

  Search search_;
  Random random_;
  Columns columns_;
  std::optional<Trail> trail_;
  std::optional<Choices> choices_;
  /// The incumbent's cost when it was last taken up.
  Cost adopted_cost_ = kInfiniteCost;
  std::array<Size, 2> sizes_;
  std::size_t moves_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
