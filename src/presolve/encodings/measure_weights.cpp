#include "presolve/encodings/measure_weights.h"

#include <algorithm>
#include <cstdlib>

namespace clausecut {
namespace {

/// Holds inputs that only just lead to acceptance, with the widest node in its middle state. Changing one input moves
/// either that node's state or the least state that is accepted there, by the input's weight.
class Scales {
 public:
  using State = Automaton::State;

  explicit Scales(const Automaton& automaton)
      : nodes_(automaton.nodes),
        widest_(std::ranges::max_element(nodes_, {}, &Automaton::Node::states) - nodes_.begin()),
        middle_(nodes_[widest_].states / 2) {
    for (std::size_t at = 0; at < nodes_.size(); ++at) {
      if (!nodes_[at].is_leaf()) parents_[nodes_[at].left] = parents_[nodes_[at].right] = at;
    }
    choose_siblings();
    for (std::size_t at = nodes_.size(); at-- > 0;) {
      const Automaton::Node& node = nodes_[at];
      if (node.is_leaf() || above_[at]) continue;
      const auto cell = static_cast<State>(std::ranges::find(node.table, states_[at]) - node.table.begin());
      states_[node.left] = cell / nodes_[node.right].states;
      states_[node.right] = cell % nodes_[node.right].states;
    }
  }

  std::int64_t weight_of(std::size_t leaf, Allowance& allowance) {
    set(leaf, 1 - states_[leaf], allowance);
    const State reached = states_[widest_];
    State low = 0;
    for (State high = nodes_[widest_].states; low < high;) {
      const State probe = (low + high) / 2;
      set(widest_, probe, allowance);
      states_.back() == 1 ? high = probe : low = probe + 1;
    }
    set(leaf, 1 - states_[leaf], allowance);
    set(widest_, middle_, allowance);
    return std::abs(std::int64_t{reached} - low);
  }

 private:
  State joint(std::size_t at) const {
    const Automaton::Node& node = nodes_[at];
    return node.table[std::size_t{states_[node.left]} * nodes_[node.right].states + states_[node.right]];
  }

  void set(std::size_t at, State state, Allowance& allowance) {
    for (states_[at] = state; at + 1 < nodes_.size(); allowance.spend(5)) {
      at = parents_[at];
      states_[at] = joint(at);
    }
  }

  /// So that the middle state and the one below it stay apart all the way up.
  void choose_siblings() {
    State lower = middle_ - 1;
    states_[widest_] = middle_;
    for (std::size_t at = widest_; at + 1 < nodes_.size(); at = parents_[at]) {
      const std::size_t parent = parents_[at];
      const std::size_t sibling = nodes_[parent].left + nodes_[parent].right - at;
      const State upper = states_[at];
      const State below = lower;
      above_[parent] = true;
      for (State state = 0; state < nodes_[sibling].states; ++state) {
        states_[sibling] = state;
        states_[at] = below;
        lower = joint(parent);
        states_[at] = upper;
        if (states_[parent] = joint(parent); states_[parent] != lower) break;
      }
    }
  }

  const std::vector<Automaton::Node>& nodes_;
  std::size_t widest_;
  State middle_;
  // By node.
  std::vector<std::size_t> parents_ = std::vector<std::size_t>(nodes_.size());
  std::vector<State> states_ = std::vector<State>(nodes_.size());
  std::vector<bool> above_ = std::vector<bool>(nodes_.size());
};

}  // namespace

std::vector<std::int64_t> measure_weights(const Automaton& ranked, Allowance& allowance) {
  Scales scales(ranked);
  std::vector<std::int64_t> weights;
  for (std::size_t at = 0; at < ranked.nodes.size(); ++at) {
    if (ranked.nodes[at].is_leaf() && ranked.nodes[at].states == 2)
      weights.push_back(allowance.left() > 0 ? scales.weight_of(at, allowance) : 0);
  }
  return weights;
}

}  // namespace clausecut
