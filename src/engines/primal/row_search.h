#pragma once

#include <optional>
#include <vector>

#include "base/random.h"
#include "model/columns.h"
#include "search/engine.h"
#include "search/search.h"

namespace clausecut {

/// Local search for problems with rows, in the manner of feasibility jump (Luteberget and Sartor 2023). It flips
/// variables to lower the weighted violation of the constraints, and at a local minimum the violated ones get dearer.
/// Once there is a solution, "cost below the incumbent" is one of them.
///
/// It keeps no scores, but weighs a sample of flips afresh, so a step takes no longer in a long row.
class RowSearch : public Engine {
 public:
  RowSearch(const Search& search, std::uint64_t seed) : search_(search), random_(seed) {}

  Work run(Work budget) override;

 private:
  struct ConstraintState {
    /// The left side less the right side.
    std::int64_t slack = 0;
    /// What a unit of violation costs, and by how much that rises.
    float penalty = 0;
    float step = 0;
  };
  struct Move {
    Variable variable = kMaxVariables;
    double score = 0;
  };

  void set_up();
  void start_from(Assignment values);
  void step();
  void sample_constraint(std::uint32_t constraint, Move& best);
  void sample_objective(Move& best);
  void consider(Variable variable, Move& best);
  void flip(Variable variable);

  Search search_;
  Random random_;
  std::optional<Columns> columns_;
  /// The literals with a weight.
  Clause terms_;
  Assignment values_;
  std::vector<ConstraintState> states_;
  std::vector<std::uint32_t> violated_;
  /// By constraint: where it stands in `violated_`.
  std::vector<std::uint32_t> places_;
  /// By variable: the step before which it may not be flipped.
  std::vector<std::int64_t> tabu_until_;
  std::int64_t steps_ = 0;
  Work step_end_ = 0;
  Cost cost_ = 0;
  Cost upper_ = kInfiniteCost;
  /// What a unit of cost weighs against the penalties, and by how much that rises.
  double price_ = 0;
  double price_step_ = 0;
  /// A model that costs `upper_`, and that Bounds has yet to see.
  std::optional<Assignment> unoffered_;
  Work work_ = 0;
};

}  // namespace clausecut
