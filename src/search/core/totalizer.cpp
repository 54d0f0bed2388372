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
  const auto for_each_split = [&](std::size_t sum, const auto& visit) {
    for (std::size_t part = sum - std::min(sum, right.size()); part <= std::min(sum, left.size()); ++part)
      visit(part, sum - part);
  };
  Clause clause;
  while (node.outputs.size() < count) {
    const Literal output = node.outputs.emplace_back(sat.add_variable(), true);
    for_each_split(node.outputs.size(), [&](std::size_t least_left, std::size_t least_right) {
      clause.assign(1, output);
      if (least_left > 0) clause.push_back(~left[least_left - 1]);
      if (least_right > 0) clause.push_back(~right[least_right - 1]);
      sat.add_clause(clause);
    });
    for_each_split(node.outputs.size() - 1, [&](std::size_t most_left, std::size_t most_right) {
      clause.assign(1, ~output);
      if (most_left < left.size()) clause.push_back(left[most_left]);
      if (most_right < right.size()) clause.push_back(right[most_right]);
      sat.add_clause(clause);
    });
  }
}

}  // namespace clausecut
