#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "proof/log.h"

namespace clausecut::proof {

/// The proof of a tree search that learns nothing, in whatever order it visits its nodes. At each open node,
/// propagation from its decisions finds all that the search knows there. Closing the root refutes the goal.
class Branches {
 public:
  using Node = std::uint32_t;
  static constexpr Node kRoot = 0;

  explicit Branches(Log& log) : log_(log) {}

  Log& log() const { return log_; }
  /// Returns the child with `decision`. The one with its negation is the next number.
  Node split(Node node, Literal decision);
  /// Until the node is closed.
  void keep(Node node, Lemma lemma) { entries_[node].lemmas.push_back(std::move(lemma)); }
  /// States that `literals` hold at the node: under each value of `cases`, if that is given.
  void imply(Node node, ClauseView literals, std::optional<Literal> cases = std::nullopt);
  /// For a node without children, at which propagation meets a conflict.
  void close(Node node);

 private:
  struct Entry {
    Node parent = kRoot;
    Literal decision;
    bool closed = false;
    std::vector<Lemma> lemmas;
  };

  static Node sibling_of(Node node) { return node % 2 == 1 ? node + 1 : node - 1; }
  Clause& clause_against(Node node);

  Log& log_;
  std::vector<Entry> entries_ = std::vector<Entry>(1);
  /// The first of each pair that is not in use.
  std::vector<Node> unused_;
  Clause clause_;
};

}  // namespace clausecut::proof
