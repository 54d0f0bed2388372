#pragma once

#include <cstddef>
#include <vector>

#include "base/clause_list.h"
#include "clausecut/sat.h"
#include "proof/log.h"

namespace clausecut {

/// Counts true literals in unary. Clauses are added only for the counts that have been asked for.
class Totalizer {
 public:
  explicit Totalizer(ClauseView inputs);
  Totalizer(const Totalizer&) = delete;
  Totalizer& operator=(const Totalizer&) = delete;

  /// A literal that is true exactly when at least `count` inputs are, for a count from 1 to their number.
  /// The solver's proof, if it has one, defines it so.
  Literal at_least(std::size_t count, SatSolver& sat);

 private:
  struct Node {
    ClauseView inputs;
    std::size_t left;
    std::size_t right;
    /// Output i stands for "more than i".
    Clause outputs;
  };

  std::size_t build(ClauseView inputs);
  void prove(const Node& node, ClauseView clause, proof::Log& proof) const;
  void extend(Node& node, std::size_t count, SatSolver& sat);

  Clause inputs_;
  std::vector<Node> nodes_;
};

}  // namespace clausecut
