#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "base/parameter.h"
#include "search/relaxation/relaxation.h"
#include "search/tree/subtree_search.h"

namespace clausecut {

/// The open nodes of branch-and-cut that it is not working on. The one with the least bound is first, and among equals
/// the deepest.
class NodeQueue {
 public:
  struct Node {
    Subtree subtree;
    /// From the plunge that has left it. May be null.
    std::shared_ptr<const Relaxation::Basis> basis = {};
  };

  bool empty() const { return heap_.empty(); }
  std::size_t size() const { return heap_.size(); }
  Cost bound() const { return heap_.empty() ? kInfiniteCost : heap_.front().subtree.bound; }
  /// Of all its nodes: their part of the whole tree, and the memory that they would take if each had its own basis.
  double share() const { return heap_.empty() ? 0 : share_; }
  std::size_t bytes() const { return bytes_; }

  /// Whether a plunge should leave its open nodes to the queue. It began at the bound `top`, has come down to `bottom`,
  /// and has had so many `conflicts`.
  bool ends_plunge(const Options& options, Cost top, Cost bottom, Cost upper, std::int64_t conflicts) const {
    const Cost best = std::min(top, bound());
    return static_cast<double>(std::max(bottom, top) - best) >
               parameter(options, "plunge-depth") * static_cast<double>(upper - best) &&
           conflicts >= parameter<std::int64_t>(options, "plunge-conflicts") &&
           static_cast<double>(bytes_) < 1e6 * parameter(options, "queue-megabytes");
  }

  void push(Node node) {
    share_ += node.subtree.share;
    bytes_ += bytes_of(node);
    heap_.push_back(std::move(node));
    std::ranges::push_heap(heap_, std::greater{}, rank_of);
  }

  Node pop() {
    std::ranges::pop_heap(heap_, std::greater{}, rank_of);
    Node node = std::move(heap_.back());
    heap_.pop_back();
    share_ -= node.subtree.share;
    bytes_ -= bytes_of(node);
    return node;
  }

 private:
  static std::pair<Cost, double> rank_of(const Node& node) { return {node.subtree.bound, node.subtree.share}; }
  static std::size_t bytes_of(const Node& node) {
    const std::size_t basis = node.basis ? (sizeof(int) + sizeof(std::size_t)) * node.basis->columns.size() : 0;
    return sizeof(Node) + sizeof(Literal) * node.subtree.literals.size() + basis;
  }

  std::vector<Node> heap_;
  double share_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace clausecut
