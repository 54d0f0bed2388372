#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <numeric>

#include "engines/special/lookahead/probing_rule.h"
#include "search/effort.h"

namespace clausecut {
namespace {

/// More give fewer nodes, and dearer ones.
constexpr int kPreselectedVariables = 8;

}  // namespace

// A counting sort by the logarithm of the product of the two counts.
void ProbingRule::rank_variables(Node& node) {
  const ClauseView literals = problem_.clauses.literals();
  std::vector<std::uint32_t> counts(problem_.weights.size(), 1);
  const std::size_t step = literals.size() / std::size_t{kMostUnpolledLiterals} + 1;
  for (std::size_t i = 0; i < literals.size(); i += step) ++counts[literals[i].index()];
  const auto rank = [&](Variable variable) {
    return std::countl_zero(std::uint64_t{counts[2 * variable]} * counts[2 * variable + 1]);
  };
  std::array<std::size_t, 65> starts{};
  for (Variable variable = 0; variable < problem_.variable_count(); ++variable) ++starts[rank(variable) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  ranking_.resize(problem_.variable_count());
  for (Variable variable = 0; variable < problem_.variable_count(); ++variable)
    ranking_[starts[rank(variable)]++] = variable;
  node.charge(static_cast<Work>(5 * (literals.size() / step + counts.size())));
}

Verdict ProbingRule::visit(Node& node) {
  if (ranking_.empty()) rank_variables(node);
  const Trail& trail = node.trail();
  const std::size_t start = node.depth() == 0 ? 0 : first_free_[node.depth() - 1];
  std::size_t place = start;
  while (!trail.is_free(ranking_[place])) ++place;
  first_free_.resize(node.depth() + 1);
  first_free_.back() = place;

  Verdict best = Verdict::again();
  std::size_t best_score = 0;
  for (int probed = 0; probed < kPreselectedVariables && place < ranking_.size(); ++place) {
    const Literal literal(ranking_[place], true);
    if (!trail.is_free(literal.variable())) continue;
    ++probed;
    const Node::Probe up = node.probe(literal);
    const Node::Probe down = node.probe(~literal);
    if (std::max(up.cost, down.cost) >= node.upper()) {
      if (!node.rule_out(up.cost >= node.upper() ? literal : ~literal)) return Verdict::prune();
    } else if (up.implied * down.implied > best_score) {
      best_score = up.implied * down.implied;
      best = {Verdict::Kind::kBranch, up.cost <= down.cost ? literal : ~literal, std::min(up.cost, down.cost),
              std::max(up.cost, down.cost)};
    }
  }
  node.charge(static_cast<Work>(2 * (place - start)));
  return best_score > 0 && trail.is_free(best.first.variable()) ? best : Verdict::again();
}

}  // namespace clausecut
