#pragma once

#include <cstddef>
#include <vector>

#include "base/clause_list.h"
#include "clausecut/sat.h"

namespace clausecut {

/// Counts true literals in unary. Clauses are added only for the counts that have been asked for.
class Totalizer {
 public:
  explicit Totalizer(ClauseView inputs);

  /// A literal that is true exactly when at least `count` inputs are, for a count from 1 to their number.
  Literal at_least(std::size_t count, SatSolver& sat);

 private:
  struct Node {
    std::size_t inputs;
    std::size_t left;
    std::size_t right;
    /// Output i stands for "more than i".
    Clause outputs;
  };

  std::size_t build(ClauseView inputs);
  void extend(Node& node, std::size_t count, SatSolver& sat);

  std::vector<Node> nodes_;
};

}  // namespace clausecut
