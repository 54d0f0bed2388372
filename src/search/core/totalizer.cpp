#include "search/core/totalizer.h"

#include <algorithm>

namespace clausecut {

Totalizer::Totalizer(ClauseView inputs) { build(inputs); }

std::size_t Totalizer::build(ClauseView inputs) {
  if (inputs.size() == 1) {
    nodes_.push_back({1, 0, 0, {inputs[0]}});
  } else {
    const std::size_t left = build(inputs.first(inputs.size() / 2));
    const std::size_t right = build(inputs.subspan(inputs.size() / 2));
    nodes_.push_back({inputs.size(), left, right, {}});
  }
  return nodes_.size() - 1;
}

Literal Totalizer::at_least(std::size_t count, SatSolver& sat) {
  extend(nodes_.back(), count, sat);
  return nodes_.back().outputs[count - 1];
}

void Totalizer::extend(Node& node, std::size_t count, SatSolver& sat) {
  count = std::min(count, node.inputs);
  if (node.outputs.size() >= count) return;
  extend(nodes_[node.left], count, sat);
  extend(nodes_[node.right], count, sat);
  const Clause& left = nodes_[node.left].outputs;
  const Clause& right = nodes_[node.right].outputs;
  Clause clause;
  for (std::size_t sum = node.outputs.size() + 1; sum <= count; ++sum) {
    node.outputs.emplace_back(sat.add_variable(), true);
    for (std::size_t from_left = sum - std::min(sum, right.size()); from_left <= std::min(sum, left.size());
         ++from_left) {
      clause.assign(1, node.outputs.back());
      if (from_left > 0) clause.push_back(~left[from_left - 1]);
      if (from_left < sum) clause.push_back(~right[sum - from_left - 1]);
      sat.add_clause(clause);
    }
  }
}

}  // namespace clausecut
