#include "engines/cores/totalizer.h"

#include <algorithm>

#include "sat/cdcl.h"

namespace clausecut {

Totalizer::Totalizer(ClauseView inputs) : inputs_(inputs.begin(), inputs.end()) { build(inputs_); }

std::size_t Totalizer::build(ClauseView inputs) {
  if (inputs.size() == 1) {
    nodes_.push_back({inputs, 0, 0, {inputs[0]}});
  } else {
    const std::size_t left = build(inputs.first(inputs.size() / 2));
    const std::size_t right = build(inputs.subspan(inputs.size() / 2));
    nodes_.push_back({inputs, left, right, {}});
  }
  return nodes_.size() - 1;
}

Literal Totalizer::at_least(std::size_t count, SatSolver& sat) {
  extend(nodes_.back(), count, sat);
  return nodes_.back().outputs[count - 1];
}

// The meanings of the negated outputs contradict each other. An input is its own output, and has none.
void Totalizer::prove(const Node& node, ClauseView clause, proof::Log& proof) const {
  Derivation meanings;
  for (const Literal literal : clause) {
    const auto is_input = [&](std::size_t child) { return nodes_[child].inputs[0].variable() == literal.variable(); };
    if (!is_input(node.left) && !is_input(node.right)) meanings.add(proof.meaning_of(~literal));
  }
  proof.state(clause, meanings).release();
}

void Totalizer::extend(Node& node, std::size_t count, SatSolver& sat) {
  count = std::min(count, node.inputs.size());
  if (node.outputs.size() >= count) return;
  extend(nodes_[node.left], count, sat);
  extend(nodes_[node.right], count, sat);
  const Clause& left = nodes_[node.left].outputs;
  const Clause& right = nodes_[node.right].outputs;
  const auto for_each_split = [&](std::size_t sum, const auto& visit) {
    for (std::size_t part = sum - std::min(sum, right.size()); part <= std::min(sum, left.size()); ++part)
      visit(part, sum - part);
  };
  proof::Log* const proof = sat::Cdcl::inside(sat).proof();
  Clause clause;
  const auto add_clause = [&] {
    if (proof != nullptr) prove(node, clause, *proof);
    sat.add_clause(clause);
  };
  while (node.outputs.size() < count) {
    const Literal output = node.outputs.emplace_back(sat.add_variable(), true);
    if (proof != nullptr) proof->define(output, proof::Constraint::counting(node.inputs, node.outputs.size()));
    for_each_split(node.outputs.size(), [&](std::size_t least_left, std::size_t least_right) {
      clause.assign(1, output);
      if (least_left > 0) clause.push_back(~left[least_left - 1]);
      if (least_right > 0) clause.push_back(~right[least_right - 1]);
      add_clause();
    });
    for_each_split(node.outputs.size() - 1, [&](std::size_t most_left, std::size_t most_right) {
      clause.assign(1, ~output);
      if (most_left < left.size()) clause.push_back(left[most_left]);
      if (most_right < right.size()) clause.push_back(right[most_right]);
      add_clause();
    });
  }
}

}  // namespace clausecut
