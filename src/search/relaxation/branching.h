#pragma once

#include <optional>
#include <vector>

#include "search/relaxation/relaxation.h"
#include "search/tree/node.h"

namespace clausecut {

/// Reliability branching (Achterberg, Koch and Martin): a variable is judged by how much its two literals have raised
/// the LP value so far, and by strong branching until that history can be trusted.
class ReliabilityBranching {
 public:
  ReliabilityBranching(const CnfOpt& problem, const StopToken& stop)
      : problem_(problem), stop_(stop), gains_(problem.weights.size()) {}

  /// Learns from the LP value of a child of a node at which it branched.
  void observe(const Node& node, double objective);
  /// The literal to search first, given the node's optimal LP. Nothing if strong branching has refuted a literal:
  /// its negation is then fixed in the node, whose LP must be solved again.
  std::optional<Literal> choose(Node& node, Relaxation& relaxation);
  /// For a node whose LP says nothing: the heaviest free variable.
  Literal heaviest(const Trail& trail) const;

 private:
  struct Mean {
    double sum = 0;
    int count = 0;
  };
  /// A branching whose children may be still to come.
  struct Parent {
    Variable variable = kMaxVariables;
    double value = 0;
    double objective = 0;
  };

  void record(Literal literal, double distance, double gain);
  double expected_gain(Literal literal, const Relaxation& relaxation) const;

  const CnfOpt& problem_;
  const StopToken& stop_;
  /// Pseudo-costs: the rise of the LP value for each unit by which a literal was raised, by literal and overall.
  std::vector<Mean> gains_;
  double total_gain_ = 0;
  double total_count_ = 0;
  /// By depth.
  std::vector<Parent> parents_;
};

}  // namespace clausecut
